import assert from "node:assert/strict";
import { join } from "node:path";
import { Unavailable } from "../../core/errors.ts";
import { KiB } from "../../core/units.ts";
import { readVideoTrace } from "../../trace/read_video.ts";
import { segmentBytes, type SegmentTrace } from "../../trace/segment_trace.ts";
import { writeVideoTrace } from "../../trace/write.ts";
import { dashTrace } from "./dash.ts";
import {
  type Range,
  rangesOfObjects,
  rangesOfVideos,
  segmentsOf,
  shapeTrace,
} from "./from_trace.ts";
import { dashVideoTrace } from "./to_trace.ts";

const SHAPING = { segmentBytes: 64 * KiB, mostRequests: 1000, leastRequests: 1 };

/** Each request as `[video, segment, KiB]`, with ids in order of first appearance. */
function outline({ library, warmUp, requests }: SegmentTrace): number[][] {
  const all = [...warmUp, ...requests], segments = [...new Set(all)];
  const videos = [...new Set(all.map((segment) => library.videoOf[segment]))];
  return all.map((segment) => [
    videos.indexOf(library.videoOf[segment]),
    segments.indexOf(segment),
    segmentBytes(library, segment) / KiB,
  ]);
}

function range(video: number, offsetKiB: number, sizeKiB: number): Range {
  return { video, offset: offsetKiB * KiB, bytes: sizeKiB * KiB };
}

const shaped = (ranges, shaping, seed) =>
  shapeTrace(segmentsOf(ranges, shaping), shaping.leastRequests, seed);

Deno.test("long ranges are cut on one grid, so that they share their segments", () => {
  const trace = shaped([range(7, 40, 100), range(9, 40, 1), range(7, 0, 128)], SHAPING, 1);
  const expected = [[0, 0, 24], [0, 1, 64], [0, 2, 12], [1, 3, 4], [0, 4, 64], [0, 1, 64]];
  assert.deepEqual(outline(trace), expected);
  assert.equal(trace.warmUp.length, 3);
});

Deno.test("copies of a short trace share no segment", () => {
  const ranges = [range(0, 0, 4), range(0, 0, 4), range(1, 0, 8), range(2, 0, 12)];
  const trace = shaped(ranges, { ...SHAPING, leastRequests: 7 }, 1);
  assert.deepEqual(
    outline(trace).map(([, segment, size]) => `${segment}:${size}`),
    ["0:4", "1:8", "0:4", "2:12", "3:8", "4:4", "5:12", "4:4"],
  );
});

Deno.test("one vast object is cut short at the limit, and no requests at all are refused", () => {
  assert.equal(outline(shaped([range(0, 0, 1e12)], SHAPING, 1)).length, 1000);
  assert.throws(() => shaped([], SHAPING, 1), Unavailable);
});

Deno.test("an object is a video of the largest size requested", async () => {
  const object = Uint32Array.of(0, 1, 0, 1), size = Float64Array.of(KiB, KiB, 8 * KiB, 9 * KiB);
  const block = { length: 4, time: new Float64Array(4), object, size, objects: 2 };
  const expected = [range(0, 0, 8), range(1, 0, 1), range(0, 0, 8)];
  assert.deepEqual(await rangesOfObjects([block, block], 3), expected);
});

Deno.test("the generated trace, written and read back, is the workload again", async () => {
  const sizes = { videos: 5, segmentsPerVideo: 9, videoBytes: 200_000, sizeSigma: 0.4 };
  const workload = { ...sizes, zipf: 0.271, warmUpRequests: 0, requests: 200 };
  const folder = await Deno.makeTempDir(), path = join(folder, "flash.csv");
  try {
    await writeVideoTrace(path, [dashVideoTrace(workload, 16, 1)]);
    const ranges = rangesOfVideos(await readVideoTrace([path]), 1000);
    assert.deepEqual(outline(shaped(ranges, SHAPING, 1)), outline(dashTrace(workload, 1)));
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});
