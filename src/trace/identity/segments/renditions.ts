// From a log's names to its renditions: by the user's pattern, the catalogue, or what players do.
import { INITIAL, MANIFEST, MEDIA } from "../../store/video_rows.ts";
import type { CatalogEntry } from "../catalog/catalog_index.ts";
import { endsLikeSegment, isInitName } from "../names.ts";
import type { NamedLog } from "../named_log.ts";
import { readable } from "../texts.ts";
import { Candidate, mergeHosts } from "./candidates.ts";
import { type Laid, layOut } from "./join.ts";
import { cutAtNumber, NUMBER, type Numbered, parsePatterns } from "./patterns.ts";
import { recognise, type Unsure } from "./recognise.ts";
import { joinRollovers } from "./rollover.ts";
import type { Cut } from "./slots.ts";

/** A file that the catalogue says plays for longer is no segment. */
const LONGEST_SECONDS = 60;
/** Beside real renditions, so few stray names are more likely those of segments than of films. */
const MOST_STRAYS = 8;

/** A log's renditions. */
export interface Renditions {
  laid: Laid[];
  /** The catalogue's entry for a rendition's name, and that for its first logged segment. */
  entryOf(candidate: Candidate): CatalogEntry | undefined;
  segmentEntryOf(candidate: Candidate): CatalogEntry | undefined;
  /** The keys of initialisation segments that are named like segments. */
  inits: number[];
  unsure?: Unsure;
}

function cutOf({ before, digits, after }: Numbered): Cut {
  return { stem: before + NUMBER + after, number: Number(digits) };
}

/** Gives names their cuts, and returns the stems that the user has named. */
function cutNames(log: NamedLog): [given: Set<string>, unsure: Unsure] {
  const { catalog, options: { segmentPattern } } = log.collector, given = new Set<string>();
  const pattern = segmentPattern === undefined ? undefined : parsePatterns(segmentPattern);
  const open = (name: number): boolean =>
    log.marks[name] > 0 && !(log.marks[name] & (MANIFEST | INITIAL)) &&
    Number.isNaN(log.numberOf(name));
  for (let name = 0; name < log.marks.length && (pattern || !catalog.isEmpty); name++) {
    if (!open(name)) continue;
    const text = log.textOf(name), named = pattern?.(text) ?? pattern?.(log.table.textOf(name));
    const numbered = named ?? cutAtNumber(text), cut = numbered && cutOf(numbered);
    if (!cut || !named && !catalog.lists(readable(cut.stem))) continue;
    log.cut(name, cut);
    given.add(cut.stem);
  }
  const unsure = recognise(log), strays: number[] = [];
  for (let name = 0; name < log.marks.length && log.stems.length > 0; name++) {
    if (!open(name) || !(log.marks[name] & MEDIA)) continue;
    const text = log.textOf(name);
    if (endsLikeSegment(text) && !isInitName(text) && strays.push(name) > MOST_STRAYS) break;
  }
  for (const name of strays.length > MOST_STRAYS ? [] : strays) {
    const numbered = cutAtNumber(log.textOf(name));
    if (numbered) log.cut(name, cutOf(numbered));
  }
  joinRollovers(log, given);
  return [given, unsure];
}

/** Finds the renditions, and lays them out. */
export function findRenditions(log: NamedLog): Renditions {
  const { table, use, collector: { catalog, options } } = log;
  const [given, unsure] = log.own || options.separateSegments ? [new Set()] : cutNames(log);
  const byHost = log.stems.map(() => new Map<number, number[]>());
  for (let key = 0; key < table.name.length; key++) {
    const stem = log.stemOf(table.name[key]);
    if (stem >= 0 && use.requests[key] > 0) byHost[stem].getOrInsert(table.host[key], []).push(key);
  }
  const all = log.stems.flatMap(({ stem, parts }, id) =>
    mergeHosts(
      [...byHost[id]].sort(([a], [b]) => log.hosts[a] < log.hosts[b] ? -1 : 1)
        .map(([host, keys]) =>
          new Candidate(readable(stem), host, keys, use, given.has(stem), parts)
        ),
      (host) => log.groupOfHost(host),
    )
  );
  const least = ({ keys }: Candidate): string =>
    readable(
      log.textOf(table.name[keys.reduce((a, b) => use.numberOf(b) < use.numberOf(a) ? b : a)]),
    );
  const firsts = new Map(catalog.isEmpty ? [] : all.map((one) => [one, least(one)]));
  const listed = catalog.match([...all.map(({ name }) => name), ...firsts.values()]);
  const entryOf = ({ name }: Candidate) => listed.get(name);
  const segmentEntryOf = (one: Candidate) => listed.get(firsts.get(one)!);
  const areInits = (one: Candidate): boolean =>
    !one.given && (isInitName(one.name, one.numbering.meanBytes()) || one.areInits());
  const inits = all.filter(areInits).flatMap(({ keys }) => keys);
  const renditions = all.filter((one) =>
    one.given || !areInits(one) && !one.areWholeWorks() &&
      !(segmentEntryOf(one)?.durationSeconds! > LONGEST_SECONDS)
  );
  return {
    inits: [...inits, ...renditions.flatMap((one) => one.takeInit())],
    laid: layOut(renditions, entryOf),
    entryOf,
    segmentEntryOf,
    unsure,
  };
}
