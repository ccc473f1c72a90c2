// Replays a trace through many caches at once.
import { check } from "../../core/arguments.ts";
import { warnOfExtra } from "../../core/ignored.ts";
import { warningAfresh } from "../../core/warn.ts";
import { checkWritable } from "../../core/atomic.ts";
import { Progress } from "../../run/progress.ts";
import { printWarnings } from "../../trace/formats/report.ts";
import { checkTrace, pathsOf, type TraceInput } from "../../trace/trace_input.ts";
import { NoContent } from "../cache_request.ts";
import { SIMULATE_OPTIONS } from "./check_arguments.ts";
import { type CacheSpec, canTravel, kindOf } from "./contenders.ts";
import { EarlyReplay } from "./early_replay.ts";
import { DEFAULT_JOBS, LocalReplayer } from "./local_replayer.ts";
import { needsContent, ownRulesOf, wantedFor } from "./needs.ts";
import type { SimulateOptions, SimulationResult } from "./options.ts";
import { checkOptions, simulateWith } from "./plan.ts";
import { needsParsing, prepare } from "./prepare.ts";
import { inVain, unheeded } from "./unheeded.ts";

/** Whether these caches can start on a trace's first requests, each with a thread of its own. */
function canStartEarly(specs: CacheSpec[], options: SimulateOptions): boolean {
  const { jobs = DEFAULT_JOBS, cachesPerPass = jobs, warmupTrace, slice, ttl } = options;
  return jobs > 1 && specs.length <= Math.min(jobs, cachesPerPass) &&
    warmupTrace === undefined && slice === undefined && ttl !== "logged" && !options.ignoreSizes &&
    specs.every((spec) => canTravel(spec) && !kindOf(spec.policy).clairvoyant);
}

/** `simulate` on arguments that are known to be sound, with its warnings sent to `warn`. */
export async function run(
  trace: TraceInput,
  options: SimulateOptions,
  content: boolean,
  warn: typeof printWarnings,
): Promise<SimulationResult[]> {
  let local: LocalReplayer | undefined;
  const status = (): string => local?.status() ?? "Reading the trace";
  using _progress = options.progress ? new Progress(status) : undefined;
  using stack = new DisposableStack();
  async function read(follower?: EarlyReplay): Promise<LocalReplayer> {
    if (local) return local;
    const reading = { threaded: (options.jobs ?? DEFAULT_JOBS) > 1, follower, content, warn };
    const ownRules = ownRulesOf(options).length > 0;
    const prepared = stack.use(await prepare(trace, options, { ...reading, ownRules }));
    return local = new LocalReplayer(prepared, wantedFor(options), options);
  }
  return await simulateWith(
    {
      footprint: async () => (await read()).footprint(),
      async replay(specs, replayOptions) {
        using early = !local && canStartEarly(specs, options)
          ? new EarlyReplay(specs, replayOptions)
          : undefined;
        const replayer = await read(early);
        return await early?.results() ?? await replayer.replay(specs, replayOptions);
      },
    },
    options,
    warn,
  );
}

/**
 * Replays an object trace through one cache for each policy, admission rule and size, and returns
 * their results in that order. The trace is one or more files in any known format, a trace in
 * memory, plain rows, or a stream of blocks. Percentages, Belady, `slice`, `sample`, `cachesPerPass`
 * and the options that rest on video facts go through a stream more than once, which a generator does
 * not allow.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * const trace = {
 *   length: 5,
 *   objects: 3,
 *   time: Float64Array.of(0, 1, 2, 3, 4),
 *   object: Uint32Array.of(0, 1, 0, 2, 0),
 *   size: Float64Array.of(500, 500, 500, 500, 500),
 * };
 * const [lru, fifo] = await simulate(trace, { policies: ["lru", "fifo"], sizes: ["1KB"] });
 * assert.deepEqual([lru.misses, fifo.misses], [3, 4]);
 * ```
 */
export async function simulate(
  trace: TraceInput,
  options: SimulateOptions,
): Promise<SimulationResult[]> {
  using _call = warningAfresh();
  warnOfExtra("simulate", arguments, 2);
  check("simulate: options", options, SIMULATE_OPTIONS);
  checkOptions(options);
  checkTrace("simulate", trace, options.read);
  if (options.misses !== undefined) {
    const inputs = [trace, options.warmupTrace].flatMap((one) => one && pathsOf(one) || []);
    checkWritable(options.misses, inputs);
  }
  const said = new Set<string>();
  const warn = (warnings: string[]): void =>
    printWarnings(warnings.filter((warning) => !said.has(warning) && said.add(warning)));
  warn(unheeded(trace, options));
  // A rule's text shows whether it is likely to ask. If it does after all, the run starts again.
  // In quotes, "video" is a content type.
  const content = needsContent(options) ||
    ownRulesOf(options).some(({ create }) => /\b(video|name)\b(?!["'`])/.test(String(create)));
  const results = await run(trace, options, content, warn).catch((error) => {
    if (!(error instanceof NoContent) || content || !needsParsing(trace, options)) throw error;
    return run(trace, options, true, warn);
  });
  warn(inVain(results, options));
  return results;
}
