import { CONTENT_TYPES, type ObjectStream } from "../../trace/object_trace.ts";
import { periodOf } from "../cache.ts";
import { LruStacks } from "./lru_stacks.ts";

/** The cache is divided in this many equal units. */
export const UNITS = 200;

const TYPES = CONTENT_TYPES.length, MISC = CONTENT_TYPES.indexOf("misc"), ROW = UNITS + 1;

/** The most that LRU sub-caches by type can get of one measure, hit count or hit bytes. */
export interface BestPartition {
  /** The best shares that stay fixed for the whole trace, chosen in hindsight. */
  fixedShares: number[];
  /** The hits under those shares. */
  fixedHits: number;
  /** A bound on the hits under shares that change at every interval, however they are chosen. */
  mostHits: number;
}

/**
 * The division of `units` that gains most, by dynamic programming, since the curves need not be
 * concave. `gains[type * ROW + k]` is what a type's k-th unit adds.
 */
function divide(gains: Float64Array, units: number): { hits: number; shares: number[] } {
  let best = new Float64Array(units + 1);
  const given = CONTENT_TYPES.map((_, type) => {
    const better = best.slice(), choice = new Uint16Array(units + 1);
    for (let own = 1, hits = 0; own <= UNITS; own++) {
      if (gains[type * ROW + own] === 0) continue;
      hits += gains[type * ROW + own];
      for (let all = own; all <= units; all++) {
        if (best[all - own] + hits <= better[all]) continue;
        better[all] = best[all - own] + hits;
        choice[all] = own;
      }
    }
    best = better;
    return choice;
  });
  const shares: number[] = [];
  for (let type = TYPES - 1, left = units; type >= 0; left -= given[type--][left]) {
    shares[type] = given[type][left] / UNITS;
  }
  return { hits: best[units], shares };
}

/** The gains of one measure, in the present interval and in all. */
class Gains {
  recent = new Float64Array(TYPES * ROW);
  #total = new Float64Array(TYPES * ROW);
  #mostHits = 0;

  endInterval(): void {
    // Rounding each of any five shares up to whole units takes at most four more.
    this.#mostHits += divide(this.recent, UNITS + TYPES - 1).hits;
    this.recent.forEach((gain, cell) => this.#total[cell] += gain);
    this.recent.fill(0);
  }

  result(): BestPartition {
    this.endInterval();
    const { hits, shares } = divide(this.#total, UNITS);
    return { fixedShares: shares, fixedHits: hits, mostHits: this.#mostHits };
  }
}

/**
 * The best that any partitioning by type can do with LRU, in one pass. The bound gives each interval
 * its best shares in hindsight, and fills a sub-cache that has grown for free. It holds where objects
 * keep their sizes and fit their sub-cache: one too small for an object also acts as a size filter.
 */
export async function bestPartitions(
  stream: ObjectStream,
  capacityBytes: number,
  intervalSeconds: number,
): Promise<Record<"count" | "bytes", BestPartition>> {
  const stacks = new LruStacks(TYPES, capacityBytes), count = new Gains(), bytes = new Gains();
  let startSeconds: number | undefined, interval = 0;
  for await (const { length, time, object, size, type, objects } of stream) {
    stacks.reserve(objects);
    for (let i = 0; i < length; i++) {
      const now = periodOf(time[i], startSeconds ??= time[i], intervalSeconds);
      if (now !== interval) {
        count.endInterval();
        bytes.endInterval();
        interval = now;
      }
      const home = stacks.homeOf(object[i], type ? type[i] : MISC);
      const depth = stacks.touch(object[i], home, size[i]);
      if (depth > capacityBytes) continue;
      const cell = home * ROW + Math.ceil(depth * UNITS / capacityBytes);
      count.recent[cell]++;
      bytes.recent[cell] += size[i];
    }
  }
  return { count: count.result(), bytes: bytes.result() };
}
