// The distribution of chain lengths, its power laws and survival distances (Summers et al. 2016, IV).
import { firstAtLeast, LENGTH_EDGES, LENGTH_GRID } from "./bins.ts";

/** Chains and their bytes in the bins of {@link LENGTH_EDGES}. */
export interface Lengths {
  chains: Float64Array;
  bytes: Float64Array;
}

/** No chains yet. */
export function emptyLengths(): Lengths {
  const { length } = LENGTH_EDGES;
  return { chains: new Float64Array(length), bytes: new Float64Array(length) };
}

/** Counts one chain. */
export function addLength(lengths: Lengths, bytes: number): void {
  const bin = firstAtLeast(LENGTH_EDGES, bytes);
  lengths.chains[bin]++;
  lengths.bytes[bin] += bytes;
}

/** Returns a function that totals `bins` over lengths up to and including an edge. */
export function cumulative(bins: Float64Array): (edgeBytes: number) => number {
  let total = 0;
  const totals = bins.map((value) => total += value);
  return (edgeBytes) => {
    const bin = firstAtLeast(LENGTH_EDGES, edgeBytes);
    if (LENGTH_EDGES[bin] !== edgeBytes) {
      throw new RangeError(`Expected an edge of the length bins, found ${edgeBytes}`);
    }
    return totals[bin];
  };
}

/** Returns a function that gives the share of `bins`, from 0 to 1, in lengths up to an edge. */
export function shareUpTo(bins: Float64Array): (edgeBytes: number) => number {
  const upTo = cumulative(bins);
  return (edgeBytes) => upTo(edgeBytes) / upTo(Infinity);
}

/** The share of chains longer than x bytes, as `scale` · x^−`exponent` (Equation 1). */
export interface PowerLaw {
  scale: number;
  exponent: number;
  /** The first and the last length that were fitted. */
  fromBytes: number;
  toBytes: number;
}

/**
 * Fits a straight line to the logarithm of the survival function, at lengths evenly spaced in their
 * logarithm. There is no fit unless the function falls within the range.
 */
export function fitPowerLaw(
  lengths: Lengths,
  lowBytes: number,
  highBytes: number,
): PowerLaw | undefined {
  const share = shareUpTo(lengths.chains);
  const grid = LENGTH_GRID.filter((x) => x >= lowBytes && x <= highBytes && share(x) < 1);
  if (grid.length < 2 || share(grid[0]) === share(grid.at(-1)!)) return undefined;
  const xs = grid.map(Math.log), ys = grid.map((x) => Math.log(1 - share(x)));
  const mean = (values: Float64Array): number => values.reduce((a, b) => a + b) / values.length;
  const meanX = mean(xs), meanY = mean(ys);
  const slope = mean(xs.map((x, i) => (x - meanX) * (ys[i] - meanY))) /
    mean(xs.map((x) => (x - meanX) ** 2));
  const scale = Math.exp(meanY - slope * meanX);
  return { scale, exponent: -slope, fromBytes: grid[0], toBytes: grid.at(-1)! };
}

/**
 * How much further a chain goes with the given probability, as a multiple of its length so far,
 * where lengths follow a power law with this exponent (Summers et al. 2016, Equation 3).
 *
 * ```ts
 * import assert from "node:assert/strict";
 * assert.equal(survivalDistance(0.25, 0.5), 15);
 * ```
 */
export function survivalDistance(probability: number, exponent: number): number {
  return probability ** (-1 / exponent) - 1;
}
