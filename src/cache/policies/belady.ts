import { HIT, PASSED, type Policy, type Requests, WRITTEN } from "../cache.ts";
import { Heap } from "../structures/heap.ts";

/**
 * Belady's rule (1966): evicts the object whose next request is the furthest away. No policy that
 * admits every miss does better on objects of one size; on mixed sizes it is a yardstick, no bound.
 */
export class Belady implements Policy {
  #heap = new Heap();
  #capacityBytes: number;

  constructor(capacityBytes: number) {
    this.#capacityBytes = capacityBytes;
  }

  get usedBytes(): number {
    return this.#heap.bytes;
  }

  serve({ length, object, objects, size, admit, nextUse }: Requests, outcome: Uint8Array): void {
    if (!nextUse) throw new Error("Belady needs the replay's `nextUse` option");
    const heap = this.#heap, capacityBytes = this.#capacityBytes;
    heap.reserve(objects);
    for (let i = 0; i < length; i++) {
      const id = object[i];
      if (heap.has(id)) {
        heap.setKey(id, -nextUse[i]);
        outcome[i] = HIT;
      } else if (admit[i] === 0 || size[i] > capacityBytes) {
        outcome[i] = PASSED;
      } else {
        this.#trim(size[i]);
        heap.add(id, size[i], -nextUse[i]);
        outcome[i] = WRITTEN;
      }
    }
  }

  resize(capacityBytes: number): void {
    this.#capacityBytes = capacityBytes;
    this.#trim(0);
  }

  #trim(incomingBytes: number): void {
    while (this.#heap.bytes + incomingBytes > this.#capacityBytes) this.#heap.removeLowest();
  }
}
