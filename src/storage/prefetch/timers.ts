import { EventQueue } from "../../core/event_queue.ts";

/**
 * Wake-up times of sessions, at most one each. Most clients sleep for one segment, so their times
 * arrive in order and wait in a plain ring; only the others pay for the heap.
 */
export class Timers {
  /** The earliest pending time, or infinity. */
  nextTime = Infinity;
  readonly #heap = new EventQueue<number>();
  readonly #times: Float64Array;
  readonly #sessions: Uint32Array;
  readonly #mask: number;
  #first = 0;
  #end = 0;

  /** For the sessions 0 to `sessions` − 1. */
  constructor(sessions: number) {
    const slots = 2 ** Math.ceil(Math.log2(sessions + 1));
    this.#times = new Float64Array(slots).fill(Infinity);
    this.#sessions = new Uint32Array(slots);
    this.#mask = slots - 1;
  }

  /** Wakes a session at `time`, which may not lie before the last time popped. */
  schedule(time: number, session: number): void {
    if (this.#first === this.#end || time >= this.#times[(this.#end - 1) & this.#mask]) {
      this.#times[this.#end] = time;
      this.#sessions[this.#end] = session;
      this.#end = (this.#end + 1) & this.#mask;
    } else this.#heap.schedule(time, session);
    if (time < this.nextTime) this.nextTime = time;
  }

  /** Removes and returns the session that wakes at {@link nextTime}. */
  pop(): number {
    let session: number;
    if (this.#times[this.#first] === this.nextTime) {
      session = this.#sessions[this.#first];
      this.#times[this.#first] = Infinity;
      this.#first = (this.#first + 1) & this.#mask;
    } else session = this.#heap.pop()!;
    this.nextTime = Math.min(this.#times[this.#first], this.#heap.nextTime);
    return session;
  }
}
