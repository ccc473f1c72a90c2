// Which slot of a name counts segments: the one that a client's requests advance through.
import { median } from "./estimates.ts";
import { type Counter, numberIn, type Parts } from "./slots.ts";

/** A player asks for the next segment within this time, unless it has paused. */
export const NEXT_WITHIN_MS = 40_000;
/** The requests before each among which the one that it follows is sought. */
const LOOKED_BACK = 32;
/** A segment's parts are this short. Where they lie in its folder, they could be a clip's segments. */
const PART_MS = 2100, PART_IN_FOLDER_MS = 1200;
const MOST_PARTS = 32;

/** A request. All that are compared have names of one shape. */
export interface Asked {
  sliced: string[];
  startMs: number;
  tookMs: number;
  bytes: number;
  /** How many different manifests like its first one its client had fetched. */
  opened: number;
}

type Step = [from: Asked, to: Asked];

/** How some requests follow each other. */
export interface Sequence {
  counter: Counter;
  /** How many different numbers were reached from the one before, and by how many requests. */
  reached: number;
  following: number;
  /** The most segments that one client fetched in a row, over at least a second. */
  longestRun: number;
  /** Whether the time between them is even, and leaves the link idle, as when a buffer is full. */
  paced: boolean;
  /** The median time between them. */
  usualMs: number;
}

const rise = ([from, to]: Step, slot: number): number =>
  numberIn(to.sliced[slot]) - numberIn(from.sliced[slot]);
const gapMs = ([from, to]: Step): number => to.startMs - from.startMs;
const mean = (values: number[]): number => values.reduce((a, b) => a + b, 0) / values.length;

function differences(a: string[], b: string[]): number[] {
  const slots: number[] = [];
  for (let slot = 1; slot < a.length; slot += 2) if (a[slot] !== b[slot]) slots.push(slot);
  return slots;
}

/** For each request, the steps up from the recent ones most like it, by the slots that change. */
function stepsOf(viewings: Asked[][]): Map<string, Step[]> {
  const steps = new Map<string, Step[]>();
  for (const asked of viewings) {
    for (const [at, to] of asked.entries()) {
      const nearest = new Map<string, [Step, number]>();
      let fewest = Infinity;
      for (let back = at - 1; back >= Math.max(at - LOOKED_BACK, 0); back--) {
        const step: Step = [asked[back], to];
        // A new manifest starts something else, such as the next episode.
        if (gapMs(step) > NEXT_WITHIN_MS || asked[back].opened !== to.opened) break;
        const slots = differences(asked[back].sliced, to.sliced);
        if (slots.length > fewest) continue;
        const up = slots.map((slot) => rise(step, slot)).find((by) => by > 0);
        if (!up) continue;
        if (slots.length < fewest) nearest.clear();
        fewest = slots.length;
        if (up < (nearest.get(`${slots}`)?.[1] ?? Infinity)) nearest.set(`${slots}`, [step, up]);
      }
      for (const [slots, [step]] of nearest) steps.getOrInsert(slots, []).push(step);
    }
  }
  return steps;
}

/** The steps that advance a slot by about the amount that is usual in their track. */
function regular(steps: Step[], slot: number): Step[] {
  const track = ([from, to]: Step): string =>
    to.sliced.filter((text, at) => text === from.sliced[at]).join();
  return [...Map.groupBy(steps.filter((step) => rise(step, slot) > 0), track).values()].flatMap(
    (up) => {
      const rises = up.map((step) => rise(step, slot)), usual = median(rises);
      return up.filter((_, at) => rises[at] >= usual / 2 && rises[at] <= 1.5 * usual);
    },
  );
}

