// Finds the server whose hits and misses are those that a site logged.
import {
  barrenShareOf,
  blurredTimes,
  herdedMisses,
  idleLimit,
  LENIENT,
  type Limit,
  reached,
  restartsOf,
  roundest,
  sizeLimit,
  STRICT,
  usualUses,
  warmShareOf,
} from "./limits.ts";
import {
  BOUNDLESS,
  EXPIRED,
  HIT,
  LATE_SECONDS,
  NOT_ADMITTED,
  serve,
  type Server,
  total,
} from "./server.ts";
import {
  LOGGED_EXPIRED,
  LOGGED_HIT,
  LOGGED_PASS,
  MANIFEST,
  PLAYLIST,
  type Site,
  UNTOLD,
} from "./site.ts";
import { otherRoom } from "./rooms.ts";
import { WARM_SHARE } from "./tests.ts";
import {
  rangesUnderGrace,
  type Timed,
  type Times,
  timesToLive,
  withVarnishTimes,
} from "./times.ts";
import { beats, FEW, fewer, HOPELESS, polish, type Trial, trialOf, withSize } from "./trials.ts";

/** Why a request missed. The model's own outcomes have the same places, and its hits are unexplained. */
export const CAUSES = [
  "unexplained",
  "first",
  "expired",
  "evicted",
  "notAdmitted",
  "token",
] as const;
const USES = "number of minimum uses";
const TOKEN = CAUSES.indexOf("token");
/** A fitted size must do better than those this much smaller and larger. */
const SIZE_TOLERANCE = 1.1;
/** The end of a log, if it has so many repeated requests, is judged by itself too. */
const LATE_SHARE = 0.1, LEAST_LATE = 200;

/** Fewer requests for the largest objects may all miss by chance. */
const LEAST_CAPPED = 20;

/** What the statuses show before any server is tried. */
type Signs = { warm: boolean; idle?: Limit };
type Reach = ReturnType<typeof reached>;

/**
 * Whether a smaller cache does as well, in which a kind that is never asked for late expires early and
 * gives up its room, as live segments may.
 */
function hidesExpiry(site: Site, best: Trial, { ages }: Reach): boolean {
  const { server } = best;
  if (server.sizeBytes === Infinity || site.tellsExpiry) return false;
  const longest = Math.max(...ages);
  const ttlSeconds = server.ttlSeconds.map((ttl, kind) =>
    kind > MANIFEST && ages[kind] > 0 && 4 * ages[kind] < longest
      ? Math.min(ttl, 2 * ages[kind])
      : ttl
  );
  if (ttlSeconds.every((ttl, kind) => ttl === server.ttlSeconds[kind])) return false;
  const rival = withSize(site, { ...server, ttlSeconds, dropsStale: true });
  return !beats(best, rival) && SIZE_TOLERANCE * rival.server.sizeBytes < server.sizeBytes;
}

