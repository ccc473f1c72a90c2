// A stock caching server, with the settings that nginx and Varnish have. Unlike the caches of
// `simulate`, it may be warm at the start, and it says why it misses.
import {
  batchBounds,
  KINDS,
  LOGGED_HIT,
  LOGGED_MISS,
  LOGGED_PASS,
  type Site,
  UNTOLD,
} from "./site.ts";

/** A cache's settings. `Infinity` is no limit. */
export interface Server {
  sizeBytes: number;
  /** Whether it evicts in order of arrival, and not as LRU. Such a cache looks like one that expires. */
  fifo: boolean;
  /** The request at which an object is kept, as nginx's `proxy_cache_min_uses`. */
  minUses: number;
  /** Whose uses are forgotten: of all that leave the LRU order, as in nginx, or of evicted objects. */
  forgets: "all" | "evicted" | "none";
  /** By kind. With 0, an object is never fresh. */
  ttlSeconds: number[];
  /** As in nginx: an object is fresh to the end of the second in which its time runs out. */
  wholeSeconds: boolean;
  /** As in Varnish: for so long a stale object still hits, and is then fetched in the background. */
  graceSeconds: number;
  /** As in Varnish: a stale object gives up its room once its grace is over. */
  dropsStale: boolean;
  /** As nginx's `inactive`: an object goes once nobody has asked for it for this long. */
  idleSeconds: number;
  /** For so long after that it may still hit, as the log says. With 0 the limit is exact. */
  lateSeconds?: number;
  /** Objects of this size or more are not kept. */
  capBytes: number;
  /** The times at which it loses all that it holds, ascending. */
  restarts: number[];
}

/** Keeps everything for ever. */
export const BOUNDLESS: Server = {
  sizeBytes: Infinity,
  fifo: false,
  minUses: 1,
  forgets: "all",
  ttlSeconds: KINDS.map(() => Infinity),
  wholeSeconds: false,
  graceSeconds: 0,
  dropsStale: false,
  idleSeconds: Infinity,
  capBytes: Infinity,
  restarts: [],
};

/** What became of a request. */
export const HIT = 0, FIRST = 1, EXPIRED = 2, EVICTED = 3, NOT_ADMITTED = 4;

/** What a server fetched and wrote in one batch. */
export type Cost = Record<"misses" | "missBytes" | "writes" | "writeBytes", number>;

/** What a server did. */
export interface Served {
  outcome: Uint8Array;
  costs: Cost[];
}

/** An object's fields, side by side since they are read together. `HELD` is its size plus one. */
const LAST = 0, HELD = 1, USES = 2, SINCE = 3, FIELDS = 4;
/** The `LAST` of what a FIFO cache held at the start. Its place is unknown, so it goes as logged. */
const BEFORE = -1;
/** Logged times are decimals. Two that differ by less than this are the same instant. */
const INSTANT = 5e-7;

/** Beside a time of this length, one second more or less is no error. */
const LONG_SECONDS = 10;
/** nginx counts idle time in whole seconds, and its manager may come this much late to drop an object. */
const EARLY_SECONDS = 2;
export const LATE_SECONDS = 20;

/** The age of an object, as a server counts it. It is stale from its time to live on. */
export function ageOf(now: number, since: number, wholeSeconds: boolean): number {
  return wholeSeconds ? Math.floor(now) - Math.floor(since) - 0.5 : now - since + INSTANT;
}

/**
 * Replays a site's requests. The requests themselves are the LRU order: `oldest` runs behind, and
 * evicts the objects whose latest request it passes.
 *
 * A first request that the log calls a hit was cached before the log began, unless the server has
 * evicted since. With `loggedAges`, an object is as old as its last logged miss, so that one
 * request on the wrong side of an expiry does not put all later ones out of step.
 */
