// What the predictions that miss are sensitive to.
import { GB } from "../../../core/units.ts";
import { mean } from "../../../stats/interval.ts";
import type { Model } from "../../../workload/netflix/model.ts";
import { type Gains, gainsOver, leastBusy } from "../comparison.ts";
import { type Variant, VARIANTS } from "../prefetch_experiments.ts";
import { logModel, type Run, type Spec } from "../results.ts";
import { KIND_STATISTICS } from "../statistics.ts";
import { syntheticTally } from "../synthetic_jobs.ts";
import { growthOf } from "./prefetching.ts";

const WORKLOADS = {
  asCalibrated: ["As calibrated", {}],
  viewerOnly: ["Only the viewer acts in bursts", { unsettledChance: 0 }],
  networkOnly: ["Only the network changes in bursts", { restlessChance: 0 }],
  smallBuffers: ["Buffers of 20 to 60 s", { bufferSeconds: [20, 60] }],
} satisfies Record<string, [string, Partial<Model>]>;

/** The transient phases of one workload: their shares in percent, and the one over the other. */
export interface Transients {
  time: number;
  bytes: number;
  ratio: number;
}

/** Measures a small workload with one change. */
export async function transientsOf(
  { params, seed, run }: Run,
  name: keyof typeof WORKLOADS,
): Promise<Transients> {
  const model = { ...logModel(params), drives: params.sensitivityDrives, ...WORKLOADS[name][1] };
  const tally = await run(syntheticTally, { model, seed });
  const time = KIND_STATISTICS["transient-time"](tally),
    bytes = KIND_STATISTICS["transient-bytes"](tally);
  return { time, bytes, ratio: bytes / time };
}

/** First-Grow's gains in a variant, as means over the logs. */
export async function gainsOf(run: Run, variant: Variant): Promise<Gains> {
  const gains = (await growthOf(run)).map(({ variants }) =>
    gainsOver(variants[variant].fixed, variants[variant].grow)
  );
  const meanOf = (field: keyof Gains): number => mean(gains.map((gain) => gain[field]));
  return {
    utilisation: meanOf("utilisation"),
    equalMemory: meanOf("equalMemory"),
    memory: meanOf("memory"),
  };
}

export const transientSensitivity: Spec = {
  id: "x-transient-sensitivity",
  title: "What the bytes of transient phases depend on",
  source: import.meta.url,
  only: "synthetic",
  async build(run) {
    const names = Object.keys(WORKLOADS) as (keyof typeof WORKLOADS)[];
    const found = await Promise.all(names.map((name) => transientsOf(run, name)));
    const time = run.published("netflix.transient-time"),
      bytes = run.published("netflix.transient-bytes");
    return {
      kind: "table",
      caption: "The share of session time and of non-audio bytes in transient phases, in smaller " +
        "workloads with one change each and no new calibration. A seek empties the buffer, so what " +
        "follows it is not paced; after a change of bandwidth the buffer is kept.",
      columns: [
        { label: "Workload" },
        ...["Time (%)", "Bytes (%)"].map((label) => ({ label, decimals: 1 })),
        { label: "Bytes / time", decimals: 2 },
      ],
      rows: [
        ...found.map((row, i) => [WORKLOADS[names[i]][0], row.time, row.bytes, row.ratio]),
        ["Paper", time, bytes, bytes / time],
      ],
    };
  },
};

export const growSensitivity: Spec = {
  id: "x-grow-sensitivity",
  title: "What the gains of First-Grow depend on",
  source: import.meta.url,
  async build(run) {
    const logs = await growthOf(run);
    const rows = await Promise.all((Object.keys(VARIANTS) as Variant[]).map(async (variant) => {
      const best = logs.map(({ variants: { [variant]: { fixed } } }) => fixed[leastBusy(fixed)]);
      const { utilisation, equalMemory, memory } = await gainsOf(run, variant);
      const busy = 100 * mean(best.map((usage) => usage.utilisation));
      return [
        VARIANTS[variant],
        busy,
        mean(best.map((usage) => usage.memoryBytes)) / GB,
        utilisation,
        equalMemory,
        memory,
      ];
    }));
    const claims = [
      "fixed-utilisation",
      "fixed-memory",
      "grow-utilisation",
      "grow-equal-memory",
      "grow-memory",
    ];
    return {
      kind: "table",
      caption:
        "Fixed at its best size, and First-Grow's relative cuts against it, on the same chains " +
        "with one change each. A cell is empty where First-Grow never matches Fixed.",
      columns: [
        { label: "Variant" },
        { label: "Fixed (% busy)", decimals: 1 },
        { label: "Fixed (GB)" },
        ...["Largest cut (%)", "Cut at equal memory (%)", "Memory cut (%)"].map((label) => ({
          label,
          decimals: 1,
        })),
      ],
      rows: [...rows, ["Paper", ...claims.map((name) => run.published(`netflix.${name}`))]],
    };
  },
};