/** The best server. Each setting stays only if the statuses are explained worse without it. */
function search(
  site: Site,
  { warm, idle }: Signs,
  { vague, ...times }: Times,
): Timed & { rivalled: string | false } {
  const cap = sizeLimit(site);
  const start = {
    ...BOUNDLESS,
    ...times,
    restarts: restartsOf(site),
    capBytes: cap?.hits && cap.misses >= LEAST_CAPPED ? roundest(cap) : Infinity,
  };
  const [uses, ...otherUses] = new Set([...usualUses(site).reverse(), 1]);
  let best = withSize(site, { ...start, minUses: uses });
  const consider = (change: Partial<Server>): void => {
    if (best.errors <= FEW * best.repeated) return;
    const trial = withSize(site, { ...best.server, ...change }, best.errors);
    const orderless = trial.server.fifo && trial.server.sizeBytes === Infinity;
    if (beats(trial, best) && !orderless) best = trial;
  };
  let rivalled: string | false = false;
  const simplify = (change: Partial<Server>): void => {
    let trial = trialOf(site, { ...best.server, ...change });
    // The setting may only have stood in for a size, or made up for one that is a little off.
    if (beats(best, trial) && best.server.sizeBytes === Infinity) {
      trial = withSize(site, trial.server, 2 * best.errors + 10);
      rivalled ||= !beats(best, trial) && !beats(trial, best) && "size or time";
    } else if (beats(best, trial) && trial.errors < best.errors + 0.05 * best.repeated) {
      trial = polish(site, trial);
    }
    if (!beats(best, trial)) best = trial;
  };
  const evicts = (): boolean => Math.min(best.server.sizeBytes, best.server.idleSeconds) < Infinity;
  for (const minUses of otherUses) consider({ minUses });
  // What is idle for a whole time to live misses anyway. Only a logged expiry tells the two apart.
  const expires = idle && !site.tellsExpiry &&
    start.ttlSeconds.slice(MANIFEST + 1).some((ttl) => Math.abs(ttl - roundest(idle)) <= 1);
  if (idle && !expires) consider({ idleSeconds: roundest(idle) });
  const ageless = start.ttlSeconds.map((ttl, kind) => kind <= MANIFEST ? ttl : Infinity);
  for (
    const ttlSeconds of best.errors < 2 * HOPELESS * best.repeated
      ? [ageless, start.ttlSeconds]
      : []
  ) {
    consider({ fifo: true, idleSeconds: Infinity, ttlSeconds });
  }
  if (best.server.minUses > 1 && evicts()) {
    for (const forgets of ["none", "evicted"] as const) consider({ forgets });
  }
  if (start.restarts.length > 0) simplify({ restarts: [] });
  for (const time of best.server.restarts.length > 1 ? best.server.restarts.slice(0, 12) : []) {
    simplify({ restarts: best.server.restarts.filter((other) => other !== time) });
  }
  if (start.capBytes < Infinity) simplify({ capBytes: Infinity });
  for (const [kind, ttl] of start.ttlSeconds.entries()) {
    if (ttl < Infinity) simplify({ ttlSeconds: best.server.ttlSeconds.with(kind, Infinity) });
  }
  if (best.server.idleSeconds < Infinity) simplify({ idleSeconds: Infinity });
  if (best.server.sizeBytes < Infinity && best.server.ttlSeconds.some(Number.isFinite)) {
    consider({ dropsStale: true });
    // An idle time may only have stood in for that.
    if (best.server.idleSeconds < Infinity) simplify({ dropsStale: true, idleSeconds: Infinity });
  }
  if (best.server.idleSeconds < Infinity && warm) {
    // An idle time can make up for errors from what a warm cache held and counted before.
    const plain = withSize(site, { ...best.server, idleSeconds: Infinity });
    const share = blurredTimes(site, best.server, best.outcome).idle
      ? 0.03
      : best.server.minUses > 1
      ? 0.01
      : 0;
    if (plain.errors < best.errors + share * best.repeated) best = plain;
  }
  best = polish(site, best, [1.02, 1.005]);
  return { ...best, vague, rivalled };
}

/** A grace that is longer than the time to live renews at nearly every hit, as an idle time does. */
function orIdle(site: Site, plain: Timed, graced: Timed): Timed {
  const { graceSeconds, ttlSeconds, sizeBytes } = graced.server;
  if (graceSeconds <= Math.min(...ttlSeconds.slice(MANIFEST + 1))) return graced;
  const idle = polish(
    site,
    trialOf(site, { ...plain.server, sizeBytes, idleSeconds: graceSeconds }),
  );
  return beats(graced, idle) ? graced : { ...plain, ...idle };
}

/** The highest limit on an object's size that explains the statuses as well as the fitted one. */
function highestCap(site: Site, best: Trial): number {
  let { capBytes } = best.server;
  for (let step = 0; step < 20 && capBytes < Infinity; step++) {
    const higher = trialOf(site, { ...best.server, capBytes: capBytes * SIZE_TOLERANCE });
    if (beats(best, higher)) break;
    capBytes *= SIZE_TOLERANCE;
  }
  return capBytes;
}

