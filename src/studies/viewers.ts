// What the findings of all studies must know about a video trace to say how far it carries them.
import { summariseVideo } from "../analysis/video_summary.ts";
import { Unavailable } from "../core/errors.ts";
import { defineJob } from "../run/job.ts";
import { sum } from "../stats/interval.ts";
import type { TraceSource } from "../trace/source.ts";
import { counted } from "../trace/formats/tally.ts";
import { hasDurations } from "../trace/video_trace.ts";
import { type Doubt, fewSessions } from "./finding.ts";
import { videoReadingOf } from "./readings.ts";

/** The share of the requests for media that may be skipped without a doubt. */
const FEW_SKIPPED = 0.05;

/** The facts about the viewers in a user's trace. */
export const viewers = defineJob(import.meta.url, "viewers", async (source: TraceSource) => {
  const { trace, whyNot, renditions, skipped, misread, report } = await videoReadingOf(source);
  if (!trace) throw new Unavailable(whyNot!);
  const { files, file, length, sessions, startMs } = trace;
  const used = [...new Set(file)].map((id) => files[id]).filter((one) => !one.initialises);
  const doubts: Doubt[] = [
    fewSessions(sessions),
    misread && "the log may be misread, as the warnings say",
    report.leftOutMatters && "much of the log was left out",
    skipped > FEW_SKIPPED * length && `${counted(skipped, "request")} could not be placed`,
    startMs.every((ms) => ms === startMs[0]) && "there are no times",
  ];
  return {
    ...summariseVideo(trace),
    files: used.length,
    renditions: renditions.length,
    liveShare: sum(renditions.map(({ live, requests }) => live ? requests : 0)) / length,
    estimated: used.some((one) => one.estimated),
    unsized: used.some((one) => !one.sizeBytes),
    durations: hasDurations(trace),
    doubts: doubts.filter((doubt) => typeof doubt === "string"),
  };
});
