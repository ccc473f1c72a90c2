// Finds the server whose hits and misses are those that a site logged.
import {
  barrenShareOf,
  blurredTimes,
  herdedMisses,
  idleLimit,
  LENIENT,
  reached,
  restartsOf,
  roundest,
  sizeLimit,
  STRICT,
  usualUses,
} from "./limits.ts";
import {
  BOUNDLESS,
  EVICTED,
  EXPIRED,
  HIT,
  NOT_ADMITTED,
  serve,
  type Server,
  total,
} from "./server.ts";
import {
  LOGGED_EXPIRED,
  LOGGED_HIT,
  LOGGED_MISS,
  LOGGED_PASS,
  MANIFEST,
  type Site,
  UNTOLD,
} from "./site.ts";
import { WARM_SHARE } from "./tests.ts";
import { type Times, timesToLive, timesWithGrace } from "./times.ts";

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
/** With errors on fewer of the repeated requests than this, the search is over. */
const NEGLIGIBLE = 2e-4;
/** With errors on fewer of them than the first, no other kind of cache is tried. More than the second is hopeless. */
const FEW = 0.002, HOPELESS = 0.15;

/** The end of a log, if it has so many repeated requests, is judged by itself too. */
const LATE_SHARE = 0.1, LEAST_LATE = 200;

/** Fewer requests for the largest objects may all miss by chance. */
const LEAST_CAPPED = 20;

/** A server beside the log. */
interface Trial {
  server: Server;
  /** The repeated requests that have a status, and how many of them the server gets wrong. */
  repeated: number;
  wrong: number;
  /** Logged misses that it hits, and logged hits that it misses. */
  falseHits: number;
  falseMisses: number;
  /** All that speaks against it, with misses that it gives another cause than the log does. */
  errors: number;
  /** Those on manifests, which are too few to show among the others. */
  manifestErrors: number;
  /** Above 0 if it holds too much. */
  excess: number;
  outcome: Uint8Array;
}

function trialOf(site: Site, server: Server): Trial {
  const { length, object, status, tellsExpiry } = site, { outcome } = serve(site, server, true);
  let seen = 0, repeated = 0, wrong = 0, falseHits = 0, falseMisses = 0, causes = 0, gone = 0;
  let manifestErrors = 0, kept = 0;
  for (let i = 0; i < length; i++) {
    const first = object[i] === seen, logged = status[i], hit = outcome[i] === HIT;
    seen += +first;
    if (logged === UNTOLD || logged === LOGGED_PASS) continue;
    repeated += +!first;
    if (hit !== (logged === LOGGED_HIT)) {
      wrong += +!first, falseHits += +hit, falseMisses += +!hit;
      manifestErrors += +(site.kind[i] <= MANIFEST);
    } else if (logged === LOGGED_EXPIRED && !first && outcome[i] !== EXPIRED) {
      causes++, gone += +(outcome[i] === EVICTED);
    } else if (tellsExpiry && logged === LOGGED_MISS && outcome[i] === EXPIRED) causes++, kept++;
  }
  const errors = falseHits + falseMisses + causes, excess = falseHits + kept - falseMisses - gone;
  return {
    server,
    repeated,
    wrong,
    falseHits,
    falseMisses,
    errors,
    manifestErrors,
    excess,
    outcome,
  };
}

const fewer = (a: number, b: number): boolean => a + 2 + 2 * Math.sqrt(a) < b;

/** Whether a trial has fewer errors than another, by more than chance. */
function beats(one: Trial, other: Trial): boolean {
  return fewer(one.errors, other.errors) ||
    one.errors < other.errors && fewer(one.manifestErrors, other.manifestErrors);
}

const settled = ({ errors, repeated }: Trial): boolean => errors <= NEGLIGIBLE * repeated;

/** Moves the size in shrinking steps, for as long as that mends errors. */
function polish(site: Site, best: Trial, steps = [1.3, 1.1, 1.03, 1.01, 1.003]): Trial {
  if (best.server.sizeBytes === Infinity || best.errors > HOPELESS * best.repeated) return best;
  for (const step of steps) {
    for (const factor of best.excess > 0 ? [1 / step, step] : [step, 1 / step]) {
      const before = best;
      while (!settled(best)) {
        const next = trialOf(site, { ...best.server, sizeBytes: best.server.sizeBytes * factor });
        if (next.errors >= best.errors) break;
        best = next;
      }
      if (best !== before) break;
    }
  }
  return best;
}

