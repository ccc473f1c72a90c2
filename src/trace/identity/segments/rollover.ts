// Renditions that move to a new folder every so often, as long live channels do.
import { MANIFEST } from "../../store/video_rows.ts";
import type { NamedLog } from "../named_log.ts";
import { isInitName } from "../names.ts";
import { MOST_DIGITS } from "./patterns.ts";
import { NEXT_WITHIN_MS } from "./sequence.ts";
import type { Parts } from "./slots.ts";

/** Rungs differ in size by more than this share. */
export const LEAST_STEP = 0.15;
/** How many of a client's latest stems the next one is compared with. */
const COMPARED = 8;
const CARRY = 10 ** MOST_DIGITS;

/** What may roll over: a folder that is a hash, or a number. */
const SLOT = /((?<=\/)(?=[\da-f-]*\d)[\da-f-]{6,}(?<=[a-f][\da-f-]*)(?=\/)|(?<!%\d?)\d+)/i;

/** The segments that the log has of one stem. */
interface Stretch {
  sliced: string[];
  shape: string;
  /** By slot: where it stands, in terms that all of one packager's names share. */
  places: string[];
  low: number;
  high: number;
  requests: number;
  bytes: number;
}

/** Where a client is in a stretch, and what it had fetched when it came to it. */
interface Position {
  stretch: Stretch;
  number: number;
  stride: number;
  endMs: number;
  manifests: number;
  inits: number;
  polls: number;
}

/** A player's turn to the next segment under another stem. */
interface Move {
  from: Position;
  to: Stretch;
  /** The places of the numbers in which the two differ. */
  places: string[];
  /** Whether it went from the end of one to the start of a later one, and opened nothing new. */
  crosses: boolean;
  /** Whether it fetched a manifest again on the way. */
  polled: boolean;
}

function stretchesOf(log: NamedLog): Stretch[] {
  const all = log.stems.map(({ stem }): Stretch => {
    const sliced = stem.split(SLOT), plain = sliced.map((text, at) => at % 2 ? "0" : text);
    const shape = plain.join(""), pieces = shape.split("?")[0].split("/");
    const places = sliced.map((_, slot) => {
      const before = plain.slice(0, slot).join("").split("/"), depth = before.length - 1;
      return `${pieces.length} ${pieces[1]} ${depth} ${pieces[depth]} ${before[depth]}`;
    });
    const counts = { low: Infinity, high: -Infinity, requests: 0, bytes: 0 };
    return { sliced, shape, places, ...counts };
  });
  for (let row = 0; row < log.rows.length; row++) {
    const name = log.nameOf(row), stem = log.stemOf(name), number = log.numberOf(name);
    if (stem < 0) continue;
    const one = all[stem];
    one.low = Math.min(one.low, number), one.high = Math.max(one.high, number);
    one.requests++, one.bytes += log.rows.bytes[row];
  }
  return all;
}

/** The likeliest way in which a client came from its `recent` positions to a new one. */
function moveTo(now: Position, recent: Position[]): Move | undefined {
  const { stretch: to, number } = now;
  return recent.filter(({ stretch }) => stretch.shape === to.shape).flatMap((from) => {
    const { sliced, high, bytes, requests } = from.stretch, rise = number - from.number;
    const atEnd = from.number === high && number === to.low;
    if (!atEnd && !(rise >= 0 && rise <= 1.5 * from.stride)) return [];
    const slots = [...sliced.keys()].filter((at) => sliced[at] !== to.sliced[at]);
    const [before, after] = [sliced, to.sliced].map((name) => Number(name[slots[0]]));
    // Numbers that count on show the order, and then a new period may bring its initialisation.
    const crosses = atEnd && from.manifests === now.manifests &&
      (rise > 0 ? !(after < before) : rise < 0 && after > before && from.inits === now.inits);
    const alike = Math.abs(Math.log(bytes / requests * to.requests / to.bytes)) <= LEAST_STEP;
    const places = slots.map((at) => to.places[at]), polled = now.polls > from.polls;
    return crosses && !alike ? [] : [{ from, to, places, crosses, polled }];
  }).sort((a, b) => +b.crosses - +a.crosses || a.places.length - b.places.length)[0];
}

function* movesOf(log: NamedLog, stretches: Stretch[]): Iterable<Move> {
  const { rows, marks, nameOf, textOf } = log, opens = new Map<number, string | false>();
  const openedBy = (name: number): string | false =>
    ((marks[name] & MANIFEST) > 0 || isInitName(textOf(name))) && textOf(name).split("?")[0];
  for (const own of rows.ofEachClient(log.order)) {
    const manifests = new Set<string>(), inits = new Set<string>();
    let recent: Position[] = [], polls = 0;
    for (const row of own) {
      const name = nameOf(row), stem = log.stemOf(name), number = log.numberOf(name);
      if (stem < 0) {
        const path = opens.getOrInsertComputed(name, openedBy);
        if (path && !(marks[name] & MANIFEST)) inits.add(path);
        else if (path && manifests.size === manifests.add(path).size) polls++;
        continue;
      }
      const stretch = stretches[stem], endMs = rows.endMs[row];
      const known = recent.find((one) => one.stretch === stretch);
      if (known && rows.startMs[row] - known.endMs <= NEXT_WITHIN_MS) {
        // A player opens its other tracks around its first segments.
        if (known.stride === 0) known.manifests = manifests.size, known.inits = inits.size;
        if (number > known.number) known.stride = number - known.number;
        known.number = number, known.endMs = endMs;
        continue;
      }
      recent = recent.filter((one) => rows.startMs[row] - one.endMs <= NEXT_WITHIN_MS);
      const now = {
        stretch,
        number,
        stride: 0,
        endMs,
        manifests: manifests.size,
        inits: inits.size,
        polls,
      };
      const move = moveTo(now, recent);
      if (move) yield move;
      recent = [...recent.slice(1 - COMPARED), now];
    }
  }
}

