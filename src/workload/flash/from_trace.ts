// A user's trace as requests for segments of videos.
import { Unavailable } from "../../core/errors.ts";
import { Random } from "../../stats/random.ts";
import type { ObjectStream } from "../../trace/object_trace.ts";
import { layOut, type SegmentTrace } from "../../trace/segment_trace.ts";
import { stableOrder } from "../../trace/store/sort.ts";
import type { VideoTrace } from "../../trace/video_trace.ts";

/** A request for a byte range of a video. */
export interface Range {
  video: number;
  offset: number;
  bytes: number;
}

/** How ranges become a trace of segments. */
export interface Shaping {
  /** A longer range is cut at the multiples of this, and each piece is a request. */
  segmentBytes: number;
  mostRequests: number;
}

/** The first `most` requests of a video trace, by start time. Each file is a video. */
export function rangesOfVideos(trace: VideoTrace, most: number): Range[] {
  const { startMs, file, offset, bytes } = trace;
  const order = stableOrder(startMs);
  return Array.from(
    order.subarray(0, most),
    (i) => ({ video: file[i], offset: offset[i], bytes: bytes[i] }),
  );
}

/** The first `most` requests of an object trace. Each object is a video of its largest size. */
export async function rangesOfObjects(stream: ObjectStream, most: number): Promise<Range[]> {
  const byObject = new Map<number, Range>(), ranges: Range[] = [];
  for await (const { length, object, size } of stream) {
    for (let i = 0; i < length && ranges.length < most; i++) {
      const range = byObject.get(object[i]) ?? { video: object[i], offset: 0, bytes: 0 };
      range.bytes = Math.max(range.bytes, size[i]);
      byObject.set(object[i], range);
      ranges.push(range);
    }
    if (ranges.length === most) break;
  }
  return ranges;
}

function* pieces(ranges: readonly Range[], segmentBytes: number): Generator<Range> {
  for (const range of ranges) {
    if (range.bytes <= segmentBytes) {
      yield range;
      continue;
    }
    for (let offset = range.offset, end = offset + range.bytes; offset < end;) {
      const bytes = Math.min(end - offset, segmentBytes - offset % segmentBytes);
      yield { video: range.video, offset, bytes };
      offset += bytes;
    }
  }
}

/** By request, a video and one of its segments; and by video the sizes of its segments. */
export interface Segmented {
  video: Uint32Array;
  index: Uint32Array;
  sizes: number[][];
}

/** Each distinct range is a segment. */
export function segmentsOf(
  ranges: readonly Range[],
  { segmentBytes, mostRequests }: Shaping,
): Segmented {
  const byKey = new Map<string, Range>();
  const requested = pieces(ranges, segmentBytes).take(mostRequests).map((range) => {
    const key = `${range.video} ${range.offset} ${range.bytes}`;
    return byKey.get(key) ?? byKey.set(key, range).get(key)!;
  }).toArray();
  if (requested.length === 0) throw new Unavailable("The trace has no requests");

  const places = new Map<Range, { video: number; index: number }>();
  const sizes = [...Map.groupBy(byKey.values(), ({ video }) => video).values()].map(
    (own, video) => {
      own.sort((a, b) => a.offset - b.offset || a.bytes - b.bytes);
      own.forEach((range, index) => places.set(range, { video, index }));
      return own.map(({ bytes }) => bytes);
    },
  );
  const column = (key: "video" | "index") =>
    Uint32Array.from(requested, (range) => places.get(range)![key]);
  return { video: column("video"), index: column("index"), sizes };
}

/**
 * The first half of the requests is the warm-up and the second is measured. A trace of under
 * `leastRequests` is played in copies, each with a library of its own. They start at evenly spread
 * points and wrap around, so they add load but no reuse. Videos lie on the disks in random order.
 */
export function shapeTrace(
  { video: requested, index, sizes }: Segmented,
  leastRequests: number,
  seed: number,
): SegmentTrace & { copies: number } {
  const copies = Math.ceil(leastRequests / requested.length), videos = sizes.length;
  const onDisk = new Random(seed, "flash/layout")
    .shuffle(Array.from({ length: copies * videos }, (_, i) => i));
  const firstSegment = new Uint32Array(onDisk.length);
  let segments = 0;
  for (const video of onDisk) {
    firstSegment[video] = segments;
    segments += sizes[video % videos].length;
  }
  const all = new Uint32Array(copies * requested.length).map((_, i) => {
    const copy = i % copies, start = Math.floor(copy * requested.length / copies);
    const at = (start + (i - copy) / copies) % requested.length;
    return firstSegment[copy * videos + requested[at]] + index[at];
  });
  const half = Math.floor(all.length / 2);
  return {
    library: layOut(onDisk.map((video) => sizes[video % videos])),
    warmUp: all.subarray(0, half),
    stationary: false,
    requests: all.subarray(half),
    copies,
  };
}
