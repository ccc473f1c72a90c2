// All that the Netflix study counts in a video trace. Every field is a sum over sessions, so the
// tallies of shards of whole sessions add up to that of the whole trace.
import type { VideoTrace } from "../trace/video_trace.ts";
import { type ActivityTally, tallyActivity } from "./activity_tally.ts";
import { type ChainTally, tallyChains } from "./chain_tally.ts";
import { type ChainOptions, type Chains, chainsOfGroups } from "./chains.ts";
import type { FileFacts } from "./file_facts.ts";
import { type PhaseTally, sessionSpans, tallyPhases } from "./phase_tally.ts";
import { activePhases, inactivePhases, type PhaseOptions } from "./phases.ts";
import { bySession, bySessionFile } from "./request_order.ts";
import { type RequestTally, tallyRequests } from "./request_tally.ts";

/** The counts of a trace. */
export interface VideoTally {
  requests: RequestTally;
  chains: ChainTally;
  phases: PhaseTally;
  activity: ActivityTally;
}

/** Forms the chains of a trace and counts everything. */
export function tallyVideo(
  trace: VideoTrace,
  facts: FileFacts,
  options: Required<ChainOptions & PhaseOptions>,
): { tally: VideoTally; chains: Chains } {
  const sessions = bySession(trace), files = bySessionFile(trace, sessions);
  const chains = chainsOfGroups(trace, sessions, files, options);
  const spans = sessionSpans(trace, sessions), inactive = inactivePhases(trace, options, sessions);
  const tally = {
    requests: tallyRequests(trace, facts, files),
    chains: tallyChains(facts, chains),
    phases: tallyPhases({ ...activePhases(trace, chains, options), inactive }, spans),
    activity: tallyActivity(trace, facts, sessions, spans, chains, options),
  };
  return { tally, chains };
}

/** Many times as fast as `structuredClone`, which passes typed arrays through a serialiser. */
function copyOf<T>(part: T): T {
  if (typeof part !== "object" || part === null) return part;
  if (part instanceof Float64Array) return part.slice() as T;
  if (Array.isArray(part)) return part.map(copyOf) as T;
  return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, copyOf(value)])) as T;
}

/** Adds `part` to `total`, field by field, and returns the sum. It may reuse `total`, never `part`. */
export function addTally<T>(total: T | undefined, part: T): T {
  if (total === undefined) return copyOf(part);
  if (typeof total === "number") return total + (part as number) as T;
  if (total instanceof Float64Array) {
    for (let i = 0; i < total.length; i++) total[i] += (part as Float64Array)[i];
  } else for (const key in part) total![key] = addTally(total![key], part[key]) as never;
  return total;
}

/** The sum of one or more tallies, or of like parts of them. */
export function sumTallies<T>(parts: T[]): T {
  return parts.reduce<T | undefined>(addTally, undefined)!;
}
