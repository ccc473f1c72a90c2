// The YouTube-like workloads of section 6.2.
import { DiscreteSampler, zipfProbabilities } from "../../stats/discrete.ts";
import { Random } from "../../stats/random.ts";
import type { MediaFile, VideoTrace } from "../../trace/video_trace.ts";

/** The videos of one bit rate. */
export interface VideoSet {
  /** Begins the files' names. */
  name: string;
  /** How many there are. */
  videos: number;
  /** The size of one segment; a whole number. */
  segmentBytes: number;
  /** The share of sessions that watch one of them. */
  share: number;
}

/** A library and its viewers. */
export interface YouTubeWorkload {
  /** One for SD or HD, two for the mix. */
  sets: VideoSet[];
  /** How many viewings there are. */
  sessions: number;
  /** Popularity is proportional to 1 / rank^alpha, within each set. */
  alpha: number;
  /** The mean length of a video. */
  videoSeconds: number;
  /** Lengths are log-logistic with this shape, above 1; a lower one has a heavier tail. */
  lengthShape: number;
  /** The share of viewers who reach the end. The others quit at a uniformly random point. */
  finishShare: number;
  /** The playing time of a segment, and so the time between requests. */
  segmentSeconds: number;
  /** How many segments are requested back to back at the start. */
  burstSegments: number;
}

/** The trace shows an idle server; a replay keeps only the order and spacing of the requests. */
const RESPONSE_MS = 20;
const MEAN_ARRIVAL_GAP_MS = 1000;

/**
 * A video's length in segments. The golden ratio spreads quantiles evenly over any run of ranks, so
 * the few hits are of ordinary length and, as in the paper, all experiments share one library.
 */
export function segmentsOf(rank: number, workload: YouTubeWorkload): number {
  const { videoSeconds, lengthShape, segmentSeconds } = workload;
  const quantile = (0.5 + rank * (Math.sqrt(5) - 1) / 2) % 1, angle = Math.PI / lengthShape;
  const median = videoSeconds * Math.sin(angle) / angle;
  const seconds = median * (quantile / (1 - quantile)) ** (1 / lengthShape);
  return Math.max(1, Math.round(seconds / segmentSeconds));
}

/** Who watches what, and for how many segments. Only videos that are watched become files. */
function drawViewings(workload: YouTubeWorkload, seed: number) {
  const { sets, segmentSeconds } = workload;
  const [mix, choice, quit] = ["mix", "choice", "quit"]
    .map((purpose) => new Random(seed, `prefetch/${purpose}`));
  const setSampler = new DiscreteSampler(sets.map(({ share }) => share));
  const samplers = sets.map(({ videos }) =>
    new DiscreteSampler(zipfProbabilities(videos, workload.alpha))
  );
  const files: MediaFile[] = [], fileIds = new Map<string, number>();
  const viewings = Array.from({ length: workload.sessions }, () => {
    const set = setSampler.sample(mix), rank = samplers[set].sample(choice);
    const { segmentBytes } = sets[set], length = segmentsOf(rank, workload);
    const title = `${sets[set].name}-${rank + 1}`;
    if (!fileIds.has(title)) {
      fileIds.set(title, files.length);
      files.push({
        name: `/video/${title}.mp4`,
        title,
        kind: "combined",
        bitrateKbps: segmentBytes / segmentSeconds / 125,
        sizeBytes: length * segmentBytes,
        durationSeconds: length * segmentSeconds,
      });
    }
    const finishes = quit.chance(workload.finishShare), quitsAfter = 1 + quit.integer(length);
    return { file: fileIds.get(title)!, segmentBytes, segments: finishes ? length : quitsAfter };
  });
  return { files, viewings };
}

/** The workload's requests, with one session starting each second on average. */
export function generateYouTubeTrace(workload: YouTubeWorkload, seed: number): VideoTrace {
  const { files, viewings } = drawViewings(workload, seed);
  const starts = new Random(seed, "prefetch/starts");
  const length = viewings.reduce((sum, { segments }) => sum + segments, 0);
  const trace: VideoTrace = {
    length,
    session: new Uint32Array(length),
    file: new Uint32Array(length),
    offset: new Float64Array(length),
    bytes: new Float64Array(length),
    startMs: new Float64Array(length),
    endMs: new Float64Array(length),
    openEnded: new Uint8Array(length),
    sessions: viewings.length,
    files,
  };
  const segmentMs = Math.round(1000 * workload.segmentSeconds);
  let request = 0, sessionMs = 0;
  viewings.forEach(({ file, segmentBytes, segments }, session) => {
    sessionMs += Math.ceil(starts.exponential(MEAN_ARRIVAL_GAP_MS));
    for (let segment = 0, atMs = sessionMs; segment < segments; segment++, request++) {
      trace.session[request] = session;
      trace.file[request] = file;
      trace.offset[request] = segment * segmentBytes;
      trace.bytes[request] = segmentBytes;
      trace.startMs[request] = atMs;
      trace.endMs[request] = atMs + RESPONSE_MS;
      atMs += segment + 1 < workload.burstSegments ? RESPONSE_MS : segmentMs;
    }
  });
  return trace;
}
