// The cost-benefit analysis of a chain's first prefetch (Summers et al. 2016, section VI-A).
import { PREFETCH_GRID } from "./bins.ts";
import { cumulative, type Lengths } from "./chain_lengths.ts";

/** A first prefetch size and what it gives, as means over chains. */
export interface FirstPrefetch {
  bytes: number;
  /** Prefetched and then requested: the benefit. */
  usedBytes: number;
  /** Prefetched for nothing. */
  wastedBytes: number;
  /** The share of chains that are longer, and so need another seek. */
  longer: number;
  /** Cost over benefit. */
  ratio: number;
}

/** Weighs every candidate size. A seek costs `seekBytes`: what a drive could transfer meanwhile. */
export function weighFirstPrefetches(lengths: Lengths, seekBytes: number): FirstPrefetch[] {
  const chains = cumulative(lengths.chains), bytesIn = cumulative(lengths.bytes);
  const count = chains(Infinity);
  return count === 0 ? [] : Array.from(PREFETCH_GRID, (bytes) => {
    const longer = 1 - chains(bytes) / count, usedBytes = bytesIn(bytes) / count + longer * bytes;
    const wastedBytes = bytes - usedBytes;
    const ratio = (wastedBytes + longer * seekBytes) / usedBytes;
    return { bytes, usedBytes, wastedBytes, longer, ratio };
  });
}

/** The size with the lowest ratio of cost to benefit, if there are any chains. */
export function bestFirstPrefetch(lengths: Lengths, seekBytes: number): FirstPrefetch | undefined {
  return weighFirstPrefetches(lengths, seekBytes).sort((a, b) => a.ratio - b.ratio)[0];
}