export function serve(site: Site, server: Server, loggedAges = false): Served {
  const { length, time, size, object, status, kind, next } = site, bounds = batchBounds(site);
  const { sizeBytes, fifo, minUses, wholeSeconds, idleSeconds, capBytes, graceSeconds } = server;
  const forgetsAll = server.forgets === "all", forgetsEvicted = server.forgets !== "none";
  const ttl = Float64Array.from(server.ttlSeconds, (seconds) => seconds || -1),
    outcome = new Uint8Array(length);
  const end = ttl.map((seconds) => seconds < 0 ? seconds : seconds + graceSeconds);
  // A logged second hides on which side of a limit a request came.
  const blur = end.map((seconds) => +(loggedAges && site.coarse && seconds >= LONG_SECONDS));
  const { lateSeconds = Math.min(LATE_SECONDS, idleSeconds / 20) } = server;
  const [idleFrom, idleTo] = loggedAges && idleSeconds >= LONG_SECONDS && lateSeconds > 0
    ? [idleSeconds - EARLY_SECONDS, idleSeconds + lateSeconds]
    : [idleSeconds, idleSeconds];
  // What is never fresh is not stored, unless the log says that it had expired.
  const stored = Uint8Array.from(ttl, (seconds, kind) => +(seconds > 0 || site.expiring[kind]));
  const state = new Float64Array(FIELDS * site.objects), costs: Cost[] = [];
  // Where nothing is held, `HELD` is 0 or the negated reason.
  const dropped = server.dropsStale ? [...ttl.keys()].filter((one) => ttl[one] < Infinity) : [];
  const stalest = new Uint32Array(ttl.length);
  const restarts = [...server.restarts, Infinity];
  let oldest = 0, used = 0, lost = 0, restart = restarts.shift()!;
  for (let batch = 1; batch < bounds.length; batch++) {
    let misses = 0, missBytes = 0, writes = 0, writeBytes = 0;
    for (let i = bounds[batch - 1], last = bounds[batch]; i < last; i++) {
      const now = time[i], at = FIELDS * object[i], bytes = size[i], logged = status[i];
      while (now >= restart) lost = i, restart = restarts.shift()!;
      for (
        ;
        oldest < i && (used > sizeBytes || oldest < lost || now - time[oldest] > idleTo);
        oldest++
      ) {
        if (!fifo && next[oldest] < i) continue;
        const old = FIELDS * object[oldest], held = state[old + HELD];
        if (state[old + LAST] !== oldest + 1) continue;
        if (held > 0) used -= held - 1, state[old + HELD] = -EVICTED;
        if (oldest < lost || (held > 0 ? forgetsEvicted : forgetsAll)) state[old + USES] = 0;
      }
      for (let k = 0; k < dropped.length; k++) {
        const one = dropped[k];
        for (
          let j;
          (j = stalest[one]) < i && ageOf(now, time[j], wholeSeconds) >= end[one] + blur[one];
        ) {
          const old = FIELDS * object[j];
          stalest[one]++;
          if (kind[j] !== one || state[old + HELD] <= 0 || state[old + SINCE] > time[j]) continue;
          used -= state[old + HELD] - 1, state[old + HELD] = -EXPIRED;
        }
      }
      const fits = bytes < capBytes && bytes <= sizeBytes && stored[kind[i]] === 1;
      if (state[at + LAST] === 0) {
        state[at + SINCE] = time[0];
        if (logged === LOGGED_HIT && oldest === 0 && fits) {
          const room = fifo ? 0 : bytes;
          used += room, state[at + HELD] = room + 1, state[at + USES] = minUses;
          state[at + LAST] = BEFORE;
        }
      } else if (state[at + LAST] === BEFORE && (oldest > 0 || logged !== LOGGED_HIT)) {
        state[at + HELD] = -EVICTED;
      } else if (
        idleFrom < idleTo && logged === LOGGED_MISS && now - time[state[at + LAST] - 1] > idleFrom
      ) {
        const held = state[at + HELD];
        if (held > 0) used -= held - 1, state[at + HELD] = -EVICTED;
        if (held > 0 ? forgetsEvicted : forgetsAll) state[at + USES] = 0;
      }
      const held = state[at + HELD], age = ageOf(now, state[at + SINCE], wholeSeconds);
      const result = logged === LOGGED_PASS
        ? NOT_ADMITTED
        : held <= 0
        ? -held || FIRST
        : age >= end[kind[i]] + (logged === LOGGED_HIT ? 1 : -1) * blur[kind[i]]
        ? EXPIRED
        : HIT;
      outcome[i] = result;
      if (!fifo || held <= 0) state[at + LAST] = i + 1;
      if (loggedAges && logged !== UNTOLD ? logged !== LOGGED_HIT : result !== HIT) {
        state[at + SINCE] = now;
      }
      if (result === HIT) {
        if (graceSeconds === 0 || age < ttl[kind[i]]) continue;
        state[at + SINCE] = now;
        misses++, missBytes += bytes, writes++, writeBytes += bytes;
        continue;
      }
      misses++, missBytes += bytes;
      if (logged === LOGGED_PASS) continue;
      if (held > 0) used -= held - 1;
      if (++state[at + USES] >= minUses && fits) {
        used += bytes, state[at + HELD] = bytes + 1;
        writes++, writeBytes += bytes;
      } else state[at + HELD] = -NOT_ADMITTED;
    }
    costs.push({ misses, missBytes, writes, writeBytes });
  }
  return { outcome, costs };
}

/** One count over some batches. */
export function total<Key extends string>(batches: Record<Key, number>[], key: Key): number {
  return batches.reduce((sum, batch) => sum + batch[key], 0);
}
