// What is known of a few thousand keys, from which the rules for all are learnt.
import { wasHeld } from "../../object_trace.ts";
import type { Columns } from "../../store/columns.ts";
import { isManifestName } from "../names.ts";
import type { LoggedKey, LoggedKeys } from "./logged_keys.ts";

/** The share of requests or bytes that a doubt must touch to be worth a warning. */
export const NOTABLE_SHARE = 0.05;
/**
 * Keys are taken in blocks spread evenly over the log. So many give 30 million pairs, among which
 * even a day of a large catalogue has names for the same content.
 */
const CAPACITY = 1 << 13, BLOCK_BITS = 5, BLOCK = 1 << BLOCK_BITS;
const POLL_SECONDS = 15;
/** So many files do not have one size by chance. */
export const CROWD = 8;

/** A key of the sample. */
export interface Sampled extends LoggedKey {
  key: number;
  /** The most bytes sent. */
  bytes: number;
  /** The time of its first request, and whether the cache then had it. */
  seconds: number;
  hit: boolean;
  /** Whether it is a manifest that may have been polled, under this very name, just before the log. */
  early?: boolean;
  /** How often it was asked for, up to 255. */
  requests: number;
  /** A hash of who first asked, and whether anybody else did. */
  client: number;
  shared: boolean;
}

/** Watches the requests of a trace once they have their keys. */
export class KeySample {
  /** Every so many blocks, as a power of two, one is taken. */
  #shift = 0;
  #bytes = new Float64Array(CAPACITY);
  #seconds = new Float64Array(CAPACITY).fill(Infinity);
  #hit = new Uint8Array(CAPACITY);
  #client = new Int32Array(CAPACITY);
  #shared = new Uint8Array(CAPACITY);
  #requests = new Uint8ClampedArray(CAPACITY);

  /** The share of the keys that it holds. */
  get share(): number {
    return 2 ** -this.#shift;
  }

  /** Takes a run of requests, after which the trace has so many `keys`. */
  add({ object, size, time, status }: Columns, clients: Int32Array, length: number, keys: number) {
    while (keys > CAPACITY << this.#shift) this.#halve();
    const shift = this.#shift, skipped = (1 << shift) - 1 << BLOCK_BITS;
    for (let i = 0; i < length; i++) {
      const key = object[i];
      if ((key & skipped) !== 0) continue;
      const at = key >>> BLOCK_BITS + shift << BLOCK_BITS | key & BLOCK - 1;
      this.#requests[at]++;
      if (size[i] > this.#bytes[at]) this.#bytes[at] = size[i];
      if (this.#seconds[at] < Infinity && this.#client[at] !== clients[i]) this.#shared[at] = 1;
      if (time[i] >= this.#seconds[at]) continue;
      this.#seconds[at] = time[i];
      this.#hit[at] = +wasHeld(status[i]);
      this.#client[at] = clients[i];
    }
  }

  /** The sample, in order of first request. */
  of(keys: LoggedKeys): Sampled[] {
    const all: Sampled[] = [];
    for (let at = 0; at < CAPACITY; at++) {
      if (this.#seconds[at] === Infinity) continue;
      const key = at >>> BLOCK_BITS << BLOCK_BITS + this.#shift | at & BLOCK - 1;
      const { name, host, part, first, open } = keys.at(key);
      const bytes = this.#bytes[at], seconds = this.#seconds[at], client = this.#client[at];
      const hit = this.#hit[at] === 1,
        shared = this.#shared[at] === 1,
        requests = this.#requests[at];
      all.push({
        key,
        name,
        host,
        part,
        first,
        open,
        bytes,
        seconds,
        hit,
        requests,
        client,
        shared,
      });
    }
    all.sort((a, b) => a.seconds - b.seconds || +a.hit - +b.hit);
    const [start, end] = [all[0]?.seconds, all.at(-1)?.seconds ?? 0];
    for (const one of end - start > 4 * POLL_SECONDS ? all : []) {
      if (one.seconds - start > POLL_SECONDS) break;
      one.early = isManifestName(one.name);
    }
    return all;
  }

  #halve(): void {
    this.#shift++;
    for (
      const column of [
        this.#bytes,
        this.#seconds,
        this.#hit,
        this.#client,
        this.#shared,
        this.#requests,
      ]
    ) {
      for (let at = BLOCK; at < CAPACITY / 2; at += BLOCK) {
        column.copyWithin(at, 2 * at, 2 * at + BLOCK);
      }
      column.fill(column === this.#seconds ? Infinity : 0, CAPACITY / 2);
    }
  }
}

/** Whether most files share their size with many others, so that equal sizes prove nothing. */
export function hasUniformSizes(sample: Sampled[], slack: number): boolean {
  const sizes = new Map(
    sample.filter(({ name }) => !isManifestName(name))
      .map(({ name, bytes }) => [name.split("?")[0], Math.round(bytes / (slack || 1))]),
  );
  const crowds = Map.groupBy(sizes.values(), Number).values().filter((all) => all.length >= CROWD);
  return 2 * crowds.reduce((sum, { length }) => sum + length, 0) > sizes.size;
}
