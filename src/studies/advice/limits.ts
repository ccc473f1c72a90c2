// What a site's statuses show at first sight: the ages and sizes from which nothing hits.
import { isFetch, wasHeld } from "../../trace/object_trace.ts";
import { ageOf, HIT, LATE_SECONDS, type Server } from "./server.ts";
import {
  KINDS,
  LOGGED_EXPIRED,
  LOGGED_HIT,
  LOGGED_MISS,
  LOGGED_PASS,
  MANIFEST,
  type Site,
  UNTOLD,
} from "./site.ts";

/**
 * A hit beyond a limit weighs as much as so many misses: many at first, since a miss has other causes
 * too, and one where a cache makes exceptions, as by serving stale objects.
 */
export const STRICT = 50, LENIENT = 1;
/** Fewer misses than this show no limit. */
const LEAST_MISSES = 3;
/** A limit is judged by so many requests just short of it, of which this share must not have missed. */
const NEAREST = 200, BLURRED_SHARE = 0.15;
/** A cache that holds fewer objects for a later hit shows no restart. */
const LEAST_ACROSS = 20;
/** Fewer misses do not show where they begin. */
const LEAST_FOR_ONSET = 20;

/** A limit lies above `low` and at `high` or below. `misses` is the weight of the evidence. */
export interface Limit {
  low: number;
  high: number;
  misses: number;
  /** Whether anything hit below it. */
  hits: boolean;
}

/** Of the requests that have a value, the value from which nearly all are misses. */
export function limitOf(
  { status }: Site,
  values: Float64Array,
  hitWeight = STRICT,
  wanted?: (i: number) => boolean,
) {
  const sorted = new Float64Array(values.length);
  let hitCount = 0, firstMiss = values.length;
  for (let i = 0; i < values.length; i++) {
    if (!(values[i] >= -1) || status[i] === UNTOLD || status[i] === LOGGED_PASS) continue;
    if (wanted && !wanted(i)) continue;
    sorted[status[i] === LOGGED_HIT ? hitCount++ : --firstMiss] = values[i];
  }
  const hits = sorted.subarray(0, hitCount).sort(), misses = sorted.subarray(firstMiss).sort();
  let best: Limit | undefined;
  for (let below = hits.length, beyond = misses.length; below >= 0; below--) {
    const low = below > 0 ? hits[below - 1] : -1;
    while (beyond > 0 && misses[beyond - 1] > low) beyond--;
    const weight = misses.length - beyond - hitWeight * (hits.length - below);
    if (weight >= (best?.misses ?? LEAST_MISSES - 1) + 1) {
      best = {
        low: Math.max(low, 0),
        high: Math.max(misses[beyond], 0),
        misses: weight,
        hits: below > 0,
      };
    }
  }
  return best;
}

/** For each repeated request, a value from its time and that of the last request or miss before it. */
function sinceLast(
  { time, object, objects, status }: Site,
  what: "request" | "miss",
  value: (now: number, then: number, i: number) => number,
): Float64Array {
  const last = new Float64Array(objects).fill(NaN);
  return time.map((now, i) => {
    const then = last[object[i]];
    if (what === "request" || status[i] !== LOGGED_HIT) last[object[i]] = now;
    else if (Number.isNaN(then)) last[object[i]] = time[0];
    return Number.isNaN(then) ? NaN : value(now, then, i);
  });
}

/**
 * By kind, the age from which objects miss. A hit may renew an object unseen, so with `untouched` only
 * those count that have had none since they were fetched.
 */
export function ageLimits(
  site: Site,
  wholeSeconds: boolean,
  hitWeight: number,
  wanted?: (i: number) => boolean,
  untouched = false,
): (Limit | undefined)[] {
  const ages = sinceLast(site, "miss", (now, then) => ageOf(now, then, wholeSeconds));
  for (let i = 0; untouched && i < site.length; i++) {
    if (site.status[i] === LOGGED_HIT) ages[site.next[i]] = NaN;
  }
  return KINDS.map((_, kind) =>
    site.kind.includes(kind)
      ? limitOf(site, ages, hitWeight, (i) => site.kind[i] === kind && (!wanted || wanted(i)))
      : undefined
  );
}

