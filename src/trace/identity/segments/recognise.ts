// Which numbered names are segments: those that players fetch whole and in sequence.
import { KB, MB } from "../../../core/units.ts";
import {
  INITIAL,
  MANIFEST,
  MEDIA,
  OTHER_TYPE,
  PARTIAL,
  type VideoRows,
} from "../../store/video_rows.ts";
import {
  endsLikeSegment,
  extensionOf,
  formOf,
  isInitName,
  isMediaName,
  shapeOf,
  splitPath,
} from "../names.ts";
import { readable, Texts } from "../texts.ts";
import { INIT_BYTES } from "./candidates.ts";
import { type Asked, NEXT_WITHIN_MS, type Sequence, sequenceOf } from "./sequence.ts";
import {
  type Counter,
  type Cut,
  cutAt,
  hashLength,
  LETTER,
  NUMBERS,
  shifted,
  type Slicer,
  wordsWith,
} from "./slots.ts";

/** The sequence is tested on about so many requests for names of one shape, and of one client. */
const TESTED_REQUESTS = 400, TESTED_OF_ONE = 100;
/** Fewer requests than this show no sequence, nor the lack of one. */
const FEW_REQUESTS = 8;
/** So many top folders with one layout are those of titles. */
const MANY_TOPS = 2;
/** Without a manifest, what has no media type must be this large, and any segment this small. */
const LEAST_UNTYPED_BYTES = 64 * KB, MOST_UNLISTED_BYTES = 16 * MB;
/** No segment is both so small and played so quickly. */
const LEAST_BYTES = 8 * KB, LEAST_MS = 200;
/** Music and films come in these, and segments only where a manifest is there to list them. */
const WHOLE_WORKS = /^(mp3|flac|og[agv]|wav|wm[av]|avi|mk[av]|mov|flv|mpe?g)$/;
const HASH = /(?<![a-z\d])[a-f\d]{8,}(?![a-z\d])/gi;
const PAGES = /^(html?|js|json|css|xml|txt|pdf)$/, SUBTITLES = /\.((web)?vtt|srt|ttml|dfxp)(\?|$)/i;

/** A log's requests, and their names. */
export interface Viewed {
  rows: VideoRows;
  /** By `rows.byClient`. */
  order: Uint32Array;
  /** By row, the id of its name. */
  nameOf(row: number): number;
  /** By that id: its text, the marks of all its rows, and its cut once it has one. */
  textOf(name: number): string;
  marks: Uint16Array;
  numberOf(name: number): number;
  cut(name: number, cut: Cut): void;
}

/** The names of one shape. */
interface Shape {
  /** Some clients' requests for them. */
  viewings: number[][];
  tested: number;
  /** How many of those clients had just fetched a manifest from the same place, and no other media. */
  listed: number;
  onlyThese: number;
}

/**
 * The names that one packager would give. Evidence for some of them counts for all. Unless they end like
 * segments they must share their `top` folder, which is left out where that names the title.
 */
function familyOf(stem: string, top = true): string {
  const [folder, file] = splitPath(stem), folders = folder.split("/");
  const title = folders.map((one) => one.split(".")[0]).find((one) =>
    one.length > 2 && file.startsWith(one)
  );
  const rest = (title && /\D/.test(title) ? file.slice(title.length) : file).replace(HASH, "0");
  return shapeOf(
    endsLikeSegment(stem) && rest.includes("{n}")
      ? rest
      : `${folders.length} ${top ? folders[1] : "*"} ${rest}`,
  );
}

const topFolderOf = (name: string): string => name.split("/").slice(0, -1).slice(0, 2).join();

/** Whether a player could turn from one name to the other. The less they say, the more alike they are. */
function mayBeRungs(a: string, b: string): boolean {
  return extensionOf(a) === extensionOf(b) &&
    (endsLikeSegment(a) ||
      topFolderOf(a) === topFolderOf(b) && (isMediaName(a) || a.includes("?") === b.includes("?")));
}

