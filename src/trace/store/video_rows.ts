// The requests that may be for video, as a log gives them.
import { UserError } from "../../core/errors.ts";
import { grown } from "../../core/grown.ts";
import { MAX_REQUESTS_IN_MEMORY, requireMemory } from "../input/limits.ts";

/** The bits of {@link VideoRows.marks} that say how a request was made and logged. */
export const OPEN = 1, PARTIAL = 2, UNRANGED = 4, UNTIMED = 8, UNPLACED = 16, SEVERAL = 32;
/** Those that say what its extension, its logged type or its player calls it. */
export const MEDIA = 64, SOUND = 128, MANIFEST = 256, INITIAL = 512, OTHER_TYPE = 1024;

const COLUMNS = [
  "client",
  "key",
  "offset",
  "bytes",
  "startMs",
  "endMs",
  "marks",
  "connection",
  "told",
] as const;

/** Requests in the order of the log. A suffix range has its length as a negative offset. */
export class VideoRows {
  length = 0;
  client: Uint32Array = new Uint32Array(1024);
  /** The logged cache key. */
  key: Uint32Array = new Uint32Array(1024);
  offset: Float64Array = new Float64Array(1024);
  bytes: Float64Array = new Float64Array(1024);
  startMs: Float64Array = new Float64Array(1024);
  endMs: Float64Array = new Float64Array(1024);
  marks: Uint16Array = new Uint16Array(1024);
  connection: Uint32Array = new Uint32Array(1024);
  /** One more than the index of what CMCD or `Content-Range` says of the file, or 0. */
  told: Uint32Array = new Uint32Array(1024);

  /** The index of a new row. */
  add(): number {
    if (this.length === this.key.length) this.#grow();
    return this.length++;
  }

  /** The rows of each client in turn, each in order of start, and then by `compare`. */
  byClient(
    compare: (a: number, b: number) => number,
    startMs: Float64Array = this.startMs,
  ): Uint32Array {
    const { length, client, endMs } = this, order = new Uint32Array(length);
    const clients = client.subarray(0, length).reduce((most, id) => Math.max(most, id + 1), 0);
    const ends = new Uint32Array(clients + 1);
    for (let i = 0; i < length; i++) ends[client[i] + 1]++;
    for (let id = 1; id < clients; id++) ends[id] += ends[id - 1];
    for (let i = 0; i < length; i++) order[ends[client[i]]++] = i;
    const inTime = (a: number, b: number): number =>
      startMs[a] - startMs[b] || endMs[a] - endMs[b] || compare(a, b);
    for (let id = 0, from = 0; id < clients; from = ends[id++]) {
      let sorted = from + 1;
      while (sorted < ends[id] && inTime(order[sorted - 1], order[sorted]) <= 0) sorted++;
      if (sorted < ends[id]) order.subarray(from, ends[id]).sort(inTime);
    }
    return order;
  }

  /** Cuts the result of {@link byClient} into the rows of one client at a time. */
  *ofEachClient(order: Uint32Array): Iterable<Uint32Array> {
    for (let from = 0, to = 0; from < order.length; from = to) {
      const client = this.client[order[from]];
      while (to < order.length && this.client[order[to]] === client) to++;
      yield order.subarray(from, to);
    }
  }

  #grow(): void {
    if (this.length >= MAX_REQUESTS_IN_MEMORY) {
      throw new UserError("The video trace has more than the limit of 2,000 million requests");
    }
    requireMemory(50 * this.length, `more than ${this.length} video requests`);
    Object.assign(
      this,
      Object.fromEntries(COLUMNS.map((name) => [name, grown(this[name], this.length + 1)])),
    );
  }
}
