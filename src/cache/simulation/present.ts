// Results as tables and JSON.
import {
  check,
  FLAG,
  listOf,
  optional,
  optionsOf,
  resultOf,
  type Rule,
} from "../../core/arguments.ts";
import { UserError } from "../../core/errors.ts";
import { warnOfExtra } from "../../core/ignored.ts";
import { formatSize } from "../../core/units.ts";
import { warnOnce } from "../../core/warn.ts";
import { groupThousands } from "../../figure/numbers.ts";
import type { Table } from "../../figure/output.ts";
import { CONTENT_TYPES } from "../../trace/object_trace.ts";
import type { Metrics, MetricsByType, PrefetchMetrics } from "../metrics.ts";
import type { SimulationResult, TierResult } from "./options.ts";
import type { Sampling } from "./sampling.ts";
import { intervalOf, samplingOf, sweptNames } from "./swept.ts";

/** How finely to break results down. */
export interface Breakdown {
  /** Add a row for each content type that was requested. */
  byType?: boolean;
  /** Add rows for each interval, if the simulation had an `interval`. */
  overTime?: boolean;
}

/** The rule for what `simulate` returns. */
export const RESULTS: Rule = listOf(
  resultOf<SimulationResult>("simulate", "policy", "size", "missRatio"),
);
const BREAKDOWNS = ["byType", "overTime"] as const;
const BREAKDOWN = optionsOf<Breakdown>({ byType: optional(FLAG), overTime: optional(FLAG) });

/** What one row of a table shows. `depth` is 0 for the first tier. */
interface Line {
  result: SimulationResult;
  tier: TierResult;
  depth: number;
  from: number | "all";
  type: string;
  metrics: Metrics & PrefetchMetrics;
}

type Cell = string | number | null;
/** A column: whether it is shown, its label, its cell in a row, and any decimals. */
type Column = [shown: unknown, label: string, cell: (line: Line) => Cell, decimals?: number];

function samplesOf({ samples, share }: Sampling): string {
  return `${samples} samples of ${Number((100 * share).toPrecision(6))}%`;
}

/** What a caption must add about how the results were made. */
export function methodNote(results: readonly SimulationResult[]): string {
  const sampling = results.map(samplingOf).find(Boolean);
  return (sampling ? ` Estimated from ${samplesOf(sampling)} of the objects.` : "") +
    (results.some(({ ignoreSizes }) => ignoreSizes)
      ? results.every(({ ignoreSizes }) => ignoreSizes)
        ? " Every object counts 1."
        : " Where sizes are ignored, every object counts 1."
      : "");
}

/** Whether the misses of some first tier are not what the origin sees. A sweep drops `parents`. */
export function isTiered(results: readonly SimulationResult[]): boolean {
  return results.some(({ parents, prefetch, misses, originRequests = misses }) =>
    parents || prefetch || originRequests !== misses
  );
}

/** Bytes for people, or a number of objects where a result ignores sizes. */
export function amountText({ ignoreSizes }: SimulationResult, bytes: number): string {
  return ignoreSizes ? groupThousands(String(Math.round(bytes))) : formatSize(bytes);
}

function linesOf(result: SimulationResult, { byType, overTime }: Breakdown): Line[] {
  return [result, ...result.parents ?? []].flatMap((tier, depth) => {
    const linesAt = (from: Line["from"], all: MetricsByType): Line[] => {
      const types = byType ? CONTENT_TYPES.filter((type) => all.byType[type].requests > 0) : [];
      const line = { result, tier, depth, from, type: "all", metrics: all };
      return [line, ...types.map((type) => ({ ...line, type, metrics: all.byType[type] }))];
    };
    const intervals = overTime ? tier.overTime : [];
    return [...linesAt("all", tier), ...intervals.flatMap((one) => linesAt(one.startSeconds, one))];
  });
}

