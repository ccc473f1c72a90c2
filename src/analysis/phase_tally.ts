// How long phases last and when in a session they occur (Summers et al. 2016, V-C to V-F).
import type { VideoTrace } from "../trace/video_trace.ts";
import { countSeconds, SECOND_BINS, secondBin } from "./bins.ts";
import type { Phase, Phases } from "./phases.ts";
import type { Groups } from "./request_order.ts";

/** Totals over the phases of one kind. Arrays are in the second bins. */
export interface PhaseTotals {
  count: number;
  ms: number;
  bytes: number;
  /** By duration, rounded up to whole seconds. */
  durations: Float64Array;
  /** By the elapsed second of the session in which they begin. */
  starts: Float64Array;
}

/** Counts of sessions and their phases. Arrays are in the second bins of elapsed time. */
export interface PhaseTally extends Record<keyof Phases, PhaseTotals> {
  sessions: number;
  sessionMs: number;
  /** Sessions whose first phase is transient. */
  transientFirst: number;
  /** The seconds of sessions that have not yet ended. */
  liveSeconds: Float64Array;
  /** Those of them that lie in an inactive phase. */
  inactiveSeconds: Float64Array;
}

/** When each session's first request began and its last one ended; NaN for an unused id. */
export interface SessionSpans {
  startMs: Float64Array;
  endMs: Float64Array;
}

/** The spans of a trace's sessions. */
export function sessionSpans(trace: VideoTrace, { order, first }: Groups): SessionSpans {
  const startMs = new Float64Array(trace.sessions).fill(NaN), endMs = startMs.slice();
  for (let session = 0; session < trace.sessions; session++) {
    if (first[session] === first[session + 1]) continue;
    let last = startMs[session] = trace.startMs[order[first[session]]];
    for (let p = first[session]; p < first[session + 1]; p++) {
      last = Math.max(last, trace.endMs[order[p]]);
    }
    endMs[session] = last;
  }
  return { startMs, endMs };
}

/** Counts the phases of sessions with these spans. */
export function tallyPhases(phases: Phases, spans: SessionSpans): PhaseTally {
  const bins = (): Float64Array => new Float64Array(SECOND_BINS);
  const second = (session: number, ms: number): number =>
    Math.floor((ms - spans.startMs[session]) / 1000);
  const total = (list: Phase[]): PhaseTotals => {
    const totals = { count: list.length, ms: 0, bytes: 0, durations: bins(), starts: bins() };
    for (const { session, startMs, endMs, bytes } of list) {
      totals.ms += endMs - startMs;
      totals.bytes += bytes;
      totals.durations[secondBin(Math.ceil((endMs - startMs) / 1000))]++;
      totals.starts[secondBin(second(session, startMs))]++;
    }
    return totals;
  };
  const firstStart = (list: Phase[]): Map<number, number> =>
    new Map(list.toReversed().map((phase) => [phase.session, phase.startMs]));
  const firstStable = firstStart(phases.stable);
  const tally: PhaseTally = {
    sessions: 0,
    sessionMs: 0,
    transientFirst: [...firstStart(phases.transient)]
      .filter(([session, startMs]) => startMs <= (firstStable.get(session) ?? Infinity)).length,
    liveSeconds: bins(),
    inactiveSeconds: bins(),
    transient: total(phases.transient),
    stable: total(phases.stable),
    inactive: total(phases.inactive),
  };
  spans.endMs.forEach((endMs, session) => {
    if (Number.isNaN(endMs)) return;
    tally.sessions++;
    tally.sessionMs += endMs - spans.startMs[session];
    countSeconds(tally.liveSeconds, 0, second(session, endMs) + 1);
  });
  for (const { session, startMs, endMs } of phases.inactive) {
    countSeconds(tally.inactiveSeconds, second(session, startMs), second(session, endMs));
  }
  return tally;
}
