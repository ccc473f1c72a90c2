// The log of a catalogue server, in shards of whole sessions.
import { DiscreteSampler } from "../../stats/discrete.ts";
import { sum } from "../../stats/interval.ts";
import { Random } from "../../stats/random.ts";
import type { VideoTrace } from "../../trace/video_trace.ts";
import { Catalogue } from "./catalogue.ts";
import type { Model } from "./model.ts";
import { RequestLog } from "./request_log.ts";
import { sessionPlayer } from "./session.ts";

/** Small enough for a shard's columns to stay in the processor's caches. */
export const SHARD_SESSIONS = 100;

function hourWeights({ startHour, hours, hourlyLoad }: Model): number[] {
  return Array.from({ length: hours }, (_, hour) => hourlyLoad[(startHour + hour) % 24]);
}

/** The number of sessions that arrive within the model's hours, as a share of a whole day's. */
export function shareOfDay(model: Model): number {
  return sum(hourWeights(model)) / sum(model.hourlyLoad);
}

/** Seconds from midnight, ascending: a Poisson process, given its expected number of arrivals. */
function arrivals(model: Model, random: Random): Float64Array {
  const count = Math.ceil(model.sessionsPerDrive * model.drives * shareOfDay(model));
  const hour = new DiscreteSampler(hourWeights(model));
  return new Float64Array(count)
    .map(() => (model.startHour + hour.sample(random) + random.next()) * 3600).sort();
}

/**
 * Generates the requests that a server would log, and nothing of why they were made. Shards share
 * `files` and come in order of their sessions' starts; each numbers its sessions from 0.
 */
export function* serverLog(model: Model, seed: number): Generator<VideoTrace> {
  const catalogue = new Catalogue(model, seed), log = new RequestLog();
  const play = sessionPlayer(model, catalogue, log);
  const starts = arrivals(model, new Random(seed, "netflix/arrivals"));
  for (let from = 0; from < starts.length; from += SHARD_SESSIONS) {
    const random = new Random(seed, `netflix/sessions/${from}`);
    for (const start of starts.subarray(from, from + SHARD_SESSIONS)) play(start, random);
    yield log.take(catalogue.files);
  }
}
