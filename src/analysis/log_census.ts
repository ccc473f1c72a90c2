// The totals of a video log that are not sums over its sessions (Summers et al. 2016, Table I).
import type { MediaFile, VideoTrace } from "../trace/video_trace.ts";

/** What a log holds. */
export interface Census {
  files: number;
  /** NaN without a catalogue that names them. */
  titles: number;
  /** NaN if they are not logged. */
  connections: number;
  /** Over the minutes that hold all but the first and last 0.05% of the bytes. */
  meanBitsPerSecond: number;
  /** In the busiest minute. */
  peakBitsPerSecond: number;
}

const MINUTE_MS = 60_000;
/** A few sessions run on long after the rest, and would thin out the mean. */
const STRAGGLERS = 0.0005;

function countDistinct(ids: Uint32Array): number {
  // Most ids repeat one seen a moment ago, and need not be sorted.
  const recent = new Float64Array(64).fill(-1), fresh: number[] = [];
  for (let i = 0; i < ids.length; i++) {
    if (recent[ids[i] & 63] !== ids[i]) fresh.push(recent[ids[i] & 63] = ids[i]);
  }
  return Uint32Array.from(fresh).sort().filter((id, i, all) => id !== all[i - 1]).length;
}

/** Takes the census of a log, in shards that share their files but no connection. */
export class CensusTaker {
  #requested: Uint8Array;
  #files: MediaFile[];
  #connections = 0;
  #bytesByMinute = new Map<number, number>();

  constructor(files: MediaFile[]) {
    this.#files = files;
    this.#requested = new Uint8Array(files.length);
  }

  /** Counts a shard. A request's bytes are spread evenly over its time. */
  add({ length, file, bytes, startMs, endMs, connection }: VideoTrace): void {
    this.#connections += connection ? countDistinct(connection) : NaN;
    let current = Math.floor(startMs[0] / MINUTE_MS), pending = 0;
    for (let i = 0; i < length; i++) {
      this.#requested[file[i]] = 1;
      const spanMs = endMs[i] - startMs[i];
      let minute = Math.floor(startMs[i] / MINUTE_MS), atMs = startMs[i];
      do {
        if (minute !== current) {
          this.#credit(current, pending);
          current = minute;
          pending = 0;
        }
        const nextMs = Math.min(endMs[i], ++minute * MINUTE_MS);
        pending += nextMs - atMs === spanMs ? bytes[i] : bytes[i] * (nextMs - atMs) / spanMs;
        atMs = nextMs;
      } while (atMs < endMs[i]);
    }
    this.#credit(current, pending);
  }

  /** The census of all shards so far. */
  census(): Census {
    const files = this.#files.filter((_, id) => this.#requested[id]);
    const titles = new Set(files.flatMap((file) => file.title ?? []));
    const minutes = [...this.#bytesByMinute].sort(([a], [b]) => a - b);
    const total = minutes.reduce((sum, [, bytes]) => sum + bytes, 0);
    let before = 0;
    const main = minutes.filter(([, bytes]) =>
      (before += bytes) > STRAGGLERS * total && before - bytes < (1 - STRAGGLERS) * total
    );
    const meanBytes = main.reduce((sum, [, bytes]) => sum + bytes, 0) /
      (main.at(-1)![0] - main[0][0] + 1);
    return {
      files: files.length,
      titles: titles.size || NaN,
      connections: this.#connections,
      meanBitsPerSecond: meanBytes * 8 / 60,
      peakBitsPerSecond: main.reduce((most, [, bytes]) => Math.max(most, bytes), 0) * 8 / 60,
    };
  }

  #credit(minute: number, bytes: number): void {
    if (bytes > 0) this.#bytesByMinute.set(minute, (this.#bytesByMinute.get(minute) ?? 0) + bytes);
  }
}