/** By the place of each number that rolls over, the moves that show it. */
function rollingPlaces(moves: Move[]): Map<string, Move[]> {
  const crossings = new Map<string, Move[]>(), against = new Map<string, number>();
  for (const move of moves.filter(({ crosses }) => crosses)) {
    for (const place of move.places) crossings.getOrInsert(place, []).push(move);
  }
  // A switch of rungs at the end of a folder speaks against the rung's number alone.
  for (const { places } of moves.filter(({ crosses }) => !crosses)) {
    const counts = places.map((place) => crossings.get(place)?.length ?? 0);
    for (const place of places.filter((_, at) => counts[at] === Math.min(...counts))) {
      against.set(place, (against.get(place) ?? 0) + 1);
    }
  }
  // One player that polls no manifest could as well have gone on to another rung or episode.
  const witnessed = (all: Move[]): boolean =>
    all.some(({ polled }) => polled) ||
    new Set(all.map(({ from }) => from.stretch)).size < all.length;
  return new Map(
    crossings.entries().filter(([place, all]) =>
      all.length > 2 * (against.get(place) ?? 0) && witnessed(all)
    ),
  );
}

/** How the numbers go where they start again in each folder: as parts do in each segment. */
function countOf(stretches: Stretch[], crossings: Move[]): Parts {
  const first = stretches.reduce((least, { low }) => Math.min(least, low), Infinity);
  const last = stretches.reduce((most, { high }) => Math.max(most, high), 0);
  // One player may have left a rung just before its folder's end, and come back just after.
  const ends = Map.groupBy(crossings, ({ from }) => from.stretch.high);
  const earliest = Math.min(last, ...ends.keys().filter((end) => ends.get(end)!.length > 1));
  return { first, most: last + 1 - first, least: earliest + 1 - first, step: 1, inFolders: true };
}

/**
 * Gives one stem to those that differ only in numbers which change where all players go on from the
 * last segment of one to the first of the next, at the same bit rate and with no new manifest.
 */
export function joinRollovers(log: NamedLog, given: Set<string>): void {
  if (log.stems.length < 2) return;
  const stretches = stretchesOf(log);
  const rolling = rollingPlaces([...movesOf(log, stretches)]);
  const members = stretches.flatMap((stretch, id) => {
    const { sliced, places } = stretch;
    const slots = [...sliced.keys()].filter((at) => at % 2 === 1 && rolling.has(places[at]));
    if (slots.length === 0 || given.has(log.stems[id].stem)) return [];
    const stem = sliced.map((text, at) => slots.includes(at) ? "{x}" : text).join("");
    const folder = slots.map((at) => sliced[at].padStart(20, "0")).join();
    return { id, stretch, stem, folder, place: places[slots.at(-1)!] };
  }).sort((a, b) => a.folder < b.folder ? -1 : +(a.folder > b.folder));
  const joined = new Map<number, { stem: string; parts?: Parts; shift: number }>();
  for (const [place, family] of Map.groupBy(members, (one) => one.place)) {
    const restarts = rolling.get(place)!.filter(({ from, to }) => to.low < from.stretch.high);
    if (restarts.length === 0) {
      for (const [stem, all] of Map.groupBy(family, (one) => one.stem)) {
        all.sort((a, b) => a.stretch.low - b.stretch.low);
        if (all.some(({ stretch }, at) => stretch.low <= all[at - 1]?.stretch.high)) continue;
        for (const { id } of all) joined.set(id, { stem, parts: log.stems[id].parts, shift: 0 });
      }
    } else if (restarts.some(({ from }) => from.stride === 1)) {
      const parts = countOf(family.map(({ stretch }) => stretch), restarts);
      const ranks = new Map<string, number>();
      for (const { id, stem, folder } of family) {
        const shift = ranks.getOrInsert(folder, ranks.size) * parts.most - parts.first;
        joined.set(id, { stem, parts, shift });
      }
    } else if (restarts.every(({ from }) => from.stretch.high > 0.9 * CARRY)) {
      // The folder is the leading digits of a very long number.
      const leads = [...new Set(family.map(({ folder }) => folder))];
      for (const { id, stem, folder } of family) {
        joined.set(id, { stem, shift: leads.indexOf(folder) * CARRY });
      }
    }
  }
  for (let name = 0; name < log.marks.length && joined.size > 0; name++) {
    const to = joined.get(log.stemOf(name));
    if (to) log.cut(name, { ...to, number: log.numberOf(name) + to.shift });
  }
}
