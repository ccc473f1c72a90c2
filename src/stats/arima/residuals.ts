// The seven tests of section III-C, as Brockwell and Davis define them (sections 1.6 and 5.3).
import { mean, sum } from "../interval.ts";
import { extend } from "./arma_filter.ts";
import { chiSquareTail } from "./chi_square.ts";

/** A test of the hypothesis that residuals are independent, alike and normal. */
export interface ResidualTest {
  statistic: number;
  /** The test is passed at {@link LEVEL} and above. */
  pValue: number;
}

/** The tests, by name. */
export type ResidualTests = Record<
  "acf" | "pacf" | "ljungBox" | "mcLeodLi" | "jarqueBera" | "turningPoints" | "rank",
  ResidualTest
>;

const LEVEL = 0.05;
const NORMAL_975 = 1.959963984540054;

/** Sample autocorrelations at lags 1 to `lags`. */
export function autocorrelations(series: Float64Array, lags: number): number[] {
  const centre = mean(series);
  const covariance = (lag: number): number => {
    let total = 0;
    for (let t = lag; t < series.length; t++) {
      total += (series[t] - centre) * (series[t - lag] - centre);
    }
    return total;
  };
  const variance = covariance(0);
  return Array.from({ length: lags }, (_, i) => variance > 0 ? covariance(i + 1) / variance : 0);
}

/** The partial autocorrelations that go with autocorrelations from lag 1. */
export function partialAutocorrelations(correlations: readonly number[]): number[] {
  const ar: number[] = [];
  let unexplained = 1;
  return correlations.map((correlation, k) => {
    const partial = (correlation - sum(ar.map((phi, j) => phi * correlations[k - 1 - j]))) /
      unexplained;
    unexplained *= 1 - partial * partial;
    extend(ar, partial);
    return partial;
  });
}

/** Counts correlations beyond ±1.96/√n. Under the hypothesis the count is binomial. */
function outsideBounds(correlations: number[], count: number): ResidualTest {
  const lags = correlations.length;
  const statistic = correlations.filter((r) => Math.abs(r) > NORMAL_975 / Math.sqrt(count)).length;
  let pValue = 1;
  for (let k = 0, mass = (1 - LEVEL) ** lags; k < statistic; k++) {
    pValue -= mass;
    mass *= (lags - k) / (k + 1) * LEVEL / (1 - LEVEL);
  }
  return { statistic, pValue: Math.max(0, pValue) };
}

function portmanteau(correlations: number[], count: number, degrees: number): ResidualTest {
  const statistic = count * (count + 2) * sum(correlations.map((r, i) => r * r / (count - i - 1)));
  return { statistic, pValue: chiSquareTail(statistic, degrees) };
}

function jarqueBera(series: Float64Array): ResidualTest {
  const centre = mean(series);
  const [m2, m3, m4] = [2, 3, 4].map((power) => mean(series.map((x) => (x - centre) ** power)));
  const statistic = m2 > 0
    ? series.length * (m3 ** 2 / m2 ** 3 / 6 + (m4 / m2 ** 2 - 3) ** 2 / 24)
    : 0;
  return { statistic, pValue: chiSquareTail(statistic, 2) };
}

function twoSided(statistic: number, expected: number, variance: number): ResidualTest {
  return { statistic, pValue: chiSquareTail((statistic - expected) ** 2 / variance, 1) };
}

function turningPoints(series: Float64Array): ResidualTest {
  const n = series.length;
  let turns = 0;
  for (let t = 1; t < n - 1; t++) {
    if ((series[t] - series[t - 1]) * (series[t + 1] - series[t]) < 0) turns++;
  }
  return twoSided(turns, 2 * (n - 2) / 3, (16 * n - 29) / 90);
}

function rank(series: Float64Array): ResidualTest {
  const n = series.length;
  let rises = 0;
  for (let later = 1; later < n; later++) {
    for (let t = 0; t < later; t++) rises += +(series[later] > series[t]);
  }
  return twoSided(rises, n * (n - 1) / 4, n * (n - 1) * (2 * n + 5) / 72);
}

/**
 * Tests the residuals of a model with `coefficients` = p + q. It looks at 20 lags: fewer where that
 * is over a quarter of the series, and always more than there are coefficients.
 */
export function testResiduals(residuals: Float64Array, coefficients: number): ResidualTests {
  const count = residuals.length;
  const lags = Math.max(Math.min(20, count >> 2), coefficients + 1);
  const correlations = autocorrelations(residuals, lags);
  return {
    acf: outsideBounds(correlations, count),
    pacf: outsideBounds(partialAutocorrelations(correlations), count),
    ljungBox: portmanteau(correlations, count, lags - coefficients),
    mcLeodLi: portmanteau(autocorrelations(residuals.map((x) => x * x), lags), count, lags),
    jarqueBera: jarqueBera(residuals),
    turningPoints: turningPoints(residuals),
    rank: rank(residuals),
  };
}

/** How many of the tests are passed at the 5% level. */
export function countPassed(tests: ResidualTests): number {
  return Object.values(tests).filter(({ pValue }) => pValue >= LEVEL).length;
}
