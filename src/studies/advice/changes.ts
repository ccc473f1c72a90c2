// The changes that an operator can make to a stock server.
import { Slices } from "../../cache/simulation/slices.ts";
import { formatSize, GiB, KiB, MiB } from "../../core/units.ts";
import { formatDuration, percentText } from "../../figure/numbers.ts";
import type { Content } from "../../trace/object_trace.ts";
import type { KeyPiece } from "../../trace/identity/keys/places.ts";
import type { ShorterKey } from "../../trace/identity/keys/shorter_keys.ts";
import type { Doubt } from "../finding.ts";
import { keys } from "./keys.ts";
import * as lines from "./lines.ts";
import type { Lines } from "./lines.ts";
import type { Server } from "./server.ts";
import { LIVE, MANIFEST, MEDIA, MOST_REQUESTS, neededBytes } from "./site.ts";
import { OTHER, PAGE, pick, PLAYLIST, type Site, siteOf } from "./site.ts";

const HOUR = 3600, DAY = 24 * HOUR, SLICE_BYTES = MiB;
/** If more objects come back with another size, it is not only that a few viewers broke off. */
const CHANGING_SHARE = 0.2;
/** A file on disk holds its headers, and fills half of its last block of 4 KiB. */
const EXTRA_BYTES = 2500, FEW_EXTRA = 0.1;
/** Size caps turn away the objects above these shares of all. */
const CAP_QUANTILES = [0.99, 0.95, 0.85, 0.7, 0.5];

/** What the changes start from. `servers` and `byFile` go with `sites`. */
export interface Setting {
  all: Site;
  sites: Site[];
  servers: Server[];
  /** Other servers that the log allows, on which a change is tried too. */
  rivals: Server[][];
  /** Whether the servers were fitted. An assumed size is no ground for advice on sizes. */
  fitted: boolean;
  content: Content;
  tokens: (KeyPiece | undefined)[];
  shorterKeys: ShorterKey[];
  keyParts: lines.KeyParts;
  byFile?: Site[];
  /** By kind, the share of the objects that had another size when they were fetched again. */
  changing: number[];
}

/** One way to make a change. */
export interface Variant {
  /** The start of a sentence, and a further one. */
  action: string;
  caution?: string;
  /** Why it may not be possible, or not be safe. */
  doubt?: Doubt;
  lines: Lines;
  values: Record<string, number>;
  server?(server: Server): Server;
  sites?: Site[];
  parentBytes?: number;
  /** Whether it matters how a server counts its seconds. */
  brief?: boolean;
}

/** Two digits, rounded up and then down to a large unit, and never above `most`. */
function handySize(bytes: number, most: number): number {
  const step = 10 ** Math.floor(Math.log10(bytes) - 1);
  const size = Math.min(Math.ceil(bytes / step) * step, most);
  const unit = [GiB, MiB, KiB].find((one) => size >= 100 * one) ?? 1;
  return Math.floor(size / unit) * unit;
}

/** In the units in which the fitted size is given, though the lines have binary ones. */
const decimalSize = (bytes: number): string => formatSize(Number(bytes.toPrecision(3)));

/** Twice and four times a size, as far as the site's content needs them. */
function largerSizes(bytes: number, site: Site): number[] {
  const need = neededBytes(site);
  return [...new Set([2, 4].map((by) => handySize(Math.min(by * bytes, need), site.uniqueBytes)))];
}

/** The share by which a site's objects are larger on a disk than in the log. */
function overheadOf({ objects, uniqueBytes }: Site): number {
  return EXTRA_BYTES * objects / uniqueBytes;
}

