// A spool's runs as one sequence in stable order of time.
import { Columns, type Extras, PAGE_ROWS } from "./columns.ts";
import type { Run, Spool } from "./spool.ts";

/** A place in a run. It holds a page only from when the run's turn comes until the run ends. */
interface Cursor {
  run: Run;
  rank: number;
  time: number;
  nextPage: number;
  rows: Columns | undefined;
  at: number;
  length: number;
}

function before(a: Cursor, b: Cursor): boolean {
  return a.time < b.time || a.time === b.time && a.rank < b.rank;
}

function siftDown(heap: Cursor[]): void {
  const cursor = heap[0];
  let slot = 0;
  for (let child = 1; child < heap.length; child = 2 * slot + 1) {
    if (child + 1 < heap.length && before(heap[child + 1], heap[child])) child++;
    if (!before(heap[child], cursor)) break;
    heap[slot] = heap[child];
    slot = child;
  }
  heap[slot] = cursor;
}

/** Hands out the requests of some runs of a spool. */
class Merge {
  #spool: Spool;
  #extras: Extras;
  #heap: Cursor[];
  #spare: Columns[] = [];

  constructor(spool: Spool, runs: Run[], extras: Extras) {
    this.#spool = spool;
    this.#extras = extras;
    this.#heap = runs.map((run, rank) => (
      { run, rank, time: run.firstTime, nextPage: 0, rows: undefined, at: 0, length: 0 }
    )).sort((a, b) => a.time - b.time);
  }

  /** Puts the next requests into `target` and returns how many; 0 at the end. */
  fill(target: Columns): number {
    return this.#spool.inOrder ? this.#concatenate(target) : this.#interleave(target);
  }

  #concatenate(target: Columns): number {
    const cursors = this.#heap;
    let count = 0;
    while (cursors.length > 0) {
      const cursor = cursors[0], { pages } = cursor.run;
      if (count + pages[cursor.nextPage].rows > target.time.length) break;
      count += this.#spool.load(cursor.run, cursor.nextPage++, this.#extras, target, count);
      if (cursor.nextPage === pages.length) cursors.shift();
    }
    return count;
  }

  #interleave(target: Columns): number {
    const heap = this.#heap, capacity = target.time.length;
    let count = 0;
    while (heap.length > 0 && count < capacity) {
      const cursor = heap[0], rows = cursor.rows ??= this.#spare.pop() ?? new Columns(PAGE_ROWS);
      if (cursor.at < cursor.length) target.copy(count++, rows, cursor.at++);
      if (cursor.at === cursor.length) {
        if (cursor.nextPage === cursor.run.pages.length) {
          this.#spare.push(rows);
          const last = heap.pop()!;
          if (heap.length === 0) break;
          heap[0] = last;
          siftDown(heap);
          continue;
        }
        cursor.length = this.#spool.load(cursor.run, cursor.nextPage++, this.#extras, rows, 0);
        cursor.at = 0;
      }
      if (rows.time[cursor.at] === cursor.time) continue;
      cursor.time = rows.time[cursor.at];
      siftDown(heap);
    }
    return count;
  }
}

export const BLOCK_ROWS = 1 << 16;

/**
 * All of a spool in order of time, in columns that are filled again and again. A leading trace that
 * ends after the other begins is moved back in time.
 */
export function* inOrder(
  spool: Spool,
  extras: Extras,
  blockRows: number = Math.min(BLOCK_ROWS, spool.requests),
): Iterable<[rows: Columns, length: number]> {
  const { leading } = spool, runs = spool.runs.slice(leading.runs), rows = new Columns(blockRows);
  const start = runs.reduce((least, run) => Math.min(least, run.firstTime), Infinity);
  const overlap = Math.max(leading.lastTime - start, 0), { time } = rows;
  const first = new Merge(spool, spool.runs.slice(0, leading.runs), extras);
  for (let length; (length = first.fill(rows)) > 0; yield [rows, length]) {
    for (let i = 0; i < length; i++) time[i] = Math.min(time[i] - overlap, start);
  }
  const rest = new Merge(spool, runs, extras);
  for (let length; (length = rest.fill(rows)) > 0;) yield [rows, length];
}