/** The setting of which another value explains the statuses as well, if there is one. */
function rivalOf(site: Site, { warm, idle }: Signs, best: Trial, reach: Reach): string | false {
  const { sizeBytes, minUses } = best.server;
  // Where objects stay only briefly, a size that fits poorly may stand for an idle time that runs late.
  // One that fits well has foretold the statuses that a late limit would only copy.
  const lateSeconds = best.errors > 0.01 * best.repeated ? LATE_SECONDS : 0;
  const rivals = [
    ...[minUses - 1, minUses + 1].filter((n) => n > 0).map((minUses) => ({ minUses })),
    ...sizeBytes === Infinity ? [] : [
      { sizeBytes: sizeBytes * SIZE_TOLERANCE },
      { sizeBytes: sizeBytes / SIZE_TOLERANCE },
      ...idle ? [{ sizeBytes: Infinity, idleSeconds: roundest(idle), lateSeconds }] : [],
    ],
  ];
  const rival = rivals.find((one) => !beats(best, trialOf(site, { ...best.server, ...one })));
  let rivalled: string | false = !!rival &&
    ("minUses" in rival ? USES : "size or time");
  // Uses from before the log make hits that come too early, so only the misses can speak for more.
  rivalled ||= warm && best.falseHits > 2 &&
    fewer(2 * trialOf(site, { ...best.server, minUses: minUses + 2 }).falseHits, best.falseHits) &&
    USES;
  // A size that mends only some of a few errors may have met them by chance.
  const chance = Math.min(FEW * best.repeated, 4 * best.errors);
  rivalled ||= sizeBytes < Infinity && chance > 0 &&
    trialOf(site, { ...best.server, sizeBytes: Infinity }).errors < chance && "size";
  const { capBytes } = best.server, higher = capBytes * SIZE_TOLERANCE ** 2;
  rivalled ||= site.size.some((bytes) => bytes >= capBytes && bytes < higher) &&
    !beats(best, trialOf(site, { ...best.server, capBytes: higher })) &&
    "limit on an object's size";
  rivalled ||= hidesExpiry(site, best, reach) && "size, which drops live segments early,";
  return rivalled;
}

/** The server with every limit that the log does not show set as low as the log allows. */
function tightest(site: Site, best: Timed, { bytes, ages, expiries }: Reach): Server {
  const { server } = best;
  let low = 1, high = Math.min(server.sizeBytes, site.uniqueBytes);
  while (server.sizeBytes === Infinity && high > 1.2 * low) {
    const sizeBytes = Math.sqrt(low * high);
    if (beats(best, trialOf(site, { ...server, sizeBytes }))) low = sizeBytes;
    else high = sizeBytes;
  }
  const ttlSeconds = server.ttlSeconds.map((ttl, kind) =>
    Math.min(
      ttl,
      ages[kind] + 1,
      ttl === Infinity ? expiries[kind] : ttl,
      server.graceSeconds > 0 ? Math.max(best.vague[kind]?.low ?? ttl, 1) : ttl,
    )
  );
  const sizeBytes = server.sizeBytes === Infinity ? low : high;
  return { ...server, sizeBytes, capBytes: Math.min(server.capBytes, bytes + 1), ttlSeconds };
}

