// Names that differ only in their number, with their keys: renditions, or else numbered files.
import { MB } from "../../../core/units.ts";
import { endsLikeSegment } from "../names.ts";
import { Numbering } from "./numbering.ts";
import type { Parts } from "./slots.ts";

/** A segment plays for seconds: at 50 Mbit/s, ten of them make this size. */
const LARGEST_MEAN_BYTES = 64 * MB;
/** An initialisation segment is a few boxes of metadata. */
export const INIT_BYTES = [400, 4000];

/** What a trace's requests say of each key. */
export interface KeyUse {
  /** The number in its name, if that was cut. */
  numberOf(key: number): number;
  /** The byte after the furthest that was sent. */
  end: Float64Array;
  requests: Uint32Array;
  /** Whether it starts after its file's first byte. */
  isInside(key: number): boolean;
}

/** What may be a rendition. */
export class Candidate {
  #numbering?: Numbering;

  /** `given` says that the user has named these as segments. */
  constructor(
    readonly name: string,
    readonly host: number,
    public keys: number[],
    readonly use: KeyUse,
    readonly given: boolean,
    readonly parts?: Parts,
  ) {}

  get numbering(): Numbering {
    if (this.#numbering) return this.#numbering;
    const { keys, use } = this;
    const numbering = new Numbering(Float64Array.from(keys, use.numberOf), this.parts);
    for (const key of keys) numbering.reach(use.numberOf(key), Math.max(use.end[key], 1));
    return this.#numbering = numbering;
  }

  /** Whether its requests rule out that these are segments. */
  areWholeWorks(): boolean {
    const { keys, use } = this, requests = [0, 0];
    for (const key of keys) requests[+use.isInside(key)] += use.requests[key];
    return requests[1] > (endsLikeSegment(this.name) ? 12 : 1) * requests[0] ||
      this.numbering.meanBytes() > LARGEST_MEAN_BYTES;
  }

  /** Whether these are the initialisation segments of several renditions. */
  areInits(): boolean {
    const { numbers, bytes, step, firm } = this.numbering;
    return (numbers.at(-1)! < 16 ||
      numbers.length < 16 && (numbers.length === 1 || step > 1 && !firm)) &&
      bytes.every((size) => this.#mayBeInit(size));
  }

  /** Takes a tiny segment 0 out, and returns its keys. */
  takeInit(): number[] {
    const { numbering, keys, use } = this, { numbers, bytes } = numbering;
    if (numbers[0] !== 0 || !this.#mayBeInit(bytes[0])) return [];
    if (10 * bytes[0] >= numbering.meanBytes()) return [];
    this.keys = keys.filter((key) => use.numberOf(key) !== 0);
    this.#numbering = undefined;
    return keys.filter((key) => use.numberOf(key) === 0);
  }

  /** Whether another host serves other content under this path: most segments differ in length. */
  conflicts({ numbering: b }: Candidate): boolean {
    const a = this.numbering;
    let balance = 0;
    for (const [index, number] of b.numbers.entries()) {
      const at = a.indexOf(number);
      if (a.numbers[at] !== number) continue;
      balance += Math.abs(a.bytes[at] - b.bytes[index]) > 512 ? 1 : -1;
    }
    return balance > 0;
  }

  #mayBeInit(bytes: number): boolean {
    return bytes >= INIT_BYTES[0] && bytes <= INIT_BYTES[1] && !/\.ts$/i.test(this.name);
  }
}

/**
 * Joins the hosts of one name that serve the same content, as a player may change its CDN at any
 * time. Only those of one `group` can.
 */
export function mergeHosts(hosts: Candidate[], group: (host: number) => number): Candidate[] {
  const groups: Candidate[][] = [];
  for (const one of hosts.toSorted((a, b) => b.keys.length - a.keys.length)) {
    const same = groups.find(([first]) =>
      group(first.host) === group(one.host) && !first.conflicts(one)
    );
    if (same) same.push(one);
    else groups.push([one]);
  }
  return groups.map((some) => {
    const [{ name, host, use, given, parts }] = some, keys = some.flatMap((one) => one.keys);
    return some.length === 1 ? some[0] : new Candidate(name, host, keys, use, given, parts);
  });
}