/** By kind, the age at which some requests begin to miss, however many hit beyond it. */
export function earliestMisses(site: Site, wanted: (i: number) => boolean): (Limit | undefined)[] {
  const ages = sinceLast(site, "miss", (now, then) => now - then);
  return KINDS.map((_, kind) => {
    const missed = ages.filter((age, i) =>
      age > 0 && site.status[i] === LOGGED_MISS && site.kind[i] === kind && wanted(i)
    ).sort();
    if (missed.length < LEAST_FOR_ONSET) return undefined;
    // The first few may have other causes, so it is where they first lie close together.
    const step = Math.ceil(missed.length / 10);
    const high = missed.find((age, at) => missed[at + step] < 1.1 * age);
    return high === undefined
      ? undefined
      : { low: 0.98 * high, high, misses: missed.length, hits: true };
  });
}

/**
 * The largest object that hit, and by kind the oldest. The log shows no limit beyond them.
 * `expiries` has, by kind, the age by which a few were logged as expired.
 */
export function reached(site: Site, wholeSeconds: boolean) {
  const all = sinceLast(site, "miss", (now, then) => ageOf(now, then, wholeSeconds));
  const ages = KINDS.map(() => -1);
  const expired = KINDS.map((): number[] => []);
  let bytes = 0;
  for (let i = 0; i < site.length; i++) {
    if (site.status[i] === LOGGED_EXPIRED && site.kind[i] > MANIFEST && all[i] > 0) {
      expired[site.kind[i]].push(all[i]);
    }
    if (site.status[i] !== LOGGED_HIT) continue;
    bytes = Math.max(bytes, site.size[i]);
    if (all[i] > ages[site.kind[i]]) ages[site.kind[i]] = all[i];
  }
  const expiries = expired.map((some) => Float64Array.from(some).sort()[LEAST_MISSES] ?? Infinity);
  return { bytes, ages, expiries };
}

/** Whether the requests just short of a limit, which a server hits, are often logged as misses. */
function isBlurred(
  { status }: Site,
  outcome: Uint8Array,
  values: Float64Array,
  wanted: (i: number) => boolean,
): boolean {
  const hit = (i: number): boolean => outcome[i] === HIT && values[i] >= 0 && wanted(i);
  const sorted = values.filter((_, i) => hit(i)).sort();
  const least = sorted.at(-Math.min(NEAREST, Math.ceil(sorted.length / 10)))!;
  const near = status.filter((_, i) => hit(i) && values[i] >= least);
  const missed = near.filter((one) => one === LOGGED_MISS).length;
  return missed >= LEAST_MISSES && missed > BLURRED_SHARE * near.length;
}

/**
 * A limit of time is sharp, and eviction is not: it comes sooner or later with the traffic. So this
 * tells whether the server's idle time, or a time to live of its, may only stand in for a size.
 */
export function blurredTimes(
  site: Site,
  server: Server,
  outcome: Uint8Array,
): { idle: boolean; lives: boolean } {
  const kinds = [...KINDS.keys()].filter((kind) =>
    kind > MANIFEST && server.ttlSeconds[kind] < Infinity
  );
  const since = (what: "request" | "miss") => sinceLast(site, what, (now, then) => now - then);
  return {
    idle: server.idleSeconds < Infinity && isBlurred(site, outcome, since("request"), () => true),
    lives: kinds.some((kind) =>
      isBlurred(site, outcome, since("miss"), (i) => site.kind[i] === kind)
    ),
  };
}

/** The time without a request from which objects miss, but for a few that are dropped late. */
export function idleLimit(site: Site): Limit | undefined {
  // An object that had expired was still there.
  const status = site.status.map((one) => one === LOGGED_EXPIRED ? LOGGED_HIT : one);
  const gaps = sinceLast(site, "request", (now, then) => now - then);
  const [all, most] = [STRICT, LENIENT].map((weight) => limitOf({ ...site, status }, gaps, weight));
  const limit = all && most && all.high - most.high <= LATE_SECONDS ? most : all;
  // Whole seconds move the limit by up to one.
  return limit && limit.low > 5 ? { ...limit, low: limit.low - 1, high: limit.high + 1 } : limit;
}

