import assert from "node:assert/strict";
import { UserError } from "../../core/errors.ts";
import { fc } from "../../deps/fast_check.ts";
import { Random } from "../random.ts";
import { filterArma } from "./arma_filter.ts";
import { fitArima, forecastNext } from "./fit.ts";
import { arimaForecaster } from "./forecaster.ts";
import { fitGrid, passesMost, selectArima } from "./select.ts";
import reference from "./testdata/reference.json" with { type: "json" };

function near(found: number, expected: number, tolerance: number, what: string): void {
  assert.ok(Math.abs(found - expected) <= tolerance, `${what}: ${found}, expected ${expected}`);
}

for (const expected of reference.cases) {
  Deno.test(`ARIMA(${Object.values(expected.order)}) agrees with statsmodels`, () => {
    const model = fitArima(expected.series, expected.order);
    near(model.logLikelihood, expected.logLikelihood, 1e-4, "log-likelihood");
    near(model.aic, expected.aic, 2e-4, "AIC");
    near(model.variance, expected.variance, 2e-3, "variance");
    near(model.mean, expected.mean, 5e-3, "mean");
    expected.ar.forEach((phi, i) => near(model.ar[i], phi, 1e-3, "AR"));
    expected.ma.forEach((theta, i) => near(model.ma[i], theta, 1e-3, "MA"));
    expected.residuals.forEach((residual, t) =>
      near(model.residuals[t] / Math.sqrt(model.variance), residual, 5e-3, "residual")
    );
    near(forecastNext(model, expected.series), expected.forecast, 5e-3, "forecast");
  });
}

Deno.test("the likelihood of an AR(1) is its closed form", () => {
  const values = fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 2, maxLength: 30 });
  fc.assert(
    fc.property(values, fc.integer({ min: -98, max: 98 }), (series, percent) => {
      const phi = percent / 100, n = series.length;
      const squares = series.reduce(
        (total, x, t) => total + (t ? (x - phi * series[t - 1]) ** 2 : (1 - phi * phi) * x * x),
        0,
      );
      const expected = (Math.log(1 - phi * phi) - n * Math.log(2 * Math.PI * squares / n) - n) / 2;
      const found = filterArma(Float64Array.from(series), { arPartials: [phi], ma: [], mean: 0 });
      near(found.logLikelihood, expected, 1e-8, "log-likelihood");
      near(found.next, phi * series[n - 1], 1e-8, "forecast");
    }),
    { seed: 1 },
  );
});

Deno.test("the grid search finds the AICs and the order that statsmodels finds", () => {
  const { series } = reference.cases[4], grid = { p: 1, d: 1, q: 1 };
  const models = fitGrid(series, grid);
  assert.deepEqual(
    models.map(({ order }) => order),
    reference.grid.map(({ p, d, q }) => ({ p, d, q })),
  );
  models.forEach(({ aic }, i) => near(aic, reference.grid[i].aic, 0.05, `AIC ${i}`));
  const [{ p, d, q }] = reference.grid.toSorted((a, b) => a.aic - b.aic);
  assert.deepEqual(selectArima(series, grid)?.order, { p, d, q });
});

Deno.test("a model that fails most residual tests gives way to one of higher AIC", () => {
  let overruled = 0;
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed, "cycle"), grid = { p: 1, d: 1, q: 1 };
    const series = Array.from({ length: 96 }, (_, t) => 3 * Math.sin(t / 2) + random.normal());
    const models = fitGrid(series, grid), passing = models.filter(passesMost);
    const least = (some: typeof models) => Math.min(...some.map(({ aic }) => aic));
    const chosen = selectArima(series, grid)!.aic;
    assert.equal(chosen, least(passing.length > 0 ? passing : models));
    if (chosen > least(models)) overruled++;
  }
  assert.ok(overruled > 0);
});

Deno.test("a rolling forecast follows a cycle better than the last value does", () => {
  const forecast = arimaForecaster({ grid: { p: 2, d: 1, q: 2 }, history: 96, refitEvery: 48 });
  const random = new Random(1, "noise");
  let predicted = 0, last = 0, squares = 0, naiveSquares = 0;
  for (let t = 0; t < 300; t++) {
    const value = 1e12 * (100 + 50 * Math.sin(t / 3) + random.normal());
    if (t > 50) squares += (value - predicted) ** 2, naiveSquares += (value - last) ** 2;
    predicted = forecast(last = value);
  }
  assert.ok(squares < naiveSquares / 10);
});

Deno.test("constant, straight and sparse series get finite forecasts", () => {
  const run = (values: number[]): number[] =>
    values.map(arimaForecaster({ grid: { p: 2, d: 2, q: 2 }, history: 24, refitEvery: 9 }));
  assert.equal(run(Array(40).fill(0)).at(-1), 0);
  assert.equal(run(Array(40).fill(7)).at(-1), 7);
  assert.equal(run(Array.from({ length: 40 }, (_, t) => 3 * t)).at(-1), 120);
  const sparse = fc.array(fc.constantFrom(0, 0, 0, 1, 1e13), { minLength: 30, maxLength: 40 });
  fc.assert(fc.property(sparse, (values) => run(values).every(Number.isFinite)), {
    seed: 1,
    numRuns: 20,
  });
});

Deno.test("short series, gaps and bad orders are refused", () => {
  assert.throws(() => fitArima([1, 2, 3], { p: 1, d: 0, q: 0 }), /at least 6 values/);
  assert.throws(() => fitArima([1, 2, NaN, 4], { p: 0, d: 0, q: 0 }), /3 finite of 4/);
  assert.throws(() => fitGrid([1, 2, 3, 4], { p: -1, d: 0, q: 0 }), UserError);
  assert.equal(selectArima([1, 2, 3], { p: 1, d: 1, q: 1 }), undefined);
});

Deno.test("after a sharp fall the forecast stops at the least value seen", () => {
  const values = Array.from({ length: 40 }, (_, t) => 5 + (39 - t) * (60 - t / 2));
  const grid = { p: 2, d: 1, q: 2 };
  assert.ok(forecastNext(selectArima(values, grid)!, values) < 0);
  assert.equal(values.map(arimaForecaster({ grid, history: 40, refitEvery: 1 })).at(-1), 5);
});
