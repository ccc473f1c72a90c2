// Fixed against First-Grow on the chains of one log (section VI).
import { survivalDistance } from "../../analysis/chain_lengths.ts";
import { STARTS } from "../../analysis/chain_tally.ts";
import { bestFirstPrefetch } from "../../analysis/first_prefetch.ts";
import type { VideoTally } from "../../analysis/video_tally.ts";
import { MB } from "../../core/units.ts";
import {
  type ChainDemand,
  ChainPrefetcher,
  type DriveRates,
  driveRates,
  fixedPolicy,
  type Usage,
} from "../../storage/chain_prefetch.ts";
import type { Model } from "../../workload/netflix/model.ts";
import { middleLaw } from "./statistics.ts";

/** What each policy used. */
export interface PrefetchResults {
  drives: number;
  /** For each of `prefetchMB`. */
  fixed: Usage[];
  /** Absent if the chains give no power law to grow by. */
  grow?: {
    /** For each of `prefetchMB`. */
    byMaximum: Usage[];
    /** For each of `sweepPercent`. */
    bySurvival: Usage[];
  };
}

/** The drive that the benchmarks describe. */
export function ratesOf({ sequentialMBps, randomMBps, benchmarkMB }: Model): DriveRates {
  return driveRates(sequentialMBps * MB, randomMBps * MB, benchmarkMB * MB);
}

/** What a drive could transfer in the time of one seek. */
export function seekBytesOf(model: Model): number {
  const { bytesPerSecond, seeksPerSecond } = ratesOf(model);
  return bytesPerSecond / seeksPerSecond;
}

/** First-Grow takes its first sizes and its exponent from the log that it serves, as in the paper. */
export function prefetchExperiments(
  demand: ChainDemand,
  tally: VideoTally,
  model: Model,
): PrefetchResults {
  const prefetcher = new ChainPrefetcher(demand, {
    ...ratesOf(model),
    intervalSeconds: model.intervalSeconds,
    lingerSeconds: model.gapSeconds,
  });
  const sizes = model.prefetchMB.map((size) => size * MB), { drives } = prefetcher;
  const fixed = sizes.map((bytes) => prefetcher.run(fixedPolicy(bytes, STARTS.length)));
  const law = middleLaw(tally);
  if (!law) return { drives, fixed };
  const growthAt = (percent: number): number => survivalDistance(percent / 100, law.exponent);
  const firstBytes = tally.chains.lengths.map((lengths) =>
    bestFirstPrefetch(lengths, seekBytesOf(model))?.bytes ?? NaN
  );
  const byMaximum = sizes.map((maxBytes) =>
    prefetcher.run({ firstBytes, growth: growthAt(model.survivalPercent), maxBytes })
  );
  const bySurvival = model.sweepPercent.map((percent) =>
    prefetcher.run({
      firstBytes: STARTS.map(() => model.sweepFirstMB * MB),
      growth: growthAt(percent),
      maxBytes: model.sweepMaxMB * MB,
    })
  );
  return { drives, fixed, grow: { byMaximum, bySurvival } };
}
