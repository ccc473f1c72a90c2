// From the names in a log to the files of a video trace.
import { UserError } from "../../core/errors.ts";
import { MAX_MEDIA_FILES, requireMemory } from "../input/limits.ts";
import * as mark from "../store/video_rows.ts";
import type { MediaFile } from "../video_trace.ts";
import type { CatalogEntry } from "./catalog/catalog_index.ts";
import type { NamedLog } from "./named_log.ts";
import { endsLikeSegment, isInitName, LARGEST_INIT_BYTES, splitPath } from "./names.ts";
import { INIT_BYTES } from "./segments/candidates.ts";
import type { Laid } from "./segments/join.ts";
import type { Unsure } from "./segments/recognise.ts";
import { findRenditions } from "./segments/renditions.ts";
import { readable, Texts } from "./texts.ts";
import { NO_SESSION, NOT_MEDIA, type Told } from "./video_collector.ts";
import { NOBODY } from "./viewing/clients.ts";

export const NO_RANGE = "no byte range logged";
export const NO_DURATION = "no duration logged";
const UNKNOWN_SIZE = "a suffix range of a file whose size is not in the catalogue";
const SEVERAL_RANGES = "a multi-part range";
/** What a file takes while the trace is made, with a name of 100 characters. */
const FILE_BYTES = 600;

/** A file of the trace, with all that is known of it. */
export interface Settled {
  /** Its name as logged, and what the catalogue gives. */
  file: MediaFile;
  entry?: CatalogEntry;
  /** Set for a rendition. */
  laid?: Laid;
  /** What its requests say: the highest rate, and the total playing time of those that are `timed`. */
  told?: Told & { timed: number };
  init: boolean;
  /** Whether its extension or logged type is audio. */
  sound?: true;
  /** Whether some request began within it. */
  ranged?: true;
  requests: number;
}

/** What {@link settleFiles} finds. */
export interface SettledFiles {
  /** The entries of a table come first. */
  files: Settled[];
  /** By key: its file, and its place in a rendition; or -1. */
  fileOf: Int32Array;
  placeOf: Int32Array;
  /** By row: whether it is a request of the video trace. Its offset is then one in its file. */
  kept: Uint8Array;
  /** Whether the log names no client for them. */
  anonymous: boolean;
  /** The requests for segments that sent less than the most logged for theirs. */
  shortSegments: number;
  unsure?: Unsure;
}

/** Numbers the files: those of the catalogue's table, then others as they are asked for. */
class Files {
  readonly all: Settled[];
  #ids: Map<CatalogEntry, number>;
  #names = new Texts((id) => this.all[id].file.name);

