import { estimate } from "../../../stats/interval.ts";
import type { Run } from "../../../storage/prefetch/run.ts";
import { capacity, fromOversizedStart, throughput } from "../experiments.ts";
import {
  type Params,
  type PrefetchContext,
  type PrefetchOutput,
  withParams,
} from "../parameters.ts";
import { machineOf } from "./_panels.ts";

const VARIANTS: Record<string, Partial<Params>> = {
  "Whole controller": {},
  "Abrupt steps": { stepShare: 0 },
  "No deflation": { scoreDeflation: 0 },
  "Never off": { adjustBusy: 0 },
  "No fall-back": { adjustEvict: Number.MAX_VALUE },
};

/** The mean throughput, and the change from the whole controller, paired by seed. */
async function compare(
  context: PrefetchContext,
  changes: Partial<Params>,
  experiment: (context: PrefetchContext) => Promise<Run[]>,
): Promise<(number | null)[]> {
  const [whole, varied] = await Promise.all(
    [context, withParams(context, changes)]
      .map(async (settings) => (await experiment(settings)).map(throughput)),
  );
  const { value, ci } = estimate(varied.map((rate, i) => 100 * (rate / whole[i] - 1)));
  return [estimate(varied).value, value, ci && ci[1] - value];
}

export const ablation: PrefetchOutput = {
  id: "x-ablation",
  title: "The controller without each of its parts",
  source: import.meta.url,
  only: "synthetic",
  build: async (context) => ({
    kind: "table",
    caption: "Failure-free throughput with one part of the controller taken away " +
      `(${machineOf(context)}): on HD video from the usual start, and on SD video from ` +
      `${context.params.oversizedStartMB} MB. ± is half the 95% interval of the change over seeds.`,
    columns: [
      { label: "Controller" },
      ...["HD", "SD"].flatMap((name) =>
        ["(MB/s)", "change (%)", "± (%)"].map((what) => ({ label: `${name} ${what}`, decimals: 1 }))
      ),
    ],
    rows: await Promise.all(
      Object.entries(VARIANTS).map(async ([name, changes]) => {
        const cells = await Promise.all([
          compare(context, changes, (settings) => capacity(settings, "HD", "A")),
          compare(context, changes, fromOversizedStart),
        ]);
        return [name, ...cells.flat()];
      }),
    ),
  }),
};
