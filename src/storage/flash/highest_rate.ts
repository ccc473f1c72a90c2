/** Where to look for a rate. */
export interface RateGrid {
  lowest: number;
  highest: number;
  /** Each rate is this share above the one before. */
  step: number;
}

/** A run that fails ends at once and one that passes lasts to its end, so probe near the top. */
const PROBE_FROM_TOP = 0.12;

/**
 * A rate on the grid that passes while the next one up fails; 0 if the lowest fails. Where passing is
 * monotone, this is the highest rate that passes.
 */
export function highestRate(
  { lowest, highest, step }: RateGrid,
  passes: (rate: number) => boolean,
): number {
  const rateAt = (index: number): number => lowest * (1 + step) ** index;
  let passed = -1, failed = Math.floor(Math.log(highest / lowest) / Math.log1p(step)) + 1;
  while (failed - passed > 1) {
    const probe = failed - Math.max(1, Math.round((failed - passed) * PROBE_FROM_TOP));
    if (passes(rateAt(probe))) passed = probe;
    else failed = probe;
  }
  return passed < 0 ? 0 : rateAt(passed);
}
