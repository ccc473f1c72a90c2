import { POLICY_NAMES, splitPolicies } from "../src/cache/policies/registry.ts";
import { MOST_EDGES } from "../src/cache/simulation/check_arguments.ts";
import { parseSeconds } from "../src/cache/simulation/duration.ts";
import { needsContent } from "../src/cache/simulation/needs.ts";
import type { SimulateOptions, SimulationResult } from "../src/cache/simulation/options.ts";
import { checkOptions, simulateWith } from "../src/cache/simulation/plan.ts";
import { simulationJson, simulationTable } from "../src/cache/simulation/present.ts";
import { simulate } from "../src/cache/simulation/simulate.ts";
import { UserError } from "../src/core/errors.ts";
import { tableText } from "../src/figure/table.ts";
import { Progress } from "../src/run/progress.ts";
import type { ReadOptions } from "../src/trace/read_options.ts";
import { command, main, wholeNumber } from "./_cli.ts";
import { checkOutputs } from "./_outputs.ts";
import { readOptionsOf, withReadFlags } from "./_read_flags.ts";
import { onSlurm, type RunFlags, withRunFlags } from "./_run_flags.ts";

interface Flags extends ReadOptions, RunFlags {
  policy?: string[];
  size?: string[];
  admission?: string[];
  json?: boolean;
  plot?: string;
  warmup?: string;
  warmupTrace?: string[];
  ttl?: string;
  ttlRule?: SimulateOptions["ttlRule"];
  fetchTime?: string;
  collapse: boolean;
  parent?: string[];
  edges?: number | "logged";
  prefetch?: string[];
  misses?: string;
  ignoreSizes?: boolean;
  slice?: string;
  sample?: string;
  seed?: number;
  byType?: boolean;
  interval?: string;
  plotOverTime?: string;
  window?: string;
  bloomCounters?: number;
  bloomHashes?: number;
  bloomBits?: number;
  exactCounts?: boolean;
  cachesPerPass?: number;
}

function optionsOf(flags: Flags): SimulateOptions {
  const { policy = ["lru"], size, admission, warmup, interval, window, jobs } = flags;
  const filter = {
    counters: flags.bloomCounters,
    hashes: flags.bloomHashes,
    counterBits: flags.bloomBits,
  };
  const windowSeconds = window === undefined ? undefined : parseSeconds("--window", window);
  const counting = { ...filter, windowSeconds, exact: flags.exactCounts };
  const anyOf = (set: object): boolean => Object.values(set).some((value) => value !== undefined);
  if (anyOf(counting) && !admission?.some((rule) => /^n-?hit/i.test(rule))) {
    throw new UserError("--window, --exact-counts and the --bloom flags need --admission nhit:N");
  }
  if (anyOf(filter) && counting.exact) {
    throw new UserError("--exact-counts uses no Bloom filter: leave out the --bloom flags");
  }
  if (flags.plotOverTime !== undefined && interval === undefined) {
    throw new UserError("--plot-over-time needs --interval, as in --interval 1h");
  }
  const what = { policies: policy, sizes: size, admissions: admission, counting, warmup, interval };
  const how = { read: readOptionsOf(flags), jobs, cachesPerPass: flags.cachesPerPass };
  const { warmupTrace, slice, sample, seed, ignoreSizes, ttl, ttlRule, fetchTime, collapse } =
    flags;
  const { parent: parents, edges, prefetch, misses } = flags;
  const tiers = { parents, edges, prefetch, misses, ttl, ttlRule, fetchTime, collapse };
  const requests = { warmupTrace, slice, sample, seed, ignoreSizes };
  return { ...what, ...tiers, ...requests, ...how, progress: true };
}

async function resultsOf(traces: string[], flags: Flags): Promise<SimulationResult[]> {
  const options = optionsOf(flags);
  checkOptions(options);
  if (!onSlurm(flags)) return await simulate(traces, options);
  if (options.misses !== undefined) {
    throw new UserError("--misses replays a single cache, on this machine: leave out --executor");
  }
  const { jobReplayer } = await import("../src/cache/simulation/jobs.ts");
  const { openTraceSource } = await import("../src/trace/open_source.ts");
  await using runner = (await import("./_runner.ts")).runnerOf(flags, { cache: false });
  using _progress = new Progress(() => runner.status());
  const source = await openTraceSource(traces, options.read!);
  const warmupSource = flags.warmupTrace && await openTraceSource(flags.warmupTrace, options.read!);
  const { slice, edges, ignoreSizes } = options;
  const input = { source, warmupSource, slice, edges, ignoreSizes, content: needsContent(options) };
  return await simulateWith(jobReplayer(runner.run, input), options);
}