/** The moments that many objects are requested across, and none with a hit, unlike most moments. */
export function restartsOf({ length, time, status, next }: Site): number[] {
  const [hits, misses] = [new Int32Array(length + 1), new Int32Array(length + 1)];
  for (let i = 0; i < length; i++) {
    const later = next[i];
    if (later === length || status[later] === UNTOLD || status[later] === LOGGED_PASS) continue;
    const across = status[later] === LOGGED_MISS ? misses : hits;
    across[i + 1]++, across[later + 1]--;
  }
  for (let i = 1; i < length; i++) hits[i] += hits[i - 1], misses[i] += misses[i - 1];
  const usual = hits.reduce((sum, count, i) => i < length ? sum + count : sum, 0) / length,
    found: number[] = [];
  for (let i = 1; usual >= LEAST_ACROSS && i < length; i++) {
    if (hits[i] > 0 || misses[i] < usual / 2) continue;
    found.push(time[i]);
    while (i < length && hits[i] < usual / 4) i++;
  }
  return found;
}

/** The misses that came within a second of one for the same object, manifests apart. */
export function herdedMisses({ length, time, status, kind, next }: Site): number {
  let count = 0;
  for (let i = 0; i < length; i++) {
    const both = isFetch(status[i]) && isFetch(status[next[i]]);
    count += +(both && kind[i] > MANIFEST && time[next[i]] - time[i] <= 1);
  }
  return count;
}

/** By kind, the share of the repeated misses that have another size than the miss before. */
export function changingShares({ length, object, objects, size, status, kind }: Site): number[] {
  const last = new Float64Array(objects), counts = KINDS.map(() => ({ again: 0, changed: 0 }));
  for (let i = 0; i < length; i++) {
    if (!isFetch(status[i])) continue;
    if (last[object[i]] > 0) {
      counts[kind[i]].again++, counts[kind[i]].changed += +(last[object[i]] !== size[i]);
    }
    last[object[i]] = size[i];
  }
  return counts.map(({ again, changed }) => changed / (again || 1));
}

/** The size from which objects miss. */
export function sizeLimit(site: Site): Limit | undefined {
  return limitOf(site, sinceLast(site, "request", (_now, _then, i) => site.size[i]));
}

/** The number with the fewest digits in a limit's range, since people choose such numbers. */
export function roundest({ low, high, hits }: Limit): number {
  const middle = (low + high) / 2;
  if (!hits && high <= 1) return 0;
  return [1, 2, 3, 4, 5, 6].map((digits) => Number(middle.toPrecision(digits)))
    .find((value) => value > low && value <= high) ?? middle;
}

/** The usual number of misses before an object's first hit, early and late in the log. */
export function usualUses({ length, object, objects, status }: Site): number[] {
  const misses = new Int32Array(objects), counts: number[][] = [[], []];
  for (let i = 0; i < length; i++) {
    const id = object[i];
    if (misses[id] < 0 || status[i] === UNTOLD) continue;
    if (status[i] !== LOGGED_HIT) misses[id]++;
    else {
      const half = counts[+(id >= objects / 2)];
      if (misses[id] > 0) half[misses[id]] = (half[misses[id]] ?? 0) + 1;
      misses[id] = -1;
    }
  }
  return counts.map((half) =>
    half.reduce((best, n, uses) => n > (half[best] ?? 0) ? uses : best, 1)
  );
}

/**
 * Of the objects that a server hits, the share that the log never does. What may not be kept takes
 * room in the model alone, and so passes for a larger size, also where it is too rare to cause errors.
 */
export function barrenShareOf(
  { length, object, objects, status }: Site,
  outcome: Uint8Array,
): number {
  const [expected, logged] = [new Uint8Array(objects), new Uint8Array(objects)];
  for (let i = 0; i < length; i++) {
    if (status[i] === LOGGED_HIT) logged[object[i]] = 1;
    if (outcome[i] === HIT && status[i] !== UNTOLD) expected[object[i]] = 1;
  }
  const barren = expected.filter((one, id) => one > logged[id]).length;
  return barren < LEAST_MISSES ? 0 : barren / expected.filter(Boolean).length;
}

/**
 * The share of the objects that the cache had at their first request. Under short times to live only
 * the log's start shows those, so a fifth of the share there counts too.
 */
export function warmShareOf({ length, object, objects, status }: Site): number {
  let warm = 0, early = 0;
  for (let i = 0, seen = 0; i < length; i++) {
    if (object[i] === seen) seen++, warm += +wasHeld(status[i]);
    if (i === Math.floor(length / 20) && warm > LEAST_MISSES) early = warm / seen;
  }
  return Math.max(warm / objects, early / 5);
}
