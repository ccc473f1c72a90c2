// Who gets cache space: the ranking and displacement of Dan and Sitaram's section 3.1.
import { IntervalHeap } from "./interval_heap.ts";
import type { Interval } from "./state.ts";

/** What came of asking for space. */
export type Allocation = "free" | "displaced" | "noSpace" | "noChannels";

/** How many streams may need a disk channel if the interval goes. */
function dependants({ follower, object }: Interval): number {
  if (follower) return 1;
  let streams = 0;
  for (let stream = object.rear; stream; stream = stream.ahead) streams++;
  return streams;
}

/** All intervals, cached or waiting, and the free pool. */
export class IntervalList {
  /** The disk channels that displacement may still use up during the present event. */
  spareChannels = 0;
  #freeBlocks: number;
  #cached = new IntervalHeap("largest");
  #waiting = new IntervalHeap("smallest");
  #onDisplaced: (victim: Interval) => void;

  /** `onDisplaced` hears of each interval that has lost its space and is now waiting. */
  constructor(capacityBlocks: number, onDisplaced: (victim: Interval) => void) {
    this.#freeBlocks = capacityBlocks;
    this.#onDisplaced = onDisplaced;
  }

  /** The intervals that have space, in no order. */
  get cached(): readonly Interval[] {
    return this.#cached.items;
  }

  /** The intervals that have none, with the smallest first. */
  get waiting(): readonly Interval[] {
    return this.#waiting.items;
  }

  /** Lists a new interval as waiting. */
  add(interval: Interval): void {
    this.#waiting.add(interval);
  }

  /** Deletes an interval, if it is listed, and frees its space. */
  remove(interval: Interval): void {
    if (interval.cached) {
      this.#cached.remove(interval);
      this.#freeBlocks += interval.blocks;
      interval.cached = false;
    } else if (interval.slot >= 0) this.#waiting.remove(interval);
  }

  /** Gives a cached interval a new size, and a requirement no larger than before. */
  resize(interval: Interval, sizeMs: number, blocks: number): void {
    this.#freeBlocks += interval.blocks - blocks;
    interval.sizeMs = sizeMs;
    interval.blocks = blocks;
    this.#cached.reorder(interval);
  }

  /** Caches a waiting interval out of the free pool and, if need be, the largest larger intervals. */
  allocate(interval: Interval): Allocation {
    const lacking = interval.blocks - this.#freeBlocks;
    if (lacking <= 0) {
      this.#grant(interval);
      return "free";
    }
    if (this.#cached.blocksBeyond(interval.sizeMs, lacking) < lacking) return "noSpace";
    const victims: Interval[] = [];
    let channels = 0;
    while (this.#freeBlocks < interval.blocks) {
      const victim = this.#cached.items[0];
      this.remove(victim);
      this.add(victim);
      victims.push(victim);
      channels += dependants(victim);
    }
    // A stream that was promised continuous delivery is not moved to disks that cannot carry it.
    if (channels > this.spareChannels) {
      for (const victim of victims) this.#grant(victim);
      return "noChannels";
    }
    this.spareChannels -= channels;
    this.#grant(interval);
    for (const victim of victims) this.#onDisplaced(victim);
    return "displaced";
  }

  #grant(interval: Interval): void {
    this.#waiting.remove(interval);
    this.#cached.add(interval);
    this.#freeBlocks -= interval.blocks;
    interval.cached = true;
  }
}