/** Segments of one way to slice names. Those that an earlier one has cut are left alone. */
class Search {
  /** By shape, the stems that are fetched in order, but show no other sign of a player. */
  #unproven = new Map<number, string>();
  /** Stems that were joined, though neither a manifest nor a type says that they are media. */
  readonly unlikely: string[] = [];
  #log: Viewed;
  #slice: Slicer;
  /** By name, one more than the id of its shape; 0 if it is not in question. */
  #shapeOf: Uint32Array;
  /** By shape: one of its names, how many it has, and its counter once that is known. */
  #example: Uint32Array;
  #names: Uint32Array;
  #counters = new Map<number, Counter>();
  /** The counters of the shapes that are fetched in sequence, whether or not by a player. */
  #sequences = new Map<number, Counter>();
  /** Those shapes, and those whose sequences are too short to prove it. */
  #ordered = new Set<number>();
  /** By tested row, as {@link Asked.opened}. */
  #opened = new Map<number, number>();

  constructor(log: Viewed, slice: Slicer, wanted: (marks: number) => boolean) {
    const shapeIn = (text: string): string =>
      slice === NUMBERS
        ? shapeOf(text).replace(LETTER, "0")
        : slice(text).filter((_, at) => at % 2 === 0).join("0");
    const shapes = new Texts((name) => shapeIn(log.textOf(name)));
    this.#log = log;
    this.#slice = slice;
    this.#shapeOf = new Uint32Array(log.marks.length);
    for (let name = 0; name < log.marks.length; name++) {
      if (!wanted(log.marks[name]) || !Number.isNaN(log.numberOf(name))) continue;
      const text = log.textOf(name);
      if (/\d/.test(text)) this.#shapeOf[name] = shapes.idOf(name, shapeIn(text)) + 1;
    }
    this.#example = new Uint32Array(shapes.size + 1).map((_, id) => shapes.firstOf(id - 1));
    this.#names = new Uint32Array(shapes.size + 1);
    for (const id of this.#shapeOf) if (id > 0) this.#names[id]++;
  }

  /** Those of them that nothing else has joined. */
  get unproven(): string[] {
    return [...this.#unproven].filter(([id]) => !this.#counters.has(id)).map(([, stem]) => stem);
  }

  /** Whether many names have a shape of their own, as where each holds a hash. */
  get scattered(): boolean {
    return this.#names.reduce((lead, count) => lead + (count === 1 ? 20 : 0) - count, 0) > 0;
  }

  /** Cuts the names that prove to be segments, and tells whether there are any. */
  run(): boolean {
    const families = new Map<string, [Counter, length: number]>(),
      weak = new Map<number, Counter>();
    const refuted = new Set<number>(), tops = new Map<string, Set<string>>();
    for (const [id, shape, sequence] of this.#sequencesOfShapes()) {
      const sliced = this.#sliced(this.#example[id]);
      const stem = sequence && cutAt(sliced, sequence.counter)?.stem;
      if (!stem && shape.tested >= FEW_REQUESTS && !this.#ordered.has(id)) refuted.add(id);
      if (!stem) continue;
      // Two or three requests may as well be for the tracks of one segment.
      if (sequence.reached >= 3) this.#counters.set(id, sequence.counter);
      else if (this.#slice === NUMBERS) weak.set(id, sequence.counter);
      if (sequence.reached < 3) continue;
      const way: [Counter, number] = [sequence.counter, sliced.length],
        anywhere = familyOf(stem, false);
      families.set(familyOf(stem), way);
      if (tops.getOrInsert(anywhere, new Set()).add(topFolderOf(stem)).size >= MANY_TOPS) {
        families.set(anywhere, way);
      }
    }
    const ways = [
      ...new Map(
        families.values().map((
          way,
        ) => [`${way[1] - way[0].slot} ${!way[0].parts} ${way[0].companions.length}`, way]),
      ).values(),
    ];
    for (let id = 1; id < this.#example.length && ways.length > 0; id++) {
      if (this.#counters.has(id) || refuted.has(id)) continue;
      const sliced = this.#sliced(this.#example[id]);
      const counter = ways.map(([counter, length]) => shifted(counter, sliced.length - length))
        .sort((a, b) => a.slot - b.slot)
        .find((counter) => {
          const stem = cutAt(sliced, counter)?.stem ?? "";
          return families.has(familyOf(stem)) || families.has(familyOf(stem, false));
        });
      if (counter) this.#counters.set(id, counter);
    }
    for (const [id, counter] of weak) this.#counters.getOrInsert(id, counter);
    if (this.#counters.size === 0) return false;
    this.#shareParts();
    this.#followSwitches();
    for (const [name, id] of this.#shapeOf.entries()) {
      const counter = this.#counters.get(id), cut = counter && cutAt(this.#sliced(name), counter);
      if (cut) this.#log.cut(name, cut);
    }
    return true;
  }

  /** A title that is watched briefly shows little, so it counts as the best known of its layout does. */
  #sequencesOfShapes(): [id: number, Shape, Sequence | undefined][] {
    const all = this.#shapes().entries().map(([id, shape]) => {
      const name = this.#example[id],
        layout = formOf(this.#log.textOf(name)).replace(/[a-z][a-z-]*/gi, "a");
      return {
        id,
        shape,
        layout,
        length: this.#sliced(name).length,
        sequence: this.#prove(id, shape),
      };
    }).toArray();
    const reachOf = ({ sequence }: (typeof all)[0]): number => sequence?.reached ?? 0;
    const best = new Map(
      all.toSorted((a, b) => reachOf(a) - reachOf(b)).map((one) => [one.layout, one]),
    );
    return all.map(({ id, shape, layout, length, sequence }) => {
      const known = best.get(layout)!;
      if (!sequence || sequence.reached >= FEW_REQUESTS || reachOf(known) < 2 * FEW_REQUESTS) {
        return [id, shape, sequence];
      }
      const counter = shifted(known.sequence!.counter, length - known.length);
      return [
        id,
        shape,
        cutAt(this.#sliced(this.#example[id]), counter) ? { ...sequence, counter } : sequence,
      ];
    });
  }

  /** Parts that are fetched in bursts look like tracks, unless files that are named alike show parts. */
  #shareParts(): void {
    const fileOf = (id: number): string =>
      shapeOf(splitPath(this.#log.textOf(this.#example[id]))[1]);
    const lengthOf = (id: number): number => this.#sliced(this.#example[id]).length;
    const shown = new Map(
      this.#counters.entries().filter(([, { parts }]) => parts).map(([id]) => [fileOf(id), id]),
    );
    for (const [id, own] of shown.size > 0 ? this.#counters : []) {
      const other = own.parts ? undefined : shown.get(fileOf(id));
      const counter = other && shifted(this.#counters.get(other)!, lengthOf(id) - lengthOf(other));
      if (counter && counter.slot === own.slot) this.#counters.set(id, counter);
    }
  }

  #sliced(name: number): string[] {
    return this.#slice(this.#log.textOf(name));
  }

  /** Requests from byte 0 for the shapes that have several names. */
  #shapes(): Map<number, Shape> {
    const { rows, order, nameOf, textOf, marks } = this.#log, shapes = new Map<number, Shape>();
    const site = (row: number): string => topFolderOf(textOf(nameOf(row)));
    const mayBeMedia = (row: number): boolean =>
      (marks[nameOf(row)] & MEDIA) > 0 ||
      !(marks[nameOf(row)] & (OTHER_TYPE | MANIFEST)) && rows.bytes[row] >= LEAST_UNTYPED_BYTES &&
        !PAGES.test(extensionOf(textOf(nameOf(row))));
    for (const own of rows.ofEachClient(order)) {
      const lists = new Map<number, number[]>(), manifests = new Set<string>();
      let listing = -1, media: boolean | undefined;
      for (const row of own) {
        const name = nameOf(row), id = this.#shapeOf[name];
        if (marks[name] & MANIFEST) {
          const [path] = textOf(name).split("?"), [first = path] = manifests;
          // Another episode's manifest is named like the first, and another rung's is not.
          if (!manifests.has(path) && formOf(path) === formOf(first)) manifests.add(path);
          listing = row;
        }
        if (id === 0 || this.#names[id] < 2 || rows.offset[row] !== 0) continue;
        const shape = shapes.getOrInsertComputed(
          id,
          () => ({ viewings: [], tested: 0, listed: 0, onlyThese: 0 }),
        );
        if (shape.tested >= TESTED_REQUESTS) continue;
        const list = lists.getOrInsert(id, []);
        if (list.length === TESTED_OF_ONE) continue;
        shape.tested++;
        this.#opened.set(row, manifests.size);
        if (list.push(row) > 1) continue;
        shape.viewings.push(list);
        shape.listed += +(listing >= 0 && site(listing) === site(row));
        shape.onlyThese += +!(media ??= own.some(mayBeMedia));
      }
    }
    return shapes;
  }

  #sequence(id: number, viewings: number[][], byClient = true): Sequence | undefined {
    const { rows: { startMs, endMs, bytes }, nameOf } = this.#log;
    const { length } = this.#sliced(this.#example[id]);
    const asked = viewings.filter((rows) => rows.length > 1).map((rows) =>
      rows.map((row): Asked => {
        const tookMs = endMs[row] - startMs[row];
        return {
          sliced: this.#sliced(nameOf(row)),
          startMs: startMs[row],
          tookMs,
          bytes: bytes[row],
          opened: byClient ? this.#opened.get(row)! : 0,
        };
      }).filter(({ sliced }) => sliced.length === length)
    );
    return sequenceOf(asked.filter((some) => some.length > 1));
  }

  /** The sequence of a shape, if that of a player. The less its name says, the more it must show. */
  #prove(id: number, { viewings, tested, listed, onlyThese }: Shape): Sequence | undefined {
    const { rows, textOf, marks } = this.#log, name = this.#example[id], text = textOf(name);
    const extension = extensionOf(text), all = viewings.flat();
    const most = (count: number): boolean => 2 * count > viewings.length;
    const bytes = all.reduce((sum, row) => sum + rows.bytes[row], 0) / tested;
    if (isInitName(text, bytes) || SUBTITLES.test(text)) return undefined;
    const sequence = this.#sequence(id, viewings);
    // Numbers alone are left to the other way of slicing.
    if (this.#slice !== NUMBERS && !sequence?.counter.companions.length) return undefined;
    const stem = sequence && cutAt(this.#sliced(name), sequence.counter)?.stem || text;
    if (endsLikeSegment(text)) {
      if (sequence && sequence.following >= 0.1 * tested) {
        const hurried = sequence.usualMs < LEAST_MS && bytes < LEAST_BYTES && listed === 0;
        if (hurried && tested >= FEW_REQUESTS) this.unlikely.push(stem);
        return sequence;
      }
      // Behind a CDN, one viewer's requests come from any of its servers.
      const mixed = this.#sequence(
        id,
        [all.sort((a, b) => rows.startMs[a] - rows.startMs[b])],
        false,
      );
      return mixed && mixed.longestRun >= FEW_REQUESTS ? mixed : undefined;
    }
    if (!sequence || sequence.following < 0.3 * tested) return undefined;
    this.#ordered.add(id);
    if (sequence.longestRun < 4) return undefined;
    this.#sequences.set(id, sequence.counter);
    const probed = 2 * all.filter((row) => rows.marks[row] & PARTIAL).length > tested;
    const media = (marks[name] & MEDIA) > 0;
    const disguised = !media && ((marks[name] & OTHER_TYPE) > 0 || PAGES.test(extension));
    // A player also fetches small pictures in order, but beside its segments.
    // Viewers who were playing when the log began have no manifest in it.
    const afterManifest = disguised
      ? most(listed) && most(onlyThese)
      : 3 * listed >= viewings.length;
    if (afterManifest && bytes > 2 * KB) return sequence;
    if (disguised || probed || WHOLE_WORKS.test(extension) || bytes > MOST_UNLISTED_BYTES) {
      return undefined;
    }
    if (!media && bytes < LEAST_UNTYPED_BYTES) return undefined;
    if (sequence.paced && !media) this.unlikely.push(stem);
    if (sequence.paced) return sequence;
    if (media && tested >= FEW_REQUESTS) this.#unproven.set(id, stem);
  }

  /** Takes the names to which a player turns while it plays, and that have the number it is at. */
  #followSwitches(): void {
    const { rows, order, nameOf, textOf } = this.#log, counters = this.#counters;
    const tries = new Uint8Array(this.#example.length);
    const cutOf = (row: number, counter: Counter): Cut | undefined =>
      cutAt(this.#sliced(nameOf(row)), counter);
    for (const own of rows.ofEachClient(order)) {
      for (let at = 0; at < own.length; at++) {
        const id = this.#shapeOf[nameOf(own[at])];
        if (id === 0 || counters.has(id) || tries[id] === 8) continue;
        const text = textOf(nameOf(own[at])), sliced = this.#slice(text);
        const near = [...own.subarray(Math.max(at - 6, 0), at + 7)].filter((row) =>
          counters.has(this.#shapeOf[nameOf(row)]) &&
          mayBeRungs(textOf(nameOf(row)), text) &&
          Math.abs(rows.startMs[row] - rows.startMs[own[at]]) <= NEXT_WITHIN_MS
        );
        const bytes = rows.bytes[own[at]],
          tiny = bytes <= INIT_BYTES[1] && !this.#sequences.has(id);
        // The bit rate in the name of an initialisation segment may lie near a media time.
        if (
          near.length === 0 || isInitName(text, bytes) ||
          tiny && near.every((row) => rows.bytes[row] > 4 * INIT_BYTES[1])
        ) continue;
        tries[id]++;
        const played = counters.get(this.#shapeOf[nameOf(near[0])])!;
        const numbers = near.filter((row) =>
          this.#shapeOf[nameOf(row)] === this.#shapeOf[nameOf(near[0])]
        )
          .map((row) => cutOf(row, played)?.number ?? NaN);
        const [low, high] = [Math.min(...numbers), Math.max(...numbers)];
        const reach = 3 * Math.max((high - low) / Math.max(new Set(numbers).size - 1, 1), 1);
        const theirs = this.#sliced(nameOf(near[0]));
        const inContext = ({ slot }: Counter): number =>
          +(sliced[slot - 1]?.at(-1) === theirs[played.slot - 1].at(-1));
        const counter = this.#sequences.get(id) ?? [sliced.length - theirs.length, 0]
          .map((more) => shifted(played, more)).filter((counter, at) =>
            at === 0 || inContext(counter)
          )
          .sort((a, b) => inContext(b) - inContext(a))
          .find((counter) => {
            const number = cutAt(sliced, counter)?.number ?? NaN;
            return number >= low - reach && number <= high + reach;
          });
        if (counter) counters.set(id, counter);
      }
    }
  }
}

/** The stems on which the evidence is thin: those that were left apart, and those that were joined. */
export type Unsure = Pick<Search, "unproven" | "unlikely">;

/** Cuts the names of segments. */
export function recognise(log: Viewed): Unsure {
  const mayCount = (marks: number): boolean => marks > 0 && !(marks & (MANIFEST | INITIAL));
  let byNumbers = new Search(log, NUMBERS, mayCount);
  const step = Math.ceil(log.marks.length / 1000);
  const sample = (): string[] =>
    log.marks.keys().filter((name) => name % step === 0 && mayCount(log.marks[name]))
      .map((name) => log.textOf(name)).toArray();
  const hashed = byNumbers.scattered &&
    new Search(
      log,
      wordsWith(hashLength(sample())),
      (marks) => mayCount(marks) && !(marks & OTHER_TYPE),
    ).run();
  if (hashed) byNumbers = new Search(log, NUMBERS, mayCount);
  byNumbers.run();
  return { unproven: byNumbers.unproven.map(readable), unlikely: byNumbers.unlikely.map(readable) };
}
