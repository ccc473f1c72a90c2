import type { ObjectBlock } from "../../trace/object_trace.ts";
import { STEP_SECONDS } from "./pace.ts";

/** What stays the same in all requests for an object. */
export interface Identity {
  id: number;
  size: number;
  type: number;
  publisher: number;
}

function columns(length: number) {
  return {
    time: new Float64Array(length),
    object: new Uint32Array(length),
    size: new Float64Array(length),
    type: new Uint8Array(length),
    publisher: new Uint32Array(length),
  };
}

/** Takes one step's requests in any order and gives them back in order of time. */
export class StepBuffer {
  /** How many ids have been given out. */
  objects = 0;
  #length = 0;
  #taken = columns(1024);
  #sorted = columns(1024);
  #order = new Uint32Array(1024);
  #starts = new Uint32Array(1024);

  /** Adds a request at `part`, in [0, 1), of the step. */
  add(part: number, { id, size, type, publisher }: Identity): void {
    if (this.#length === this.#order.length) this.#grow();
    const taken = this.#taken, row = this.#length++;
    taken.time[row] = part;
    taken.object[row] = id;
    taken.size[row] = size;
    taken.type[row] = type;
    taken.publisher[row] = publisher;
  }

  /** Empties the buffer into a block, valid until the next call. Times are whole milliseconds. */
  drain(startSeconds: number): ObjectBlock {
    const length = this.#length, taken = this.#taken, order = this.#sort();
    const { time, object, size, type, publisher } = this.#sorted;
    for (let i = 0; i < length; i++) {
      const row = order[i];
      time[i] = Math.floor(1000 * (startSeconds + taken.time[row] * STEP_SECONDS)) / 1000;
      object[i] = taken.object[row];
      size[i] = taken.size[row];
      type[i] = taken.type[row];
      publisher[i] = taken.publisher[row];
    }
    this.#length = 0;
    return {
      length,
      time: time.subarray(0, length),
      object: object.subarray(0, length),
      size: size.subarray(0, length),
      type: type.subarray(0, length),
      publisher: publisher.subarray(0, length),
      objects: this.objects,
    };
  }

  /** A bucket sort, linear because times are nearly uniform within a step. */
  #sort(): Uint32Array {
    const length = this.#length, parts = this.#taken.time, order = this.#order;
    const starts = this.#starts.fill(0, 0, length);
    for (let row = 0; row < length; row++) starts[parts[row] * length | 0]++;
    for (let bucket = 1; bucket < length; bucket++) starts[bucket] += starts[bucket - 1];
    for (let row = 0; row < length; row++) order[--starts[parts[row] * length | 0]] = row;
    for (let i = 1; i < length; i++) {
      const row = order[i], part = parts[row];
      let slot = i;
      for (; slot > 0 && parts[order[slot - 1]] > part; slot--) order[slot] = order[slot - 1];
      order[slot] = row;
    }
    return order;
  }

  #grow(): void {
    const room = 2 * this.#length, old = this.#taken;
    this.#taken = columns(room);
    for (const name of Object.keys(old) as (keyof typeof old)[]) this.#taken[name].set(old[name]);
    this.#sorted = columns(room);
    this.#order = new Uint32Array(room);
    this.#starts = new Uint32Array(room);
  }
}
