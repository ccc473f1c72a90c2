// Collects the requests of whole sessions, and hands them out in a reader's order.
import { sortByKey } from "../../analysis/request_order.ts";
import type { MediaFile, VideoTrace } from "../../trace/video_trace.ts";

// The fields of a row.
const FILE = 0, OFFSET = 1, BYTES = 2, START = 3, END = 4, OPEN = 5, CONNECTION = 6, WIDTH = 7;

/** The server's log. */
export class RequestLog {
  #rows = new Float64Array(WIDTH << 16);
  #length = 0;
  #sessionEnds: number[] = [];
  #connections = 0;

  /** Opens `count` connections with consecutive ids and returns the first. */
  connect(count: number): number {
    return (this.#connections += count) - count;
  }

  /** Logs a request of the current session, to the millisecond. */
  add(
    file: number,
    offset: number,
    bytes: number,
    startSeconds: number,
    endSeconds: number,
    openEnded: boolean,
    connection: number,
  ): void {
    const at = WIDTH * this.#length++;
    if (at === this.#rows.length) {
      this.#rows = new Float64Array(this.#rows.buffer.transfer(2 * this.#rows.byteLength));
    }
    const rows = this.#rows;
    rows[at + FILE] = file;
    rows[at + OFFSET] = offset;
    rows[at + BYTES] = bytes;
    rows[at + START] = Math.floor(startSeconds * 1000);
    rows[at + END] = Math.floor(endSeconds * 1000);
    rows[at + OPEN] = openEnded ? 1 : 0;
    rows[at + CONNECTION] = connection;
  }

  /** Ends the current session. */
  endSession(): void {
    this.#sessionEnds.push(this.#length);
  }

  /** Empties the log into a trace whose sessions count from 0. */
  take(files: MediaFile[]): VideoTrace {
    const length = this.#length, rows = this.#rows;
    const trace = {
      length,
      session: new Uint32Array(length),
      file: new Uint32Array(length),
      offset: new Float64Array(length),
      bytes: new Float64Array(length),
      startMs: new Float64Array(length),
      endMs: new Float64Array(length),
      openEnded: new Uint8Array(length),
      connection: new Uint32Array(length),
      sessions: this.#sessionEnds.length,
      files,
    };
    const order = this.#sorted(trace.session);
    for (let i = 0; i < length; i++) {
      const at = WIDTH * order[i];
      trace.file[i] = rows[at + FILE];
      trace.offset[i] = rows[at + OFFSET];
      trace.bytes[i] = rows[at + BYTES];
      trace.startMs[i] = rows[at + START];
      trace.endMs[i] = rows[at + END];
      trace.openEnded[i] = rows[at + OPEN];
      trace.connection[i] = rows[at + CONNECTION];
    }
    this.#length = 0;
    this.#sessionEnds = [];
    return trace;
  }

  /** The rows by session, start, end, file and offset. Fills in `session` on the way. */
  #sorted(session: Uint32Array): Uint32Array {
    const rows = this.#rows, length = this.#length;
    const order = new Uint32Array(length), spare = new Uint32Array(length);
    const startMs = new Float64Array(length);
    for (let i = 0; i < length; i++) startMs[order[i] = i] = rows[WIDTH * i + START];
    const later = (a: number, b: number): boolean =>
      (rows[a + END] - rows[b + END] || rows[a + FILE] - rows[b + FILE] ||
        rows[a + OFFSET] - rows[b + OFFSET]) > 0;
    this.#sessionEnds.forEach((to, id) => {
      const from = this.#sessionEnds[id - 1] ?? 0;
      session.fill(id, from, to);
      sortByKey(order, from, to, startMs, spare);
      // Only a handful of requests share a millisecond.
      for (let p = from + 1; p < to; p++) {
        const row = order[p];
        let q = p;
        while (
          q > from && startMs[order[q - 1]] === startMs[row] &&
          later(WIDTH * order[q - 1], WIDTH * row)
        ) {
          order[q] = order[--q];
        }
        order[q] = row;
      }
    });
    return order;
  }
}
