// Dense ids for keys of any kind, in order of first appearance.
import { Buffer } from "node:buffer";
import { UserError } from "../../core/errors.ts";
import { MAX_OBJECTS, requireMemory } from "./limits.ts";
import { KeyQueue, type Keys, NUMBER } from "./key_queue.ts";

/** The most keys that may wait for {@link IdTable.resolve}. */
export const BATCH = 512;

const MAX_LOAD = 0.7;
const PAGE_BITS = 22, PAGE_WORDS = 1 << PAGE_BITS, MAX_PAGES = 2 ** (32 - PAGE_BITS);
/** How far most probes run, which may be into the next cache line. */
const PROBED_WORDS = 11;

function mix(low: number, high: number): number {
  const h = Math.imul(low ^ Math.imul(high ^ high >>> 15, 0x85ebca6b), 0x9e3779b1);
  return Math.imul(h ^ h >>> 15, 0xc2b2ae35);
}

/** Writes the hashes of keys `from` up to `to` into `hashes`, from its start. */
function hashKeys(
  { low, high, length, words }: Keys,
  from: number,
  to: number,
  hashes: Int32Array,
): void {
  for (let i = from; i < to; i++) {
    let hash = length[i];
    for (let word = low[i], left = hash; left > 0; word++, left -= 4) {
      hash = Math.imul(hash ^ words[word], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hashes[i - from] = length[i] === NUMBER ? mix(low[i], high[i]) : Math.imul(hash, 0xc2b2ae35);
  }
}

/** All that a table holds, as data that can move to another thread. */
export interface IdTableState {
  size: number;
  slots: Int32Array;
  pages: Int32Array[];
  pageUsed: number;
}

/**
 * An open-addressing table of 64-bit numbers and byte strings, both compared exactly. A slot is
 * three words: a number's halves and id + 1, or a string's hash, its place in the pages and ~id.
 *
 * A large table misses the processor's caches on almost every look-up. So keys are queued, and a
 * first loop touches all their slots: its loads do not depend on each other and overlap.
 */
export class IdTable extends KeyQueue {
  /** The number of ids given out. */
  size = 0;
  /** Keeps the loads of the touching loops alive. */
  touched = 0;

  #slots: Int32Array = new Int32Array(3 * 1024);
  #shift = 22;
  /** Strings, each as its length in bytes and its zero-padded words. */
  #pages: Int32Array[] = [];
  #pageUsed = 0;

  #hashes = new Int32Array(BATCH);
  #single = new Uint32Array(1);

  /** An empty table, or one that goes on from another's `state`. */
  constructor(state?: IdTableState) {
    super(BATCH);
    if (!state) return;
    this.size = state.size;
    this.#slots = state.slots;
    this.#shift = Math.clz32(state.slots.length / 3 - 1);
    this.#pages = state.pages;
    this.#pageUsed = state.pageUsed;
  }

  /** What it holds, without copying. */
  get state(): IdTableState {
    return { size: this.size, slots: this.#slots, pages: this.#pages, pageUsed: this.#pageUsed };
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
    this.number(this.keys, 0, this.queued, ids, at);
    this.clear();
  }

  /** Writes the id of key i into `ids[at + i]`, for at most {@link BATCH} keys of any queue. */
  number(keys: Keys, from: number, to: number, ids: Uint32Array, at: number): void {
    while (this.size + to - from > MAX_LOAD / 3 * this.#slots.length) this.#grow();
    const hashes = this.#hashes;
    hashKeys(keys, from, to, hashes);
    if (to - from > 1) this.#touch(to - from);
    const slots = this.#slots, shift = this.#shift, end = slots.length;
    const { low: lows, high: highs, length: lengths, words } = keys;
    for (let i = from; i < to; i++) {
      const hash = hashes[i - from], low = lows[i], high = highs[i], length = lengths[i];
      for (let slot = 3 * (hash >>> shift);; slot = slot + 3 === end ? 0 : slot + 3) {
        const mark = slots[slot + 2];
        if (mark === 0) {
          const id = ids[at + i] = this.size++;
          slots[slot] = length === NUMBER ? low : hash;
          slots[slot + 1] = length === NUMBER ? high : this.#store(words, low, length);
          slots[slot + 2] = length === NUMBER ? id + 1 : ~id;
          break;
        }
        if (length === NUMBER) {
          if (slots[slot] !== low || slots[slot + 1] !== high || mark < 0) continue;
          ids[at + i] = mark - 1;
          break;
        }
        if (slots[slot] === hash && mark < 0 && this.#equals(slots[slot + 1], words, low, length)) {
          ids[at + i] = ~mark;
          break;
        }
      }
    }
  }

  #touch(count: number): void {
    const slots = this.#slots, shift = this.#shift, hashes = this.#hashes, pages = this.#pages;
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

  #equals(place: number, words: Int32Array, first: number, length: number): boolean {
    const page = this.#pages[place >>> PAGE_BITS];
    let at = place & PAGE_WORDS - 1;
    if (page[at++] !== length) return false;
    for (let word = first, end = first + (length + 3 >> 2); word < end; word++) {
      if (page[at++] !== words[word]) return false;
    }
    return true;
  }

  #store(words: Int32Array, first: number, length: number): number {
    const count = length + 3 >> 2, pages = this.#pages;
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
    const old = this.#slots, bits = this.#shift > 10 ? 2 : 1, end = old.length * 2 ** bits;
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

/** Reads a table's present keys back by id: a string with one character a byte, a number in digits. */
export function textsOf({ state: { size, slots, pages } }: IdTable): (id: number) => string {
  // A string's place is noted here, since looking for it in the slots would miss the caches.
  const placeOf = new Uint32Array(size), isNumber = new Uint8Array(size);
  const bytes = pages.map(({ buffer }) => Buffer.from(buffer));
  for (let slot = 0; slot < slots.length; slot += 3) {
    const mark = slots[slot + 2];
    if (mark < 0) placeOf[~mark] = slots[slot + 1];
    else if (mark > 0) placeOf[mark - 1] = slot, isNumber[mark - 1] = 1;
  }
  return (id) => {
    const place = placeOf[id];
    if (isNumber[id]) {
      return String(BigInt(slots[place + 1] >>> 0) << 32n | BigInt(slots[place] >>> 0));
    }
    const page = place >>> PAGE_BITS, word = place & PAGE_WORDS - 1, start = 4 * word + 4;
    return bytes[page].toString("latin1", start, start + pages[page][word]);
  };
}