  constructor(listed: MediaFile[]) {
    this.all = listed.map((entry) => Files.#blank(entry.name, entry));
    this.#ids = new Map(listed.map((entry, id) => [entry, id]));
  }

  idOf(name: string, entry?: CatalogEntry): number {
    const { length } = this.all;
    const id = entry && !entry.parts
      ? this.#ids.getOrInsert(entry, length)
      : this.#names.firstOf(this.#names.idOf(length, name));
    if (id < length) return id;
    if (length >= MAX_MEDIA_FILES) {
      throw new UserError(
        "The log has more than the limit of 3 million media files and renditions. Read a part " +
          "of it. Only its video trace has this limit, so simulate still takes all of it.",
      );
    }
    if (length % 250_000 === 0 && length > 0) {
      requireMemory(250_000 * FILE_BYTES, `more than ${length} media files`);
    }
    return this.all.push(Files.#blank(name, entry)) - 1;
  }

  static #blank(name: string, entry?: CatalogEntry): Settled {
    if (!entry) return { file: { name }, init: false, requests: 0 };
    const { parts: _, firstNumber: _f, segmentSeconds: _s, init = false, ...facts } = entry;
    return { file: { ...facts, name }, init, requests: 0, entry };
  }
}

function hear(settled: Settled, { kind, title, kbps, ms, fileBytes }: Told): void {
  const told = settled.told ??= { kbps: 0, ms: 0, fileBytes: 0, timed: 0 };
  told.kind ??= kind;
  told.title ??= title;
  told.kbps = Math.max(told.kbps, kbps);
  told.ms += ms;
  told.timed += +(ms > 0);
  if (fileBytes > 0 && !settled.laid) settled.file.sizeBytes ??= fileBytes;
}

/** Gives each key its file, and each segment its place, first byte and length. */
function filesOfKeys(log: NamedLog) {
  const { table, marks, use, collector: { catalog } } = log, count = table.name.length;
  const renditions = findRenditions(log), files = new Files(catalog.files);
  const [fileOf, placeOf] = [0, 1].map(() => new Int32Array(count).fill(-1));
  const [startOf, bytesOf] = [0, 1].map(() => new Float64Array(count));
  const namesakes = Map.groupBy(renditions.laid, ({ candidate }) => candidate.name);
  for (const laid of renditions.laid) {
    const { candidate } = laid, { name, host, numbering } = candidate;
    const listed = renditions.entryOf(candidate),
      apart = log.hostBefore(host, namesakes.get(name)!.length > 1);
    const id = files.idOf(apart + name, apart ? undefined : listed);
    Object.assign(files.all[id], { laid, entry: listed ?? renditions.segmentEntryOf(candidate) });
    for (const key of candidate.keys) {
      const index = numbering.indexOf(use.numberOf(key));
      fileOf[key] = id;
      placeOf[key] = laid.places[index];
      startOf[key] = laid.offsets[index];
      bytesOf[key] = numbering.bytes[index];
    }
  }

  const inits = new Set(renditions.inits), segmented = renditions.laid.length > 0;
  // An initialisation segment may be named like its rendition without the number.
  const bare = (name: string): string => name.replace(/[-_.]?\{n\}|\.\w+$/g, "");
  const stems = new Set(renditions.laid.map(({ candidate }) => bare(candidate.name)));
  const folders = new Set(stems.values().map((stem) => splitPath(stem)[0]));
  const textOf = (name: number): string => readable(log.textOf(name));
  const listed = catalog.match(marks.keys().filter((name) => marks[name] > 0).map(textOf));
  const known = new Int32Array(table.names).fill(-1);
  for (let key = 0; key < count; key++) {
    const name = table.name[key], host = table.host[key];
    if (fileOf[key] >= 0 || marks[name] === 0 || marks[name] & mark.MANIFEST) continue;
    if (known[name] >= 0 && log.hostBefore(host) === "") fileOf[key] = known[name];
    else if (marks[name] & mark.MEDIA || inits.has(key) || listed.size > 0 || segmented) {
      const text = textOf(name), entry = listed.get(text);
      const init = segmented &&
        (inits.has(key) || (marks[name] & mark.INITIAL) > 0 || isInitName(text, use.end[key]) ||
          use.end[key] <= LARGEST_INIT_BYTES && stems.has(bare(text)) ||
          use.end[key] <= INIT_BYTES[1] && endsLikeSegment(text) && !/\.ts\b/.test(text) &&
            folders.has(splitPath(text)[0]));
      if (
        !(marks[name] & mark.MEDIA || entry ||
          init && !/\.(js|json|css|html?|php)\b/.test(text) && !(marks[name] & mark.OTHER_TYPE))
      ) continue;
      const settled =
        files.all[fileOf[key] = known[name] = files.idOf(log.hostBefore(host) + text, entry)];
      settled.init = segmented && settled.init || init;
    }
  }
  return { files: files.all, fileOf, placeOf, startOf, bytesOf, unsure: renditions.unsure };
}

/** Joins segments into renditions and looks every name up in the catalogue. It changes the rows. */
export function settleFiles(log: NamedLog): SettledFiles {
  const { startOf, bytesOf, ...found } = filesOfKeys(log), { files, fileOf, placeOf } = found;
  const { collector, rows: { length, key, client, offset, bytes, marks, told } } = log;
  const kept = new Uint8Array(length);
  let anonymous = true, shortSegments = 0;
  for (let row = 0; row < length; row++) {
    const settled = files[fileOf[key[row]]];
    if (settled && client[row] !== NOBODY) anonymous = false;
    if (settled && told[row] > 0) hear(settled, collector.told[told[row] - 1]);
  }
  for (let row = 0; row < length; row++) {
    const settled = files[fileOf[key[row]]], bits = marks[row], segment = placeOf[key[row]] >= 0;
    const fileBytes = segment ? bytesOf[key[row]] : settled?.file.sizeBytes ?? NaN;
    const first = offset[row] < 0 ? Math.max(fileBytes + offset[row], 0) : offset[row];
    // A request for a whole segment needs neither a range nor a duration.
    const lacks = segment || settled?.init ? (first === 0 ? 0 : bits & mark.UNTIMED) : bits;
    const why = !settled
      ? NOT_MEDIA
      : bits & mark.SEVERAL
      ? SEVERAL_RANGES
      : bits & mark.UNPLACED
      ? NO_RANGE
      : client[row] === NOBODY && (!anonymous || !segment)
      ? NO_SESSION
      : lacks & mark.UNRANGED
      ? NO_RANGE
      : lacks & mark.UNTIMED
      ? NO_DURATION
      : Number.isNaN(first)
      ? UNKNOWN_SIZE
      : undefined;
    if (why) {
      collector.leaveOut(why);
      continue;
    }
    // Headers differ by a few bytes, which must not break a chain.
    if (segment && first === 0 && bytes[row] + log.slack < fileBytes) shortSegments++;
    else if (segment && first === 0) bytes[row] = fileBytes;
    offset[row] = first + startOf[key[row]];
    marks[row] = segment || settled.init ? 0 : bits & mark.OPEN;
    if (bits & mark.SOUND) settled.sound = true;
    if (first > 0) settled.ranged = true;
    settled.requests++;
    kept[row] = 1;
  }
  return { ...found, kept, anonymous, shortSegments };
}

/** The title that the catalogue or CMCD gives a file. */
export function toldTitle({ entry, told }: Settled): string | undefined {
  return entry?.title ?? told?.title;
}
