// What goes into a run of the server, and what comes out.
import type { Disk, Drive } from "../disk.ts";
import type { PrefetchControllerOptions, PrefetchDecision } from "./controller.ts";
import type { Reading } from "./meter.ts";
import type { PrefetchCache } from "./prefetch_cache.ts";

/** A server. The vanilla one has its read-ahead as both page and size, and an exponent of 0. */
export interface ServerConfig {
  /** The one drive that holds the videos. */
  drive: Drive;
  /** The memory that caching and prefetching share. */
  cacheBytes: number;
  /** The unit of caching; a whole number. */
  pageBytes: number;
  /** A slower request is a failure. */
  timeoutSeconds: number;
  /** The prefetch size for the highest bit rate. */
  sizeBytes: number;
  /** Lower bit rates get less, by this power of their ratio to the highest. */
  rateExponent: number;
  /** If given, it sets the size in place of `sizeBytes`. */
  controller?: Required<PrefetchControllerOptions>;
}

/** The fate of every byte of a run: `read` is exactly the sum of the next four. */
export interface Balance {
  /** From the disk. */
  read: number;
  /** Sent to a client. */
  used: number;
  /** Pushed out unused, and read again for a session still watching. */
  evicted: number;
  /** Pushed out unused, and not needed. */
  wasted: number;
  /** Unused and in memory at the end. */
  resident: number;
  /** Cache hits, which make up the requested bytes together with `used`. */
  hits: number;
}

/** A run without a failure. */
export interface Run {
  /** The arrival rate at full load. */
  sessionsPerSecond: number;
  /** The most sessions in progress at once. */
  peakSessions: number;
  /** The longest response time. */
  slowestSeconds: number;
  /** From the end of the ramp to the last arrival. */
  fullLoad: Reading;
  /** Over the whole run. */
  balance: Balance;
  /** The prefetch size at the last arrival. */
  finalSizeBytes: number;
  /** The controller's sizes and decisions up to the last arrival; empty without one. */
  timeline: { seconds: number[]; sizeBytes: number[]; decisions: PrefetchDecision[] };
}

/** Sets the disk's count against the cache's, and throws if one byte is unaccounted for. */
export function checkBalance(disk: Disk, cache: PrefetchCache): Balance {
  const { usedBytes: used, evictedBytes: evicted, wastedBytes: wasted, hitBytes: hits } = cache;
  const resident = cache.countResidentBytes();
  const balance = { read: disk.bytes, used, evicted, wasted, resident, hits };
  if (balance.read !== used + evicted + wasted + resident) {
    throw new Error(`The bytes of a run do not balance: ${JSON.stringify(balance)}`);
  }
  return balance;
}
