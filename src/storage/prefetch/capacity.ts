import { Unavailable } from "../../core/errors.ts";
import { MB } from "../../core/units.ts";
import { mean } from "../../stats/interval.ts";
import { type Guess, highestRate } from "../highest_rate.ts";
import { type Demand, medianDueSeconds, type Scripts, totalBytes } from "./demand.ts";
import { meanLevel, type Ramp, rampUp } from "./ramp.ts";
import type { Run, ServerConfig } from "./run.ts";
import { runServer } from "./server.ts";

/** A server, and how to search for its limit. */
export interface Search {
  /** The server. */
  server: ServerConfig;
  /** How the load of each run builds up. */
  ramp: Ramp;
  /**
   * A run that would last longer leaves out its last sessions. Otherwise a slow server would have
   * more time to meet a peak of load than a fast one.
   */
  longestSeconds?: number;
  /** No run is cut to fewer sessions than this, nor than 100. */
  leastSessions?: number;
  /** The share by which the rate found may lie below one that fails. */
  tolerance: number;
  /** Decides arrivals, the files' places and the platter's position. */
  seed: number;
  /** The sessions a second that a like search has found, if there was one. */
  near?: number;
}

/** The sessions a second between which a limit is looked for. */
const ANY_RATE = { lowest: 1e-4, highest: 1e6 };

/** The drive's rate at this size, or half-way down to what memory could hold prefetches for. */
function guessRate(scripts: Scripts, { drive, sizeBytes, cacheBytes }: ServerConfig): Guess {
  const transferSeconds = sizeBytes / mean([drive.outerMBps, drive.innerMBps]) / MB;
  const disk = sizeBytes / (drive.averageSeekMs / 1000 + 30 / drive.rpm + transferSeconds);
  const memory = cacheBytes / sizeBytes * mean(scripts.extents.bytesPerSecond);
  const sessionBytes = totalBytes(scripts) / (scripts.firstRequest.length - 1);
  return { rate: Math.sqrt(disk * Math.min(disk, memory)) / sessionBytes, error: 0.13 };
}

/** The run at a server's maximum failure-free rate (section 6.2). */
export function findCapacity(scripts: Scripts, search: Search): Run {
  const { server, ramp, longestSeconds = Infinity, tolerance, seed, near } = search;
  const sessions = scripts.firstRequest.length - 1;
  const least = Math.max(100, search.leastSessions ?? 0);
  let whole: Demand | undefined, found: Run | undefined;
  const passes = (rate: number): boolean => {
    const fitting = Math.max(least, Math.ceil(rate * meanLevel(ramp) * longestSeconds));
    const demand = fitting < sessions
      ? rampUp(scripts, ramp, seed, fitting)
      : whole ??= rampUp(scripts, ramp, seed);
    const run = runServer(demand, server, rate, seed);
    found = run ?? found;
    return run !== undefined;
  };
  const guess = near ? { rate: near * (1 + tolerance / 2), error: 0 } : guessRate(scripts, server);
  const rate = highestRate({ ...ANY_RATE, step: tolerance }, passes, guess);
  if (!found) {
    throw new Unavailable(
      `A request takes over ${server.timeoutSeconds} s even on an idle server: ` +
        "set a longer timeoutSeconds, a faster drive or smaller prefetch sizes",
    );
  }
  // If all sessions start before the first ones are well under way, the limit is that of one burst.
  if (
    rate * (1 + tolerance) > ANY_RATE.highest || found.fullLoad.diskBytes === 0 ||
    sessions / rate < 3 * medianDueSeconds(scripts)
  ) {
    throw new Unavailable(
      `${sessions} sessions are too few to keep this server at its limit: raise sessionShare ` +
        "(on a trace also traceRequests), or describe less memory",
    );
  }
  return found;
}
