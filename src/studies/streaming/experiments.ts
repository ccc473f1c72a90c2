// Starts the study's jobs on each kind of viewing, or on the user's log. Equal calls share them.
import { policyNamed } from "../../cache/policies/registry.ts";
import type { SimulateOptions } from "../../cache/simulation/options.ts";
import { Unavailable } from "../../core/errors.ts";
import { counted } from "../../trace/formats/tally.ts";
import {
  type Audience,
  audienceOf,
  audiencesOf,
  type Params,
} from "../../workload/streaming/model.ts";
import { overSeeds } from "../repeat.ts";
import type { Outcome } from "./jobs/measure.ts";
import { simulateGenerated } from "./jobs/synthetic.ts";
import { logFacts, type LogStart, simulateLog } from "./jobs/trace.ts";
import { KIND_NAMES, type StreamingContext } from "./parameters.ts";

/** The outcomes on one trace, by call of `simulate` and then by cache. */
export type Trial = Outcome[][];

/** One workload's trials: one for each seed, or one on the user's log, which has no title. */
export interface Trials {
  title?: string;
  trials: Trial[];
}

function warmedUp({ warmUpPercent }: Params, calls: SimulateOptions[]): SimulateOptions[] {
  return calls.map((call) => ({ ...call, warmup: `${warmUpPercent}%` }));
}

function onAudience(
  context: StreamingContext,
  audience: Audience,
  given: SimulateOptions[],
): Promise<Trial[]> {
  const { params, run } = context, calls = warmedUp(params, given);
  return overSeeds(
    context,
    params.replications,
    (seed) => run(simulateGenerated, { audience, seed, calls }),
  );
}

function startOf({ trace, params }: StreamingContext): LogStart {
  return { source: trace!, requests: params.traceRequests };
}

/** What is known of the part of the user's log that is simulated. */
export function factsOf(context: StreamingContext) {
  return context.run(logFacts, startOf(context));
}

function requireSessions(found: number, least: number, what = "session"): void {
  if (found >= least) return;
  throw new Unavailable(
    `The trace has too few sessions: ${counted(found, what)}, where this needs ${least}. ` +
      "--set leastSessions=0 answers all the same",
  );
}

/** Some calls of `simulate` on each kind, or on a log that has sessions enough for `edges` caches. */
export async function onEachKind(
  context: StreamingContext,
  calls: SimulateOptions[],
  edges = 1,
): Promise<Trials[]> {
  const { params, trace: source, run } = context;
  if (source) {
    requireSessions((await factsOf(context)).sessions, edges * params.leastSessions);
    return [{
      trials: [await run(simulateLog, { start: startOf(context), calls: warmedUp(params, calls) })],
    }];
  }
  return await Promise.all(
    audiencesOf(params).map(async (audience) => ({
      title: KIND_NAMES[audience.kind],
      trials: await onAudience(context, audience, calls),
    })),
  );
}

/** One live channel that nobody rewinds. */
export function eventOf(params: Params, liveSessionsPerHour: number): Audience {
  const event = { hours: params.eventMinutes / 60, liveTitles: 1, liveRewindShare: 0 };
  return audienceOf({ ...params, ...event, liveSessionsPerHour }, "live");
}

/** Some calls of `simulate` on a live channel with each audience, or on a log's live channels. */
export async function onLiveChannel(
  context: StreamingContext,
  calls: SimulateOptions[],
): Promise<Trials[]> {
  const { params, trace: source, run } = context;
  if (!source) {
    return await Promise.all(params.eventSessionsPerHour.map(async (sessions) => ({
      title: `${sessions} arrivals an hour`,
      trials: await onAudience(context, eventOf(params, sessions), calls),
    })));
  }
  const { live, liveSessions, wholeSeconds } = await factsOf(context);
  if (!live) throw new Unavailable("The trace has no live channel");
  requireSessions(liveSessions, params.leastSessions, "live session");
  if (wholeSeconds) {
    throw new Unavailable(
      "The trace has its times in whole seconds, which cannot show which fetches overlap",
    );
  }
  return [{
    trials: [
      await run(simulateLog, {
        start: startOf(context),
        calls: warmedUp(params, calls),
        live: true,
      }),
    ],
  }];
}

/** LRU, the other ordinary policies, `viewers` and Belady, as their results name them. */
export function entrantsOf({ ordinaryPolicies }: Params): string[] {
  return [
    ...new Set([
      "lru",
      ...ordinaryPolicies.map((name) => policyNamed(name).name),
      "viewers",
      "belady",
    ]),
  ];
}

/** Those policies at some sizes, with one call for each. */
export function race(context: StreamingContext, percents: number[]): Promise<Trials[]> {
  const policies = entrantsOf(context.params);
  return onEachKind(context, percents.map((percent) => ({ policies, sizes: [`${percent}%`] })));
}
