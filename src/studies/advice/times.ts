// The times to live, and the grace, that the ages of a site's hits and misses suggest.
import { ageLimits, earliestMisses, LENIENT, type Limit, roundest, STRICT } from "./limits.ts";
import { BOUNDLESS, HIT, serve, type Server, total } from "./server.ts";
import { KINDS, LOGGED_HIT, type Site } from "./site.ts";
import { beats, HOPELESS, polish, settled, type Trial, trialOf, withSize } from "./trials.ts";

/** The graces that are tried. The first is Varnish's own. */
const GRACES = [10, 2, 5, 15, 20, 30, 60, 120, 300, 600, 1800, 3600];

/** A server's times. `vague` has, by kind, the range of one that the log does not pin down. */
export interface Times extends Pick<Server, "wholeSeconds" | "ttlSeconds" | "graceSeconds"> {
  vague: (Limit | undefined)[];
}

/** A trial with the ranges of its times. */
export type Timed = Trial & Pick<Times, "vague">;

/** Whether a range pins a time down to a second, or to a tenth. */
function isNarrow({ low, high }: Limit): boolean {
  return high - low <= Math.max(1, 0.1 * high);
}

/** A round time in each range. A wide range takes the time of a narrow one, if that lies in it. */
function timesIn(limits: (Limit | undefined)[]): Pick<Times, "ttlSeconds" | "vague"> {
  const known = limits.filter((one) => !!one).filter(isNarrow).map(roundest);
  const ttlSeconds = limits.map((limit) =>
    limit
      ? known.find((ttl) => !isNarrow(limit) && ttl >= limit.low && ttl <= limit.high) ??
        roundest(limit)
      : Infinity
  );
  const vague = limits.map((limit, kind) => known.includes(ttlSeconds[kind]) ? undefined : limit);
  return { ttlSeconds, vague };
}

/** The times without a grace, under the rule for seconds that fits the ages better. */
export function timesToLive(site: Site, hitWeight: number): Times {
  const [exact, whole] = [false, true].map((rule) => ageLimits(site, rule, hitWeight));
  const weight = (limits: typeof exact): number => total(limits.filter((one) => !!one), "misses");
  const wholeSeconds = weight(whole) >= weight(exact) + +!site.coarse;
  return { ...timesIn(wholeSeconds ? whole : exact), wholeSeconds, graceSeconds: 0 };
}

type Limits = (Limit | undefined)[];

/** The times under which objects miss from some ages on, with a grace before that. */
function timesOf({ coarse }: Site, ends: Limits, graceSeconds: number): Times {
  const fresh = ends.map((one) =>
    one?.hits
      ? {
        ...one,
        low: Math.max(one.low - graceSeconds - +coarse, 0),
        high: one.high - graceSeconds,
      }
      : one
  );
  return { ...timesIn(fresh), wholeSeconds: false, graceSeconds };
}

/**
 * Chooses each kind's limit in turn, then the grace and the size. Only the requests that the size lets
 * hit can show an age. A hit may renew an object unseen, so the limit is sought among the objects
 * that have had none, among all with some exceptions allowed, and where the misses begin.
 */
