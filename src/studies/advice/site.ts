// A log's requests in memory, apart for each cache that served them.
import { firstAtOrAfter, gather } from "../../cache/cache.ts";
import { LruStacks } from "../../cache/partition/lru_stacks.ts";
import {
  CACHE_STATUSES,
  type Content,
  CONTENT_TYPES,
  REQUEST_ROLES,
} from "../../trace/object_trace.ts";
import type { OpenObjectTrace } from "../../trace/read_objects.ts";

/** A log is counted in so many equal parts. Their differences show its noise. */
export const BATCHES = 10;
/** Of a longer log, only the first so many requests are held. */
export const MOST_REQUESTS = 20_000_000;

const LEAST_MENDED = 5;
/** A miss is seldom logged longer than this after the hits that it made possible. */
const SLOW_SECONDS = 5;
/** Pages and data: a path without an extension, or with one of theirs. */
const PAGE_NAME = /^[^?]*\/([^/.?]*|[^/?]*\.(html?|json|xml|php|aspx?|jsp))( \d+)?(\?|$)/i;

/** What may have a time to live of its own. A live playlist is a manifest that players poll. */
export const KINDS = [
  "live playlists",
  "manifests",
  "live segments",
  "media",
  "other objects",
  "pages",
];
export const [PLAYLIST, MANIFEST, LIVE, MEDIA, OTHER, PAGE] = KINDS.keys();
export const [UNTOLD, LOGGED_HIT, LOGGED_MISS, LOGGED_EXPIRED, LOGGED_PASS] = CACHE_STATUSES.keys();

/** The requests of one cache. */
export interface Site {
  name: string;
  length: number;
  time: Float64Array;
  size: Float64Array;
  status: Uint8Array;
  kind: Uint8Array;
  /** Each request's place in the log, and the log's id for its object. */
  row: Uint32Array;
  logged: Uint32Array;
  /** The site's own ids, in order of first request. */
  object: Uint32Array;
  objects: number;
  uniqueBytes: number;
  /** Whether it says which objects had expired. A plain miss is then for one that it no longer held. */
  tellsExpiry: boolean;
  /** By kind, whether it says so of most misses. */
  expiring: boolean[];
  /** Set once it has been worked out. */
  neededBytes?: number;
  /** The index of the next request for the same object, or `length`. */
  next: Uint32Array;
  /** Whether all times are whole seconds. */
  coarse: boolean;
  /** The requests of all sites, which the batches divide. */
  rows: number;
  /** Where each request begins in its file, if the log was read by file. */
  offset?: Float64Array;
}

/** A site before its objects are numbered. */
export type Rows = Omit<
  Site,
  "object" | "objects" | "uniqueBytes" | "next" | "tellsExpiry" | "expiring"
>;

/** Numbers the objects of some requests by their `logged` ids. */
export function siteOf(rows: Rows): Site {
  const { length, logged, size } = rows, object = new Uint32Array(length);
  let most = 0, objects = 0, uniqueBytes = 0;
  for (let i = 0; i < length; i++) most = Math.max(most, logged[i]);
  const ids = new Uint32Array(most + 1);
  for (let i = 0; i < length; i++) {
    if (ids[logged[i]] === 0) ids[logged[i]] = ++objects, uniqueBytes += size[i];
    object[i] = ids[logged[i]] - 1;
  }
  const next = new Uint32Array(length), later = new Uint32Array(objects).fill(length);
  for (let i = length - 1; i >= 0; i--) next[i] = later[object[i]], later[object[i]] = i;
  const [expired, missed] = [KINDS.map(() => 0), KINDS.map(() => 0)];
  for (let i = 0; i < length; i++) {
    if (rows.status[i] === LOGGED_EXPIRED) expired[rows.kind[i]]++;
    else if (rows.status[i] === LOGGED_MISS) missed[rows.kind[i]]++;
  }
  const expiry = {
    expiring: expired.map((count, kind) => count > missed[kind]),
    tellsExpiry: expired.some(Boolean),
  };
  return { ...rows, object, objects, uniqueBytes, next, ...expiry, neededBytes: undefined };
}

