// Opening a trace reads it to check it. If that took in all of it, jobs get what was read
// from the thread that opened it, and need not parse the log again.
import type { VideoReading } from "./identify.ts";
import type { LogReport } from "./read_log.ts";
import type { TraceSource } from "../source.ts";
import type { CopiedTrace } from "../store/copied_trace.ts";

/** The views of a log that were made when it was opened. */
export interface FirstReading {
  video: VideoReading & { report: LogReport };
  objects?: CopiedTrace;
}

/** A worker's request for a copy. */
export interface ReadingWanted<View extends keyof FirstReading = keyof FirstReading> {
  readingOf: TraceSource;
  view: View;
}

type Answer<View extends keyof FirstReading> = FirstReading[View] | undefined;

let latest: { key: string; reading: FirstReading } | undefined;
let fetchReading:
  | (<View extends keyof FirstReading>(wanted: ReadingWanted<View>) => Promise<Answer<View>>)
  | undefined;

/** Moves typed arrays into memory that threads get without a copy. */
function share(columns: object): void {
  for (const [name, column] of Object.entries(columns)) {
    if (!ArrayBuffer.isView(column)) continue;
    const shared = Reflect.construct(column.constructor, [
      new SharedArrayBuffer(column.byteLength),
    ]);
    shared.set(column);
    Reflect.set(columns, name, shared);
  }
}

/** Keeps the reading of the very bytes that a source names, in place of any earlier one. */
export function keepFirstReading(source: TraceSource, reading: FirstReading): void {
  const { video, objects } = reading;
  for (const columns of [video.trace, objects?.columns, objects?.content]) share(columns ?? {});
  latest = { key: JSON.stringify(source), reading };
}

/** What this thread has kept. */
export function keptReading<View extends keyof FirstReading>(
  { readingOf, view }: ReadingWanted<View>,
): Answer<View> {
  return latest?.key === JSON.stringify(readingOf) ? latest.reading[view] : undefined;
}

/** Tells a worker thread how to ask the thread that opens traces. */
export function fetchReadingsBy(fetch: typeof fetchReading): void {
  fetchReading = fetch;
}

/** What was kept for a source, on any thread. */
export async function firstReadingOf<View extends keyof FirstReading>(
  readingOf: TraceSource,
  view: View,
): Promise<Answer<View>> {
  return keptReading({ readingOf, view }) ?? await fetchReading?.({ readingOf, view });
}