function sizes({ sites, servers, fitted }: Setting): Variant[] {
  const at = servers.findIndex(({ sizeBytes }) => sizeBytes < Infinity);
  if (!fitted || at < 0) return [];
  const { sizeBytes: now } = servers[at], which = sites.length > 1 ? "each" : "the";
  const idles = servers.some(({ idleSeconds }) => idleSeconds < Infinity);
  const extra = overheadOf(sites[at]), factor = (bytes: number): string => (bytes / now).toFixed(1);
  return largerSizes(now, sites[at]).filter((bytes) => bytes > now).map((sizeBytes) => ({
    action: `Grow ${which} cache to ${sites.length > 1 ? "at least " : ""}${
      decimalSize(sizeBytes)
    }${idles ? " and keep idle objects" : ""}`,
    caution: sites.length > 1
      ? undefined
      : `If yours is set above ${
        decimalSize(now)
      }, as for hosts that this log lacks, multiply it by ${
        factor(sizeBytes)
      }, and nginx's keys_zone too.`,
    doubt: extra > FEW_EXTRA &&
      `headers and disk blocks may add ${percentText(extra)} to such small objects, so multiply ` +
        `your own setting by ${factor(sizeBytes)}`,
    lines: lines.size(sizeBytes),
    values: { sizeBytes, ...idles && { idleSeconds: lines.NEVER_IDLE } },
    server: (server) => ({
      ...server,
      idleSeconds: Infinity,
      sizeBytes: Math.max(server.sizeBytes, sizeBytes),
    }),
  }));
}

function idleTimes({ servers }: Setting): Variant[] {
  const now = Math.min(...servers.map(({ idleSeconds }) => idleSeconds));
  return [HOUR, DAY, 7 * DAY].filter((seconds) => seconds > 2 * now).map((idleSeconds) => ({
    action: `Keep idle objects for ${formatDuration(idleSeconds)}`,
    lines: lines.idle(idleSeconds),
    values: { idleSeconds },
    server: (server) => ({ ...server, idleSeconds }),
  }));
}

/** Admitting less makes objects stay longer, and so meet an idle time that the log could not show. */
function withoutIdling(given: Lines, servers: Server[]): Lines {
  const hidden = servers.some((one) => one.sizeBytes < Infinity && one.idleSeconds === Infinity);
  return hidden ? lines.withIdle(given, Infinity) : given;
}

function uses({ servers }: Setting): Variant[] {
  return [1, 2, 3, 4].filter((n) => servers.some(({ minUses }) => minUses !== n))
    .filter((n) => n === 1 || servers.some(({ sizeBytes }) => sizeBytes < Infinity))
    .map((minUses) => ({
      action: `Keep an object from its ${
        ["first", "second", "third", "fourth"][minUses - 1]
      } request`,
      lines: withoutIdling(lines.minUses(minUses), servers),
      values: { minUses },
      server: (server) => ({ ...server, minUses, forgets: "all" }),
    }));
}

/** Caps of two digits from the sizes of the objects, the mildest first. */
export function capsOf({ length, object, objects, size }: Site): number[] {
  const sizes = new Float64Array(objects);
  for (let i = 0; i < length; i++) sizes[object[i]] = size[i];
  sizes.sort();
  // A class of large files may be too rare for any of those shares.
  let gap = 0;
  for (let i = Math.max(objects >> 1, 1), widest = 2; i < objects; i++) {
    if (sizes[i] > widest * sizes[i - 1]) gap = i, widest = sizes[i] / sizes[i - 1];
  }
  const caps = CAP_QUANTILES.map((share) => sizes[Math.floor(share * objects)])
    .concat(sizes[objects - 1], ...gap > 0 ? [sizes[gap]] : []).map((bytes) => {
      const step = 10 ** Math.max(Math.floor(Math.log10(bytes) - 1), 0);
      return Math.floor(bytes / step) * step;
    });
  return [...new Set(caps)].filter((bytes) => bytes > sizes[0]).sort((a, b) => b - a);
}

