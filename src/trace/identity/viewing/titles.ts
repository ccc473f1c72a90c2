// Which renditions are one title: those that players link, and those that are named like them.
import { extensionOf, splitPath } from "../names.ts";
import type { Settled } from "../settle_files.ts";
import { findLinks, type Links, type Pairs } from "./links.ts";
import type { Run } from "./runs.ts";

/** So many linked renditions are a title's whole ladder, or most of it. */
const LADDER = 3;
/** A manifest before more ladders than this is no one title's. */
const MOST_LADDERS = 4;
/** The names before and after a rendition's, in sorted order, that it is compared with. */
const NEIGHBOURS = 12;
/** A way in which linked names differ counts if this share of the links shows it. */
const USUAL_SHARE = 0.15;

/** How a log's renditions belong together. */
export interface Titles extends Links {
  /** For each rendition, a name for its title, with `*` for what differs within one. */
  nameOf: Map<Settled, string>;
  /** The renditions after which a title is named, for lack of anything better. */
  nameless: Set<Settled>;
}

/** A name's folders, the words before its number, and the arguments of its query. */
type Pieces = [folders: string[], words: string[], query: string[]];

function piecesOf(name: string): Pieces {
  const [folder, rest] = splitPath(name), [file, query = ""] = rest.split("?");
  const words = file.split("{n}")[0].match(/[^-_.=,(]*[-_.=,(]+/g) ?? [];
  return [
    folder.split("/").slice(0, -1),
    file.includes("{n}") ? words : file.match(/[^-_.]+[-_.]*/g) ?? [],
    query.split("&"),
  ];
}

function sharedStart(a: string[], b: string[]): number {
  const differs = a.findIndex((piece, at) => piece !== b[at]);
  return differs < 0 ? a.length : differs;
}

/**
 * Cuts a name down to its title, as its folders and the rest. Linked names of one layout show how
 * much of them that takes, which also holds for those between which nobody switched.
 */
function titleCutter(
  pairs: [Pieces, Pieces][],
  [{ length: depth }, , query]: Pieces,
): (own: Pieces) => string[] {
  const usual = (shared: (a: Pieces, b: Pieces) => number, unlinked: number): number =>
    pairs.map((pair) => shared(...pair)).sort((a, b) =>
      a - b
    )[Math.floor(USUAL_SHARE * pairs.length)] ?? unlinked;
  const start = usual(([a], [b]) => sharedStart(a, b), depth);
  const end = start === depth ? 0 : usual(
    ([a], [b]) => a.length === b.length ? sharedStart(a.toReversed(), b.toReversed()) : 0,
    0,
  );
  const words = usual(([, a], [, b]) => sharedStart(a, b), Infinity);
  const steady = query.map((_, at) => usual(([, , a], [, , b]) => +(a[at] === b[at]), 1) === 1);
  return ([folders, own, query]) => {
    const path = [...folders.slice(0, start), ...end > 0 ? ["*", ...folders.slice(-end)] : []];
    const chosen = query.filter((text, at) => text && steady[at] && !text.includes("{")).join("&");
    return [`${path.join("/")}/`, own.slice(0, words).join("") + (chosen && `?${chosen}`)];
  };
}

function nameTitles(
  renditions: Settled[],
  links: Pairs,
): Map<Settled, string> {
  const pieces = new Map(renditions.map((one) => [one, piecesOf(one.file.name)]));
  const layoutOf = (one: Settled): string =>
    `${pieces.get(one)![0].length} ${extensionOf(one.file.name)}`;
  const cuts = [...Map.groupBy(renditions, layoutOf).values()].flatMap((alike) => {
    const pairs = alike.flatMap((one) =>
      [...links.get(one) ?? []].map((to): [Pieces, Pieces] => [pieces.get(one)!, pieces.get(to)!])
    );
    const cut = titleCutter(pairs, pieces.get(alike[0])!);
    return alike.map((one) => [one, ...cut(pieces.get(one)!)] as [Settled, string, string]);
  });
  const names = new Map(
    Map.groupBy(cuts, ([, folder]) => folder).values().flatMap((all) => {
      const alone = all.every(([, , rest]) => rest === all[0][2] && !rest.includes("?"));
      return all.map(([one, folder, rest]) => [one, alone ? folder : folder + rest]);
    }),
  );
  // Layouts may differ within a title, as where its sound lies a folder higher.
  const above = new Map<string, string>();
  for (const [one, linked] of links) {
    for (const other of linked) {
      const [own, theirs] = [names.get(one)!, names.get(other)!];
      if (layoutOf(one) !== layoutOf(other) && own !== theirs && own.startsWith(theirs)) {
        above.set(own, theirs);
      }
    }
  }
  return new Map(names.entries().map(([one, name]) => [one, above.get(name) ?? name]));
}

/** Some renditions in groups that no link joins. */
function laddersOf(renditions: Settled[], links: Pairs): Settled[][] {
  const left = new Set(renditions);
  return left.values().map((first) => {
    const ladder = (left.delete(first), [first]);
    for (const one of ladder) {
      ladder.push(...[...links.get(one) ?? []].filter((to) => left.delete(to)));
    }
    return ladder;
  }).toArray();
}

/** The manifest with which most viewings of some renditions begin. An advert comes after many. */
function usualEntry(some: Settled[], entries: Links["entries"]): string | undefined {
  const before = some.flatMap((one) => entries.get(one) ?? []);
  return Map.groupBy(before, String).values().find(({ length }) => 3 * length > 2 * before.length)
    ?.[0];
}

/**
 * Where each rendition has an id of its own, names say nothing of titles. Unlinked ladders of one
 * kind are then told apart by their manifests, or else named after a rendition.
 */
function partLadders(alike: Settled[], { links, entries }: Links): [Settled, string][] {
  const unlinked = laddersOf(alike, links),
    firstOf = (all: Settled[]) => all.map(({ file }) => file.name).sort()[0];
  const ladders = unlinked.flatMap((all) => {
    const name = usualEntry(all, entries) ??
      (all.length >= LADDER && firstOf(all));
    return name ? { all, name } : [];
  });
  const rivals = Map.groupBy(new Set(ladders.map(({ name }) => name)), extensionOf);
  if (!rivals.values().some(({ length }) => length > 1)) return [];
  const named = new Map(ladders.flatMap(({ all, name }) => all.map((one) => [one, name])));
  // One that nobody switched to goes with its neighbour by name, if it resembles no other ladder as much.
  const sorted = alike.toSorted((a, b) => a.file.name < b.file.name ? -1 : 1);
  const words = ({ file }: Settled): string[] => file.name.split(/[^a-z\d]+/i);
  const strays = sorted.flatMap((one, at): [Settled, string][] => {
    if (named.has(one)) return [];
    const near = sorted.slice(Math.max(at - NEIGHBOURS, 0), at + NEIGHBOURS + 1).filter((other) =>
      named.has(other)
    );
    const shared = near.map((other) => sharedStart(words(one), words(other))),
      most = Math.max(...shared);
    const [title, ...others] = new Set(
      near.filter((_, i) => shared[i] === most).map((other) => named.get(other)!),
    );
    return others.length === 0 && most > Math.min(...shared) ? [[one, title]] : [];
  });
  const left = unlinked.flatMap((all) => {
    const name = firstOf(all);
    return all.map((one): [Settled, string] => [one, name]);
  });
  return [...left, ...named, ...strays];
}

/** Finds the titles from every client's runs. */
export function findTitles(renditions: Settled[], clients: Iterable<Run[]>): Titles {
  const found = findLinks(renditions, clients), nameOf = nameTitles(renditions, found.links);
  for (const alike of Map.groupBy(renditions, (one) => nameOf.get(one)).values()) {
    for (const [one, name] of partLadders(alike, found)) nameOf.set(one, name);
  }
  // No player switches between codecs, but their ladders lie below one manifest.
  const titles = [...Map.groupBy(renditions, (one) => nameOf.get(one)!)];
  for (const [entry, some] of Map.groupBy(titles, ([, all]) => usualEntry(all, found.entries))) {
    const [folder] = splitPath(entry ?? "");
    if (some.length < 2 || some.length > MOST_LADDERS || folder.length < 2) continue;
    if (!some.every(([name]) => name.startsWith(folder))) continue;
    for (const one of some.flatMap(([, all]) => all)) nameOf.set(one, folder);
  }
  const nameless = new Set(renditions.filter((one) => nameOf.get(one) === one.file.name));
  return { ...found, nameOf, nameless };
}
