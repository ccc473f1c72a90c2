// A simulation as jobs, for a cluster: one for each cache, and each reads the trace for itself.
import { defineJob, type Job, type RunJob } from "../../run/job.ts";
import { openObjectTrace } from "../../trace/read_objects.ts";
import type { TraceSource } from "../../trace/source.ts";
import type { ReplayMetrics } from "../metrics.ts";
import type { ReplayOptions } from "../replay.ts";
import { LocalReplayer } from "./local_replayer.ts";
import type { CacheSpec, Footprint, Replayer } from "./plan.ts";

interface CacheParams {
  source: TraceSource;
  spec: CacheSpec;
  options: ReplayOptions;
}

/** The trace's requests and unique bytes. */
export const measureFootprint: Job<TraceSource, Footprint> = defineJob(
  import.meta.url,
  "measureFootprint",
  async (source: TraceSource) => {
    using trace = await openObjectTrace(source.files, source.options);
    return await new LocalReplayer(() => trace, { policies: [] }).footprint();
  },
);

/** One cache's metrics. */
export const replayCache: Job<CacheParams, ReplayMetrics> = defineJob(
  import.meta.url,
  "replayCache",
  async ({ source, spec, options }: CacheParams) => {
    using trace = await openObjectTrace(source.files, source.options);
    const replayer = new LocalReplayer(() => trace, { policies: [spec.policy], jobs: 1 });
    return (await replayer.replay([spec], options))[0];
  },
);

/** Replays `source` wherever `run` runs jobs. Only built-in policies can go there. */
export function jobReplayer(run: RunJob, source: TraceSource): Replayer {
  return {
    footprint: () => run(measureFootprint, source),
    replay: (specs, options) =>
      Promise.all(specs.map((spec) => run(replayCache, { source, spec, options }))),
  };
}
