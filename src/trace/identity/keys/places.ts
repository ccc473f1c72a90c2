// Where in a name a token may stand: an argument of the query, or a piece of the path.
import { TOKEN } from "../texts.ts";
import { argumentsOf, cutQuery, withoutArguments } from "./cache_key.ts";

const WORD = `[a-z\\d${TOKEN}]*`;
/** More differences than this between two names are no tokens. */
const MOST_PLACES = 6;

/** A place, and the values that were seen there. */
export interface Place {
  /** Equal for equal places. */
  id: string;
  /** The name of the argument, if it is one. */
  argument?: string;
  /** Patterns for the path before and after the value. */
  before: string;
  after: string;
  /** Whether the path has the form `name=` before it. */
  label?: string;
  values: string[];
}

export function ofArgument(argument: string, values: string[]): Place {
  return { id: `?${argument}`, argument, before: "", after: "", values };
}

/** A place in one of the parts between slashes. Words around it may differ, delimiters may not. */
function ofPiece(
  fields: string[],
  index: number,
  from: number,
  to: number,
  values: string[],
): Place {
  const shape = (text: string): string =>
    text.split(/([^a-z\d])/i)
      .map((part, at) => at % 2 === 0 ? WORD : part === TOKEN ? "" : RegExp.escape(part)).join("");
  const head = fields[index].slice(0, from), tail = fields[index].slice(to);
  // Letters that touch the value are all that marks its edge.
  const lead = /[a-z]*$/i.exec(head)![0], trail = /^[a-z]*/i.exec(tail)![0];
  const left = shape(head.slice(0, head.length - lead.length)),
    right = shape(tail.slice(trail.length));
  const before = `(?:[^/?]*/){${index}}${lead ? left + lead : left.slice(0, -WORD.length)}`;
  const after = `${trail}${trail ? right : right.slice(WORD.length)}` +
    `(?:/[^/?]*){${fields.length - 1 - index}}(?:\\?|$)`;
  return { id: `${before} ${after}`, before, after, label: /([\w-]+)=$/.exec(head)?.[1], values };
}

/** A place among the folders, in names with so many more folders after it. */
export function deeper(place: Place, more: number): Place | undefined {
  const [tail, count] = /\{(\d+)\}[^{]*$/.exec(place.after)!, folders = +count + more;
  const after = place.after.slice(0, -tail.length) + tail.replace(count, `${folders}`);
  return +count > 0 && folders > 0
    ? { ...place, id: `${place.before} ${after}`, after }
    : undefined;
}

/** The stretch in which two texts differ, out to the ends of its words or numbers. */
function differingPiece(a: string, b: string): [from: number, fromEnd: number] {
  let from = 0, fromEnd = 0;
  const shortest = Math.min(a.length, b.length);
  while (from < shortest && a[from] === b[from]) from++;
  while (from + fromEnd < shortest && a.at(-1 - fromEnd) === b.at(-1 - fromEnd)) fromEnd++;
  const middle = a.slice(from, a.length - fromEnd) + b.slice(from, b.length - fromEnd);
  const within = /^\d*$/.test(middle) ? /\d/ : /[a-z\d]/i;
  while (from > 0 && within.test(a[from - 1])) from--;
  while (fromEnd > 0 && within.test(a.at(-fromEnd)!)) fromEnd--;
  return [from, fromEnd];
}

/** The places in which two names differ, or none if they are not alike. */
export function placesBetween(one: string, other: string): Place[] {
  const [[path, query], [otherPath, otherQuery]] = [cutQuery(one), cutQuery(other)];
  const a = path.split("/"), b = otherPath.split("/"), places: Place[] = [];
  if (a.length !== b.length) return [];
  for (let index = 0; index < a.length; index++) {
    if (a[index] === b[index]) continue;
    const [from, fromEnd] = differingPiece(a[index], b[index]);
    const values = [a[index], b[index]].map((field) => field.slice(from, field.length - fromEnd));
    if (values.some((value) => value === "" || value.includes(TOKEN))) return [];
    places.push(ofPiece(a, index, from, a[index].length - fromEnd, values));
  }
  if (query !== otherQuery) {
    const [ours, theirs] = [query, otherQuery].map((text) => new Map(argumentsOf(text)));
    for (const name of [...new Set([...ours.keys(), ...theirs.keys()])].sort()) {
      const values = [ours.get(name), theirs.get(name)];
      if (values[0] === values[1]) continue;
      places.push(ofArgument(name, values.filter((value) => value !== undefined)));
    }
  }
  return places.length > MOST_PLACES ? [] : places;
}

/** The place at which a name holds a value, if it does. */
export function placeOf(name: string, value: string): Place | undefined {
  const [path, query] = cutQuery(name), fields = path.split("/");
  const argument = argumentsOf(query).find((pair) => pair[1] === value);
  if (argument) return ofArgument(argument[0], [value]);
  const index = fields.findIndex((field) => field.includes(value));
  const from = fields[index]?.indexOf(value), to = from + value.length;
  if (index < 0 || /\d/.test((fields[index][from - 1] ?? "") + (fields[index][to] ?? ""))) return;
  return ofPiece(fields, index, from, to, [value]);
}

/** A pattern for values like these: of the same characters, and about as long. */
function patternOf(values: string[]): string {
  const lengths = values.map(({ length }) => length), all = values.join("");
  const least = lengths.reduce((a, b) => Math.min(a, b)),
    most = lengths.reduce((a, b) => Math.max(a, b));
  if (/^\d+$/.test(all)) return `\\d{${least < 6 ? 1 : least - 4},${most + 2}}`;
  // The alphabets of keys have these too, if not in every key. Base64 has a slash beside its plus.
  const usual = least < 8 ? "" : all.includes("+") ? "-_%=/" : "-_%=";
  const others = new Set(all.replace(/[a-z\d]/gi, "") + usual);
  const alphabet = `a-z\\d${[...others].map((letter) => RegExp.escape(letter)).join("")}`;
  return `[${alphabet}]{${Math.max(Math.floor(0.8 * least), 1)},${Math.ceil(1.25 * most)}}`;
}

/** Patterns for a token and for all of a URL before it, as a server's configuration needs them. */
export interface KeyPiece {
  before: string;
  value: string;
}

/** Finds and hides what stands in a place. */
export class Mask {
  /** Values that look like the others, but belong to no one viewer. */
  readonly spared = new Set<string>();
  #pattern?: RegExp;

  constructor(readonly place: Place) {
    if (place.argument !== undefined) return;
    this.#pattern = new RegExp(
      `^(${place.before})(${patternOf(place.values)})(?=${place.after})`,
      "i",
    );
  }

  /** Absent if it would show a secret, or take the spared values for tokens. */
  piece(): KeyPiece | undefined {
    const { argument, before, after, values } = this.place;
    if (this.spared.size > 0 || !/^[\w.-]{1,30}$/.test(argument ?? "path")) return;
    return argument === undefined
      ? { before, value: `${patternOf(values)}(?=${after})` }
      : { before: "[^?]*\\?(?:.*&)?", value: `${argument.replaceAll(".", "\\.")}=[^&]*&?` };
  }

  valueIn(name: string): string | undefined {
    if (this.#pattern) return this.#pattern.exec(name)?.[2];
    return argumentsOf(cutQuery(name)[1]).find(([key]) => key === this.place.argument)?.[1];
  }

  hide(name: string): string {
    if (!this.#pattern) return withoutArguments(name, (key) => key === this.place.argument);
    const match = this.#pattern.exec(name);
    return !match || this.spared.has(match[2])
      ? name
      : match[1] + TOKEN + name.slice(match[0].length);
  }
}
