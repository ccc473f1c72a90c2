// Request statistics (Summers et al. 2016, section III-C).
import type { VideoTrace } from "../trace/video_trace.ts";
import { type FileFacts, KINDS } from "./file_facts.ts";
import type { Groups } from "./request_order.ts";

/** Files fetched over this many connections or more are counted together. */
export const MOST_PARALLEL = 6;

/** Counts of requests. Arrays by type are indexed by {@link typeIndex}. */
export interface RequestTally {
  requestsByType: Float64Array;
  bytesByType: Float64Array;
  /** The number and the bytes of chunk requests, under keys such as `video 1050`. */
  chunksByRate: Record<string, Float64Array>;
  /** The files of sessions, by the most requests in progress at once, less one. */
  filesByParallel: Float64Array;
}

/** The number of request types. */
export const TYPES = 2 * KINDS.length;

/** The place of a content kind and a request format in arrays by type. */
export function typeIndex(kind: number, openEnded: number): number {
  return 2 * kind + openEnded;
}

/** A request lasts at least a millisecond, so those of one second overlap in a log of seconds. */
function mostAtOnce(trace: VideoTrace, order: Uint32Array, from: number, to: number): number {
  const busyUntil: number[] = [];
  for (let p = from; p < to && busyUntil.length < MOST_PARALLEL; p++) {
    const startMs = trace.startMs[order[p]];
    let lane = 0;
    while (lane < busyUntil.length && busyUntil[lane] > startMs) lane++;
    busyUntil[lane] = Math.max(trace.endMs[order[p]], startMs + 1);
  }
  return busyUntil.length;
}

/** Counts requests by type, bit rate and parallelism. `files` groups them by session and file. */
export function tallyRequests(trace: VideoTrace, facts: FileFacts, files: Groups): RequestTally {
  const tally: RequestTally = {
    requestsByType: new Float64Array(TYPES),
    bytesByType: new Float64Array(TYPES),
    chunksByRate: {},
    filesByParallel: new Float64Array(MOST_PARALLEL),
  };
  const { order, first } = files;
  for (let group = 0; group + 1 < first.length; group++) {
    const from = first[group], to = first[group + 1], file = trace.file[order[from]];
    const chunk = typeIndex(facts.kind[file], 0);
    let chunks = 0, chunkBytes = 0;
    for (let p = from; p < to; p++) {
      const open = trace.openEnded[order[p]], bytes = trace.bytes[order[p]];
      tally.requestsByType[chunk + open]++;
      tally.bytesByType[chunk + open] += bytes;
      chunks += 1 - open;
      chunkBytes += (1 - open) * bytes;
    }
    tally.filesByParallel[mostAtOnce(trace, order, from, to) - 1]++;
    if (chunks === 0 || facts.kbps[file] === 0) continue;
    const key = `${KINDS[facts.kind[file]]} ${facts.kbps[file]}`;
    const totals = tally.chunksByRate[key] ??= new Float64Array(2);
    totals[0] += chunks;
    totals[1] += chunkBytes;
  }
  return tally;
}
