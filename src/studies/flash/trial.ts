// What is measured on one server in one state, whichever trace it is asked for.
import { highestRate } from "../../storage/flash/highest_rate.ts";
import type { SegmentTrace } from "../../storage/flash/library.ts";
import { type Run, Testbed } from "../../storage/flash/testbed.ts";
import type { TestbedSpec } from "../../storage/flash/testbed_spec.ts";
import type { Design, Params } from "./specs.ts";

/** How a run starts. `shifting` is warm, with a popularity that then changes. */
export type State = "cold" | "warm" | "shifting";

/** How often the devices' utilisation is sampled in a run: every 5 s of an hour. */
const SAMPLES = 720;

/** A server, and what to measure on it. */
export interface Trial {
  params: Params;
  seed: number;
  design: Design;
  state: State;
  /** Run at each of `rates`, in place of all else. */
  sweep: boolean;
}

/** What a trial found. Rates are in requests a second. */
export interface Findings {
  /** The highest rate at which no deadline is missed; NaN for a sweep. */
  sustainableRate: number;
  /** The runs of a sweep, or else the one at `compareRate`. */
  runs: Run[];
  /** The run at the rate at which the paper examines this server, if it does. */
  examined?: Run;
  warmUpRequests: number;
  /** The share of Flashcache's slots in use at the start. */
  fill: number;
}

function examinedRate({ params, design, state, sweep }: Trial): number | undefined {
  if (sweep || state === "shifting") return undefined;
  if (design === "flashcache") return params.flashcacheRate;
  if (design === "zfs") return state === "cold" ? params.zfsColdRate : params.zfsWarmRate;
}

/** The most requests that any run of a trial makes. */
export function longestRun(trial: Trial): number {
  const { rates, highestRate, compareRate, searchSeconds, runSeconds } = trial.params;
  const fastest = trial.sweep ? Math.max(...rates) : Math.max(highestRate, compareRate);
  return Math.ceil(Math.max(fastest * searchSeconds, (examinedRate(trial) ?? 0) * runSeconds));
}

/** Carries out a trial, with every rate among the parameters multiplied by `rateScale`. */
export function carryOut(
  trial: Trial,
  spec: TestbedSpec,
  trace: SegmentTrace,
  rateScale = 1,
): Findings {
  const { params, seed, design, state, sweep } = trial, { searchSeconds, runSeconds } = params;
  const warmUpRate = design === "flashcache" ? params.flashcacheRate : params.warmUpRate;
  const bed = new Testbed(spec, trace, seed, state === "cold" ? undefined : warmUpRate * rateScale);
  const grid = { lowest: params.lowestRate, highest: params.highestRate, step: params.rateStep };
  const sustains = (rate: number): boolean => bed.sustains(rate * rateScale, searchSeconds);
  const rates = sweep ? params.rates.toSorted((a, b) => a - b) : [params.compareRate];
  const examined = examinedRate(trial);
  return {
    sustainableRate: sweep ? NaN : highestRate(grid, sustains) * rateScale,
    runs: rates.map((rate) => bed.run(rate * rateScale, searchSeconds)),
    examined: examined ? bed.run(examined * rateScale, runSeconds, SAMPLES) : undefined,
    warmUpRequests: bed.warmUpRequests,
    fill: bed.fill,
  };
}