function columnsOf(lines: Line[], { byType, overTime }: Breakdown): Column[] {
  const any = (key: keyof SimulationResult): boolean => lines.some(({ result }) => result[key]);
  const ratio = (key: keyof Metrics) => ({ metrics }: Line): Cell =>
    metrics.requests > 0 ? metrics[key] ?? null : null;
  const amount = (key: keyof Metrics) => ({ result, metrics }: Line): Cell =>
    amountText(result, metrics[key] ?? metrics.missBytes);
  /** For what only a whole result tells. */
  const whole = (cell: (result: SimulationResult) => Cell | undefined) => (line: Line): Cell =>
    line.metrics === line.result ? cell(line.result) ?? null : null;
  const ahead =
    (key: "prefetchBytes" | "wastedPrefetchBytes"): Column[2] => ({ result, depth, metrics }) =>
      depth === 0 ? amountText(result, metrics[key] ?? 0) : null;
  const sizeOf = ({ result, tier, depth }: Line): Cell =>
    (depth === 0 && result.edges ? `${result.edges} × ` : "") + amountText(result, tier.size);
  const unit = lines.every(({ result }) => result.ignoreSizes);
  const tiered = any("parents"), prefetching = any("prefetch");
  const results = lines.map(({ result }) => result), sampled = results.some(samplingOf);
  const spread = (label: string, key: string): Column[] =>
    ["low", "high"].map((end, i) => [
      results.some((result) => intervalOf(result, key)),
      `${label}, ${end}`,
      whole((result) => intervalOf(result, key)?.[i]),
      4,
    ]);
  return [
    ...sweptNames(results).map((
      key,
    ): Column => [true, key, ({ result }) => Reflect.get(result, key)]),
    [tiered, "Tier", ({ depth }) => depth === 0 ? "edge" : `parent ${depth}`],
    [true, "Policy", ({ tier }) => tier.policy],
    [
      true,
      unit ? "Objects" : "Size",
      (line) => `${sizeOf(line)}${line.result.ignoreSizes && !unit ? " objects" : ""}`,
    ],
    [true, "Admission", ({ tier }) => tier.admission],
    [prefetching, "Prefetch", ({ result, depth }) => depth === 0 && result.prefetch || "none"],
    [overTime, "From (s)", ({ from }) => from],
    [byType, "Type", ({ type }) => type],
    [true, "Requests", ({ metrics }) => metrics.requests],
    [true, "Miss ratio", ratio("missRatio"), 4],
    ...spread("Miss ratio", "missRatio"),
    [true, "Byte miss ratio", ratio("byteMissRatio"), 4],
    ...spread("Byte miss ratio", "byteMissRatio"),
    [lines.some(({ metrics }) => metrics.collapsed), "Collapsed", (line) => line.metrics.collapsed],
    [isTiered(results), "Missed", amount("missBytes")],
    [prefetching, "Prefetched", ahead("prefetchBytes")],
    [prefetching, "Wasted", ahead("wastedPrefetchBytes")],
    [true, "From origin", amount("originBytes")],
    [true, "Disk writes", ({ metrics }) => metrics.writes],
    [true, "Disk reads", ({ metrics }) => metrics.reads],
    [true, "Compulsory", ratio("compulsoryMissRatio"), 4],
    [
      sampled,
      "Estimated from",
      whole((result) => samplingOf(result) ? samplesOf(samplingOf(result)!) : "all objects"),
    ],
    [sampled, "Miss ratio ±", whole((result) => samplingOf(result)?.missRatioError), 4],
    [sampled, "Byte miss ratio ±", whole((result) => samplingOf(result)?.byteMissRatioError), 4],
  ];
}

/** The results as a table, for `show` in a notebook. Each parent has rows of its own. */
export function simulationTable(
  results: readonly SimulationResult[],
  breakdown: Breakdown = {},
): Table {
  warnOfExtra("simulationTable", arguments, 2);
  check("simulationTable: results", results, RESULTS);
  check("simulationTable: breakdown", breakdown, BREAKDOWN);
  for (const key of BREAKDOWNS) {
    if (!breakdown[key] || results.every((result) => result[key])) continue;
    throw new UserError(
      `simulationTable: these results have no "${key}", which a sweep drops. Call simulate for it`,
    );
  }
  if (breakdown.overTime && results.every(({ overTime }) => overTime.length === 0)) {
    warnOnce('simulationTable: "overTime" adds no rows. Simulate with an interval, such as "1h"');
  }
  const lines = results.flatMap((result) => linesOf(result, breakdown));
  const columns = columnsOf(lines, breakdown).filter(([shown]) => shown);
  return {
    kind: "table",
    caption: `What each simulated cache did.${methodNote(results)}`,
    columns: columns.map(([, label, , decimals]) => decimals ? { label, decimals } : { label }),
    rows: lines.map((line) => columns.map(([, , cell]) => cell(line))),
  };
}

/** The results as JSON, with only the breakdowns that were asked for. */
export function simulationJson(results: readonly SimulationResult[], kept: Breakdown): string {
  const unwanted = new Set<string>(BREAKDOWNS.filter((key) => !kept[key]));
  return JSON.stringify(results, (key, value) => unwanted.has(key) ? undefined : value, 2);
}
