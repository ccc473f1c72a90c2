// Runs: the stretches in which a client plays on through one file.
import { MANIFEST, MEDIA } from "../../store/video_rows.ts";
import type { NamedLog } from "../named_log.ts";
import { extensionOf, formOf, splitPath } from "../names.ts";
import { NEXT_WITHIN_MS } from "../segments/sequence.ts";
import type { Settled, SettledFiles } from "../settle_files.ts";
import { readable } from "../texts.ts";

/** Requests that go on from each other. */
export interface Run {
  file: Settled;
  rows: number[];
  /** When the first and the last of them start. */
  startMs: number;
  endMs: number;
  /** Their places in a rendition, or -1. */
  first: number;
  last: number;
  /** The byte at which the next would start. */
  next: number;
  /** The client's requests between the first and the last for manifests that it had before. */
  polls: number;
  /** The last manifest before it with which viewings begin, and whether that had just been fetched. */
  entry: string | undefined;
  opening: boolean;
  /** Whether it is a playlist that lies among the segments and lists them, as each rung may have. */
  ofRung: boolean;
  /** That manifest, or else the last of any kind, with the id of its host. */
  manifest: string | undefined;
  /** The path of the last manifest of any kind. */
  latest: string | undefined;
}

/** A player asks for its first segments within this time of the manifest. */
const OPENING_MS = 5000;

/**
 * By name, the manifests that stand for a whole title: those of DASH, and those that a client
 * fetches before all else and never again. Where most of those lead to a playlist of another form,
 * all manifests of their form count, such as those of the later clips in a feed. Those of that other
 * form then do not, though a viewing that the log cuts into may begin with one.
 */
function entriesOf({ rows, order, marks, nameOf, textOf }: NamedLog): Map<number, string> {
  const entries = new Map<number, string>(),
    [leading, led] = [0, 1].map(() => new Map<string, number>());
  const form = (name: number): string => formOf(textOf(name));
  let viewings = 0;
  for (const own of rows.ofEachClient(order)) {
    const at = own.findIndex((row) => (marks[nameOf(row)] & (MANIFEST | MEDIA)) > 0);
    if (at < 0 || !(marks[nameOf(own[at])] & MANIFEST) || own.length < 8) continue;
    const name = nameOf(own[at]), next = nameOf(own[at + 1] ?? own[at]);
    viewings++;
    if (own.filter((row) => nameOf(row) === name).length > 1) continue;
    entries.set(name, textOf(name));
    if (marks[next] & MANIFEST && form(next) !== form(name)) {
      leading.set(form(name), (leading.get(form(name)) ?? 0) + 1);
      led.set(form(next), (led.get(form(next)) ?? 0) + 1);
    }
  }
  for (let name = 0; name < marks.length; name++) {
    if (!(marks[name] & MANIFEST)) continue;
    const own = form(name);
    if (extensionOf(textOf(name)) === "mpd" || 2 * (leading.get(own) ?? 0) > viewings) {
      entries.set(name, textOf(name));
    } else if (2 * (led.get(own) ?? 0) > viewings) entries.delete(name);
  }
  return entries;
}

/** The runs of each client that has any, in order of start. Initialisation segments are in none. */
export function* runsOf(
  log: NamedLog,
  { files, fileOf, placeOf, kept }: SettledFiles,
): Iterable<Run[]> {
  const { key, offset, bytes, startMs, endMs } = log.rows, entries = entriesOf(log);
  const paths = new Map<number, string>(), { host } = log.table;
  const onHost = (row: number, texts: Map<number, string>): string | undefined =>
    row < 0 ? undefined : `${host[key[row]]} ${texts.get(log.nameOf(row))}`;
  const listsRung = (manifest: number, segment: number): boolean =>
    extensionOf(entries.get(manifest)!) === "m3u8" &&
    splitPath(entries.get(manifest)!)[0] === splitPath(log.textOf(segment))[0];
  for (const own of log.rows.ofEachClient(log.order)) {
    const runs: Run[] = [], open = new Map<Settled, [Run, pollsBefore: number][]>();
    const fetched = new Set<string>();
    let polls = 0, entered = -1, listed = -1;
    for (const row of own) {
      if (log.marks[log.nameOf(row)] & MANIFEST) {
        const path = paths.getOrInsertComputed(
          log.nameOf(row),
          (name) => log.textOf(name).split("?")[0],
        );
        if (fetched.has(path)) polls++;
        else fetched.add(path);
        listed = row;
        // A playlist that listed its own segments leads to no other.
        if (runs.at(-1)?.ofRung && log.nameOf(row) !== log.nameOf(entered)) entered = -1;
      }
      if (entries.has(log.nameOf(row))) entered = row;
      const file = files[fileOf[key[row]]], place = placeOf[key[row]];
      if (!kept[row] || file.init) continue;
      const recent = (open.get(file) ?? [])
        .filter(([{ rows }]) => startMs[row] - endMs[rows[rows.length - 1]] <= NEXT_WITHIN_MS)
        .slice(-64);
      let at = recent.findLastIndex(([run]) => run.next === offset[row]);
      // A segment that was broken off is asked for again, or passed over.
      if (at < 0 && place >= 0) {
        at = recent.findLastIndex(([run]) =>
          run.last === place - 1 || run.last === place && run.next < offset[row] + bytes[row]
        );
      }
      if (at < 0) {
        const run = {
          file,
          rows: [],
          startMs: startMs[row],
          endMs: 0,
          first: place,
          last: 0,
          next: 0,
          polls: 0,
          entry: entered < 0
            ? undefined
            : log.hostBefore(host[key[entered]]) + readable(entries.get(log.nameOf(entered))!),
          opening: startMs[row] - endMs[entered] <= OPENING_MS,
          ofRung: entered >= 0 && entered === listed &&
            listsRung(log.nameOf(entered), log.nameOf(row)),
          manifest: entered >= 0 ? onHost(entered, entries) : onHost(listed, paths),
          latest: paths.get(log.nameOf(listed)),
        };
        at = recent.push([runs[runs.length] = run, polls]) - 1;
      }
      const [taken] = recent.splice(at, 1), [run, before] = taken;
      run.rows.push(row);
      run.endMs = startMs[row];
      run.last = place;
      run.next = offset[row] + bytes[row];
      run.polls = polls - before;
      open.set(file, (recent.push(taken), recent));
    }
    if (runs.length > 0) yield runs;
  }
}

/** About how many requests of `run` fall within the time of another. */
export function requestsDuring(run: Run, other: Run): number {
  const shared = Math.min(run.endMs, other.endMs) - Math.max(run.startMs, other.startMs);
  return shared < 0
    ? 0
    : run.rows.length * (shared / (run.endMs - run.startMs) || +(run.endMs === run.startMs));
}
