import type { VideoTrace } from "../../trace/video_trace.ts";
import { dashTrace, type DashWorkload, segmentSizes } from "./dash.ts";

/**
 * The workload's measured requests as a video trace, 1 / `rate` seconds apart. A video is a file and
 * a segment is a byte range of it. The paper's requests are unrelated, so each is its own session.
 */
export function dashVideoTrace(workload: DashWorkload, rate: number, seed: number): VideoTrace {
  const { requests } = dashTrace(workload, seed), { length } = requests;
  const { videos, segmentsPerVideo } = workload;
  const sizes = segmentSizes(workload, seed), offsets = [0];
  for (const size of sizes) offsets.push(offsets[offsets.length - 1] + size);
  const startMs = Float64Array.from(requests, (_, i) => Math.round(1000 * i / rate));
  return {
    length,
    session: requests.map((_, i) => i),
    file: requests.map((segment) => Math.floor(segment / segmentsPerVideo)),
    offset: Float64Array.from(requests, (segment) => offsets[segment % segmentsPerVideo]),
    bytes: Float64Array.from(requests, (segment) => sizes[segment % segmentsPerVideo]),
    startMs,
    endMs: startMs,
    openEnded: new Uint8Array(length),
    sessions: length,
    files: Array.from({ length: videos }, (_, video) => ({
      name: `/video${video}.mp4`,
      title: `video${video}`,
      kind: "combined",
      sizeBytes: offsets[segmentsPerVideo],
    })),
  };
}
