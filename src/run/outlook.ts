// What a run is working on, and how long the work that it knows of will take.
import { mean, sum } from "../stats/interval.ts";

/** So many finished jobs of a kind speak for any number of others. Fewer speak only for as many. */
export const ENOUGH_TIMES = 4;
/** A job that has taken this many times as long as any other of its kind is not like them. */
const OVERDUE = 2;

interface Entry {
  kind: string;
  study?: string;
  startedAt?: number;
}

/** A job that waits or runs. Disposing of it says that it has ended. */
export interface Pending extends Disposable {
  /** Says that a worker has taken it. */
  start(): void;
}

/** Rounds as coarsely as a guess deserves. */
function roughly(seconds: number): string {
  if (seconds <= 90) return `${10 * Math.max(1, Math.round(seconds / 10))} s`;
  if (seconds <= 90 * 60) return `${Math.round(seconds / 60)} min`;
  return `${Math.round(seconds / 3600)} h`;
}

/**
 * Follows a run's jobs. Many are asked for only when others have answered, so there is no total,
 * and the time left is that of the jobs asked for so far.
 */
export class Outlook {
  #workers: number;
  #now: () => number;
  #pending = new Set<Entry>();
  /** By kind: the seconds that each finished job took. */
  #times = new Map<string, number[]>();

  /** `now` gives the time in seconds. */
  constructor(workers: number, now: () => number = () => performance.now() / 1000) {
    this.#workers = workers;
    this.#now = now;
  }

  /** Adds a job. Those of one `kind` are expected to take about as long as each other. */
  add(kind: string, study?: string): Pending {
    const entry: Entry = { kind, study };
    this.#pending.add(entry);
    return {
      start: () => void (entry.startedAt = this.#now()),
      [Symbol.dispose]: () => {
        this.#pending.delete(entry);
        if (entry.startedAt === undefined) return;
        this.#times.getOrInsert(kind, []).push(this.#now() - entry.startedAt);
      },
    };
  }

  /** The line for a run that has finished so many jobs. */
  line(done: number): string {
    const all = [...this.#pending], running = all.filter((one) => one.startedAt !== undefined);
    // A cluster does not say which of its jobs have started.
    const studies = new Set((running.length > 0 ? running : all).flatMap((one) => one.study ?? []));
    const seconds = this.#secondsLeft();
    return (studies.size > 0 ? `${[...studies].sort().join(", ")}: ` : "") +
      `${done} ${done === 1 ? "job" : "jobs"} done` +
      (seconds === undefined ? "" : `, about ${roughly(seconds)} left of the jobs known so far`);
  }

  #secondsLeft(): number | undefined {
    let total = 0, longest = 0;
    for (const [kind, entries] of Map.groupBy(this.#pending, (one) => one.kind)) {
      const times = this.#times.get(kind) ?? [];
      if (times.length < Math.min(ENOUGH_TIMES, entries.length)) return undefined;
      // The first of a kind also loads its code and reads the trace.
      const usual = mean(times.length > 1 ? times.slice(1) : times);
      const spent = entries.map(({ startedAt }) => this.#now() - (startedAt ?? this.#now()));
      if (Math.max(...spent) > OVERDUE * Math.max(...times)) return undefined;
      total += sum(spent.map((seconds) => Math.max(0, usual - seconds)));
      longest = Math.max(longest, usual - Math.min(...spent));
    }
    return this.#pending.size > 0 ? Math.max(longest, total / this.#workers) : undefined;
  }
}
