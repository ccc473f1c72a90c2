// Names as text with one character a byte, which is quick to make and loses nothing.
import { Buffer } from "node:buffer";
import { grown } from "../../core/grown.ts";
import { withoutAddresses } from "../formats/fields/names.ts";
import { withoutSecrets } from "../formats/fields/secrets.ts";
import { BATCH, IdTable } from "../input/id_table.ts";

/** What stands in a name for a token. No log line holds this byte in a URL. */
export const TOKEN = "\x01";

/** What parts two numbers that touch in a name. */
export const SEAM = "\x02";

/** A name as people read it. */
export function readable(name: string): string {
  const text = /[\x80-\xff]/.test(name) ? Buffer.from(name, "latin1").toString() : name;
  return text.replaceAll(TOKEN, "(hidden)").replace(SEAM, "");
}

/** A readable name as a message may quote it. */
export function shown(name: string): string {
  return withoutAddresses([name], withoutSecrets)[0];
}

/** So many texts are kept. Later ones are made again when they are needed. */
const KEPT = 1 << 14;

/** Dense ids for the texts of numbered things, at about 16 bytes each however long they are. */
export class Texts {
  size = 0;
  /** By id: the first thing that had the text, and its hash. */
  #firsts = new Uint32Array(0);
  #hashes = new Int32Array(0);
  /** One more than an id, at the place of its hash or after it. */
  #slots = new Uint32Array(16);
  #kept: string[] = [];

  constructor(readonly source: (thing: number) => string) {}

  /** The id of a thing's text, which the caller may have made already. */
  idOf(thing: number, text: string = this.source(thing)): number {
    let hash = 0;
    for (let at = 0; at < text.length; at++) {
      hash = Math.imul(hash, 0x01000193) ^ text.charCodeAt(at);
    }
    const slot = this.#slotOf(hash, text), id = this.size;
    if (this.#slots[slot] > 0) return this.#slots[slot] - 1;
    (this.#firsts = grown(this.#firsts, ++this.size))[id] = thing;
    (this.#hashes = grown(this.#hashes, this.size))[id] = hash;
    if (id < KEPT) this.#kept.push(text);
    this.#slots[slot] = id + 1;
    if (2 * this.size > this.#slots.length) {
      this.#slots = new Uint32Array(2 * this.#slots.length);
      for (let old = 0; old <= id; old++) this.#slots[this.#slotOf(this.#hashes[old])] = old + 1;
    }
    return id;
  }

  /** The first thing that had a text. */
  firstOf(id: number): number {
    return this.#firsts[id];
  }

  readonly textOf = (id: number): string => this.#kept[id] ?? this.source(this.#firsts[id]);

  /** The slot that holds a text, or else the first that is free. */
  #slotOf(hash: number, text?: string): number {
    const slots = this.#slots, last = slots.length - 1;
    for (let slot = Math.imul(hash, 0x9e3779b1) >>> Math.clz32(last);; slot = slot + 1 & last) {
      const id = slots[slot] - 1;
      if (id < 0 || this.#hashes[id] === hash && this.textOf(id) === text) return slot;
    }
  }
}

/** Dense ids that rows share if they agree in all of some columns. */
export function combined(first: Uint32Array, ...others: Uint32Array[]): Uint32Array {
  return others.reduce((left, right) => {
    const table = new IdTable(), ids = new Uint32Array(left.length);
    for (let from = 0; from < ids.length; from += BATCH) {
      const to = Math.min(from + BATCH, ids.length);
      for (let i = from; i < to; i++) table.queueNumber(left[i], right[i]);
      table.resolve(ids, from);
    }
    return ids;
  }, first);
}

/** For each of some dense ids, the index of the first that is equal. */
export function firstsOf(ids: Uint32Array): Uint32Array {
  const firsts = new Uint32Array(ids.length);
  return ids.map((id, object) => (firsts[id] ||= object + 1) - 1);
}

/** By object, the first whose key agrees with its own in all of some columns, which are by key. */
export function twinsBy(keyOf: Uint32Array, ...columns: Uint32Array[]): Uint32Array {
  const [first, ...more] = columns.map((column) => keyOf.map((key) => column[key]));
  return firstsOf(combined(first, ...more));
}
