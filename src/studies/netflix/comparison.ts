// The numbers that section VI-C reads off its figure.
import type { Usage } from "../../storage/chain_prefetch.ts";

/** The index of the lowest utilisation; the first of equals. */
export function leastBusy(curve: Usage[]): number {
  return curve.reduce(
    (best, { utilisation }, i) => utilisation < curve[best].utilisation ? i : best,
    0,
  );
}

/** The least `wanted` on a curve where `limited` is at most `limit`, with straight lines between points. */
function leastWithin(
  curve: Usage[],
  wanted: keyof Usage,
  limited: keyof Usage,
  limit: number,
): number {
  const found = curve.flatMap((point, i) => {
    const next = curve[i + 1] ?? point, within = point[limited] <= limit;
    const along = (limit - point[limited]) / (next[limited] - point[limited]);
    const crossing = point[wanted] + along * (next[wanted] - point[wanted]);
    return [
      ...within ? [point[wanted]] : [],
      ...within !== next[limited] <= limit ? [crossing] : [],
    ];
  });
  return found.length > 0 ? Math.min(...found) : NaN;
}

/** First-Grow's gains over Fixed at its best size, in percent; NaN where it cannot match Fixed. */
export interface Gains {
  /** The largest cut in utilisation. */
  utilisation: number;
  /** The cut in utilisation with no more memory. */
  equalMemory: number;
  /** The cut in memory with no more utilisation. */
  memory: number;
}

/** Compares the two curves of Figure 12. */
export function gainsOver(fixed: Usage[], grow: Usage[]): Gains {
  const { utilisation, memoryBytes } = fixed[leastBusy(fixed)];
  const cut = (value: number, base: number): number => 100 * (1 - value / base);
  return {
    utilisation: cut(grow[leastBusy(grow)].utilisation, utilisation),
    equalMemory: cut(leastWithin(grow, "utilisation", "memoryBytes", memoryBytes), utilisation),
    memory: cut(leastWithin(grow, "memoryBytes", "utilisation", utilisation), memoryBytes),
  };
}
