// The times to live, and the grace, that the ages of a site's hits and misses suggest.
import { ageLimits, type Limit, roundest, STRICT } from "./limits.ts";
import { type Server, total } from "./server.ts";
import { MANIFEST, type Site } from "./site.ts";

/** The graces that are tried. The first is Varnish's own. */
const GRACES = [10, 2, 5, 15, 20, 30, 60, 120, 300, 600, 1800, 3600];

/** A server's times. `vague` has, by kind, the range of one that the log does not pin down. */
export interface Times extends Pick<Server, "wholeSeconds" | "ttlSeconds" | "graceSeconds"> {
  vague: (Limit | undefined)[];
}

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

/**
 * Times with each grace, from the objects that no hit can have renewed. Eviction also limits the age of
 * those, so there are two lists: one takes that limit for every kind, and one for manifests alone.
 */
export function timesWithGrace(site: Site): [all: Times[], ofManifests: Times[]] {
  const [plain, untouched] = [false, true].map((only) => ageLimits(site, false, STRICT, only));
  const withGraces = (limits: typeof plain): Times[] =>
    limits.every((one, kind) => !one || one.high >= plain[kind]?.high!) ? [] : GRACES
      .filter((seconds) => limits.every((one) => !one?.hits || seconds < one.high))
      .map((graceSeconds) => {
        const fresh = limits.map((one) =>
          one?.hits
            ? {
              ...one,
              low: Math.max(one.low - graceSeconds - +site.coarse, 0),
              high: one.high - graceSeconds,
            }
            : one
        );
        return { ...timesIn(fresh), wholeSeconds: false, graceSeconds };
      });
  return [
    withGraces(untouched),
    withGraces(plain.map((one, kind) => kind <= MANIFEST ? untouched[kind] : one)),
  ];
}
