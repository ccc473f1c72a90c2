import type { Interval } from "./state.ts";

/** Intervals by size, smallest or largest on top, of which any one can be taken out. */
export class IntervalHeap {
  /** In heap order. */
  readonly items: Interval[] = [];
  readonly #sign: number;

  constructor(top: "smallest" | "largest") {
    this.#sign = top === "smallest" ? 1 : -1;
  }

  /** Adds an interval that is in no heap. */
  add(interval: Interval): void {
    this.#place(interval, this.items.length);
  }

  /** Takes out an interval of this heap. */
  remove(interval: Interval): void {
    const last = this.items.pop()!;
    if (last !== interval) this.#place(last, interval.slot);
    interval.slot = -1;
  }

  /** Puts an interval of this heap back in order after its size has changed. */
  reorder(interval: Interval): void {
    this.#place(interval, interval.slot);
  }

  /** The blocks of the intervals that rank strictly above `sizeMs`, counted until `enough`. */
  blocksBeyond(sizeMs: number, enough: number, slot: number = 0): number {
    if (slot >= this.items.length) return 0;
    const interval = this.items[slot];
    if (this.#sign * (interval.sizeMs - sizeMs) >= 0) return 0;
    let blocks = interval.blocks;
    if (blocks < enough) blocks += this.blocksBeyond(sizeMs, enough - blocks, 2 * slot + 1);
    if (blocks < enough) blocks += this.blocksBeyond(sizeMs, enough - blocks, 2 * slot + 2);
    return blocks;
  }

  #place(interval: Interval, slot: number): void {
    const { items } = this, sign = this.#sign, key = sign * interval.sizeMs;
    while (slot > 0 && sign * items[(slot - 1) >> 1].sizeMs > key) {
      const parent = (slot - 1) >> 1;
      (items[slot] = items[parent]).slot = slot;
      slot = parent;
    }
    for (let child = 2 * slot + 1; child < items.length; child = 2 * slot + 1) {
      if (child + 1 < items.length && sign * (items[child + 1].sizeMs - items[child].sizeMs) < 0) {
        child++;
      }
      if (sign * items[child].sizeMs >= key) break;
      (items[slot] = items[child]).slot = slot;
      slot = child;
    }
    (items[slot] = interval).slot = slot;
  }
}
