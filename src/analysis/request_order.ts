// The orders in which the analyses walk a video trace. Each is O(n log n), and linear for a trace
// that comes from a reader.
import type { VideoTrace } from "../trace/video_trace.ts";

/** Request indices in groups: group `g` is `order[first[g]]` up to `order[first[g + 1]]`. */
export interface Groups {
  order: Uint32Array;
  first: Uint32Array;
}

/** Compares two requests by all that was logged of them, so that no tie falls to line order. */
export function compareRequests(trace: VideoTrace, a: number, b: number): number {
  return trace.session[a] - trace.session[b] || trace.startMs[a] - trace.startMs[b] ||
    trace.endMs[a] - trace.endMs[b] || trace.file[a] - trace.file[b] ||
    trace.offset[a] - trace.offset[b] || trace.bytes[a] - trace.bytes[b] ||
    trace.openEnded[a] - trace.openEnded[b];
}

/** One group for each session id, with its requests by time. */
export function bySession(trace: VideoTrace): Groups {
  const order = new Uint32Array(trace.length), first = new Uint32Array(trace.sessions + 1);
  let sorted = true;
  for (let i = 0; i < trace.length; i++) {
    order[i] = i;
    first[trace.session[i] + 1]++;
    if (sorted && i > 0 && compareRequests(trace, i - 1, i) > 0) sorted = false;
  }
  for (let session = 0; session < trace.sessions; session++) first[session + 1] += first[session];
  if (!sorted) order.sort((a, b) => compareRequests(trace, a, b));
  return { order, first };
}

/** One group for each file of each session, by session and file id, with its requests by time. */
export function bySessionFile(trace: VideoTrace, sessions: Groups = bySession(trace)): Groups {
  const { file } = trace;
  const order = new Uint32Array(trace.length), first = [0];
  const cursor = new Uint32Array(trace.files.length);
  for (let session = 0; session < trace.sessions; session++) {
    const from = sessions.first[session], to = sessions.first[session + 1];
    const used: number[] = [];
    for (let p = from; p < to; p++) {
      const id = file[sessions.order[p]];
      if (cursor[id]++ === 0) used.push(id);
    }
    for (const id of used.sort((a, b) => a - b)) {
      const start = first[first.length - 1];
      first.push(start + cursor[id]);
      cursor[id] = start;
    }
    for (let p = from; p < to; p++) order[cursor[file[sessions.order[p]]]++] = sessions.order[p];
    for (const id of used) cursor[id] = 0;
  }
  return { order, first: Uint32Array.from(first) };
}

/**
 * Sorts `order[from..to)` by `key`, keeping ties in place. A merge sort that leaves alone what is in
 * order, since requests by time are nearly in order of offset. `spare` is as long as the range.
 */
export function sortByKey(
  order: Uint32Array,
  from: number,
  to: number,
  key: Float64Array,
  spare: Uint32Array,
): void {
  if (to - from <= 24) {
    for (let p = from + 1; p < to; p++) {
      const item = order[p], value = key[item];
      let q = p;
      for (; q > from && key[order[q - 1]] > value; q--) order[q] = order[q - 1];
      order[q] = item;
    }
    return;
  }
  const middle = (from + to) >>> 1;
  sortByKey(order, from, middle, key, spare);
  sortByKey(order, middle, to, key, spare);
  const least = key[order[middle]];
  let out = middle;
  while (out > from && key[order[out - 1]] > least) out--;
  const count = middle - out;
  for (let p = 0; p < count; p++) spare[p] = order[out + p];
  for (let left = 0, right = middle; left < count;) {
    order[out++] = right < to && key[order[right]] < key[spare[left]]
      ? order[right++]
      : spare[left++];
  }
}
