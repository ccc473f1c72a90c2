/**
 * The coefficients of 1 − φ₁B − … whose partial autocorrelations are given (Durbin-Levinson). Any
 * values inside (−1, 1) give a stationary polynomial (Jones, 1980), so a fit needs no constraints.
 */
export function fromPartials(partials: readonly number[]): number[] {
  const coefficients: number[] = [];
  for (const partial of partials) extend(coefficients, partial);
  return coefficients;
}

/** One step of Durbin-Levinson, in place: from order k to order k + 1. */
export function extend(coefficients: number[], partial: number): void {
  for (let low = 0, high = coefficients.length - 1; low <= high; low++, high--) {
    const first = coefficients[low], last = coefficients[high];
    coefficients[low] = first - partial * last;
    coefficients[high] = last - partial * first;
  }
  coefficients.push(partial);
}

/** Autocovariances at lags 0 to `lags` of an ARMA process whose noise has variance 1. */
function autocovariances(arPartials: readonly number[], ma: readonly number[], lags: number) {
  const pure = [1], ar: number[] = [];
  let unexplained = 1;
  for (let lag = 1; lag <= lags + ma.length; lag++) {
    let value = 0;
    for (let j = 0; j < ar.length; j++) value += ar[j] * pure[lag - 1 - j];
    if (lag <= arPartials.length) {
      const partial = arPartials[lag - 1];
      value += partial * unexplained;
      unexplained *= 1 - partial * partial;
      extend(ar, partial);
    }
    pure.push(value);
  }
  const covariances: number[] = [], theta = [1, ...ma];
  for (let lag = 0; lag <= lags; lag++) {
    let value = 0;
    for (let i = 0; i < theta.length; i++) {
      for (let j = 0; j < theta.length; j++) {
        value += theta[i] * theta[j] * pure[Math.abs(lag + i - j)];
      }
    }
    covariances.push(value / unexplained);
  }
  return { ar, covariances };
}

/** A stationary ARMA process. */
export interface Arma {
  /** The partial autocorrelations of its autoregressive polynomial. */
  arPartials: readonly number[];
  /** θ₁ to θq of 1 + θ₁B + …. */
  ma: readonly number[];
  mean: number;
}

/** What a pass of the filter finds. */
export interface Filtered {
  /** The exact Gaussian log-likelihood, at the best noise variance. */
  logLikelihood: number;
  /** That variance. */
  variance: number;
  /** The best linear prediction of the value after the last. */
  next: number;
}

/** Once the prediction variance moves by less than this, the gain is left as it is. */
const SETTLED = 1e-13;

/**
 * The Kalman filter from the stationary state, by the recursions of Morf, Sidhu and Kailath (1974),
 * which cost O(max(p, q)) a value. The state holds the forecasts of the next max(p, q + 1) values.
 * `residuals` receives the prediction errors, scaled to a common variance.
 */
export function filterArma(series: Float64Array, arma: Arma, residuals?: Float64Array): Filtered {
  const { arPartials, ma, mean } = arma;
  const p = arPartials.length, last = Math.max(p - 1, ma.length), count = series.length;
  const { ar, covariances } = autocovariances(arPartials, ma, last + 1);
  const gain = covariances.slice(1), change = gain.slice(), state = gain.map(() => 0);
  let spread = covariances[0], weight = -1 / spread, precision = 1 / spread, settled = false;
  let squares = 0, determinant = 1;
  for (let t = 0; t < count; t++) {
    const error = series[t] - mean - state[0], step = error * precision;
    squares += error * step;
    determinant *= spread;
    if (residuals) residuals[t] = error * Math.sqrt(precision);
    let furthest = 0;
    for (let j = 0; j < p; j++) furthest += ar[j] * state[last - j];
    for (let i = 0; i < last; i++) state[i] = state[i + 1] + gain[i] * step;
    state[last] = furthest + gain[last] * step;
    if (settled) continue;

    const head = change[0], pull = head * weight;
    spread += head * pull;
    weight += pull * pull * precision;
    precision = 1 / spread;
    furthest = 0;
    for (let j = 0; j < p; j++) furthest += ar[j] * change[last - j];
    for (let i = 0; i <= last; i++) {
      const moved = i < last ? change[i + 1] : furthest;
      gain[i] += moved * pull;
      change[i] = moved - gain[i] * precision * head;
    }
    settled = Math.abs(spread - 1) < SETTLED;
  }
  const variance = squares / count;
  return {
    logLikelihood: -(count * (Math.log(2 * Math.PI * variance) + 1) + Math.log(determinant)) / 2,
    variance,
    next: mean + state[0],
  };
}
