import { MB } from "../../../core/units.ts";
import { formatNumber } from "../../../figure/numbers.ts";
import { each, listed, say } from "../../../figure/readers.ts";
import { mean } from "../../../stats/interval.ts";
import { prefetchSizeFactor } from "../../../storage/prefetch/bitrate_factor.ts";
import type { Run } from "../../../storage/prefetch/run.ts";
import { adviceOf, ifScattered, NEAR } from "../advice.ts";
import { capacity, replay, throughput } from "../experiments.ts";
import type { PrefetchContext, PrefetchOutput } from "../parameters.ts";
import { efficiencyOf, type WorkloadName } from "../setup.ts";
import { machineOf, workloadsOf } from "./panels.ts";

const meanOf = (runs: Run[], read = throughput): number => mean(runs.map(read));

/** What was replayed, and the sizes that the best one implies for the trace's other bit rates. */
async function traceFindings(context: PrefetchContext, sizeMB: number) {
  const { sessions, passes, bytesPerSecond } = await replay(context, sizeMB, context.seed);
  const sizes = bytesPerSecond.toReversed().map((rate): [string, string] => {
    const factor = prefetchSizeFactor(rate, bytesPerSecond[2], context.params.rateExponent);
    const size = Math.max(sizeMB * factor, context.params.pageKB / 1000);
    return [`Size at ${formatNumber(rate / 125)} kbit/s (MB)`, formatNumber(size, 2)];
  });
  return {
    ...Object.fromEntries(sizes),
    "Most sessions in a replay": formatNumber(sessions),
    "Passes over the trace, each with its own files": formatNumber(passes),
  };
}

async function findings(context: PrefetchContext, name: WorkloadName) {
  const [{ best, top, alike, atEdge, overVanilla }, automated] = await Promise.all([
    adviceOf(context, name),
    capacity(context, name, "A"),
  ]);
  const scattered = await ifScattered(context, Number(best.policy));
  const numbers = {
    "Throughput (MB/s)": top,
    ...scattered && {
      "The same with one seek a segment (MB/s)": scattered.same,
      "The best size up to it, with those seeks (MB)": scattered.bestMB,
      "Its throughput (MB/s)": scattered.top,
    },
    "New sessions a second": meanOf(best.runs, (run) => run.sessionsPerSecond),
    "Most sessions at once": meanOf(best.runs, (run) => run.peakSessions),
    "Throughput over the vanilla server's": overVanilla,
    "Automated throughput over the recommended size's": meanOf(automated) / top,
    "The controller's final size (MB)": meanOf(automated, (run) => run.finalSizeBytes / MB),
  };
  return {
    "Recommended prefetch size (MB)": `${best.policy}${atEdge ? " (at the sweep's edge)" : ""}`,
    [`Sizes within ${100 * NEAR}% of it, or within the noise (MB)`]: alike.join(", "),
    ...Object.fromEntries(
      Object.entries(numbers).map(([key, value]) => [key, formatNumber(value)]),
    ),
    ...context.trace ? await traceFindings(context, Number(best.policy)) : {},
  };
}

export const recommendation: PrefetchOutput = {
  id: "x-recommendation",
  title: "The recommended prefetch size",
  source: import.meta.url,
  async shows(_, context) {
    const advice = await Promise.all(
      workloadsOf(context).map(async ({ name, title }) => ({
        title,
        ...await adviceOf(context, name),
      })),
    );
    const sizes = each(advice, ({ alike }) => say`${listed(alike.map(String), "or")} MB`);
    return say`Of the sizes tried, prefetches of ${sizes} give the highest throughput, or nearly
      so.`;
  },
  async build(context) {
    const workloads = workloadsOf(context);
    const columns: Record<string, string>[] = await Promise.all(
      workloads.map(({ name }) => findings(context, name)),
    );
    return {
      kind: "table",
      caption: `The fixed size with the highest failure-free throughput (${machineOf(context)}), ` +
        "and what the server then carries. The size is for the highest bit rate. The drive runs at " +
        `${
          formatNumber(100 * efficiencyOf(context.params))
        }% of its nominal speed (driveEfficiency).` +
        (Object.keys(columns[0]).some((key) => key.includes("seek a segment"))
          ? " The advice assumes that each rendition is stored in one piece; if not, set scatteredSegments=true."
          : ""),
      columns: ["Quantity", ...workloads.map(({ title }) => title)].map((label) => ({ label })),
      rows: Object.keys(columns[0]).map((key) => [key, ...columns.map((column) => column[key])]),
    };
  },
};
