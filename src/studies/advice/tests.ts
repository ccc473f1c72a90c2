// The second and third test of a firm finding: the model of the real cache, and the held-out half.
import { percentText } from "../../figure/numbers.ts";
import { estimate } from "../../stats/interval.ts";
import type { Doubt } from "../finding.ts";
import type { Fit } from "./fit.ts";
import { type Cost, total } from "./server.ts";
import { BATCHES } from "./site.ts";

/** A model gives the logged status for this share of the repeated requests. */
export const AGREEMENT = 0.95;
/** Where nearly all requests hit, chance agrees as well. So it must give this share of each status. */
const OF_EACH = 0.9;
/** And left to itself, it fetches the logged bytes to within this share. */
const BYTES_TOLERANCE = 0.05;
/** A gain below this share is not worth a change. */
export const WORTHWHILE = 0.01;

/** A cache was warm if this share of the objects hit at their first request. */
export const WARM_SHARE = 0.002;

/** Why the log understates what more room would gain, or false. */
export function whyUnderstated(fits: Fit[]): Doubt {
  return fits.some(({ warmShare }) => warmShare >= WARM_SHARE) &&
    "your cache was warm, and the log does not show what else it could have kept from before";
}

export const UNEXPLAINED = "no model explains your cache's statuses";

/** Rounded down, lest a share that fails read like the one that passes. */
const justUnder = (share: number): string => percentText(Math.floor(100 * share) / 100);

/** Why a fitted server does not explain its site, or false. */
export function whyUnexplained(fit: Fit): Doubt {
  const { repeated, wrong, falseHits, falseMisses, hits, misses, modelBytes, missBytes } = fit;
  if (wrong > (1 - AGREEMENT) * repeated) {
    return `gives the logged status for only ${
      justUnder(1 - wrong / repeated)
    } of the repeated requests`;
  }
  if (falseHits > (1 - OF_EACH) * misses) {
    return `explains only ${justUnder(1 - falseHits / misses)} of the misses`;
  }
  if (falseMisses > (1 - OF_EACH) * hits) {
    return `explains only ${justUnder(1 - falseMisses / hits)} of the hits`;
  }
  return Math.abs(modelBytes - missBytes) > BYTES_TOLERANCE * missBytes &&
    `fetches ${percentText(modelBytes / missBytes)} of the bytes that the log says were missed`;
}

/** Whether a difference, taken batch by batch, has one sign throughout its 95% interval. */
export function beyondNoise(differences: number[]): boolean {
  const { ci } = estimate(differences);
  return ci !== null && (ci[0] > 0 || ci[1] < 0);
}

/** The share of a count that a change saves, from some batch on. */
export function cutOf(base: Cost[], changed: Cost[], key: keyof Cost, from = 0): number {
  const [before, after] = [base, changed].map((costs) => total(costs.slice(from), key));
  return before === after ? 0 : 1 - after / before;
}

/** Why a change's effect on a count does not hold in the log's second half, or false. */
export function whyNotLate(base: Cost[], changed: Cost[], key: keyof Cost = "missBytes"): Doubt {
  const [whole, late] = [0, BATCHES / 2].map((from) => cutOf(base, changed, key, from));
  const differences = base.map((batch, i) => batch[key] - changed[i][key]).slice(BATCHES / 2);
  if (late / whole < 0.5) return "less than half of the effect is left in the log's second half";
  return whole !== 0 && !beyondNoise(differences) &&
    "in the log's second half it is within the noise";
}
