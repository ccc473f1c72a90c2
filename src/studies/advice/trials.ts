// A server beside a site's statuses, and the size at which it explains them best.
import { EVICTED, EXPIRED, HIT, serve, type Server } from "./server.ts";
import {
  LOGGED_EXPIRED,
  LOGGED_HIT,
  LOGGED_MISS,
  LOGGED_PASS,
  MANIFEST,
  type Site,
  UNTOLD,
} from "./site.ts";

/** With errors on fewer of the repeated requests than this, the search is over. */
const NEGLIGIBLE = 2e-4;
/** With errors on fewer of them than the first, no other kind of cache is tried. More than the second is hopeless. */
export const FEW = 0.002, HOPELESS = 0.15;

/** A server beside the log. */
export interface Trial {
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

export function trialOf(site: Site, server: Server): Trial {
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

export const fewer = (a: number, b: number): boolean => a + 2 + 2 * Math.sqrt(a) < b;

/** Whether a trial has fewer errors than another, by more than chance. */
export function beats(one: Trial, other: Trial): boolean {
  return fewer(one.errors, other.errors) ||
    one.errors < other.errors && fewer(one.manifestErrors, other.manifestErrors);
}

export const settled = ({ errors, repeated }: Trial): boolean => errors <= NEGLIGIBLE * repeated;

/** Moves the size in shrinking steps, for as long as that mends errors. */
export function polish(site: Site, best: Trial, steps = [1.3, 1.1, 1.03, 1.01, 1.003]): Trial {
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
export function withSize(site: Site, server: Server, toBeat = Infinity): Trial {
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
