/**
 * The pending events of a discrete-event simulation, earliest first. Events at the same time come
 * out in the order they went in, so a run never depends on the heap's layout.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * const queue = new EventQueue<string>();
 * queue.schedule(2, "close");
 * queue.schedule(1, "open");
 * assert.deepEqual([queue.pop(), queue.now], ["open", 1]);
 * ```
 */
export class EventQueue<Event> {
  #times: number[] = [];
  #orders: number[] = [];
  #events: Event[] = [];
  #scheduled = 0;
  #now = 0;

  /** The time of the event popped last. */
  get now(): number {
    return this.#now;
  }

  /** How many events are pending. */
  get size(): number {
    return this.#times.length;
  }

  /** The time of the earliest pending event, or infinity. */
  get nextTime(): number {
    return this.#times.length > 0 ? this.#times[0] : Infinity;
  }

  /** Adds an event at `time`, which may not lie in the past. */
  schedule(time: number, event: Event): void {
    if (!(time >= this.#now)) {
      throw new RangeError(`Expected an event at or after ${this.#now}, found ${time}`);
    }
    let slot = this.#times.length;
    while (slot > 0) {
      const parent = (slot - 1) >> 1;
      if (this.#times[parent] <= time) break;
      this.#put(slot, this.#times[parent], this.#orders[parent], this.#events[parent]);
      slot = parent;
    }
    this.#put(slot, time, this.#scheduled++, event);
  }

  /** Removes the earliest event and moves {@link now} to its time. */
  pop(): Event | undefined {
    const times = this.#times, orders = this.#orders;
    if (times.length === 0) return undefined;
    const first = this.#events[0];
    this.#now = times[0];
    const time = times.pop()!, order = orders.pop()!, event = this.#events.pop()!;
    const size = times.length;
    if (size === 0) return first;
    let slot = 0;
    for (let child = 1; child < size; child = 2 * slot + 1) {
      if (child + 1 < size && this.#before(child + 1, times[child], orders[child])) child++;
      if (!this.#before(child, time, order)) break;
      this.#put(slot, times[child], orders[child], this.#events[child]);
      slot = child;
    }
    this.#put(slot, time, order, event);
    return first;
  }

  #before(slot: number, time: number, order: number): boolean {
    return this.#times[slot] < time || (this.#times[slot] === time && this.#orders[slot] < order);
  }

  #put(slot: number, time: number, order: number, event: Event): void {
    this.#times[slot] = time;
    this.#orders[slot] = order;
    this.#events[slot] = event;
  }
}