/** Some of a site's requests, which may repeat. */
export function pick(site: Rows, indices: Uint32Array): Rows {
  const { time, size, status, kind, row, logged, offset } = site;
  const columns = Object.entries({ time, size, status, kind, row, logged, offset })
    .map(([name, column]) => [name, column && gather(column, indices)]);
  return { ...site, ...Object.fromEntries(columns), length: indices.length };
}

/** By the log's object ids: the most bytes that were sent, and how many requests got that many. */
function mostSent({ length, logged, size }: Site, objects: number): [Float64Array, Uint32Array] {
  const most = new Float64Array(objects), times = new Uint32Array(objects);
  for (let i = 0; i < length; i++) {
    const id = logged[i];
    if (size[i] > most[id]) most[id] = size[i], times[id] = 0;
    times[id] += +(size[i] === most[id]);
  }
  return [most, times];
}

/**
 * A cache fetches and keeps a whole object, also for a viewer who breaks off. So this gives each
 * request the most bytes that its object ever sent. A manifest changes, and keeps its own size.
 * `unseenShare` estimates how much of the content no request got to, from how short the others fell.
 */
export function withWholeSizes(all: Site, sites: Site[], objects: number) {
  const [most, times] = mostSent(all, objects), { length, logged, size, kind, next } = all;
  let short = 0, compared = 0, unconfirmed = 0, content = 0;
  for (let i = 0; i < length; i++) {
    const id = logged[i], last = next[i] === length;
    if (kind[i] <= MANIFEST) continue;
    short += most[id] - size[i];
    if (!last) compared += most[id];
    else content += most[id], unconfirmed += times[id] === 1 ? most[id] : 0;
  }
  if (short === 0) return { all, sites, unseenShare: 0 };
  const whole = (site: Site): Site =>
    siteOf({
      ...site,
      size: site.size.map((own, i) => site.kind[i] > MANIFEST ? most[site.logged[i]] : own),
    });
  const wholes = sites.map(whole), unseenShare = short / compared * unconfirmed / content;
  return { all: sites[0] === all ? wholes[0] : whole(all), sites: wholes, unseenShare };
}

/** Where each batch begins among a site's requests, and where the last one ends. */
export function batchBounds({ row, rows, length }: Rows): number[] {
  const firstFrom = (least: number): number => firstAtOrAfter(row, least, 0, length);
  return Array.from({ length: BATCHES + 1 }, (_, batch) => firstFrom(batch * rows / BATCHES));
}

/** By object, an index into `KINDS`. */
function kindsOf(
  trace: OpenObjectTrace,
  { role, rendition, renditions, nameOf }: Content,
): Uint8Array {
  const [manifest, other] = [REQUEST_ROLES.indexOf("manifest"), REQUEST_ROLES.indexOf("other")];
  const asked = new Set<number>(), again = new Int32Array(trace.objects);
  let left = MOST_REQUESTS / 2;
  const untyped = new Uint8Array(trace.objects), misc = CONTENT_TYPES.indexOf("misc");
  for (const { length, object, session, type } of trace) {
    for (let i = 0; i < length; i++) {
      if (type?.[i] === misc) untyped[object[i]] = 1;
      if (role[object[i]] !== manifest || left-- <= 0) continue;
      const before = asked.size;
      asked.add(((session?.[i] ?? -1) + 1) * trace.objects + object[i]);
      again[object[i]] += asked.size > before ? -1 : 1;
    }
  }
  const anyLive = renditions.some(({ live }) => live) || renditions.length === 0;
  return role.map((one, id) => {
    if (one === manifest) return anyLive && again[id] > 0 ? PLAYLIST : MANIFEST;
    if (one === other) return untyped[id] && PAGE_NAME.test(nameOf(id)) ? PAGE : OTHER;
    return rendition[id] >= 0 && renditions[rendition[id]].live ? LIVE : MEDIA;
  });
}

/** The objects whose first request, in some order, is logged as a hit. */
function firstHits(order: Uint32Array, logged: Uint32Array, status: Uint8Array): number {
  const seen = new Uint8Array(logged.length);
  let hits = 0;
  for (const i of order) {
    hits += +(!seen[logged[i]] && status[i] === LOGGED_HIT);
    seen[logged[i]] = 1;
  }
  return hits;
}

