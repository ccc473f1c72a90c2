import { Unavailable } from "../core/errors.ts";
import type { RunJob } from "../run/job.ts";
import { printWarnings } from "../trace/formats/report.ts";
import { isVideoTrace } from "../trace/trace_input.ts";
import { type HeldTrace, isSource } from "./simulator.ts";
import { fewSessions } from "./finding.ts";
import { viewers } from "./viewers.ts";

/** Warns of what would keep a finding on this trace from being firm, since rows have no caption. */
export async function warnOfDoubts(caller: string, trace: HeldTrace, run: RunJob): Promise<void> {
  let doubts: unknown[] = [];
  if (isSource(trace)) {
    doubts = await run(viewers, trace).then((facts) => facts.doubts, (error) => {
      if (error instanceof Unavailable) return []; // It has no viewers, which a simulator may not need.
      throw error;
    });
  } else if (isVideoTrace(trace)) doubts = [fewSessions(trace.sessions)].filter(Boolean);
  if (doubts.length > 0) {
    printWarnings([`${caller}: the results are not firm: ${doubts.join("; ")}`]);
  }
}
