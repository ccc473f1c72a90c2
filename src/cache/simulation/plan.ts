// From a user's options to caches and results, whoever does the replaying.
import { UserError } from "../../core/errors.ts";
import { parseSize } from "../../core/units.ts";
import { printWarnings } from "../../trace/formats/report.ts";
import { DEFAULT_COUNTERS } from "../admission/n_hit.ts";
import type { CustomPolicy } from "../custom_policy.ts";
import { MOST_INTERVALS } from "../metrics.ts";
import { checkReplayOptions, type Replayed, type ReplayOptions } from "../replay.ts";
import { type AdmissionKind, admissionKindOf } from "./admission_names.ts";
import { type CacheSpec, kindOf } from "./contenders.ts";
import { doubtsOf } from "./doubts.ts";
import { parseSeconds } from "./duration.ts";
import { checkCombination, checkFacts, prefetchersOf, someOf, wantedFor } from "./needs.ts";
import type { SimulateOptions, SimulationResult, TierResult } from "./options.ts";
import { estimateFrom, parseShare, SAMPLES, samplingWarnings } from "./sampling.ts";
import type { Footprint } from "./survey.ts";
import { parentsOf, timingOf } from "./tier_options.ts";

/** The sizes of a curve for which the user names none, in percent of the unique bytes. */
const AUTOMATIC_SIZES = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100];
const NO_PREFETCHES = { prefetches: 0, prefetchBytes: 0, wastedPrefetchBytes: 0 };

/** A trace, and somewhere to replay it. */
export interface Replayer {
  footprint(): Promise<Footprint>;
  replay(specs: CacheSpec[], options: ReplayOptions): Promise<Replayed[]>;
}

/** The caches that some options ask for. */
export interface Plan {
  specs: CacheSpec[];
  /** The options of each replay: one, or one for each sample. */
  passes: ReplayOptions[];
  /** The results, from the metrics of each pass. */
  resultsOf(passes: Replayed[][]): SimulationResult[];
}

function distinctPolicies({ policies }: SimulateOptions): (string | CustomPolicy)[] {
  const byName = new Map<string, string | CustomPolicy>();
  for (const given of someOf("Policies", policies)) {
    const { name } = kindOf(given), policy = typeof given === "string" ? name : given;
    if (byName.getOrInsert(name, policy) !== policy) {
      throw new UserError(`Two policies are called "${name}": give each its own name`);
    }
  }
  return [...byName.values()];
}

function admissionsOf(options: SimulateOptions): AdmissionKind[] {
  const kinds = new Map<string, AdmissionKind>();
  for (const given of new Set(someOf("Admissions", options.admissions ?? ["none"]))) {
    const kind = admissionKindOf(given, options);
    if (typeof given !== "string" && kinds.has(kind.name)) {
      throw new UserError(`Two admissions are called "${kind.name}": give each its own name`);
    }
    kinds.set(kind.name, kind);
  }
  return [...kinds.values()];
}

function replayOptionsOf({ warmup = 0, interval }: SimulateOptions, requests = 0): ReplayOptions {
  const options: ReplayOptions = {
    intervalSeconds: typeof interval === "string" ? parseSeconds("Interval", interval) : interval,
  };
  const percent = Number(/^(\d\d?(?:\.\d+)?)\s*%$/.exec(String(warmup).trim())?.[1]);
  if (typeof warmup !== "string" || /^\d+$/.test(warmup)) options.warmupRequests = Number(warmup);
  else if (percent >= 0) options.warmupRequests = Math.round(requests * percent / 100);
  else {
    const orElse = ", a number of requests, or a percentage below 100";
    options.warmupSeconds = parseSeconds("Warm-up", warmup, orElse);
  }
  checkReplayOptions(options);
  return options;
}

function sizeOf(size: string, uniqueBytes = 2 ** 40): number {
  // libCacheSim takes a fraction for a share of the trace's distinct bytes.
  if (+size > 0 && +size < 1) {
    const percent = Number((100 * +size).toPrecision(12));
    throw new UserError(
      `Bad size "${size}": that is less than a byte. For a share of the trace, write ${percent}%`,
    );
  }
  return parseSize(size, uniqueBytes);
}

function sizesOf({ sizes }: SimulateOptions, uniqueBytes = 2 ** 40): number[] {
  sizes ??= AUTOMATIC_SIZES.filter((percent) => percent * uniqueBytes >= 100).map((percent) =>
    `${percent}%`
  );
  return [...new Set(someOf("Sizes", sizes).map((size) => sizeOf(String(size), uniqueBytes)))];
}

/** The sizes of all tiers, as they were given. */
function amountsOf(options: SimulateOptions): (number | string)[] {
  return [...options.sizes ?? "%", ...parentsOf(options).map(({ size }) => size)];
}

type Head = Pick<TierResult, "policy" | "size" | "admission">;