async function run(traces: string[], flags: Flags): Promise<void> {
  const plots = [
    { path: flags.plot, figure: "missRatioFigure" as const },
    { path: flags.plotOverTime, figure: "missRatioOverTimeFigure" as const },
  ].filter(({ path }) => path !== undefined);
  const display = plots.length > 0 ? await import("../src/render/save_figure.ts") : undefined;
  for (const { path } of plots) display!.checkFigurePath(path!);
  await checkOutputs(flags, ["plot", "plotOverTime", "misses"], traces);

  const results = await resultsOf(traces, flags);
  const breakdown = { byType: flags.byType, overTime: flags.interval !== undefined };
  console.log(
    flags.json
      ? simulationJson(results, breakdown)
      : tableText(simulationTable(results, breakdown)),
  );
  for (const { path, figure } of plots) {
    const figures = await import("../src/cache/simulation/figures.ts");
    await display!.saveFigure(figures[figure](results), path!);
  }
}

/** Splits a flag's value at commas; a repeated flag adds to the list. */
function list(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((item) => item.trim())];
}

function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function edgeCount(text: string): number | "logged" {
  if (text === "logged") return text;
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_EDGES) return Number(text);
  throw new UserError(
    `--edges: expected a number from 1 to ${MOST_EDGES}, or logged, found "${text}"`,
  );
}

function ttlRuleOf(text: string): Flags["ttlRule"] {
  if (text === "exact" || text === "nginx") return text;
  throw new UserError(`--ttl-rule: expected exact or nginx, found "${text}"`);
}

function count(flag: string, about: string): [string, string, (text: string) => number] {
  return [`${flag} <n>`, about, wholeNumber(flag, 1)];
}

const program = command("simulate", "Replay an object trace through caches.")
  .argument("<traces...>", "logs, traces or folders, read as one trace; - is stdin")
  .option(
    "--policy <names>",
    `any of ${
      POLICY_NAMES.join(", ")
    }, or viewers for video; with parameters as in s3fifo:small=0.2 (default: lru)`,
    (text: string, earlier: string[] = []) => [...earlier, ...splitPolicies(text)],
  )
  .option("--size <sizes>", "as in 64MiB,1GB,5% of the unique bytes (default: 0.1% to 100%)", list)
  .option("--admission <rules>", "none (default), nhit:N, size:1MB, prob:0.1 or adaptsize", list)
  .option("--json", "print JSON in place of the table")
  .option("--plot <file>", "plot miss ratios against size, as .svg, .png, .pdf or .csv")
  .option("--warmup <amount>", "count nothing at first: 100000 requests, 10% of them, or 6h")
  .option(
    "--warmup-trace <path>",
    "replay this first, and count none of it; may be repeated",
    repeated,
  )
  .option("--parent <cache>", "a further tier, as in lru:10GB; may be repeated", repeated)
  .option("--edges <n>", "so many first-tier caches of each size; or logged, one a site", edgeCount)
  .option("--prefetch <rules>", "none (default), next:K segments, or grow:K with the chain", list)
  .option(
    "--ttl <time>",
    "objects go stale after 1h, as logged, or by role as in manifest=1s,segment=1d",
    (text: string, earlier?: string) => earlier?.includes("=") ? `${earlier},${text}` : text,
  )
  .option("--ttl-rule <rule>", "exact (default), or nginx, whose 1s lasts from 1 to 2", ttlRuleOf)
  .option("--fetch-time <time>", "how long a fetch takes, as in 200ms")
  .option("--no-collapse", "fetch an object again that is on its way, and do not wait for it")
  .option(
    "--misses <file>",
    "write what leaves the last tier as a trace, .csv, .csv.gz or .csv.zst",
  )
  .option("--ignore-sizes", "count every object as 1, so that --size is a number of objects")
  .option("--slice <size>", "cache files in slices of this size, as in 1MiB")
  .option("--sample <share>", "estimate from five samples of this share of the objects, as in 1%")
  .option(
    "--seed <n>",
    "for samples, and rules that draw at random (default: 1)",
    wholeNumber("--seed", 0),
  )
  .option("--by-type", "also report each content type")
  .option("--interval <time>", "also report each stretch of this length, as in 15min or 1h")
  .option("--plot-over-time <file>", "plot the miss ratios of each interval")
  .option("--window <time>", "N-hit: how often the counts start afresh (default: 6h)")
  .option(...count("--bloom-counters", "N-hit: the filter's m (default: 100000000)"))
  .option(...count("--bloom-hashes", "N-hit: the filter's k (default: 10)"))
  .option(...count("--bloom-bits", "N-hit: a counter's width, widened as N needs (default: 4)"))
  .option("--exact-counts", "N-hit: keep true counts in place of the Bloom filter")
  .option(
    ...count("--caches-per-pass", "the most caches in memory at once (default: about 512 MiB)"),
  );
await main(withRunFlags(withReadFlags(program)).action(run));
