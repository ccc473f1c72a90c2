// Object requests in columns, and the compact form in which they wait to be replayed.
import { MISC } from "../formats/fields/content_type.ts";

const OPTIONAL = ["type", "publisher", "service", "ttl", "first", "status", "site", "row"] as const;

/** Which of the optional columns are in use. */
export type Extras = Partial<Record<(typeof OPTIONAL)[number], boolean>>;

/** Room for a fixed number of requests. */
export class Columns {
  readonly time: Float64Array;
  readonly object: Uint32Array;
  readonly size: Float64Array;
  readonly type: Uint8Array;
  readonly publisher: Uint32Array;
  readonly service: Float32Array;
  readonly ttl: Float32Array;
  /** The first byte of its file that a request covers. */
  readonly first: Float64Array;
  /** Indices into `CACHE_STATUSES`. */
  readonly status: Uint8Array;
  readonly site: Uint32Array;
  /** One more than the request's index in the `VideoRows`, or 0. */
  readonly row: Uint32Array;

  /** With `sharedIds`, another thread can fill in `object`. */
  constructor(capacity: number, sharedIds = false) {
    this.time = new Float64Array(capacity);
    this.object = new Uint32Array(new (sharedIds ? SharedArrayBuffer : ArrayBuffer)(4 * capacity));
    this.size = new Float64Array(capacity);
    this.type = new Uint8Array(capacity);
    this.publisher = new Uint32Array(capacity);
    this.service = new Float32Array(capacity);
    this.ttl = new Float32Array(capacity);
    this.first = new Float64Array(capacity);
    this.status = new Uint8Array(capacity);
    this.site = new Uint32Array(capacity);
    this.row = new Uint32Array(capacity);
  }

  /** Copies one request. */
  copy(to: number, source: Columns, from: number): void {
    this.time[to] = source.time[from];
    this.object[to] = source.object[from];
    this.size[to] = source.size[from];
    this.type[to] = source.type[from];
    this.publisher[to] = source.publisher[from];
    this.service[to] = source.service[from];
    this.ttl[to] = source.ttl[from];
    this.first[to] = source.first[from];
    this.status[to] = source.status[from];
    this.site[to] = source.site[from];
    this.row[to] = source.row[from];
  }
}

export const PAGE_ROWS = 4096;
/** The most that a packed page takes. */
export const PAGE_BYTES = 53 * PAGE_ROWS;

/** How some requests were packed. */
export interface Page extends Extras {
  rows: number;
  bytes: number;
  /** How many runs of equal times stand for the times; 0 if each is stored. */
  timeRuns: number;
  /** Whether a size needs more than 32 bits. */
  wide: boolean;
}

type Column = Float64Array | Float32Array | Uint32Array | Uint8Array;

/** A page's arrays, laid over `buffer` from `offset`, each at a multiple of 8. */
function partsOf(page: Page, buffer: ArrayBufferLike, offset: number) {
  const part = <T extends Column>(
    kind: new (buffer: ArrayBuffer, offset: number, length: number) => T,
    length: number,
  ): T => {
    const array = new kind(buffer as ArrayBuffer, offset, length);
    offset += array.byteLength + 7 & ~7;
    return array;
  };
  return {
    time: part(Float64Array, page.timeRuns || page.rows),
    runEnds: part(Uint32Array, page.timeRuns),
    object: part(Uint32Array, page.rows),
    size: part<Column>(page.wide ? Float64Array : Uint32Array, page.rows),
    type: part(Uint8Array, page.type ? page.rows : 0),
    publisher: part(Uint32Array, page.publisher ? page.rows : 0),
    service: part(Float32Array, page.service ? page.rows : 0),
    ttl: part(Float32Array, page.ttl ? page.rows : 0),
    first: part(Float64Array, page.first ? page.rows : 0),
    status: part(Uint8Array, page.status ? page.rows : 0),
    site: part(Uint32Array, page.site ? page.rows : 0),
    row: part(Uint32Array, page.row ? page.rows : 0),
    end: offset,
  };
}

/** Where each run of equal times ends, in the page that is being packed. */
const ends = new Uint32Array(PAGE_ROWS);

/** Packs requests `from` to `to` into `target` at `offset`. */
export function pack(
  source: Columns,
  from: number,
  to: number,
  extras: Extras,
  target: Uint8Array,
  offset: number,
): Page {
  const { time, size } = source, rows = to - from;
  let runs = 0, largest = size[from];
  for (let i = from + 1; i < to; i++) {
    if (time[i] !== time[i - 1]) ends[runs++] = i - from;
    if (size[i] > largest) largest = size[i];
  }
  ends[runs++] = rows;
  const wide = largest > 0xffffffff;
  const page = { ...extras, rows, bytes: 0, timeRuns: runs < rows / 4 ? runs : 0, wide };
  const parts = partsOf(page, target.buffer, offset);
  if (page.timeRuns === 0) parts.time.set(time.subarray(from, to));
  for (let run = 0; run < page.timeRuns; run++) {
    parts.time[run] = time[from + ends[run] - 1];
    parts.runEnds[run] = ends[run];
  }
  for (const name of ["object", "size", ...OPTIONAL] as const) {
    parts[name].set(source[name].subarray(from, from + parts[name].length));
  }
  page.bytes = parts.end - offset;
  return page;
}

/** Unpacks a page into `target` from `at`. Columns that came into use later get their defaults. */
export function unpack(
  page: Page,
  bytes: Uint8Array,
  extras: Extras,
  target: Columns,
  at: number,
): void {
  const parts = partsOf(page, bytes.buffer, bytes.byteOffset);
  if (page.timeRuns === 0) target.time.set(parts.time, at);
  for (let run = 0, start = 0; run < page.timeRuns; start = parts.runEnds[run++]) {
    target.time.fill(parts.time[run], at + start, at + parts.runEnds[run]);
  }
  target.object.set(parts.object, at);
  target.size.set(parts.size, at);
  for (const name of OPTIONAL) {
    if (page[name]) target[name].set(parts[name], at);
    else if (extras[name]) target[name].fill(name === "type" ? MISC : 0, at, at + page.rows);
  }
}
