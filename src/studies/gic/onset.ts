// Where along a sweep of arrival rates a server begins to reject (section 4.2).
import { hitRatio, rejection, type Sweep } from "./ratios.ts";

/**
 * The first x at which y rises through `level`, or NaN. Rejection grows about exponentially there,
 * so the step is interpolated in the logarithm unless it starts from 0.
 */
export function crossing(x: number[], y: number[], level: number): number {
  const i = y.findIndex((value) => value > level);
  if (i < 1) return NaN;
  const scale = y[i - 1] > 0 ? Math.log : (value: number): number => value;
  const share = (scale(level) - scale(y[i - 1])) / (scale(y[i]) - scale(y[i - 1]));
  return x[i - 1] + share * (x[i] - x[i - 1]);
}

/** The arrival rate at which rejection passes `level`. */
export function onset({ x, runs }: Sweep, level: number): number {
  return crossing(x, runs.map(rejection), level);
}

/** The hit ratio at an arrival rate, on the line between the runs on either side. */
export function hitRatioAt({ x, runs }: Sweep, rate: number): number {
  const i = x.findIndex((value) => value > rate);
  if (i < 1) return NaN;
  const share = (rate - x[i - 1]) / (x[i] - x[i - 1]);
  return (1 - share) * hitRatio(runs[i - 1]) + share * hitRatio(runs[i]);
}
