const BINS_A_DECADE = 20;

/** Counts whole numbers in bins of equal ratio. Bin k ends at 10^(k / 20); bin 0 holds 0 and 1. */
export class LogHistogram {
  /** By bin, up to the last that holds anything. */
  readonly counts: number[] = [];

  add(value: number): void {
    const bin = value > 1 ? Math.ceil(BINS_A_DECADE * Math.log10(value) - 1e-12) : 0;
    while (this.counts.length <= bin) this.counts.push(0);
    this.counts[bin]++;
  }
}

/** The share of values at or below the end of each bin that holds any. These points are exact. */
export function histogramCdf(counts: readonly number[]): { x: number[]; y: number[] } {
  const total = counts.reduce((sum, count) => sum + count, 0), x: number[] = [], y: number[] = [];
  let below = 0;
  counts.forEach((count, bin) => {
    if (count === 0) return;
    x.push(Math.floor(10 ** (bin / BINS_A_DECADE) * (1 + 1e-13)));
    y.push((below += count) / total);
  });
  return { x, y };
}
