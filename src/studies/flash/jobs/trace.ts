import { Unavailable } from "../../../core/errors.ts";
import { GB, MiB } from "../../../core/units.ts";
import { defineJob } from "../../../run/job.ts";
import { resize } from "../../../storage/flash/resize.ts";
import { Testbed } from "../../../storage/flash/testbed.ts";
import { highestRate } from "../../../storage/highest_rate.ts";
import { libraryBytes, type SegmentTrace } from "../../../trace/segment_trace.ts";
import type { TraceSource } from "../../../trace/source.ts";
import {
  rangesOfObjects,
  rangesOfVideos,
  segmentsOf,
  shapeTrace,
  type Shaping,
} from "../../../workload/flash/from_trace.ts";
import { keepingLatest, objectStreamOf, videoReadingOf } from "../../readings.ts";
import { type Params, testbedOf } from "../parameters.ts";
import { carryOut, type Trial } from "./trial.ts";

/** Below this share of the paper's sizes, the SSD would have too few erase blocks to work. */
const LEAST_SIZE_FACTOR = 1 / 512;
/** The rates between which the disks' limit is looked for, in requests a second. */
const ANY_RATE = { lowest: 0.01, highest: 1e6 };

/** How the server and the rates are fitted to a trace. */
export interface Fit {
  /** Multiplies the sizes of RAM, SSD and disks. */
  sizeFactor: number;
  /** Multiplies every rate. */
  rateScale: number;
  copies: number;
  /** Of all copies together, as is `libraryBytes`. */
  requests: number;
  libraryBytes: number;
}

const readSegments = keepingLatest(async (source: TraceSource, shaping: Shaping) => {
  const { trace } = await videoReadingOf(source), most = shaping.mostRequests;
  return segmentsOf(
    trace ? rangesOfVideos(trace, most) : await rangesOfObjects(objectStreamOf(source), most),
    shaping,
  );
});

async function load(
  source: TraceSource,
  params: Params,
  seed: number,
): Promise<SegmentTrace & { copies: number }> {
  const shaping = {
    segmentBytes: params.traceSegmentMiB * MiB,
    mostRequests: params.traceRequests,
  };
  return shapeTrace(await readSegments(source, shaping), params.traceLeastRequests, seed);
}

/** Sizes the server to a trace, and finds the rate that its disks alone sustain. */
export const fitToTrace = defineJob(
  import.meta.url,
  "fitToTrace",
  async ({ source, params, seed }: { source: TraceSource; params: Params; seed: number }) => {
    const trace = await load(source, params, seed), bytes = libraryBytes(trace.library);
    const share = bytes / (params.videos * params.videoGB * GB);
    const sizeFactor = params.traceFit ? Math.max(LEAST_SIZE_FACTOR, share) : 1;
    const bed = new Testbed(resize(testbedOf(params, "disks"), sizeFactor), trace, seed);
    const sustains = (rate: number, share = 1): boolean =>
      bed.sustains(rate, params.searchSeconds, share);
    if (sustains(ANY_RATE.highest)) {
      throw new Unavailable(
        "The disks alone meet every deadline at any rate: the trace asks for too little that is " +
          "not in RAM. Give a longer one, or raise traceLeastRequests",
      );
    }
    const limit = highestRate({ ...ANY_RATE, step: params.rateStep }, sustains);
    if (limit === 0) {
      throw new Unavailable(
        "The disks alone miss deadlines at any rate: raise deadlineSeconds or lower traceSegmentMiB",
      );
    }
    return {
      sizeFactor,
      rateScale: limit / params.traceDisksRate,
      copies: trace.copies,
      requests: trace.warmUp.length + trace.requests.length,
      libraryBytes: bytes,
    } satisfies Fit;
  },
);

/** A trial on the user's trace. */
export const traceTrial = defineJob(
  import.meta.url,
  "traceTrial",
  async ({ source, fit, trial }: { source: TraceSource; fit: Fit; trial: Trial }) => {
    const spec = resize(testbedOf(trial.params, trial.design), fit.sizeFactor);
    return carryOut(trial, spec, await load(source, trial.params, trial.seed), fit.rateScale);
  },
);
