/** Where to look for a rate. */
export interface RateGrid {
  lowest: number;
  highest: number;
  /** Each rate is this share above the one before. */
  step: number;
}

/** The length of the runs that find a ceiling, as a share of a whole run. */
const BRIEF = 1 / 16;

/**
 * A rate on the grid that passes while the next one up fails; 0 if the lowest fails. Where passing is
 * monotone, this is the highest rate that passes. `passes` judges the first `share` of a run.
 *
 * A run that fails ends at once, but one that passes lasts to its end. So brief runs find a ceiling,
 * and whole runs come down from it in growing strides, which seldom takes more than one that passes.
 */
export function highestRate(
  { lowest, highest, step }: RateGrid,
  passes: (rate: number, share: number) => boolean,
): number {
  const rateAt = (index: number): number => lowest * (1 + step) ** index;
  const descend = (ceiling: number, share: number, firstStride: number): number => {
    let passed = -1, failed = ceiling + 1;
    while (failed - passed > 1) {
      const stride = Math.max(firstStride, (ceiling - failed + 1) >> 1);
      const probe = failed - Math.min(stride, Math.max(1, (failed - passed) >> 2));
      if (passes(rateAt(probe), share)) passed = probe;
      else failed = probe;
    }
    return passed;
  };
  const top = Math.floor(Math.log(highest / lowest) / Math.log1p(step));
  const found = descend(descend(top, BRIEF, Infinity), 1, 1);
  return found < 0 ? 0 : rateAt(found);
}
