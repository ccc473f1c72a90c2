import { type ArimaModel, type ArimaOrder, checkOrder, fitArima, valuesNeeded } from "./fit.ts";
import { countPassed, testResiduals } from "./residuals.ts";

/** "Most" of the seven residual tests. */
const MAJORITY = 4;

/**
 * Fits every order up to `grid` that the series is long enough for. Likelihoods compare only over
 * the same observations, so a model with fewer differences than the most leaves out the first values.
 */
export function fitGrid(values: readonly number[], grid: ArimaOrder): ArimaModel[] {
  checkOrder(grid);
  const mostDifferences = Math.min(grid.d, values.length - valuesNeeded({ p: 0, d: 0, q: 0 }));
  const models: ArimaModel[] = [];
  for (let d = 0; d <= mostDifferences; d++) {
    const series = values.slice(mostDifferences - d);
    // While order (p, q) is fitted, entry q is still (p − 1, q) and entry q − 1 is (p, q − 1).
    const latest: ArimaModel[] = [];
    for (let p = 0; p <= grid.p; p++) {
      for (let q = 0; q <= grid.q && valuesNeeded({ p, d, q }) <= series.length; q++) {
        const [nested] = [latest[q], latest[q - 1]].filter(Boolean)
          .sort((a, b) => b.logLikelihood - a.logLikelihood);
        models.push(latest[q] = fitArima(series, { p, d, q }, nested));
      }
    }
  }
  return models;
}

/** Whether a model's residuals pass most of the seven tests. */
export function passesMost({ residuals, order }: ArimaModel): boolean {
  return countPassed(testResiduals(residuals, order.p + order.q)) >= MAJORITY;
}

/**
 * The model of least AIC among those that pass most residual tests (section III-C), or among all if
 * none does. Undefined for a series too short for any model.
 */
export function selectArima(values: readonly number[], grid: ArimaOrder): ArimaModel | undefined {
  // Two perfect fits differ by NaN, which sorting takes for a tie: the simpler one stays first.
  const models = fitGrid(values, grid).sort((a, b) => a.aic - b.aic);
  return models[0]?.variance === 0 ? models[0] : models.find(passesMost) ?? models[0];
}