/** The nearest parent, which leads to the others, and how results name each. */
function parentsFor(options: SimulateOptions, uniqueBytes?: number): [CacheSpec?, ...Head[]] {
  const { seed = 1 } = options, timing = timingOf(options), heads: Head[] = [];
  let parent: CacheSpec | undefined;
  for (const { policy, size: given, admission = "none" } of parentsOf(options).reverse()) {
    const size = sizeOf(String(given), uniqueBytes), rule = admissionKindOf(admission, options);
    parent = { policy, size, admission: rule.before(size), seed, timing, parent };
    heads.unshift({ policy: kindOf(policy).name, size, admission: rule.name });
  }
  return [parent, ...heads];
}

/** Throws a `UserError` for every mistake that shows without reading the trace. */
export function checkOptions(options: SimulateOptions): void {
  const lists = [distinctPolicies, admissionsOf, prefetchersOf, sizesOf].map((of) => of(options));
  replayOptionsOf(options);
  parentsFor(options);
  checkCombination(options);
  if (options.misses !== undefined && lists.some((list) => list.length > 1)) {
    throw new UserError(
      "The misses of only one cache can be written: give one policy, admission rule, prefetcher " +
        "and size",
    );
  }
  if (options.slice !== undefined) parseSize(String(options.slice));
  if (options.sample !== undefined) parseShare(options.sample);
  for (const what of ["jobs", "cachesPerPass"] as const) {
    const count = options[what] ?? 1;
    if (!Number.isInteger(count) || count < 1) {
      throw new UserError(`${what}: expected a whole number from 1, found ${count}`);
    }
  }
}

/** One cache for each policy, admission rule, prefetcher and size, in that order. */
export function planOf(
  options: SimulateOptions,
  footprint?: Footprint,
  warn: typeof printWarnings = printWarnings,
): Plan {
  const { requests, uniqueBytes, typicalBytes, facts } = footprint ?? {}, { seed = 1 } = options;
  const share = options.sample === undefined ? undefined : parseShare(options.sample);
  const sizes = sizesOf(options, uniqueBytes), timing = timingOf(options);
  if (share) warn(samplingWarnings(sizes, share, typicalBytes!));
  if (facts && wantedFor(options).facts) warn(checkFacts(options, requests!, facts));
  const inBytes = amountsOf(options).find((size) => /b$/i.test(String(size).trim()));
  if (options.ignoreSizes && inBytes) {
    warn([`every object counts 1, so ${inBytes} means ${sizeOf(String(inBytes))} objects.`]);
  }
  const edges = options.edges === "logged" ? facts!.sites : options.edges;
  // The edges divide the default filter's counters, as they do the requests.
  const counters = options.counting?.counters ?? Math.ceil(DEFAULT_COUNTERS / (edges ?? 1));
  const admissions = admissionsOf({ ...options, counting: { ...options.counting, counters } });
  const [parent, ...parentHeads] = parentsFor(options, uniqueBytes);
  const caches = distinctPolicies(options).flatMap((policy) =>
    admissions.flatMap(({ name, before }) =>
      prefetchersOf(options).flatMap((prefetcher) =>
        sizes.map((size) => {
          const simulated = share ? Math.round(size * share) : size, admission = before(simulated);
          return {
            spec: { policy, size: simulated, admission, seed, timing, prefetcher, parent },
            head: { policy: kindOf(policy).name, size, admission: name },
          };
        })
      )
    )
  );
  const passes = Array.from({ length: share ? SAMPLES : 1 }, (_, index) => ({
    ...replayOptionsOf(options, requests),
    mostIntervals: Math.ceil(MOST_INTERVALS / caches.length / (1 + parentHeads.length)),
    sample: share ? { share, index, seed } : undefined,
    byEdge: edges !== undefined,
    prefetches: options.prefetch !== undefined,
  }));
  function resultsOf(passes: Replayed[][]): SimulationResult[] {
    if (passes[0][0].requests === 0) {
      throw new UserError(`The warm-up of ${options.warmup} takes the whole trace: shorten it`);
    }
    const results = caches.map(({ head, spec }, i) => {
      const { parents, ...metrics } = passes[0][i];
      const prefetch = spec.prefetcher?.name ?? "none";
      return {
        ...head,
        ...edges !== undefined && { edges },
        ...options.prefetch !== undefined && { prefetch, ...NO_PREFETCHES },
        ...options.ignoreSizes ? { ignoreSizes: true as const } : {},
        ...share ? estimateFrom(passes.map((pass) => pass[i]), share) : metrics,
        ...parents && { parents: parents.map((one, k) => ({ ...parentHeads[k], ...one })) },
      };
    });
    warn(doubtsOf(results));
    return results;
  }
  return { specs: caches.map(({ spec }) => spec), passes, resultsOf };
}

/** The results of {@link planOf}, in its order. */
export async function simulateWith(
  replayer: Replayer,
  options: SimulateOptions,
  warn?: typeof printWarnings,
): Promise<SimulationResult[]> {
  const surveyed =
    [...amountsOf(options), options.warmup].some((one) => String(one).includes("%")) ||
    options.sample !== undefined || wantedFor(options).facts;
  const plan = planOf(options, surveyed ? await replayer.footprint() : undefined, warn);
  const passes: Replayed[][] = [];
  for (const pass of plan.passes) passes.push(await replayer.replay(plan.specs, pass));
  return plan.resultsOf(passes);
}