/** A site's server, and how well it explains the statuses. `twin` is by the log's object ids. */
export function fitServer(site: Site, twin: Uint32Array) {
  const { length, size, status, object, logged } = site;
  const warmShare = warmShareOf(site);
  const signs = { warm: warmShare >= WARM_SHARE, idle: idleLimit(site) };
  let best = search(site, signs, timesToLive(site, STRICT));
  if (best.errors > 0.01 * best.repeated) {
    const lenient = timesToLive(site, LENIENT);
    const { errors } = trialOf(site, { ...best.server, ...lenient });
    const second = errors < 0.9 * best.errors ? search(site, signs, lenient) : best;
    if (beats(second, best)) best = second;
  }
  const retimed = site.tellsExpiry ? undefined : withVarnishTimes(site, best);
  if (retimed && beats(retimed, best)) best = { ...orIdle(site, best, retimed), rivalled: false };
  const { repeated, wrong, falseHits, falseMisses, outcome } = best,
    vague = rangesUnderGrace(site, best);
  const reach = reached(site, best.server.wholeSeconds);
  const rivalled = best.rivalled || rivalOf(site, signs, best, reach);
  const blurred = Object.values(blurredTimes(site, best.server, outcome)).includes(true);
  const server = { ...best.server, sizeBytes: Math.ceil(best.server.sizeBytes) };

  const free = serve(site, server), asked = new Uint8Array(twin.length);
  // The age of an object is known from a miss on, until a request passes it by.
  const known = new Uint8Array(site.objects);
  const causes = CAUSES.map(() => ({ misses: 0, bytes: 0 }));
  let seen = 0, hits = 0, hitBytes = 0, strayBytes = 0, mistimedBytes = 0, modelBytes = 0;
  const late = { from: (1 - LATE_SHARE) * length, repeated: 0, wrong: 0 };
  for (let i = 0; i < length; i++) {
    const first = object[i] === seen, split = first && asked[twin[logged[i]]] === 1;
    if (first) asked[twin[logged[i]]] = 1;
    seen += +first;
    if (status[i] === UNTOLD) continue;
    if (i >= late.from && !first) {
      late.repeated++, late.wrong += +((outcome[i] === HIT) !== (status[i] === LOGGED_HIT));
    }
    const mistimed = outcome[i] === EXPIRED
      ? site.tellsExpiry && status[i] === LOGGED_HIT
      : outcome[i] === HIT && status[i] === LOGGED_EXPIRED;
    if (mistimed && known[object[i]] && site.kind[i] > MANIFEST) mistimedBytes += size[i];
    if (free.outcome[i] !== HIT) modelBytes += size[i];
    if (status[i] === LOGGED_HIT) hits++, hitBytes += size[i];
    else {
      const cause = causes[
        status[i] === LOGGED_EXPIRED
          ? EXPIRED
          : status[i] === LOGGED_PASS
          ? NOT_ADMITTED
          : split
          ? TOKEN
          : outcome[i]
      ];
      const expiredOtherwise = status[i] === LOGGED_EXPIRED && !first && outcome[i] !== EXPIRED;
      if (outcome[i] === HIT || expiredOtherwise) strayBytes += size[i];
      cause.misses++, cause.bytes += size[i], known[object[i]] = +(status[i] !== LOGGED_PASS);
    }
  }
  return {
    name: site.name,
    server,
    tightest: best.errors > HOPELESS * repeated
      ? server
      : tightest(site, { ...best, vague }, reach),
    /** The setting of which another value explains the statuses as well, if there is one. */
    rivalled,
    /** The age of the oldest hit of the kinds whose staleness a long grace could hide, or 0. */
    untimedSeconds: site.tellsExpiry || server.minUses > 1 ? 0 : Math.max(
      0,
      ...reach.ages.filter((_, kind) => kind > MANIFEST && server.ttlSeconds[kind] === Infinity),
    ),
    /** Whether live playlists, which change, hit for longer than they could without being renewed. */
    hidesPlaylists: !site.tellsExpiry &&
      Math.min(server.ttlSeconds[PLAYLIST], reach.ages[PLAYLIST]) > 60,
    otherRoom: otherRoom(site, best),
    /** Whether a time to live was found where a grace would have counted as part of it. */
    mayHoldGrace: !site.tellsExpiry && server.graceSeconds === 0 &&
      server.ttlSeconds.some((ttl) => ttl > 2 && ttl < Infinity),
    coarse: site.coarse,
    largestHitBytes: reach.bytes,
    highestCapBytes: highestCap(site, best),
    /** The share of the repeated requests at the end of the log that it gets wrong. */
    lateErrors: late.repeated < LEAST_LATE ? 0 : late.wrong / late.repeated,
    /** Whether a limit of time is so blurred that it may be eviction. */
    blurred,
    /** By kind, the range of a time to live that the log does not pin down. */
    vague,
    ...{ repeated, wrong, falseHits, falseMisses, hits, hitBytes },
    misses: total(causes, "misses"),
    missBytes: total(causes, "bytes"),
    /** What the server fetches when left to itself, for the requests that have a status. */
    modelBytes,
    /** The bytes of the misses that it hits, or that had expired though it has no such time. */
    strayBytes,
    /** The bytes that were logged as expired before its time for them, or as hits after it. */
    mistimedBytes,
    /** Of the objects that it hits, the share that the log never does. */
    barrenShare: barrenShareOf(site, outcome),
    warmShare,
    /** The misses that came within a second of one for the same segment or file. */
    herded: herdedMisses(site),
    causes,
  };
}

/** What {@link fitServer} found. */
export type Fit = ReturnType<typeof fitServer>;
