import { mix } from "../structures/mix.ts";

/**
 * A counting Bloom filter (Fan et al., 2000) of m packed counters and k hash functions, made from
 * two by double hashing. Counters stop at their ceiling, so a count is never too low.
 */
export class CountingBloomFilter {
  #words: Int32Array;
  #counters: number;
  #hashes: number;
  #ceiling: number;
  /** A counter's cell has 2 to this power bits, so that none straddles two words. */
  #cellShift: number;
  /** The ids added since the last reset, for as long as clearing them one by one is the quicker. */
  #recent: Int32Array;
  #added = 0;
  #cells: Int32Array;

  /** Takes m below 2³¹, k, and a width of 1 to 16 bits. */
  constructor(counters: number, hashes: number, counterBits: number) {
    this.#counters = counters;
    this.#hashes = hashes;
    this.#ceiling = (1 << counterBits) - 1;
    this.#cellShift = Math.ceil(Math.log2(counterBits));
    this.#words = new Int32Array(Math.ceil(counters / (32 >> this.#cellShift)));
    this.#recent = new Int32Array(Math.floor(this.#words.length / (32 * hashes)));
    this.#cells = new Int32Array(hashes);
  }

  /** Counts requests `from` up to `to`, and notes the filter's count of each before it. */
  count(object: Uint32Array, from: number, to: number, earlier: Uint16Array): void {
    const words = this.#words, cells = this.#cells, hashes = this.#hashes, ceiling = this.#ceiling;
    const cellShift = this.#cellShift, wordShift = 5 - cellShift;
    if (this.#added + to - from <= this.#recent.length) {
      this.#recent.set(object.subarray(from, to), this.#added);
    }
    this.#added += to - from;
    for (let i = from; i < to; i++) {
      this.#locate(object[i]);
      // All are read before any is raised, since two hashes may pick the same counter.
      let least = ceiling;
      for (let h = 0; h < hashes; h++) {
        const gap = ((words[cells[h] >> wordShift] >>> (cells[h] << cellShift)) & ceiling) - least;
        least += gap & (gap >> 31);
      }
      earlier[i] = least;
      if (least === ceiling) continue;
      for (let h = 0; h < hashes; h++) {
        const at = cells[h] >> wordShift, shift = cells[h] << cellShift; // Shifts count modulo 32.
        if (((words[at] >>> shift) & ceiling) < ceiling) words[at] += 1 << shift;
      }
    }
  }

  /** Sets every counter to 0. */
  reset(): void {
    if (this.#added > this.#recent.length) this.#words.fill(0);
    else {
      for (const id of this.#recent.subarray(0, this.#added)) {
        this.#locate(id);
        for (const cell of this.#cells) this.#words[cell >> (5 - this.#cellShift)] = 0;
      }
    }
    this.#added = 0;
  }

  #locate(id: number): void {
    const cells = this.#cells, counters = this.#counters;
    let cell = (mix(id ^ 0x3c6ef372) >>> 1) % counters;
    const stride = 1 + (mix(~id) >>> 1) % Math.max(counters - 1, 1);
    for (let h = 0; h < cells.length; h++) {
      cells[h] = cell;
      cell -= stride;
      cell += counters & (cell >> 31);
    }
  }
}
