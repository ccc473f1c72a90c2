import { HIT, PASSED, type Policy, type Requests, WRITTEN } from "../cache.ts";
import { Lists, PREFETCH } from "../structures/lists.ts";

const CACHED = 1;

/** Evicts the object whose last request is the oldest. */
export class Lru implements Policy {
  #lists = new Lists();
  #capacityBytes: number;

  constructor(capacityBytes: number) {
    this.#capacityBytes = capacityBytes;
  }

  get usedBytes(): number {
    return this.#lists.bytes[CACHED];
  }

  serve({ length, object, objects, size, admit }: Requests, outcome: Uint8Array): void {
    const lists = this.#lists, capacityBytes = this.#capacityBytes;
    lists.reserve(objects);
    for (let i = 0; i < length; i++) {
      if (i % PREFETCH === 0) lists.prefetch(object, i, length);
      const id = object[i];
      if (lists.listOf(id) === CACHED) {
        lists.renew(id, CACHED);
        outcome[i] = HIT;
      } else if (admit[i] === 0 || size[i] > capacityBytes) {
        outcome[i] = PASSED;
      } else {
        lists.add(CACHED, id, size[i]);
        this.#trim();
        outcome[i] = WRITTEN;
      }
    }
  }

  resize(capacityBytes: number): void {
    this.#capacityBytes = capacityBytes;
    this.#trim();
  }

  #trim(): void {
    const lists = this.#lists;
    while (lists.bytes[CACHED] > this.#capacityBytes) lists.remove(lists.oldest(CACHED));
  }
}
