// A worker runs dozens of jobs on one log, and parses it once for each view of it. What these
// functions return is shared between those jobs, so never change it or dispose of it.
import { Unavailable } from "../core/errors.ts";
import type { ObjectBlock } from "../trace/object_trace.ts";
import { type OpenObjectTrace, openObjectTrace } from "../trace/read_objects.ts";
import { readVideo } from "../trace/read_video.ts";
import { openCopy } from "../trace/store/copied_trace.ts";
import type { TraceSource } from "../trace/source.ts";
import { type FirstReading, firstReadingOf } from "../trace/identity/first_reading.ts";
import type { VideoTrace } from "../trace/video_trace.ts";

/**
 * Makes `read` keep its latest answer, which `free` gets when another replaces it. Its arguments
 * are plain data; a source holds the hashes of its files, so a log that has changed is another.
 */
export function keepingLatest<Args extends unknown[], T>(
  read: (...args: Args) => Promise<T>,
  free?: (value: T) => void,
): (...args: Args) => Promise<T> {
  let latest: { key: string; value: T } | undefined;
  return async (...args) => {
    const key = JSON.stringify(args);
    if (latest?.key === key) return latest.value;
    if (latest) free?.(latest.value);
    latest = undefined;
    const value = await read(...args);
    latest = { key, value };
    return value;
  };
}

const copyOf = keepingLatest(async (source: TraceSource) => {
  const copy = await firstReadingOf(source, "objects");
  return copy && openCopy(copy);
});

function opening(content: boolean): (source: TraceSource) => Promise<OpenObjectTrace> {
  const parse = keepingLatest(
    ({ files, options }: TraceSource) => openObjectTrace(files, options, { content }),
    (trace) => trace[Symbol.dispose](),
  );
  return async (source) => await copyOf(source) ?? await parse(source);
}

/** A log's object trace, which may come with its content. */
export const objectsOf: (source: TraceSource) => Promise<OpenObjectTrace> = opening(false);

/** The same with what each request is for. */
export const objectsWithContentOf: typeof objectsOf = opening(true);

/** The blocks of {@link objectsOf}. */
export async function* objectStreamOf(source: TraceSource): AsyncIterable<ObjectBlock> {
  yield* await objectsOf(source);
}

/** A log's video view, with how it was read. */
export const videoReadingOf: (source: TraceSource) => Promise<FirstReading["video"]> =
  keepingLatest(
    async (source: TraceSource) =>
      await firstReadingOf(source, "video") ?? await readVideo(source.files, source.options),
  );

/** A log's video trace. Throws `Unavailable` if it has none. */
export async function videoOf(source: TraceSource): Promise<VideoTrace> {
  const { trace, whyNot } = await videoReadingOf(source);
  if (!trace) throw new Unavailable(whyNot!);
  return trace;
}
