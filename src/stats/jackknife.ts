import { type Estimate, estimate } from "./interval.ts";

/** Picks the batches that a statistic is to be computed from. */
export type KeepBatches = <Batch>(batches: readonly Batch[]) => Batch[];

/**
 * Batch means for a statistic that is not a mean, such as a ratio or a crossing point. The value
 * comes from all batches, and the 95% interval's width from Tukey's pseudo-values, each of which
 * leaves one batch out. For a mean this is the ordinary batch-means interval.
 */
export function jackknife(batches: number, statistic: (keep: KeepBatches) => number): Estimate {
  const without = (left: number): number => statistic((all) => all.filter((_, i) => i !== left));
  const value = without(-1);
  if (batches < 2) return { value, ci: null };
  const { ci } = estimate(
    Array.from({ length: batches }, (_, left) => batches * value - (batches - 1) * without(left)),
  );
  const half = (ci![1] - ci![0]) / 2;
  return { value, ci: Number.isFinite(half) ? [value - half, value + half] : null };
}
