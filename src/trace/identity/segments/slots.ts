// A name as slots, such as its numbers, with the text between them; and the slots that count.
import { MOST_DIGITS, NUMBER } from "./patterns.ts";

/** Cuts a name so that the entries with odd indices are its slots. */
export type Slicer = (name: string) => string[];

/** A date with its time of day, whatever stands between their numbers. */
const MOMENT =
  /20\d\d(?:[-/_.][01]\d[-/_.]|[01]\d)[0-3]\d[-/_T][0-2]\d(?:[-/_:.]|%3[Aa])?[0-5]\d(?:[-/_:.]|%3[Aa])?[0-5]\d(?!\d)/;
/** A letter between a number and the extension, which may count parts. */
export const LETTER = /(?<=\d[-_.])[a-z](?=\.\w+(?:\?|$))/i;
const SLOT = new RegExp(`(%[\\da-f]{2}|${MOMENT.source}|\\d+|${LETTER.source})`, "i");

/** Every number, moment or such letter is a slot. So is an escape such as `%20`, lest its digits be taken for one. */
export const NUMBERS: Slicer = (name) => name.split(SLOT);

/**
 * Every word after the last slash is a slot, and so is every argument's value: it may be a hash. One of
 * a fixed `length` before the extension is one word, though in base64 it may hold `-` and `_`.
 */
export function wordsWith(length: number): Slicer {
  const hash = RegExp(`(?<=[-_.])[\\w-]{${length}}$`);
  return (name) => {
    const mark = name.indexOf("?"), path = mark < 0 ? name : name.slice(0, mark);
    const from = path.lastIndexOf("/") + 1, to = Math.max(path.search(/\.\w{1,5}$|$/), from);
    const last = length > 0 && hash.exec(path.slice(from, to))?.[0];
    const parts = path.slice(from, last ? to - length : to).split(/([a-z\d]+)/i);
    if (last) parts.push(last, "");
    const [lead, ...values] = mark < 0 ? [""] : name.slice(mark).split(/(?<==)([^&]+)/);
    parts[0] = path.slice(0, from) + parts[0];
    parts[parts.length - 1] += path.slice(to) + lead;
    return [...parts, ...values];
  };
}

/** The usual length of the last word of some names, among those words that look like base64; or 0. */
export function hashLength(names: string[]): number {
  const lengths = names.flatMap((name) =>
    /[-_.](?=[a-z\d]*[A-Z])(?=[A-Z\d]*[a-z])([a-zA-Z\d]{4,})\.\w{1,5}(\?|$)/.exec(name)?.[1]
      .length ?? []
  );
  const [usual = []] = [...Map.groupBy(lengths, Number).values()].sort((a, b) =>
    b.length - a.length
  );
  return 10 * usual.length > names.length ? usual[0] : 0;
}

/** The number in which a slot ends, or NaN if it holds more than a word before it. */
export function numberIn(slot: string): number {
  if (slot.length > 14 && MOMENT.test(slot)) return Number(slot.replace(/%3a|\D/gi, ""));
  if (slot.length === 1 && slot > "9") return parseInt(slot, 36) - 10;
  return Number(/^[a-z]*(\d+)$/i.exec(slot)?.[1].slice(-MOST_DIGITS));
}

/** How a second number counts the parts of each segment. */
export interface Parts {
  /** The number of a segment's first part, and how many parts segments have at most and at least. */
  first: number;
  most: number;
  least: number;
  /** The difference between the numbers of neighbouring segments. */
  step: number;
  /** Set where these are no parts, but segments whose numbers start again in each folder. */
  inFolders?: true;
}

/** The slots that differ between the segments of one rendition, as indices into a sliced name. */
export interface Counter {
  slot: number;
  /** Those that change with it, such as a time or a hash. */
  companions: number[];
  /** Set if the next slot counts parts. */
  parts?: Parts;
}

/** A name as a segment of a rendition. */
export interface Cut {
  /** With `{n}` for the number, `{part}` for a second one and `{x}` for what changes with them. */
  stem: string;
  /** Parts are counted through all segments. */
  number: number;
  parts?: Parts;
}

/** Cuts a sliced name, unless it has no number there. */
export function cutAt(sliced: string[], { slot, companions, parts }: Counter): Cut | undefined {
  let number = /\d/.test(sliced[slot]) ? numberIn(sliced[slot]) : NaN;
  const texts = [...sliced];
  if (parts) {
    const part = numberIn(sliced[slot + 2] ?? "") - parts.first;
    number = Math.round(number / parts.step) * parts.most + (part < parts.most ? part : NaN);
    texts[slot + 2] = sliced[slot + 2]?.replace(/\d+$|^[a-z]$/i, "{part}");
  }
  if (Number.isNaN(number)) return undefined;
  for (const companion of companions) texts[companion] = "{x}";
  texts[slot] = sliced[slot].replace(MOMENT, NUMBER).replace(/\d{1,15}$/, NUMBER);
  return { stem: texts.join(""), number, parts };
}

/** The same counter in a name that has `more` entries before it. */
export function shifted({ slot, companions, parts }: Counter, more: number): Counter {
  return { slot: slot + more, companions: companions.map((one) => one + more), parts };
}
