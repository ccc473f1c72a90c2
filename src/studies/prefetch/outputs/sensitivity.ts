import type { MeasureName } from "../measures.ts";
import type { PrefetchOutput } from "../parameters.ts";
import { EXPERIMENTS, runExperiment } from "../sensitivity.ts";

export const sensitivityTable: PrefetchOutput = {
  id: "x-sensitivity",
  title: "What the missed predictions depend on",
  source: import.meta.url,
  only: "synthetic",
  async build(context) {
    const groups = await Promise.all(
      (Object.keys(EXPERIMENTS) as MeasureName[]).map(async (name) =>
        (await runExperiment(context, name)).map(({ change, value, ci }) => [
          name,
          change || "none",
          value,
          ...ci ?? [null, null],
          context.published(`prefetch.${name}`),
        ])
      ),
    );
    return {
      kind: "table",
      caption: "Predictions measured again with one parameter changed, and no new calibration. " +
        "For too-large only the sweep of SD video in 2 GB is repeated. Low and high bound a 95% " +
        "interval over seeds; the last column is copied from the paper.",
      columns: [
        { label: "Claim" },
        { label: "Change" },
        ...["Value", "Low", "High", "Paper"].map((label) => ({ label, decimals: 2 })),
      ],
      rows: groups.flat(),
    };
  },
};
