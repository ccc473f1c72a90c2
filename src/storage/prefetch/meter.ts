import type { Disk } from "../disk.ts";
import type { PrefetchMeasurement } from "./measurement.ts";
import type { PrefetchCache } from "./prefetch_cache.ts";

/** A measurement, with the counts that only a simulator can know. */
export interface Reading extends PrefetchMeasurement {
  /** Cache hits. */
  hitBytes: number;
  /** The growth of wasted prefetches. */
  wastedBytes: number;
}

/** A server's running totals at one moment. */
export interface Totals extends Omit<Reading, "evictionSeconds" | "clientBytesPerSecond"> {
  /** Evicted bytes times their time in memory. */
  evictedByteSeconds: number;
  /** Evicted bytes times the rate at which their client consumes the controller's size. */
  evictedByteRate: number;
}

/** Reads a server's counters. */
export function totalsOf(
  seconds: number,
  disk: Disk,
  cache: PrefetchCache,
  evictedByteRate: number,
): Totals {
  return {
    seconds,
    requestedBytes: cache.usedBytes + cache.hitBytes,
    diskBytes: disk.bytes,
    busySeconds: disk.busySeconds,
    hitBytes: cache.hitBytes,
    wastedBytes: cache.wastedBytes,
    evictedBytes: cache.evictedBytes,
    evictedByteSeconds: cache.evictedByteSeconds,
    evictedByteRate,
  };
}

/** What happened from one moment to a later one. */
export function between(from: Totals, to: Totals): Reading {
  const evictedBytes = to.evictedBytes - from.evictedBytes;
  const perEvictedByte = (total: number): number => evictedBytes > 0 ? total / evictedBytes : 0;
  return {
    seconds: to.seconds - from.seconds,
    requestedBytes: to.requestedBytes - from.requestedBytes,
    diskBytes: to.diskBytes - from.diskBytes,
    busySeconds: to.busySeconds - from.busySeconds,
    hitBytes: to.hitBytes - from.hitBytes,
    wastedBytes: to.wastedBytes - from.wastedBytes,
    evictedBytes,
    evictionSeconds: perEvictedByte(to.evictedByteSeconds - from.evictedByteSeconds),
    clientBytesPerSecond: perEvictedByte(to.evictedByteRate - from.evictedByteRate),
  };
}
