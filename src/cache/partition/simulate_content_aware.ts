import { check, FUNCTION, number, oneOf, optional, optionsOf } from "../../core/arguments.ts";
import { UserError } from "../../core/errors.ts";
import { warnOfExtra } from "../../core/ignored.ts";
import { warningAfresh } from "../../core/warn.ts";
import { printWarnings } from "../../trace/formats/report.ts";
import { checkTrace, type TraceInput } from "../../trace/trace_input.ts";
import { SIMULATE_OPTIONS } from "../simulation/check_arguments.ts";
import { contenderOf, kindOf } from "../simulation/contenders.ts";
import { LocalReplayer } from "../simulation/local_replayer.ts";
import { needsContent, ownRulesOf, wantedFor } from "../simulation/needs.ts";
import type { SimulateOptions, SimulationResult } from "../simulation/options.ts";
import { checkOptions, simulateWith } from "../simulation/plan.ts";
import { prepare } from "../simulation/prepare.ts";
import { inVain, unheeded } from "../simulation/unheeded.ts";
import {
  ContentAwareCache,
  type ContentAwareOptions,
  type PartitionInterval,
} from "./content_aware.ts";
import { replayStream } from "./replay_stream.ts";

/** What a content-aware cache did. Its `policy` is the policy's name and `, content-aware`. */
export interface ContentAwareResult extends SimulationResult {
  /** The forecasts, shares and hits of every interval that had requests. */
  partitions: PartitionInterval[];
}

const REFUSED = ["sample", "edges", "prefetch", "misses"] as const;
const PARTITIONING = optionsOf<ContentAwareOptions>({
  metric: optional(oneOf(["count", "bytes"])),
  intervalSeconds: optional(number()),
  floor: optional(number()),
  forecaster: optional(FUNCTION),
});

/**
 * As `simulate`, with each cache divided into one sub-cache for each content type, whose shares
 * follow ARIMA forecasts of the types' hits. It takes any policy, your own included, and any
 * admission rule.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * // An image every 10 minutes, and between them videos that would each fill the cache.
 * const trace = {
 *   length: 5,
 *   objects: 3,
 *   time: Float64Array.of(0, 300, 600, 900, 1200),
 *   object: Uint32Array.of(0, 1, 0, 2, 0),
 *   size: Float64Array.of(10, 100, 10, 100, 10),
 *   type: Uint8Array.of(0, 1, 0, 1, 0),
 * };
 * const [result] = await simulateContentAware(trace, { policies: ["lru"], sizes: [100] });
 * assert.deepEqual([result.reads, result.partitions[1].shares[0]], [2, 0.96]);
 * ```
 */
export async function simulateContentAware(
  trace: TraceInput,
  options: Omit<
    SimulateOptions,
    "jobs" | "cachesPerPass" | "progress" | "sample" | "edges" | "prefetch" | "misses"
  >,
  partitioning: ContentAwareOptions = {},
): Promise<ContentAwareResult[]> {
  using _call = warningAfresh();
  warnOfExtra("simulateContentAware", arguments, 3);
  check("simulateContentAware: options", options, SIMULATE_OPTIONS);
  check("simulateContentAware: partitioning", partitioning, PARTITIONING);
  checkOptions(options);
  checkTrace("simulateContentAware", trace, options.read);
  const refused = REFUSED.find((key) => Reflect.get(options, key) !== undefined) ??
    options.policies.find((policy) => kindOf(policy).seesVideo);
  if (refused) {
    const why = refused === "sample"
      ? "forecasts need the whole trace"
      : "it divides one plain cache";
    throw new UserError(`simulateContentAware: ${why}: leave out ${refused}`);
  }
  printWarnings(unheeded(trace, options));
  const reading = { content: needsContent(options), ownRules: ownRulesOf(options).length > 0 };
  using prepared = await prepare(trace, options, reading);
  const { open, leadingRequests } = prepared, caches: ContentAwareCache[] = [];
  const results = await simulateWith({
    footprint: () => new LocalReplayer(prepared, { facts: wantedFor(options).facts }).footprint(),
    replay(specs, replayOptions) {
      const contenders = specs.map((spec, i) => {
        caches[i] = new ContentAwareCache(kindOf(spec.policy, spec.seed), spec.size, partitioning);
        return contenderOf(spec, {}, () => caches[i]);
      });
      const clairvoyant = specs.some(({ policy }) => kindOf(policy).clairvoyant);
      return replayStream(open, contenders, { ...replayOptions, leadingRequests }, clairvoyant);
    },
  }, options);
  printWarnings(inVain(results, options));
  return results.map((result, i) => (
    { ...result, policy: `${result.policy}, content-aware`, partitions: caches[i].intervals }
  ));
}