/** Whether the slot after `slot` counts parts, which come evenly, and not tracks, which come at once. */
function partsAfter(viewings: Asked[][], slot: number): [Parts, Step[]] | undefined {
  const within: Step[] = [], across: Step[] = [], minor = slot + 2;
  const { sliced } = viewings[0][0];
  if (slot < 1 || minor >= sliced.length) return undefined;
  for (const asked of viewings) {
    const last = new Map<string, Asked>();
    for (const to of asked) {
      const rest = to.sliced.toSpliced(slot, 3).join(), from = last.get(rest);
      last.set(rest, to);
      if (!from || gapMs([from, to]) > NEXT_WITHIN_MS) continue;
      const [major, part] = [rise([from, to], slot), rise([from, to], minor)];
      if (major === 0 && part === 1) within.push([from, to]);
      else if (major > 0 && part < 0) across.push([from, to]);
    }
  }
  const carries = regular(across, slot),
    numbers = (steps: Step[], end: number): number[] =>
      steps.map((step) => numberIn(step[end].sliced[minor]));
  if (carries.length < 2 || within.length < 0.8 * carries.length) return undefined;
  const first = Math.min(...numbers(carries, 1)), steps = [...within, ...carries];
  const bytes = [...Map.groupBy(steps, ([, to]) => to.sliced[minor]).values()]
    .map((some) => mean(some.map(([, to]) => to.bytes)));
  const partMs = mean(within.map(gapMs));
  const inFolder = sliced[slot + 1].includes("/");
  // No player has three tracks of one size, and each clip of a feed has a manifest of its own.
  const alike = !inFolder && bytes.length > 2 && bytes.length <= MOST_PARTS &&
    Math.max(...bytes) < 2.5 * Math.min(...bytes) &&
    carries.every(([from]) => from.opened > 0) &&
    2 * carries.filter(([from, to]) => from.opened === to.opened).length > carries.length;
  const even = alike || partMs >= 0.4 * mean(carries.map(gapMs)) &&
      partMs <= (inFolder ? PART_IN_FOLDER_MS : PART_MS);
  // A segment's first part holds its key frame.
  if (
    !even || first > 1 || Math.max(...bytes) > (bytes.length > 2 ? 8 : 2.5) * Math.min(...bytes)
  ) return undefined;
  const most = Math.max(...numbers(within, 1), ...numbers(carries, 0)) + 1 - first;
  const least = Math.min(...numbers(carries, 0)) + 1 - first;
  return [{ first, most, least, step: median(carries.map((step) => rise(step, slot))) }, steps];
}

function longestRun(steps: Step[]): number {
  const runs = new Map<Asked, [length: number, startMs: number]>();
  let longest = 1;
  for (const [from, to] of steps.toSorted((a, b) => a[1].startMs - b[1].startMs)) {
    const [length, startMs] = runs.get(from) ?? [1, from.startMs];
    runs.set(to, [length + 1, startMs]);
    if (to.startMs - startMs >= 1000) longest = Math.max(longest, length + 1);
  }
  return longest;
}

/** Pauses are left out, and a burst takes no time, so neither counts against a player. */
function isPaced(steps: Step[]): boolean {
  const gaps = steps.map(gapMs).sort((a, b) => a - b), total = gaps.reduce((a, b) => a + b, 0);
  let rest = total / 2;
  const usual = gaps.find((gap) => (rest -= gap) <= 0)!;
  const within = Math.max(
    0.15 * usual,
    gaps.every((gap) => gap % 1000 === 0) && usual < 7000 ? 1000 : 0,
  );
  const even = steps.filter((step) =>
    Math.abs(gapMs(step) - usual) <= within && step[0].tookMs < 0.9 * gapMs(step)
  );
  return even.length >= 6 && even.reduce((sum, step) => sum + gapMs(step), 0) >= 0.7 * total;
}

/**
 * Finds the counter in some clients' requests, each list in order of time. Of the slots that rise,
 * it is the one that reaches the most values: a track's or a rung's number has only a few.
 */
export function sequenceOf(viewings: Asked[][]): Sequence | undefined {
  let best: [reached: number, Counter, Step[]] | undefined;
  const bySlots = stepsOf(viewings);
  for (const [text, all] of bySlots) {
    const slots = text.split(",").map(Number);
    // A number that also rises by itself has no companions. These steps are switches of rung.
    const isLone = (one: number) =>
      4 * regular(bySlots.get(`${one}`) ?? [], one).length > all.length;
    if (slots.length > 1 && slots.some(isLone)) continue;
    const [slot, steps] = slots.map((one) => [one, regular(all, one)] as const)
      .reduce((a, b) => b[1].length > a[1].length ? b : a);
    if (2 * steps.length < all.length) continue;
    const reached = Math.min(
      ...slots.map((one) => new Set(steps.map(([, to]) => to.sliced[one])).size),
    );
    const lead = !best
      ? 1
      : reached - best[0] || steps.length - best[2].length || slot - best[1].slot;
    if (lead > 0) {
      best = [reached, {
        slot,
        companions: slots.filter((one) => one !== slot),
      }, steps];
    }
  }
  if (!best) return undefined;
  let [reached, counter, steps] = best;
  for (const slot of counter.companions.length > 0 ? [] : [counter.slot, counter.slot - 2]) {
    const found = partsAfter(viewings, slot);
    if (!found) continue;
    [counter, steps] = [{ slot, companions: [], parts: found[0] }, found[1]];
    break;
  }
  return {
    counter,
    reached,
    following: steps.length,
    longestRun: longestRun(steps),
    paced: isPaced(steps),
    usualMs: median(steps.map(gapMs)),
  };
}
