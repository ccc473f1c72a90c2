import { Unavailable } from "../../../core/errors.ts";
import { MB } from "../../../core/units.ts";
import { defineJob } from "../../../run/job.ts";
import { findCapacity, type Search } from "../../../storage/prefetch/capacity.ts";
import { medianDueSeconds, totalBytes } from "../../../storage/prefetch/demand.ts";
import { repeatScripts, type ScriptOptions, scriptsOf } from "../../../storage/prefetch/scripts.ts";
import type { TraceSource } from "../../../trace/source.ts";
import type { VideoTrace } from "../../../trace/video_trace.ts";
import { keepingLatest, videoOf } from "../../readings.ts";
import { summariseWorkload } from "./workload_summary.ts";

/** The part of a trace that replays draw on: its first sessions, within so many requests. */
export interface TraceSample {
  source: TraceSource;
  maxRequests: number;
}

/** One search for a server's limit on a trace's sessions. */
export interface TraceSearch extends Search {
  maxRequests: number;
  script: ScriptOptions;
  /** The least that a replay sends. */
  leastBytes: number;
  /** Scales the replay's length. */
  share: number;
}

/** A replay lasts this many times as long as memory takes to fill and the load takes to settle. */
const SETTLING_TIMES = 10;

/** Repeating tiny sessions beyond this number would only repeat the same seeks. */
const MAX_REPEATED_SESSIONS = 50_000;

/** A log that is repeated this often is too short to tell rates apart by less than two steps. */
const MANY_PASSES = 10;

/** The whole sessions at the start of a trace that stay within both limits; at least one. */
function firstSessions(trace: VideoTrace, requests: number, bytes: number): VideoTrace {
  let length = 0;
  for (let i = 0, sent = 0; i < trace.length; i++) {
    sent += trace.bytes[i];
    if (length > 0 && (i >= requests || sent > bytes)) break;
    if (trace.session[i + 1] !== trace.session[i]) length = i + 1;
  }
  if (length === trace.length) return trace;
  return {
    length,
    session: trace.session.slice(0, length),
    file: trace.file.slice(0, length),
    offset: trace.offset.slice(0, length),
    bytes: trace.bytes.slice(0, length),
    startMs: trace.startMs.slice(0, length),
    endMs: trace.endMs.slice(0, length),
    openEnded: trace.openEnded.slice(0, length),
    sessions: trace.session[length - 1] + 1,
    files: trace.files,
  };
}

const readSample = keepingLatest(async (source: TraceSource, maxRequests: number) => {
  const whole = await videoOf(source);
  if (whole.length === 0) throw new Unavailable("The trace holds no request for a media file");
  return firstSessions(whole, maxRequests, Infinity);
});

/** What decides the sessions of a replay. A sweep's searches have it in common. */
function needOf({ server, script, leastBytes, share, maxRequests }: TraceSearch) {
  const { cacheBytes, drive: { outerMBps } } = server;
  return { cacheBytes, outerMBps, script, leastBytes, share, maxRequests };
}

type Need = ReturnType<typeof needOf>;

/** Cuts a long trace, or repeats a short one, to the length that a server needs. */
export function replayOf(trace: VideoTrace, need: Need) {
  const whole = scriptsOf(trace, need.script);
  const longestSeconds = need.share * SETTLING_TIMES * medianDueSeconds(whole);
  const leastBytes = need.share * Math.max(need.leastBytes, SETTLING_TIMES * need.cacheBytes);
  const wanted = Math.max(leastBytes, longestSeconds * need.outerMBps * MB);
  const passes = Math.min(
    Math.ceil(wanted / totalBytes(whole)),
    Math.floor(need.maxRequests / whole.bytes.length),
    Math.floor(MAX_REPEATED_SESSIONS / trace.sessions),
  );
  const scripts = passes > 1
    ? repeatScripts(whole, passes)
    : scriptsOf(firstSessions(trace, Infinity, wanted), need.script);
  const rates = [...new Set(scripts.extents.bytesPerSecond)].sort((a, b) => a - b);
  const sessions = scripts.firstRequest.length - 1;
  return {
    scripts,
    sessions,
    // A server that is slower than its drive's top speed has settled after fewer of them.
    length: {
      longestSeconds,
      leastSessions: Math.ceil(sessions * leastBytes / totalBytes(scripts)),
    },
    passes: Math.max(1, passes),
    /** The lowest, the median and the highest. */
    bytesPerSecond: [rates[0], rates[rates.length >> 1], rates[rates.length - 1]],
  };
}

const readReplay = keepingLatest(async (source: TraceSource, need: Need) =>
  replayOf(await readSample(source, need.maxRequests), need)
);

export const traceCapacity = defineJob(
  import.meta.url,
  "traceCapacity",
  async (search: TraceSearch & TraceSample) => {
    const { scripts, length, ...replayed } = await readReplay(search.source, needOf(search));
    const tolerance = search.tolerance * (replayed.passes >= MANY_PASSES ? 2 : 1);
    // A controller needs the whole replay for its steps.
    const cut = search.server.controller ? {} : length;
    return { run: findCapacity(scripts, { ...search, ...cut, tolerance }), ...replayed };
  },
);

export const traceSummary = defineJob(
  import.meta.url,
  "traceSummary",
  async ({ source, maxRequests }: TraceSample) =>
    summariseWorkload(await readSample(source, maxRequests)),
);