/** Finds the size by halving: too large a cache has only false hits, and too small only false misses. */
function withSize(site: Site, server: Server, toBeat = Infinity): Trial {
  const boundless = trialOf(site, { ...server, sizeBytes: Infinity });
  let best = boundless, low = site.uniqueBytes / site.objects / 2, high = 1.1 * site.uniqueBytes;
  // Uses from before the log make hits that no size explains, and those must not pass for too small a one.
  const unmendable = server.minUses > 1 ? boundless.falseMisses : 0;
  while (boundless.excess + unmendable > 0 && !settled(best) && high > 1.004 * low) {
    const sizeBytes = Math.sqrt(low * high), trial = trialOf(site, { ...server, sizeBytes });
    if (trial.excess + unmendable > 0) high = sizeBytes;
    else low = sizeBytes;
    if (trial.errors < best.errors) best = trial;
    // A larger cache keeps these false hits, and a smaller one these false misses. Not so in FIFO.
    const least = Math.min(trial.falseHits, trial.falseMisses - unmendable);
    if (!server.fifo && least > Math.min(toBeat, HOPELESS * trial.repeated)) return best;
  }
  // Errors of other causes draw the balance away from the true size.
  if (best.errors > FEW * best.repeated) best = polish(site, best, [1.3, 1.1, 1.03]);
  return beats(best, boundless) ? best : boundless;
}

/** The share of the objects that hit at their first request. */
function warmShareOf({ length, object, objects, status }: Site): number {
  let warm = 0;
  for (let i = 0, seen = 0; i < length; i++) {
    if (object[i] === seen) seen++, warm += +(status[i] === LOGGED_HIT);
  }
  return warm / objects;
}

/**
 * Whether a smaller cache does as well, in which a kind that is never asked for late expires early and
 * gives up its room, as live segments may.
 */
function hidesExpiry(site: Site, best: Trial): boolean {
  const { server } = best;
  if (server.sizeBytes === Infinity || site.tellsExpiry) return false;
  const { ages } = reached(site, server.wholeSeconds), longest = Math.max(...ages);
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
function search(site: Site, warm: boolean, { vague, ...times }: Times) {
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
  const idle = idleLimit(site);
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
    const share = blurredTimes(site, best.server, best.outcome).idle ? 0.03 : 0.01;
    if (plain.errors < best.errors + share * best.repeated) best = plain;
  }
  best = polish(site, best, [1.02, 1.005]);
  const { sizeBytes, minUses, capBytes } = best.server, higher = capBytes * SIZE_TOLERANCE ** 2;
  const rivals = [
    ...[minUses - 1, minUses + 1].filter((n) => n > 0).map((minUses) => ({ minUses })),
    ...site.size.some((bytes) => bytes >= capBytes && bytes < higher) ? [{ capBytes: higher }] : [],
    ...sizeBytes === Infinity ? [] : [
      { sizeBytes: sizeBytes * SIZE_TOLERANCE },
      { sizeBytes: sizeBytes / SIZE_TOLERANCE },
      ...idle ? [{ sizeBytes: Infinity, idleSeconds: roundest(idle) }] : [],
    ],
  ];
  const rival = rivals.find((one) => !beats(best, trialOf(site, { ...best.server, ...one })));
  rivalled ||= !!rival &&
    ("minUses" in rival
      ? USES
      : "capBytes" in rival
      ? "limit on an object's size"
      : "size or time");
  // Uses from before the log make hits that come too early, so only the misses can speak for more.
  rivalled ||= warm && best.falseHits > 2 &&
    fewer(2 * trialOf(site, { ...best.server, minUses: minUses + 2 }).falseHits, best.falseHits) &&
    USES;
  rivalled ||= hidesExpiry(site, best) && "size, which drops live segments early,";
  const { idle: blurredIdle, lives } = blurredTimes(site, best.server, best.outcome);
  return { ...best, vague, rivalled, blurred: blurredIdle || lives };
}

