// Which renditions belong together, and which is the sound: by how players switch and pair them.
import { LEAST_STEP } from "../segments/rollover.ts";
import type { Settled } from "../settle_files.ts";
import { requestsDuring, type Run } from "./runs.ts";

/** A player starts its tracks within this time, and turns to another rung within this. */
const TOGETHER_MS = 3000, SWITCH_MS = 15_000;
/** The runs before and after each of a client's that it is compared with. */
const COMPARED = 24;

/** For each rendition, some others. */
export type Pairs = Map<Settled, Set<Settled>>;

/** What players did with a log's renditions. */
export interface Links {
  /** Those that were switched between or played together. */
  links: Pairs;
  /** Those that are fetched at the same time. */
  partners: Pairs;
  /** The renditions that are fetched beside a larger one for most of their life. */
  sides: Set<Settled>;
  /** For each rendition, the manifest of every viewing that began with it. */
  entries: Map<Settled, string[]>;
}

function join(pairs: Pairs, a: Run, b: Run): void {
  pairs.getOrInsert(a.file, new Set()).add(b.file);
  pairs.getOrInsert(b.file, new Set()).add(a.file);
}

/** Whether a run follows the manifest of another title than the one before it. */
function opensOther(from: Run, to: Run): boolean {
  return to.opening && !to.ofRung && to.entry !== from.entry;
}

/** Whether a player turned from one run to the other. */
export function goesOn(from: Run, to: Run): boolean {
  return to.first === from.last + 1 && to.startMs >= from.endMs &&
    to.startMs - from.endMs <= SWITCH_MS && !opensOther(from, to);
}

/** Finds the links from every client's runs. */
export function findLinks(renditions: Settled[], clients: Iterable<Run[]>): Links {
  const links: Pairs = new Map(), partners: Pairs = new Map(), beside = new Map<Settled, number>();
  const entries = new Map<Settled, string[]>(), ownLists = new Set<Settled>();
  let relisted = false;
  const sizes = new Map(renditions.map((one) => [one, one.laid!.candidate.numbering.meanBytes()]));
  for (const all of clients) {
    const runs = all.filter(({ first }) => first >= 0);
    for (const [at, run] of runs.entries()) {
      if (run.opening) entries.getOrInsert(run.file, []).push(run.entry!);
      if (run.opening && run.ofRung) ownLists.add(run.file);
      const near = runs.slice(Math.max(at - COMPARED, 0), at + COMPARED);
      // Where several could go on from it, as behind one address, it is not known which did.
      const next = near.filter((other) => goesOn(run, other));
      const change = Math.abs(Math.log(sizes.get(next[0]?.file)! / sizes.get(run.file)!));
      // After an advert, it is the film's own first segments that a switch goes on from.
      const latest = next.length === 1 &&
        !near.some((other) =>
          other.startMs > run.endMs && (goesOn(other, next[0]) ||
            // In another film, a seek may land on the next number by chance.
            other.startMs <= next[0].startMs && opensOther(run, other))
        );
      // Turning to as large a rendition is a change of channel.
      if (latest && change > LEAST_STEP) {
        join(links, run, next[0]);
        relisted ||= next[0].opening && next[0].entry !== run.entry;
      }
      // A larger track starts with this one, at the same point, and it or its like goes on beside it.
      const larger = near.filter(({ file }) => sizes.get(file)! > sizes.get(run.file)!);
      // Where another viewer plays on meanwhile, starting together may be chance.
      const crowded = near.some(({ startMs, endMs }) =>
        startMs < run.startMs - SWITCH_MS && endMs > run.startMs + TOGETHER_MS
      );
      const delayOf = ({ startMs }: Run): number => Math.abs(startMs - run.startMs);
      // An advert that is fetched in one burst starts shortly before the film, so the nearest counts.
      const [lead] = larger.filter((one) => {
        const level = Math.abs(one.first - run.first) <= 1;
        return one.startMs < run.endMs && one.entry === run.entry &&
          (delayOf(one) <= TOGETHER_MS
            ? !crowded || level
            : !crowded && level && !run.opening && delayOf(one) <= SWITCH_MS);
      }).sort((a, b) => delayOf(a) - delayOf(b));
      const during = larger.reduce((sum, other) => sum + requestsDuring(other, run), 0);
      if (!lead || run.rows.length < 3 || during < Math.max(run.rows.length / 4, 2)) continue;
      if (lead.first === run.last + 1 || lead.last + 1 === run.first) continue;
      beside.set(run.file, (beside.get(run.file) ?? 0) + run.rows.length);
      let picture: Run[] = [lead];
      while (picture.length === 1 && picture[0].startMs < run.endMs) {
        const [now] = picture;
        join(partners, run, now);
        picture = larger.filter((other) => goesOn(now, other));
      }
    }
  }
  const sides = new Set(beside.keys().filter((one) => beside.get(one)! > 0.5 * one.requests));
  for (const [one, others] of partners) {
    for (const other of others) {
      if (sides.has(one) || sides.has(other)) links.getOrInsert(one, new Set()).add(other);
      else others.delete(other);
    }
    if (others.size === 0) partners.delete(one);
  }
  // Where players begin with a rung's playlist and switch to another's, those name no titles.
  for (const one of relisted ? ownLists : []) entries.delete(one);
  return { links, partners, sides, entries };
}
