import type { Join } from "./join.ts";
import type { Machine } from "./machine.ts";
import type { Ring } from "./ring.ts";
import type { Tier } from "./tier.ts";

/** The erase blocks that may wait in RAM for their write before admission pauses. */
const BUFFERED_BLOCKS = 4;

/**
 * Recommendations 1 to 3 without the fourth: every segment that misses is gathered in RAM and
 * written in the background, an aligned erase block at a time, to a FIFO ring.
 */
export class SegmentLog implements Tier {
  readonly #blockBytes: number;
  readonly #commandBytes: number;
  readonly #ring: Ring;

  /** The ring must be a whole number of erase blocks long. */
  constructor(ring: Ring, blockBytes: number, commandBytes: number) {
    this.#ring = ring;
    this.#blockBytes = blockBytes;
    this.#commandBytes = commandBytes;
  }

  get warm(): boolean {
    return this.#ring.written >= this.#ring.capacityBytes;
  }

  read(segment: number, address: number, bytes: number, join: Join): void {
    this.#ring.read(segment, address, bytes, join);
  }

  end(segment: number): void {
    const ring = this.#ring;
    if (ring.head - ring.written >= BUFFERED_BLOCKS * this.#blockBytes) return;
    ring.add(segment);
    ring.flush(ring.head - ring.head % this.#blockBytes, this.#commandBytes);
  }

  cloneOn(machine: Machine): SegmentLog {
    return new SegmentLog(this.#ring.cloneOn(machine), this.#blockBytes, this.#commandBytes);
  }
}
