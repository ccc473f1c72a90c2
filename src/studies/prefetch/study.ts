import type { Overrides } from "../../core/parameters.ts";
import { generateYouTubeTrace } from "../../workload/prefetch/youtube.ts";
import { fewSessions } from "../finding.ts";
import type { Study } from "../study.ts";
import { claims } from "./claims.ts";
import { findings } from "./findings.ts";
import { ablation } from "./outputs/ablation.ts";
import { controller } from "./outputs/controller.ts";
import { drives, sizes, vanilla, waste } from "./outputs/controls.ts";
import { recommendation } from "./outputs/recommendation.ts";
import { fig02 } from "./outputs/score.ts";
import { sensitivityTable } from "./outputs/sensitivity.ts";
import { table01, table02 } from "./outputs/tables.ts";
import { fig01, fig05, fig06, fig07, fig08, fig09, fig10 } from "./outputs/throughput.ts";
import { fig03, fig04 } from "./outputs/timeline.ts";
import { parameters } from "./parameters.ts";
import { trials } from "./sensitivity.ts";
import { type WorkloadName, workloadOf } from "./setup.ts";
import { validate } from "./validate.ts";

export const study: Study<typeof parameters> = {
  id: "prefetch",
  citation: {
    key: "summers2014prefetching",
    authors: [
      "Summers, Jim",
      "Brecht, Tim",
      "Eager, Derek",
      "Szepesi, Tyler",
      "Cassell, Ben",
      "Wong, Bernard",
    ],
    title: "Automated Control of Aggressive Prefetching for HTTP Streaming Video Servers",
    venue: "SYSTOR",
    year: 2014,
  },
  basis: "Synthetic workload on a model of the hardware.",
  traceBasis: "Its sessions are replayed on a model of the hardware.",
  parameters,
  tracePreset: (_set, { sessions = Infinity }): Overrides =>
    fewSessions(sessions) ? { replications: 1 } : {},
  validate,
  outputs: [
    ...[fig01, table01, fig02, fig03, fig04, table02, fig05, fig06, fig07, fig08, fig09, fig10],
    recommendation,
    ablation,
    controller,
    sensitivityTable,
    vanilla,
    drives,
    waste,
    sizes,
  ],
  claims,
  trials,
  findings,
  workload(params, seed) {
    const workload = workloadOf(params, params.generated as WorkloadName, params.sessionShare);
    return { shards: [generateYouTubeTrace(workload, seed)] };
  },
};