function caps({ all, servers }: Setting): Variant[] {
  const now = Math.min(...servers.map(({ capBytes }) => capBytes));
  const tried = [
    ...now < Infinity ? [Infinity] : [],
    ...servers.some(({ sizeBytes }) => sizeBytes < Infinity) ? capsOf(all) : [],
  ];
  return tried.map((capBytes) => ({
    action: capBytes === Infinity
      ? "Lift the limit on an object's size"
      : `Keep no object of ${formatSize(capBytes)} or more${
        now < Infinity ? ", in place of the present limit" : ""
      }`,
    doubt: capBytes > now &&
      "the origin may forbid keeping those objects, which a log does not show",
    lines: capBytes < Infinity ? withoutIdling(lines.cap(capBytes), servers) : {},
    values: { capBytes },
    server: (server) => ({ ...server, capBytes }),
  }));
}

/** The extensions of some kinds' names, if they tell those kinds from all others. */
function extensionsOf({ all, content }: Setting, kinds: number[]): string[] | undefined {
  const [own, others] = [new Set<string>(), new Set<string>()], looked: number[] = [];
  for (let i = 0, seen = 0; i < all.length; i++) {
    if (all.object[i] !== seen) continue;
    const kind = all.kind[i], count = looked[kind] = (looked[kind] ?? 0) + 1;
    seen++;
    if (count > 1000 && count % 101 !== 0) continue;
    const extension = /^[^?]*\.(\w{1,8})(\?|$)/.exec(content.nameOf(all.logged[i]))?.[1] ?? "";
    (kinds.includes(kind) ? own : others).add(extension);
  }
  return own.has("") || !own.isDisjointFrom(others) ? undefined : [...own].sort();
}

/** Why the objects of some kinds may change under the same name, or false. */
function whyChanging(kinds: number[], { changing, content }: Setting): Doubt {
  if (kinds.some((kind) => changing[kind] > CHANGING_SHARE)) {
    return "many of them had another size when they were fetched again, so their content may change";
  }
  if (kinds.includes(LIVE) && content.renditions.some(({ restarts }) => restarts)) {
    return "the numbers of live segments start again, so viewers would get old video";
  }
  return kinds[0] >= OTHER && "such files may change under one name, and only you know which do";
}

/** Longer lives for what does not change. A live playlist gets a second, if its segments last two. */
function lives(kinds: number[], what: string, choices: number[], setting: Setting): Variant[] {
  const { all, servers, tokens } = setting, ofManifests = kinds[0] <= MANIFEST;
  const now = Math.min(...servers.flatMap(({ ttlSeconds }) => kinds.map((k) => ttlSeconds[k])));
  const idleNow = Math.min(...servers.map(({ idleSeconds }) => idleSeconds));
  const longer = choices.filter((seconds) => seconds > 1.5 * now);
  const extensions = longer.length > 0 ? extensionsOf(setting, kinds) : undefined;
  const weighty = longer.length > 0 &&
    all.size.reduce((lead, bytes, i) => lead + (kinds.includes(all.kind[i]) ? bytes : -bytes), 0) >
      0;
  const caution =
    'The lines override all Cache-Control but "private", so the content must be the same for all';
  const unseen = all.tellsExpiry
    ? ""
    : " No bytes are saved where the origin answered with 304, as under Varnish's keep.";
  const personal = ofManifests && now === 0 && tokens.length > 0 &&
    "manifests hand on tokens and never hit, so each may be meant for one viewer";
  return longer.map((seconds) => {
    // An idle time holds for all objects, and would take the credit from a kind with few bytes.
    const lifts = weighty && idleNow < seconds, idleSeconds = lifts ? seconds : idleNow;
    const own = lines.timeToLive(seconds, what, extensions);
    return {
      action: `Keep ${what} for ${formatDuration(seconds)}${lifts ? ", also while idle" : ""}`,
      caution: seconds > 1
        ? `${caution}, and must not change under one name.${unseen}`
        : `${caution}.`,
      doubt: personal || seconds > 1 && whyChanging(kinds, setting),
      lines: lifts || seconds > 1 && idleNow === Infinity ? lines.withIdle(own, idleSeconds) : own,
      values: { ttlSeconds: seconds, ...lifts && { idleSeconds } },
      brief: seconds === 1,
      server: (server) => ({
        ...server,
        idleSeconds: Math.max(server.idleSeconds, idleSeconds < Infinity ? idleSeconds : 0),
        ttlSeconds: server.ttlSeconds.map((ttl, kind) => kinds.includes(kind) ? seconds : ttl),
      }),
    };
  });
}

