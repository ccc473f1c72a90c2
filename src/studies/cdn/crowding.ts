// How crowded a cache is, and what N-hit then does.
import { cappedSum } from "../../analysis/log_histogram.ts";
import type { TypeProfile } from "../../analysis/popularity.ts";
import type { WorkloadModel } from "../../workload/cdn/model.ts";
import { withLongerLives, withShorterLives } from "../../workload/cdn/variants.ts";
import { cut } from "./experiments.ts";
import type { Outcome } from "./jobs/passes.ts";
import type { PlatformId } from "./parameters.ts";
import { alteredPlatform, HOUR, onWorkload, type Platform, type Setting } from "./platform.ts";
import { paperN, plain, withNHit } from "./setups.ts";

/** One cache on one workload. */
export interface Crowding {
  /** The mean time from an object's last request to its eviction by LRU; NaN if there is none. */
  ageHours: number;
  /** First requests, as a percentage of LRU's misses. */
  compulsoryPercent: number;
  /** The percentage by which the paper's N cuts LRU's misses. */
  gain: number;
  lru: Outcome;
  nHit: Outcome;
}

/** The first server in caches of these multiples of the platform's. */
export async function crowdings(platform: Platform, factors = [1]): Promise<Crowding[]> {
  const outcomes = await platform.servers[0].replay(factors.flatMap((factor) => {
    const base = { ...plain(platform), capacityBytes: Math.ceil(factor * platform.capacityBytes) };
    return [{ ...base, timed: true }, withNHit(platform, base)];
  }));
  return factors.map((_, i) => {
    const lru = outcomes[2 * i], nHit = outcomes[2 * i + 1];
    return {
      ageHours: lru.evictionAgeSeconds! / HOUR,
      compulsoryPercent: 100 * lru.compulsoryMisses / lru.misses,
      gain: cut(lru, nHit, "misses"),
      lru,
      nHit,
    };
  });
}

/** The fewest misses that N-hit can have in any cache: each object's first N + 1 requests. */
export function leastNHitMisses(platform: Platform, { popularity }: TypeProfile): number {
  return cappedSum(popularity, paperN(platform) + 1);
}

/** Both workloads with shorter and longer lives, each in caches of several sizes. */
export function crowdingSweep(context: Setting, id: PlatformId): Promise<Crowding[][]> {
  const { mapCacheFactors, mapLifetimeFactors, mapRoomyLifetimeFactors } = context.params;
  const requests = context.params[context.trace ? "traceMapRequests" : "mapRequests"];
  const sweep = (setting: Setting, factor: number): Promise<Crowding[]> => {
    const alter = (model: WorkloadModel): WorkloadModel =>
      (factor < 1 ? withShorterLives : withLongerLives)(model, factor);
    const factors = mapCacheFactors.toSorted((a, b) => a - b);
    return crowdings(alteredPlatform(setting, id, alter, requests), factors);
  };
  return Promise.all([
    ...mapLifetimeFactors.map((factor) => sweep(context, factor)),
    ...mapRoomyLifetimeFactors.map((factor) => sweep(onWorkload(context, "roomy"), factor)),
  ]);
}

/** Where the gain changes sign between neighbouring cache sizes, interpolated as the map is drawn. */
export function breakEven(curve: Pick<Crowding, "ageHours" | "compulsoryPercent" | "gain">[]) {
  return curve.slice(1).flatMap((to, i) => {
    const from = curve[i], part = from.gain / (from.gain - to.gain);
    if (from.gain > 0 === to.gain > 0 || !(from.ageHours > 0 && to.ageHours > 0)) return [];
    return [{
      ageHours: from.ageHours * (to.ageHours / from.ageHours) ** part,
      compulsoryPercent: (1 - part) * from.compulsoryPercent + part * to.compulsoryPercent,
    }];
  });
}