/**
 * A cache decides when a request starts, and logs it when it ends. So a slow viewer's miss may come
 * after the hits that it made possible. This gives the order of the starts if it mends many of those.
 */
function orderOfStarts(starts: Float64Array, logged: Uint32Array, status: Uint8Array) {
  const asLogged = logged.map((_, i) => i), early = firstHits(asLogged, logged, status);
  if (early < LEAST_MENDED) return undefined;
  const order = asLogged.sort((a, b) => starts[a] - starts[b] || a - b);
  return firstHits(order, logged, status) <= early - LEAST_MENDED ? order : undefined;
}

/** Without that order, a first request that hit takes the status of the miss that is logged just after it. */
function withMissesFirst(site: Site): Site {
  const { length, object, next, time, status, kind } = site;
  for (let i = 0, seen = 0; i < length; i++) {
    if (object[i] !== seen) continue;
    seen++;
    if (status[i] !== LOGGED_HIT || kind[i] <= MANIFEST) continue;
    let later = next[i];
    const isNear = (): boolean => later < length && time[later] - time[i] <= SLOW_SECONDS;
    while (isNear() && status[later] === LOGGED_HIT) later = next[later];
    if (isNear() && status[later] === LOGGED_MISS) {
      status[i] = LOGGED_MISS, status[later] = LOGGED_HIT;
    }
  }
  return site;
}

/** All requests of a trace that was opened with its content, and those of each site, busiest first. */
export function sitesOf(trace: OpenObjectTrace): { all: Site; sites: Site[]; content: Content } {
  const rows = Math.min(trace.requests, MOST_REQUESTS), [first] = trace, content = first.content!;
  const [time, size] = [new Float64Array(rows), new Float64Array(rows)];
  const [logged, site] = [new Uint32Array(rows), new Uint32Array(rows)];
  const status = new Uint8Array(rows);
  const offset = "offset" in first ? new Float64Array(rows) : undefined;
  const starts = first.serviceSeconds && new Float64Array(rows);
  let at = 0;
  for (const block of trace) {
    const length = Math.min(block.length, rows - at);
    time.set(block.time.subarray(0, length), at);
    size.set(block.size.subarray(0, length), at);
    logged.set(block.object.subarray(0, length), at);
    for (let i = 0; starts && i < length; i++) {
      starts[at + i] = block.time[i] - block.serviceSeconds![i];
    }
    if (block.site) site.set(block.site.subarray(0, length), at);
    if (block.cacheStatus) status.set(block.cacheStatus.subarray(0, length), at);
    if ("offset" in block) offset!.set((block.offset as Float64Array).subarray(0, length), at);
    if ((at += length) === rows) break;
  }
  const order = starts && orderOfStarts(starts, logged, status);
  if (order) {
    time.set(starts);
    for (const column of [time, size, logged, site, status, offset]) {
      column?.set(gather(column, order));
    }
  }
  const kind = gather(kindsOf(trace, content), logged), row = logged.map((_, i) => i);
  const columns = { time, size, status, kind, row, logged, offset };
  const all = siteOf({
    name: "",
    length: rows,
    rows,
    coarse: time.every(Number.isInteger),
    ...columns,
  });
  if (!first.site) return { all, sites: [withMissesFirst(all)], content };
  const bySite: number[][] = [];
  site.forEach((id, i) => (bySite[id] ??= []).push(i));
  const sites = bySite.flatMap((indices, id) =>
    withMissesFirst(siteOf({ ...pick(all, Uint32Array.from(indices)), name: trace.siteNames![id] }))
  );
  return { all, sites: sites.sort((a, b) => b.length - a.length), content };
}

/** The size from which an LRU cache hits every repeated request: the greatest stack distance. */
export function neededBytes(site: Site): number {
  const { length, object, objects, size, uniqueBytes } = site;
  if (site.neededBytes) return site.neededBytes;
  const stacks = new LruStacks(1, Number.MAX_SAFE_INTEGER);
  stacks.reserve(objects);
  let most = 1;
  for (let i = 0; i < length; i++) {
    const depth = stacks.touch(object[i], 0, size[i]);
    if (depth > most && depth < Infinity) most = depth;
  }
  return site.neededBytes = Math.min(most, uniqueBytes);
}
