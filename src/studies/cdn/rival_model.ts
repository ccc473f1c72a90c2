// Would another generator that meets the same calibration rows give the paper's gains?
import { withSteadyCatalogue } from "../../workload/cdn/variants.ts";
import { listOf, type PlatformId } from "./parameters.ts";
import { alteredPlatform, type CdnContext, HOUR } from "./platform.ts";
import { compare, lruAndAware } from "./sensitivity.ts";

/** A steady catalogue, calibrated anew for each of its cache sizes, and how the caches fare on it. */
export function rivalRuns(context: CdnContext, id: PlatformId) {
  const { params } = context, cacheFactors = params[`${id}SteadyCacheFactors`];
  const popularityFactors = listOf(params, `${id}SteadyPopularityFactors`, cacheFactors.length);
  const [headRequests, peakRequests] = listOf(params, "steadyHeadRequests", 2);
  const steady = {
    lifetimeSeconds: params.steadyLifetimeHours * HOUR,
    onceShare: params[`${id}SteadyOncePercent`] / 100,
    headRequests,
    peakRequests,
  };
  return Promise.all(cacheFactors.map(async (cacheFactor, i) => {
    const whole = alteredPlatform(
      context,
      id,
      (model) => withSteadyCatalogue(model, { ...steady, popularityFactor: popularityFactors[i] }),
      params.steadyRequests,
    );
    const platform = { ...whole, capacityBytes: Math.ceil(whole.capacityBytes * cacheFactor) };
    const [{ all }, comparison, { aware }] = await Promise.all([
      platform.servers[0].profile(HOUR),
      compare(platform),
      lruAndAware(platform),
    ]);
    return { platform, profile: all, ...comparison, aware };
  }));
}
