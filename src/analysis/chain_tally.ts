// Chain statistics and transfer ratios (Summers et al. 2016, sections IV and V-D).
import { SECOND_BINS, secondBin } from "./bins.ts";
import { addLength, emptyLengths, type Lengths } from "./chain_lengths.ts";
import type { Chains } from "./chains.ts";
import { AUDIO, type FileFacts, nominalSeconds } from "./file_facts.ts";
import { typeIndex, TYPES } from "./request_tally.ts";

/** What a server can tell of a chain from its first request (section VI-A). */
export const STARTS = ["zeroOpen", "zeroChunk", "other"] as const;

/** The index in {@link STARTS} of a chain. */
export function startOf(chains: Chains, chain: number): number {
  return chains.offset[chain] > 0 ? 2 : chains.openEnded[chain] ? 0 : 1;
}

/** Non-audio chains of known bit rate, in the second bins of their duration. */
interface Transfers {
  titleSeconds: Float64Array;
  elapsedSeconds: Float64Array;
}

/** Counts of chains. Arrays by type are indexed by {@link typeIndex}. */
export interface ChainTally {
  chains: Float64Array;
  requests: Float64Array;
  bytes: Float64Array;
  /** The chains whose bit rate is known, and their nominal title time. */
  rated: Float64Array;
  titleSeconds: Float64Array;
  /** In the order of {@link STARTS}. */
  lengths: Lengths[];
  /** Of chunk chains, then of open-ended ones. */
  transfers: Transfers[];
}

/** Counts chains by type, length and duration. */
export function tallyChains(facts: FileFacts, chains: Chains): ChainTally {
  const byType = (): Float64Array => new Float64Array(TYPES);
  const tally: ChainTally = {
    chains: byType(),
    requests: byType(),
    bytes: byType(),
    rated: byType(),
    titleSeconds: byType(),
    lengths: STARTS.map(emptyLengths),
    transfers: [0, 1].map(() => ({
      titleSeconds: new Float64Array(SECOND_BINS),
      elapsedSeconds: new Float64Array(SECOND_BINS),
    })),
  };
  for (let c = 0; c < chains.length; c++) {
    const kind = facts.kind[chains.file[c]], kbps = facts.kbps[chains.file[c]];
    const type = typeIndex(kind, chains.openEnded[c]), bytes = chains.bytes[c];
    tally.chains[type]++;
    tally.requests[type] += chains.requests[c];
    tally.bytes[type] += bytes;
    addLength(tally.lengths[startOf(chains, c)], bytes);
    if (kbps === 0) continue;
    tally.rated[type]++;
    tally.titleSeconds[type] += nominalSeconds(bytes, kbps);
    if (kind === AUDIO) continue;
    const seconds = (chains.endMs[c] - chains.startMs[c]) / 1000,
      bin = secondBin(Math.round(seconds));
    const transfers = tally.transfers[chains.openEnded[c]];
    transfers.titleSeconds[bin] += nominalSeconds(bytes, kbps);
    transfers.elapsedSeconds[bin] += seconds;
  }
  return tally;
}