function manifestLives(setting: Setting): Variant[] {
  const live = setting.content.renditions.filter((one) => one.live);
  if (live.length === 0 && !setting.all.kind.includes(PLAYLIST)) {
    return lives([MANIFEST], "manifests", [HOUR, DAY], setting);
  }
  const slow = live.length > 0 && live.every(({ segmentSeconds = 0 }) => segmentSeconds >= 1.9);
  const longer = setting.servers.some(({ ttlSeconds }) => ttlSeconds[MANIFEST] > 1);
  return [
    ...slow ? lives([PLAYLIST, ...longer ? [] : [MANIFEST]], "live playlists", [1], setting) : [],
    ...setting.all.kind.includes(MEDIA) && live.length < setting.content.renditions.length
      ? lives([MANIFEST], "on-demand manifests", [HOUR, DAY], setting)
      : [],
  ];
}

function parents({ all, sites, servers }: Setting): Variant[] {
  if (sites.length < 2) return [];
  const largest = Math.max(...servers.map(({ sizeBytes }) => sizeBytes));
  return largerSizes(largest, all).map((parentBytes) => ({
    action: `Put a parent cache of ${decimalSize(parentBytes)} behind the ${sites.length} sites`,
    caution: "The writes are those of the sites and the parent together.",
    lines: lines.parent(parentBytes),
    values: { sizeBytes: parentBytes },
    parentBytes,
  }));
}

async function slices({ byFile = [], keyParts }: Setting): Promise<Variant[]> {
  const sites: Site[] = [];
  for (const site of byFile) {
    // A slice takes its request's `site`, which here carries the request's index.
    const block = { ...site, site: site.row.map((_, i) => i) };
    const cut = await Slices.of([block], SLICE_BYTES, 0), { requests } = cut;
    if (requests > MOST_REQUESTS * site.length / site.rows) return [];
    const [source, logged] = [new Uint32Array(requests), new Uint32Array(requests)];
    const size = new Float64Array(requests);
    let at = 0;
    for await (const part of cut.cut([block])) {
      source.set(part.site!, at);
      logged.set(part.object.subarray(0, part.length), at);
      size.set(part.size.subarray(0, part.length), at);
      at += part.length;
    }
    sites.push(siteOf({ ...pick(site, source), logged, size, status: new Uint8Array(requests) }));
  }
  const action = `Cache files in slices of ${formatSize(SLICE_BYTES)}`;
  const values = { sliceBytes: SLICE_BYTES };
  return sites.length > 0
    ? [{ action, lines: lines.slices(SLICE_BYTES, keyParts.host), values, sites }]
    : [];
}

/**
 * Each kind of change with its variants, the least first. `enough` is the share of the best gain at
 * which a lesser one is taken, and is low for those that take more hardware.
 */
export async function variantsOf(
  setting: Setting,
): Promise<[id: string, variants: Variant[], enough: number][]> {
  return [
    ["key", keys(setting), 0.95],
    ["size", sizes(setting), 0.5],
    ["idle", idleTimes(setting), 0.95],
    ["min-uses", uses(setting), 1],
    ["size-cap", caps(setting), 1],
    ["slices", await slices(setting), 1],
    ["ttl", lives([LIVE, MEDIA], "segments and media files", [HOUR, DAY, 30 * DAY], setting), 0.95],
    ["manifest-ttl", manifestLives(setting), 0.95],
    ["other-ttl", [
      ...lives([OTHER], "pictures, scripts and downloads", [HOUR, DAY], setting),
      ...lives([PAGE], "pages", [HOUR, DAY], setting),
    ], 0.95],
    ["parent", parents(setting), 0.5],
  ];
}