function retimed(site: Site, from: Server): Timed {
  const { outcome } = serve(site, { ...from, ttlSeconds: BOUNDLESS.ttlSeconds }, true);
  const kept = (i: number): boolean => outcome[i] === HIT || site.status[i] === LOGGED_HIT;
  const choices = [
    ageLimits(site, false, STRICT, kept, true),
    ageLimits(site, false, LENIENT, kept),
    ageLimits(site, false, STRICT),
    earliestMisses(site, kept),
  ];
  const tried = (ends: Limits, grace: number) => {
    const possible = ends.every((one) => !one?.hits || grace < one.high);
    const { vague, ...times } = timesOf(site, ends, possible ? grace : 0);
    return { ...trialOf(site, { ...from, ...times }), vague, ends, grace };
  };
  const better = <T extends Trial>(best: T, other: T): T =>
    other.errors < best.errors ? other : best;
  let best = tried(choices[2], GRACES[0]);
  const chooseEnds = (): void => {
    for (const kind of KINDS.keys().filter((one) => site.kind.includes(one))) {
      for (
        const end of new Set([
          undefined,
          ...choices.map((limits) => limits[kind]),
          ...best.ends,
        ])
      ) {
        if (end !== best.ends[kind]) {
          best = better(best, tried(best.ends.with(kind, end), best.grace));
        }
      }
    }
  };
  chooseEnds();
  // A long grace renews so much that its limits do no good under a short one.
  const starts = [best.ends, choices[0]].filter((ends) => ends.some((one) => one?.hits));
  if (starts.length === 0) return best;
  for (const ends of settled(best) ? [] : starts) {
    const shortest = Math.min(...ends.map((one) => one?.hits ? one.high : Infinity));
    for (const grace of GRACES.filter((seconds) => seconds < shortest)) {
      best = better(best, tried(ends, grace));
    }
  }
  if (!settled(best)) chooseEnds();
  const plain = tried(best.ends, 0);
  if (!beats(best, plain)) best = plain;
  if (best.errors > HOPELESS * best.repeated) return best;
  const sized = { ...best, ...polish(site, withSize(site, best.server), [1.02, 1.005]) };
  if (beats(sized, best) || sized.server.sizeBytes === Infinity && !beats(best, sized)) {
    best = sized;
  }
  // A time may only have made up for a size that was a little off.
  for (const [kind, seconds] of best.server.ttlSeconds.entries()) {
    const ttlSeconds = best.server.ttlSeconds.with(kind, Infinity);
    const without = seconds < Infinity && trialOf(site, { ...best.server, ttlSeconds });
    if (without && !beats(best, without)) best = { ...best, ...without };
  }
  return best;
}

/**
 * Under a grace, what is asked for often is renewed without a miss, whatever its time to live. So this
 * widens the range of each time down to the lowest that explains the statuses as well.
 */
export function rangesUnderGrace(site: Site, best: Timed): Times["vague"] {
  const { server, vague } = best;
  return server.ttlSeconds.map((seconds, kind) => {
    const fits = (ttl: number): boolean =>
      !beats(best, trialOf(site, { ...server, ttlSeconds: server.ttlSeconds.with(kind, ttl) }));
    if (server.graceSeconds === 0 || seconds === Infinity || seconds <= 2) return vague[kind];
    const low = [1, seconds / 4, seconds / 2].find(fits);
    const high = Math.max(seconds, vague[kind]?.high ?? 0);
    return low === undefined
      ? vague[kind]
      : { low: low > 1 ? low : 0, high, misses: 0, hits: true };
  });
}

/**
 * The best server that gives up stale objects after a grace, as Varnish does, if a trial leaves
 * errors. Eviction and grace each hide a time to live from a look at the ages alone.
 */
export function withVarnishTimes(
  site: Site,
  first: Trial,
): Timed | undefined {
  const { fifo, idleSeconds, sizeBytes, ttlSeconds } = first.server;
  if (settled(first) && first.manifestErrors <= 2) return;
  // A time mends false hits alone, and a grace the false misses of a time.
  if (first.falseHits <= 2 && !ttlSeconds.some(Number.isFinite)) return;
  // The order of FIFO, an idle time or a size may only have stood in for the times.
  const standsIn = fifo || idleSeconds < Infinity || first.errors > 0.01 * first.repeated;
  const server = { ...first.server, fifo: false, dropsStale: true, idleSeconds: Infinity };
  const [found] = [...new Set([sizeBytes, ...standsIn ? [Infinity] : []])].map((sizeBytes) => {
    const once = retimed(site, { ...server, sizeBytes });
    const again = !settled(once) && once.errors < first.errors &&
      once.server.sizeBytes !== sizeBytes &&
      retimed(site, once.server);
    return again && beats(again, once) ? again : once;
  }).filter((one) => one.server.ttlSeconds.some(Number.isFinite))
    .sort((a, b) => a.errors - b.errors);
  return found;
}
