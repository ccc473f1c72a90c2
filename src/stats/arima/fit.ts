import { UserError } from "../../core/errors.ts";
import { mean } from "../interval.ts";
import { type Arma, filterArma, fromPartials } from "./arma_filter.ts";
import { minimise } from "./minimise.ts";

/** The order of an ARIMA model, or the largest orders of a search. */
export interface ArimaOrder {
  /** Autoregressive terms. */
  p: number;
  /** Differences taken. */
  d: number;
  /** Moving-average terms. */
  q: number;
}

/** A fitted model. It has a mean only where d is 0: a differenced series is given no drift. */
export interface ArimaModel extends Arma {
  order: ArimaOrder;
  /** φ₁ to φp of 1 − φ₁B − …. */
  ar: number[];
  /** The noise variance σ². It is 0, and the likelihood infinite, where the fit is perfect. */
  variance: number;
  logLikelihood: number;
  /** Akaike's criterion, counting the coefficients, the variance and any mean. */
  aic: number;
  /** The standardised one-step errors over the differenced series. */
  residuals: Float64Array;
  /** Where the optimiser ended: a start for a larger model. */
  free: { ar: number[]; ma: number[]; mean: number[] };
}

/** Keeps roots off the unit circle, where the stationary variance is infinite. */
const LARGEST_PARTIAL = 0.9999;

function toPartial(free: number): number {
  return LARGEST_PARTIAL * Math.tanh(free);
}

function difference(series: Float64Array): Float64Array {
  return series.subarray(1).map((value, t) => value - series[t]);
}

/** The fewest values that a model of this order is fitted to: two for each parameter. */
export function valuesNeeded({ p, d, q }: ArimaOrder): number {
  return d + 2 * (p + q + 2);
}

/** Refuses an order that is not three whole numbers from 0. */
export function checkOrder({ p, d, q }: ArimaOrder): void {
  if (![p, d, q].every((part) => Number.isInteger(part) && part >= 0)) {
    throw new UserError(`ARIMA order: expected whole numbers from 0, found (${p}, ${d}, ${q})`);
  }
}

/**
 * Fits by exact Gaussian maximum likelihood, over stationary and invertible models. The search
 * starts from `nested`, a fit of the same d and no greater p and q, and so ends no worse than it.
 */
export function fitArima(
  values: ArrayLike<number>,
  order: ArimaOrder,
  nested?: ArimaModel,
): ArimaModel {
  checkOrder(order);
  const { p, d, q } = order;
  let series: Float64Array = Float64Array.from(values);
  if (series.length < valuesNeeded(order) || !series.every(Number.isFinite)) {
    throw new UserError(
      `ARIMA(${p}, ${d}, ${q}): expected at least ${valuesNeeded(order)} values, all finite; ` +
        `found ${series.filter(Number.isFinite).length} finite of ${series.length}`,
    );
  }
  for (let i = 0; i < d; i++) series = difference(series);
  const centre = d === 0 ? mean(series) : 0;
  const scale = Math.sqrt(mean(series.map((value) => (value - centre) ** 2)));
  const armaAt = (point: readonly number[]): Arma => ({
    arPartials: point.slice(0, p).map(toPartial),
    ma: fromPartials(point.slice(p, p + q).map(toPartial)).map((theta) => -theta),
    mean: d === 0 ? centre + scale * point[p + q] : 0,
  });
  const padded = (length: number, part: number[] = []): number[] =>
    Array.from({ length }, (_, i) => part[i] ?? 0);
  const start = [
    ...padded(p, nested?.free.ar),
    ...padded(q, nested?.free.ma),
    ...padded(d === 0 ? 1 : 0, nested?.free.mean),
  ];
  const cost = (point: readonly number[]): number =>
    -filterArma(series, armaAt(point)).logLikelihood / series.length;
  const best = scale > 0 ? minimise(cost, start) : start;

  const arma = armaAt(best), residuals = new Float64Array(series.length);
  const { logLikelihood, variance } = filterArma(series, arma, residuals);
  return {
    ...arma,
    order,
    ar: fromPartials(arma.arPartials),
    variance,
    logLikelihood,
    aic: 2 * (best.length + 1) - 2 * logLikelihood,
    residuals,
    free: { ar: best.slice(0, p), ma: best.slice(p, p + q), mean: best.slice(p + q) },
  };
}

/** The model's forecast of the value that follows `values`, which need not be those it was fitted to. */
export function forecastNext(model: ArimaModel, values: ArrayLike<number>): number {
  let series: Float64Array = Float64Array.from(values), level = 0;
  for (let i = 0; i < model.order.d; i++) {
    level += series[series.length - 1];
    series = difference(series);
  }
  return level + filterArma(series, model).next;
}
