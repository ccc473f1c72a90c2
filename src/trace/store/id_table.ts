// Dense ids for keys of any kind, in order of first appearance.
import { UserError } from "../../core/errors.ts";
import { MAX_OBJECTS, requireMemory } from "../limits.ts";

/** The most keys that may wait for {@link IdTable.resolve}. */
export const BATCH = 512;

const MAX_LOAD = 0.7;
const PAGE_BITS = 22, PAGE_WORDS = 1 << PAGE_BITS, MAX_PAGES = 2 ** (32 - PAGE_BITS);
const NUMBER = -1;
/** How far most probes run, which may be into the next cache line. */
const PROBED_WORDS = 11;

function mix(low: number, high: number): number {
  const h = Math.imul(low ^ Math.imul(high ^ high >>> 15, 0x85ebca6b), 0x9e3779b1);
  return Math.imul(h ^ h >>> 15, 0xc2b2ae35);
}

/**
 * An open-addressing table of 64-bit numbers and byte strings, both compared exactly. A slot is
 * three words: a number's halves and id + 1, or a string's hash, its place in the pages and ~id.
 *
 * A large table misses the processor's caches on almost every look-up. So keys are queued, and a
 * first loop touches all their slots: its loads do not depend on each other and overlap.
 */
export class IdTable {
  /** The number of ids given out. */
  size = 0;
  /** The number of keys that wait. */
  queued = 0;
  /** Keeps the loads of the touching loops alive. */
  touched = 0;

  #slots = new Int32Array(3 * 1024);
  #shift = 22;
  /** Strings, each as its length in bytes and its zero-padded words. */
  #pages: Int32Array[] = [];
  #pageUsed = 0;

  #hash = new Int32Array(BATCH);
  /** A number's halves, or a string's first word in `#words`. */
  #low = new Int32Array(BATCH);
  #high = new Int32Array(BATCH);
  #length = new Int32Array(BATCH);
  #words = new Int32Array(1024);
  #view = new DataView(this.#words.buffer);
  #keyStart = 0;
  #keyEnd = 0;
  #single = new Uint32Array(1);

  /** Queues a 64-bit number. */
  queueNumber(low: number, high: number): void {
    const i = this.queued++;
    this.#hash[i] = mix(low, high);
    this.#low[i] = low;
    this.#high[i] = high;
    this.#length[i] = NUMBER;
  }

  /** Adds bytes to the string being built. Up to three bytes past `end` are read. */
  append(source: DataView, start: number, end: number): void {
    let to = this.#reserve(end - start);
    const view = this.#view;
    for (let at = start; at < end; at += 4, to += 4) {
      view.setInt32(to, source.getInt32(at, true), true);
    }
  }

  /** Adds one byte to the string being built. */
  appendByte(byte: number): void {
    const to = this.#reserve(1);
    this.#view.setUint8(to, byte);
  }

  /** Adds a number to the string being built. */
  appendNumber(value: number): void {
    const to = this.#reserve(8);
    this.#view.setFloat64(to, value, true);
  }

