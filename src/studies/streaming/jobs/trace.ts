// The same work on a user's log.
import type { SimulateOptions } from "../../../cache/simulation/options.ts";
import { Unavailable } from "../../../core/errors.ts";
import { defineJob } from "../../../run/job.ts";
import type { ObjectTrace } from "../../../trace/object_trace.ts";
import type { TraceSource } from "../../../trace/source.ts";
import { partOf } from "../../../trace/store/copied_trace.ts";
import { keepingLatest, objectsWithContentOf } from "../../readings.ts";
import { chainLengths, simulateEach } from "./measure.ts";

/** The requests for titles that have a live rendition, their manifests among them. */
function livePart(
  { length, objects, time, object, size, session, content }: ObjectTrace,
): ObjectTrace {
  const live = new Set(content!.renditions.filter((one) => one.live).map((one) => one.title));
  const rows = new Uint32Array(length).map((_, i) => i).filter((i) =>
    live.has(content!.title[object[i]])
  );
  return {
    length: rows.length,
    objects,
    time: new Float64Array(rows).map((i) => time[i]),
    object: rows.map((i) => object[i]),
    size: new Float64Array(rows).map((i) => size[i]),
    session: session && new Int32Array(rows).map((i) => session[i]),
    content,
  };
}

/** The start of a log. */
export interface LogStart {
  source: TraceSource;
  requests: number;
}

const read = keepingLatest(async ({ source, requests }: LogStart): Promise<ObjectTrace> => {
  const whole = (await objectsWithContentOf(source)).whole(), trace = partOf(whole, 0, requests);
  // Objects are numbered by first request, so those of the start come first here too.
  const columns = Object.entries(whole.content!).filter(([, one]) => ArrayBuffer.isView(one))
    .map(([name, column]) => [name, column.subarray(0, trace.objects)]);
  return { ...trace, content: { ...whole.content, ...Object.fromEntries(columns) } };
});

/** What decides which outputs a log can feed, and the lengths of its chains. */
export const logFacts = defineJob(import.meta.url, "logFacts", async (start: LogStart) => {
  const opened = await objectsWithContentOf(start.source), [{ content }] = opened;
  if (!content?.renditions.length) {
    throw new Unavailable(
      'The trace has no video segments: "deno task inspect" shows how it is read',
    );
  }
  const trace = await read(start), { rendition, renditions } = content;
  const sessions = new Set<number>(), liveSessions = new Set<number>();
  let sessionless = 0;
  trace.object.forEach((id, i) => {
    const played = renditions[rendition[id]], session = trace.session?.[i] ?? -1;
    if (!played) return;
    if (session < 0) return void sessionless++;
    sessions.add(session);
    if (played.live) liveSessions.add(session);
  });
  return {
    cutShort: trace.length < opened.requests,
    sessions: sessions.size,
    sessionless,
    live: renditions.some((one) => one.live),
    liveSessions: liveSessions.size,
    wholeSeconds: trace.time.every(Number.isInteger),
    chains: chainLengths(trace),
  };
});

/** Some calls of `simulate` on the log, or on its live channels alone. */
export const simulateLog = defineJob(
  import.meta.url,
  "simulateLog",
  async (run: { start: LogStart; calls: SimulateOptions[]; live?: true }) => {
    const trace = await read(run.start);
    return await simulateEach(run.live ? livePart(trace) : trace, run.calls);
  },
);
