import { sum } from "../../stats/interval.ts";
import { Random } from "../../stats/random.ts";
import type { Demand, Scripts } from "./demand.ts";

/** How the load builds up (section 4.3). */
export interface Ramp {
  /** Shares of the full load, held for equal times. */
  levels: number[];
  /** The share of the run's time that they take together, below 1. Full load follows. */
  timeShare: number;
}

/** Starts the sessions, in their order, as a Poisson process on a ramp, and scatters the files. */
export function rampUp(scripts: Scripts, { levels, timeShare }: Ramp, seed: number): Demand {
  const arrivals = new Random(seed, "prefetch/arrivals"),
    places = new Random(seed, "prefetch/places");
  const sessions = scripts.firstRequest.length - 1;
  // Arrivals at rate 1 first. Each level then stretches its part of that clock.
  let clock = 0;
  const steady = new Float64Array(sessions).map(() => clock += arrivals.exponential(1));
  const levelShare = timeShare / levels.length;
  const levelSeconds = levelShare * clock / (levelShare * sum(levels) + 1 - timeShare);
  const arrival = steady.map((left) => {
    let level = 0;
    for (; level < levels.length && left > levels[level] * levelSeconds; level++) {
      left -= levels[level] * levelSeconds;
    }
    return level * levelSeconds + left / (levels[level] ?? 1);
  });
  const place = scripts.extents.bytes.map(() => places.next());
  return { ...scripts, arrival, fullLoadFrom: levels.length * levelSeconds, place };
}
