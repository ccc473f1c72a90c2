import { HIT, PASSED, type Policy, type Requests, WRITTEN } from "../cache.ts";
import { FrequencySketch } from "../structures/frequency_sketch.ts";
import { Lists, NOWHERE, PREFETCH } from "../structures/lists.ts";

const WINDOW = 1, PROBATION = 2, PROTECTED = 3;
const WINDOW_SHARE = 0.01, PROTECTED_SHARE = 0.8;

/**
 * W-TinyLFU (Einziger, Friedman and Manes, 2017), by bytes: an LRU window of 1% before a segmented
 * LRU. An object that leaves the window of a full cache enters the rest only if it has been more
 * popular than the next victim. A victim that wins goes to the new end of its segment, or one
 * popular object would shut out every newcomer until the counts are halved.
 */
export class WTinyLfu implements Policy {
  #lists = new Lists();
  #sketch = new FrequencySketch();
  #cached = 0;
  #capacityBytes: number;

  constructor(capacityBytes: number) {
    this.#capacityBytes = capacityBytes;
  }

  get usedBytes(): number {
    const { bytes } = this.#lists;
    return bytes[WINDOW] + bytes[PROBATION] + bytes[PROTECTED];
  }

  serve({ length, object, objects, size, admit }: Requests, outcome: Uint8Array): void {
    const lists = this.#lists, capacityBytes = this.#capacityBytes;
    lists.reserve(objects);
    for (let i = 0; i < length; i++) {
      if (i % PREFETCH === 0) {
        lists.prefetch(object, i, length);
        this.#sketch.prefetch(object, i, length);
      }
      const id = object[i], list = lists.listOf(id);
      this.#sketch.record(id, this.#cached);
      if (list === PROBATION) {
        lists.move(id, PROTECTED);
        this.#demote();
        outcome[i] = HIT;
      } else if (list !== NOWHERE) {
        lists.renew(id, list);
        outcome[i] = HIT;
      } else if (admit[i] === 0 || size[i] > capacityBytes) {
        outcome[i] = PASSED;
      } else {
        lists.add(WINDOW, id, size[i]);
        this.#cached++;
        this.#trim();
        // An object larger than the window meets the filter at once, and may never be stored.
        outcome[i] = lists.listOf(id) === NOWHERE ? PASSED : WRITTEN;
      }
    }
  }

  resize(capacityBytes: number): void {
    this.#capacityBytes = capacityBytes;
    this.#demote();
    this.#trim();
  }

  #demote(): void {
    const lists = this.#lists, most = PROTECTED_SHARE * (1 - WINDOW_SHARE) * this.#capacityBytes;
    while (lists.bytes[PROTECTED] > most) lists.move(lists.oldest(PROTECTED), PROBATION);
  }

  #trim(): void {
    const lists = this.#lists, sketch = this.#sketch, capacityBytes = this.#capacityBytes;
    while (lists.bytes[WINDOW] > WINDOW_SHARE * capacityBytes) {
      const candidate = lists.oldest(WINDOW), victim = this.#victim();
      const contested = victim >= 0 && this.usedBytes > capacityBytes;
      if (contested && sketch.estimate(candidate) <= sketch.estimate(victim)) {
        this.#evict(candidate);
        lists.renew(victim, lists.listOf(victim));
      } else {
        this.#makeRoom();
        lists.move(candidate, PROBATION);
      }
    }
    this.#makeRoom();
  }

  #makeRoom(): void {
    while (this.usedBytes > this.#capacityBytes) {
      const victim = this.#victim();
      if (victim < 0) return;
      this.#evict(victim);
    }
  }

  #victim(): number {
    const onProbation = this.#lists.oldest(PROBATION);
    return onProbation >= 0 ? onProbation : this.#lists.oldest(PROTECTED);
  }

  #evict(id: number): void {
    this.#lists.remove(id);
    this.#cached--;
  }
}
