import { grown } from "../../core/grown.ts";
import { HIT, PASSED, type Policy, type Requests, WRITTEN } from "../cache.ts";
import { Lists, NOWHERE, PREFETCH } from "../structures/lists.ts";
import { shareOf } from "../structures/share.ts";
import type { Settings } from "./parameters.ts";

// Objects of low inter-reference recency, and the paper's queue Q of the other cached ones.
const LIR = 1, HIR = 2;
const LEAST_HIR_PLACES = 2;

/**
 * LIRS (Jiang and Zhang, SIGMETRICS 2002), by bytes. The paper's stack holds just the objects that
 * were requested since the oldest LIR object was, so a time for each object takes its place, and
 * nothing needs pruning. As in the authors' program, an immediate repeat changes nothing, and HIR
 * objects have a whole number of places, at least two. A place is the mean size admitted so far.
 */
export class Lirs implements Policy {
  #lists = new Lists();
  /** By object: when it was last hit or admitted, or 0. */
  #last = new Float64Array(0);
  #now = 0;
  #admitted = 0;
  #admittedBytes = 0;
  #mostLirBytes = 0;
  #capacityBytes: number;
  #settings: Settings<"lirs">;

  constructor(capacityBytes: number, settings: Settings<"lirs">) {
    this.#capacityBytes = capacityBytes;
    this.#settings = settings;
  }

  get usedBytes(): number {
    return this.#lists.bytes[LIR] + this.#lists.bytes[HIR];
  }

  serve({ length, object, objects, size, admit }: Requests, outcome: Uint8Array): void {
    const lists = this.#lists, capacityBytes = this.#capacityBytes;
    const last = this.#last = grown(this.#last, objects);
    lists.reserve(objects);
    for (let i = 0; i < length; i++) {
      if (i % PREFETCH === 0) lists.prefetch(object, i, length);
      const id = object[i], list = lists.listOf(id);
      if (list === LIR) {
        lists.renew(id, LIR);
        outcome[i] = HIT;
      } else if (list !== NOWHERE) {
        const joins = last[id] !== this.#now && this.#joinsLir(id, lists.sizeOf(id));
        lists.move(id, joins ? LIR : HIR);
        this.#demote();
        outcome[i] = HIT;
      } else if (admit[i] === 0 || size[i] > capacityBytes) {
        outcome[i] = PASSED;
        continue;
      } else {
        this.#admitted++;
        this.#admittedBytes += size[i];
        this.#divide();
        const home = this.#joinsLir(id, size[i]) ? LIR : HIR;
        this.#trim(size[i]);
        lists.add(home, id, size[i]);
        this.#demote();
        outcome[i] = WRITTEN;
      }
      last[id] = ++this.#now;
    }
  }

  holds(id: number): boolean {
    return this.#lists.listOf(id) > NOWHERE;
  }

  reweigh(id: number, size: number): void {
    this.#lists.reweigh(id, size);
  }

  resize(capacityBytes: number): void {
    this.#capacityBytes = capacityBytes;
    this.#divide();
    this.#demote();
    this.#trim(0);
  }

  #divide(): void {
    const capacityBytes = this.#capacityBytes, place = this.#admittedBytes / this.#admitted || 1;
    // Without the addend, 0.29 of 100 would be 28 places.
    const places = Math.floor(shareOf(this.#settings.hir, capacityBytes / place));
    this.#mostLirBytes = Math.max(capacityBytes - Math.max(places, LEAST_HIR_PLACES) * place, 0);
  }

  /** An object does if it is in the stack, or if there is room for it, as while the cache fills. */
  #joinsLir(id: number, size: number): boolean {
    const lists = this.#lists, bottom = lists.oldest(LIR);
    return lists.bytes[LIR] + size <= this.#mostLirBytes ||
      bottom >= 0 && this.#last[id] > this.#last[bottom];
  }

  #demote(): void {
    const lists = this.#lists;
    while (lists.bytes[LIR] > this.#mostLirBytes) {
      lists.move(lists.oldest(LIR), HIR);
    }
  }

  #trim(incomingBytes: number): void {
    const lists = this.#lists;
    while (this.usedBytes + incomingBytes > this.#capacityBytes) {
      const front = lists.oldest(HIR);
      lists.remove(front >= 0 ? front : lists.oldest(LIR));
    }
  }
}