  /** Queues the string that was built. */
  queueString(): void {
    const i = this.queued++, length = this.#keyEnd - this.#keyStart, words = this.#words;
    const first = this.#keyStart >> 2, end = this.#keyEnd + 3 >> 2;
    if (length & 3) words[end - 1] &= (1 << 8 * (length & 3)) - 1;
    let hash = length;
    for (let word = first; word < end; word++) {
      hash = Math.imul(hash ^ words[word], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    this.#hash[i] = Math.imul(hash, 0xc2b2ae35);
    this.#low[i] = first;
    this.#length[i] = length;
    this.#keyStart = this.#keyEnd = end << 2;
  }

  /** The id of the string built so far plus these bytes, in a table that queues nothing. */
  idOf(source: DataView, start: number, end: number): number {
    this.append(source, start, end);
    this.queueString();
    this.resolve(this.#single, 0);
    return this.#single[0];
  }

  /** Writes the ids of the queued keys into `ids` from `at`, and empties the queue. */
  resolve(ids: Uint32Array, at: number): void {
    const count = this.queued;
    while (this.size + count > MAX_LOAD / 3 * this.#slots.length) this.#grow();
    if (count > 1) this.#touch(count);
    const slots = this.#slots, shift = this.#shift, end = slots.length;
    const hashes = this.#hash, lows = this.#low, highs = this.#high, lengths = this.#length;
    for (let i = 0; i < count; i++) {
      const hash = hashes[i], low = lows[i], high = highs[i], length = lengths[i];
      for (let slot = 3 * (hash >>> shift);; slot = slot + 3 === end ? 0 : slot + 3) {
        const mark = slots[slot + 2];
        if (mark === 0) {
          const id = ids[at + i] = this.size++;
          slots[slot] = length === NUMBER ? low : hash;
          slots[slot + 1] = length === NUMBER ? high : this.#store(low, length);
          slots[slot + 2] = length === NUMBER ? id + 1 : ~id;
          break;
        }
        if (length === NUMBER) {
          if (slots[slot] !== low || slots[slot + 1] !== high || mark < 0) continue;
          ids[at + i] = mark - 1;
          break;
        }
        if (slots[slot] === hash && mark < 0 && this.#equals(slots[slot + 1], low, length)) {
          ids[at + i] = ~mark;
          break;
        }
      }
    }
    this.queued = this.#keyStart = this.#keyEnd = 0;
  }

  #touch(count: number): void {
    const slots = this.#slots, shift = this.#shift, hashes = this.#hash, pages = this.#pages;
    let sum = 0;
    for (let i = 0, last = slots.length - 1; i < count; i++) {
      const slot = 3 * (hashes[i] >>> shift);
      sum ^= slots[slot] ^ slots[Math.min(slot + PROBED_WORDS, last)];
    }
    for (let i = 0; i < count && pages.length > 0; i++) {
      const slot = 3 * (hashes[i] >>> shift), place = slots[slot + 1];
      if (slots[slot + 2] < 0) sum ^= pages[place >>> PAGE_BITS][place & PAGE_WORDS - 1];
    }
    this.touched = sum & 1;
  }

  /** Makes room for `count` more bytes of key, and returns where they go. */
  #reserve(count: number): number {
    const start = this.#keyEnd;
    this.#keyEnd += count;
    if (this.#keyEnd + 8 >> 2 >= this.#words.length) {
      const words = new Int32Array(this.#keyEnd + 8 >> 1);
      words.set(this.#words);
      this.#words = words;
      this.#view = new DataView(words.buffer);
    }
    return start;
  }

  #equals(place: number, first: number, length: number): boolean {
    const page = this.#pages[place >>> PAGE_BITS], words = this.#words;
    let at = place & PAGE_WORDS - 1;
    if (page[at++] !== length) return false;
    for (let word = first, end = first + (length + 3 >> 2); word < end; word++) {
      if (page[at++] !== words[word]) return false;
    }
    return true;
  }

  #store(first: number, length: number): number {
    const count = length + 3 >> 2, pages = this.#pages, words = this.#words;
    if (pages.length === 0 || this.#pageUsed + count >= pages[pages.length - 1].length) {
      if (pages.length === MAX_PAGES) {
        throw new UserError("The trace's distinct URLs exceed the limit of 16 GiB");
      }
      if (pages.length % 8 === 7) requireMemory(32 * PAGE_WORDS, "the trace's distinct URLs");
      pages.push(
        new Int32Array(Math.max(count + 1, Math.min(1024 * 8 ** pages.length, PAGE_WORDS))),
      );
      this.#pageUsed = 0;
    }
    const page = pages[pages.length - 1], at = this.#pageUsed;
    page[at] = length;
    for (let word = 0; word < count; word++) page[at + 1 + word] = words[first + word];
    this.#pageUsed += count + 1;
    return pages.length - 1 << PAGE_BITS | at;
  }

  /** Slots follow a hash's high bits, so that this walks both tables in order. */
  #grow(): void {
    const old = this.#slots, bits = this.#shift > 12 ? 2 : 1, end = old.length * 2 ** bits;
    if (this.size > MAX_OBJECTS) {
      throw new UserError("The trace has more than the limit of 750 million objects");
    }
    requireMemory(4 * end, `more than ${this.size} objects`);
    // Writing first spares each page of memory a second fault, after that of being read.
    const slots = this.#slots = new Int32Array(end).fill(0), shift = this.#shift -= bits;
    for (let from = 0; from < old.length; from += 3) {
      const mark = old[from + 2];
      if (mark === 0) continue;
      let slot = 3 * ((mark < 0 ? old[from] : mix(old[from], old[from + 1])) >>> shift);
      while (slots[slot + 2] !== 0) slot = slot + 3 === end ? 0 : slot + 3;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
      slots[slot + 2] = mark;
    }
  }
}
