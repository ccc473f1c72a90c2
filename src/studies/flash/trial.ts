// What is measured on one server in one state, whichever trace it is asked for.
import { highestRate } from "../../storage/flash/highest_rate.ts";
import type { SegmentTrace } from "../../storage/flash/library.ts";
import { type Run, Testbed, type TestbedSpec } from "../../storage/flash/testbed.ts";
import type { Design, Params } from "./specs.ts";

/** How a run starts. `shifting` is warm, with a popularity that then changes. */
export type State = "cold" | "warm" | "shifting";

/** Seconds between two samples of the devices' utilisation, in a run of the full length. */
const SAMPLE_SECONDS = 5;

/** A server, and what to measure on it. */
export interface Trial {
  params: Params;
  seed: number;
  design: Design;
  state: State;
  /** Find the sustainable rate. */
  search?: boolean;
  /** Rates for runs of `searchSeconds`. */
  sweep?: number[];
  /** The rate for one run of `runSeconds`. */
  rate?: number;
  /** Record the devices during that run. */
  record?: boolean;
}

/** What a trial found. Rates are in requests a second. */
export interface Findings {
  /** The highest rate at which no deadline is missed; NaN if not searched for. */
  sustainableRate: number;
  sweep: Run[];
  run?: Run;
  warmUpRequests: number;
  /** The share of Flashcache's slots in use at the start. */
  fill: number;
}

/** Carries out a trial. Every rate that it names is multiplied by `rateScale`. */
export function carryOut(
  { params, seed, design, state, search, sweep = [], rate, record }: Trial,
  spec: TestbedSpec,
  trace: SegmentTrace,
  rateScale = 1,
): Findings {
  const { searchSeconds, runSeconds } = params;
  const warmUpRate = design === "flashcache" ? params.flashcacheRate : params.warmUpRate;
  const bed = new Testbed(spec, trace, seed, state === "cold" ? undefined : warmUpRate * rateScale);
  const grid = { lowest: params.lowestRate, highest: params.highestRate, step: params.rateStep };
  const sustains = (one: number): boolean => bed.sustains(one * rateScale, searchSeconds);
  const samples = record ? Math.min(2000, Math.ceil(runSeconds / SAMPLE_SECONDS)) : undefined;
  return {
    sustainableRate: search ? highestRate(grid, sustains) * rateScale : NaN,
    sweep: sweep.map((one) => bed.run(one * rateScale, searchSeconds)),
    run: rate === undefined ? undefined : bed.run(rate * rateScale, runSeconds, samples),
    warmUpRequests: bed.warmUpRequests,
    fill: bed.fill,
  };
}