/** The times with a grace that do better than a trial, if any do. Only nginx says what had expired. */
function withGrace(site: Site, best: Trial): { times: Times; trial: Trial } | undefined {
  if (site.tellsExpiry || settled(best) && best.manifestErrors <= 2) return;
  const [all, ofManifests] = timesWithGrace(site);
  // A size, or the order of FIFO, may only have stood in for the times.
  const [found] = [
    ...all.map((times) => ({ times, server: { ...BOUNDLESS, ...times } })),
    ...ofManifests.map((times) => ({ times, server: { ...best.server, ...times } })),
    ...all.slice(0, 1).map((times) => ({
      times,
      server: { ...best.server, ...times, fifo: false },
    })),
  ].map(({ times, server }) => ({ times, trial: trialOf(site, server) }))
    .sort((a, b) => a.trial.errors - b.trial.errors);
  return found?.trial.errors < best.errors ? found : undefined;
}

/** The server with every limit that the log does not show set as low as the log allows. */
function tightest(site: Site, best: Trial): Server {
  const { server } = best, { bytes, ages } = reached(site, server.wholeSeconds);
  let low = 1, high = Math.min(server.sizeBytes, site.uniqueBytes);
  while (server.sizeBytes === Infinity && high > 1.2 * low) {
    const sizeBytes = Math.sqrt(low * high);
    if (beats(best, trialOf(site, { ...server, sizeBytes }))) low = sizeBytes;
    else high = sizeBytes;
  }
  const ttlSeconds = server.ttlSeconds.map((ttl, kind) => Math.min(ttl, ages[kind] + 1));
  const sizeBytes = server.sizeBytes === Infinity ? low : high;
  return { ...server, sizeBytes, capBytes: Math.min(server.capBytes, bytes + 1), ttlSeconds };
}

/** A site's server, and how well it explains the statuses. `twin` is by the log's object ids. */
export function fitServer(site: Site, twin: Uint32Array) {
  const { length, size, status, object, logged } = site;
  const warmShare = warmShareOf(site), warm = warmShare >= WARM_SHARE;
  let best = search(site, warm, timesToLive(site, STRICT));
  const graced = withGrace(site, best);
  if (graced) {
    const kept = { ...best, ...graced.trial, vague: graced.times.vague };
    const anew = search(site, warm, graced.times), other = beats(kept, anew) ? kept : anew;
    if (beats(other, best) && other.server.ttlSeconds.some(Number.isFinite)) best = other;
  }
  if (best.errors > 0.01 * best.repeated) {
    const lenient = timesToLive(site, LENIENT);
    const { errors } = trialOf(site, { ...best.server, ...lenient });
    const second = errors < 0.9 * best.errors ? search(site, warm, lenient) : best;
    if (beats(second, best)) best = second;
  }
  const { repeated, wrong, falseHits, falseMisses, outcome, vague, rivalled, blurred } = best;
  const server = { ...best.server, sizeBytes: Math.ceil(best.server.sizeBytes) };

  const free = serve(site, server), asked = new Uint8Array(twin.length);
  const causes = CAUSES.map(() => ({ misses: 0, bytes: 0 }));
  let seen = 0, hits = 0, hitBytes = 0, strayBytes = 0, modelBytes = 0;
  const late = { from: (1 - LATE_SHARE) * length, repeated: 0, wrong: 0 };
  for (let i = 0; i < length; i++) {
    const first = object[i] === seen, split = first && asked[twin[logged[i]]] === 1;
    if (first) asked[twin[logged[i]]] = 1;
    seen += +first;
    if (status[i] === UNTOLD) continue;
    if (i >= late.from && !first) {
      late.repeated++, late.wrong += +((outcome[i] === HIT) !== (status[i] === LOGGED_HIT));
    }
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
      cause.misses++, cause.bytes += size[i];
    }
  }
  return {
    name: site.name,
    server,
    tightest: best.errors > HOPELESS * repeated ? server : tightest(site, best),
    /** The setting of which another value explains the statuses as well, if there is one. */
    rivalled,
    /** Whether nothing but manifests is seen to expire, in a log that never says so. */
    untimed: !site.tellsExpiry && !server.ttlSeconds.slice(MANIFEST + 1).some(Number.isFinite),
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
