import type { Overrides } from "../../core/parameters.ts";
import { dashVideoTrace } from "../../workload/flash/to_trace.ts";
import type { Study } from "../study.ts";
import { claims } from "./claims.ts";
import { describesDisks, findings } from "./findings.ts";
import { fig01 } from "./outputs/fig01.ts";
import { fig02 } from "./outputs/fig02.ts";
import { fig03 } from "./outputs/fig03.ts";
import { fig04 } from "./outputs/fig04.ts";
import { fig05 } from "./outputs/fig05.ts";
import { table01 } from "./outputs/table01.ts";
import { xAblation } from "./outputs/x_ablation.ts";
import { xCliff } from "./outputs/x_cliff.ts";
import { xFlashcache } from "./outputs/x_flashcache.ts";
import { xL2arc } from "./outputs/x_l2arc.ts";
import { xRecommended } from "./outputs/x_recommended.ts";
import { parameters, workloadOf } from "./parameters.ts";
import { trials } from "./sensitivity.ts";
import { validate } from "./validate.ts";

/** A flash tier between RAM and disks for HTTP video streaming. */
export const study: Study<typeof parameters> = {
  id: "flash",
  citation: {
    key: "ryu2012flash",
    authors: ["Ryu, Moonkyung", "Kim, Hyojun", "Ramachandran, Umakishore"],
    title: "Why are state-of-the-art flash-based multi-tiered storage systems performing poorly " +
      "for HTTP video streaming?",
    venue: "NOSSDAV",
    year: 2012,
  },
  basis: "Synthetic workload on a hardware model.",
  traceBasis: "Requests are evenly spaced in their logged order, and the hardware is a model.",
  parameters,
  tracePreset: (set): Overrides => describesDisks(set) ? {} : { seeds: 1 },
  validate,
  outputs: [
    table01,
    fig01,
    fig02,
    fig03,
    fig04,
    fig05,
    xRecommended,
    xAblation,
    xL2arc,
    xFlashcache,
    xCliff,
  ],
  claims,
  trials,
  findings,
  workload(params, seed) {
    const requests = Math.ceil(params.compareRate * params.searchSeconds);
    const workload = { ...workloadOf(params), warmUpRequests: 0, requests };
    return { shards: [dashVideoTrace(workload, params.compareRate, seed)] };
  },
};
