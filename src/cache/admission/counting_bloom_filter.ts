import { mix } from "../structures/mix.ts";

/** Requests whose counters are fetched from memory together. */
const GROUP = 32;
const FULL_IDS = 1 << 16, NO_ID = -1;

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
  /** Some ids whose counters are all at the ceiling, where they stay: those need no visit. */
  #full = new Int32Array(FULL_IDS).fill(NO_ID);
  /** The requests of a group that need a visit, and the counters of each. */
  #pending = new Int32Array(GROUP + 1);
  #cells: Int32Array;

  /** Takes m below 2³¹, k, and a width of 1 to 16 bits. */
  constructor(counters: number, hashes: number, counterBits: number) {
    this.#counters = counters;
    this.#hashes = hashes;
    this.#ceiling = (1 << counterBits) - 1;
    this.#cellShift = Math.ceil(Math.log2(counterBits));
    this.#words = new Int32Array(Math.ceil(counters / (32 >> this.#cellShift)));
    this.#recent = new Int32Array(Math.floor((this.#words.length + FULL_IDS) / (32 * hashes)));
    this.#cells = new Int32Array(GROUP * hashes);
  }

  /** Counts requests `from` up to `to`, and notes the filter's count of each before it. */
  count(object: Uint32Array, from: number, to: number, earlier: Uint16Array): void {
    if (this.#added + to - from <= this.#recent.length) {
      this.#recent.set(object.subarray(from, to), this.#added);
    }
    this.#added += to - from;
    earlier.fill(this.#ceiling, from, to);
    for (; from < to; from += GROUP) {
      this.#visit(object, this.#gather(object, from, Math.min(from + GROUP, to)), earlier);
    }
  }

  /** Sets every counter to 0. */
  reset(): void {
    if (this.#added > this.#recent.length) {
      this.#words.fill(0);
      this.#full.fill(NO_ID);
    } else {
      const cells = this.#cells.subarray(0, this.#hashes);
      for (const id of this.#recent.subarray(0, this.#added)) {
        this.#locate(id, 0);
        for (const cell of cells) this.#words[cell >> (5 - this.#cellShift)] = 0;
        this.#full[id & (FULL_IDS - 1)] = NO_ID;
      }
    }
    this.#added = 0;
  }

  /** Finds and prefetches the counters of the requests that need a visit, and says how many do. */
  #gather(object: Uint32Array, from: number, to: number): number {
    const words = this.#words, cells = this.#cells, pending = this.#pending, full = this.#full;
    const hashes = this.#hashes, wordShift = 5 - this.#cellShift;
    let count = 0, seen = 0;
    for (let i = from; i < to; i++) {
      pending[count] = i;
      count += +(full[object[i] & (FULL_IDS - 1)] !== object[i]);
    }
    for (let p = 0; p < count; p++) this.#locate(object[pending[p]], p * hashes);
    for (let c = 0; c < count * hashes; c++) seen |= words[cells[c] >> wordShift];
    pending[GROUP] = seen; // As in `Lists.prefetch`.
    return count;
  }

  #visit(object: Uint32Array, count: number, earlier: Uint16Array): void {
    const words = this.#words, cells = this.#cells, hashes = this.#hashes, ceiling = this.#ceiling;
    const cellShift = this.#cellShift, wordShift = 5 - cellShift;
    for (let p = 0, first = 0; p < count; p++, first += hashes) {
      // All are read before any is raised, since two hashes may pick the same counter.
      let least = ceiling;
      for (let c = first; c < first + hashes; c++) {
        const gap = ((words[cells[c] >> wordShift] >> (cells[c] << cellShift)) & ceiling) - least;
        least += gap & (gap >> 31);
      }
      const i = this.#pending[p];
      earlier[i] = least;
      if (least === ceiling) this.#full[object[i] & (FULL_IDS - 1)] = object[i];
      for (let c = first; c < first + hashes; c++) {
        const at = cells[c] >> wordShift, shift = cells[c] << cellShift; // Shifts count modulo 32.
        const room = (((words[at] >> shift) & ceiling) - ceiling) >>> 31;
        words[at] = (words[at] + (room << shift)) | 0;
      }
    }
  }

  #locate(id: number, first: number): void {
    const cells = this.#cells, counters = this.#counters, end = first + this.#hashes;
    let cell = (mix(id ^ 0x3c6ef372) >>> 1) % counters;
    const stride = 1 + (mix(~id) >>> 1) % Math.max(counters - 1, 1);
    for (let c = first; c < end; c++) {
      cells[c] = cell;
      cell -= stride;
      cell += counters & (cell >> 31);
    }
  }
}
