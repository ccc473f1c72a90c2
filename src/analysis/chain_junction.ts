// Decides who follows whom where several requests end or begin at one offset of one file. The result
// is that of trying all pairs by gap, then by the earlier leader, then by the earlier follower.
import type { VideoTrace } from "../trace/video_trace.ts";
import { compareRequests } from "./request_order.ts";

type Link = (leader: number, follower: number) => void;

/** The start or the end of a request's time span, in a list by time. */
interface Edge {
  ms: number;
  isEnd: boolean;
  span: Span;
  left?: Edge;
  right?: Edge;
}

interface Span {
  request: number;
  leads: boolean;
  rank: number;
  edges: Edge[];
  taken: boolean;
}

interface Pair {
  gapMs: number;
  leader: Span;
  follower: Span;
}

function precedes(a: Pair, b: Pair): boolean {
  return (a.gapMs - b.gapMs || a.leader.rank - b.leader.rank ||
    a.follower.rank - b.follower.rank) < 0;
}

function push(heap: Pair[], pair: Pair): void {
  let slot = heap.length;
  for (; slot > 0 && precedes(pair, heap[(slot - 1) >> 1]); slot = (slot - 1) >> 1) {
    heap[slot] = heap[(slot - 1) >> 1];
  }
  heap[slot] = pair;
}

function pop(heap: Pair[]): Pair {
  const best = heap[0], last = heap.pop()!;
  let slot = 0;
  for (let child = 1; child < heap.length; slot = child, child = 2 * slot + 1) {
    if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
    if (!precedes(heap[child], last)) break;
    heap[slot] = heap[child];
  }
  if (heap.length > 0) heap[slot] = last;
  return best;
}

/** Links spans that overlap. Leaders come by start, so a follower that one has passed is past all. */
function linkOverlapping(trace: VideoTrace, leaders: Span[], followers: Span[], link: Link): void {
  const { startMs, endMs } = trace;
  let next = 0;
  for (const leader of leaders) {
    while (next < followers.length && endMs[followers[next].request] < startMs[leader.request]) {
      next++;
    }
    if (next < followers.length && startMs[followers[next].request] <= endMs[leader.request]) {
      link(leader.request, followers[next].request);
      leader.taken = followers[next++].taken = true;
    }
  }
}

/** Links spans that lie apart. The closest pair is always an end beside a start in the list. */
function linkApart(trace: VideoTrace, spans: Span[], maxGapMs: number, link: Link): void {
  const edges = spans.flatMap((span) =>
    span.edges = [
      { ms: trace.startMs[span.request], isEnd: false, span },
      { ms: trace.endMs[span.request], isEnd: true, span },
    ]
  );
  // At one instant the earliest request stands outermost, where it meets the other side first.
  edges.sort((a, b) =>
    a.ms - b.ms || +a.isEnd - +b.isEnd || (a.isEnd ? -1 : 1) * (a.span.rank - b.span.rank)
  );
  const heap: Pair[] = [];
  const join = (left?: Edge, right?: Edge): void => {
    if (left) left.right = right;
    if (right) right.left = left;
    if (!left?.isEnd || !right || right.isEnd || left.span.leads === right.span.leads) return;
    const [leader, follower] = left.span.leads ? [left.span, right.span] : [right.span, left.span];
    if (right.ms - left.ms <= maxGapMs) push(heap, { gapMs: right.ms - left.ms, leader, follower });
  };
  for (let i = 1; i < edges.length; i++) join(edges[i - 1], edges[i]);
  while (heap.length > 0) {
    const { leader, follower } = pop(heap);
    if (leader.taken || follower.taken) continue;
    link(leader.request, follower.request);
    leader.taken = follower.taken = true;
    for (const edge of [...leader.edges, ...follower.edges]) join(edge.left, edge.right);
  }
}

/** Pairs the requests that end at an offset with those that begin there, in O(n log n). */
export function matchJunction(
  trace: VideoTrace,
  ending: number[],
  beginning: number[],
  maxGapMs: number,
  link: Link,
): void {
  const spansOf = (requests: number[], leads: boolean): Span[] =>
    requests.toSorted((a, b) => compareRequests(trace, a, b) || a - b)
      .map((request, rank) => ({ request, leads, rank, edges: [], taken: false }));
  const leaders = spansOf(ending, true), followers = spansOf(beginning, false);
  linkOverlapping(trace, leaders, followers, link);
  linkApart(trace, [...leaders, ...followers].filter((span) => !span.taken), maxGapMs, link);
}
