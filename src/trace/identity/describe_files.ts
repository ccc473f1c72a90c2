// Each file's kind, bit rate and size: from the catalogue, else from CMCD, else estimated.
import type { MediaFile, MediaKind, VideoTrace } from "../video_trace.ts";
import { splitPath } from "./names.ts";
import { secondsOfNeighbours, segmentSecondsByPace } from "./segments/estimates.ts";
import type { Settled } from "./settle_files.ts";
import type { Timing } from "./viewing/live.ts";
import type { Titles } from "./viewing/titles.ts";

/** No stereo or surround track in common use has a higher rate. */
const LOUDEST_KBPS = 450;

/** Segment files that were joined into one file of the video trace. */
export interface Rendition {
  /** Their path, with `{n}` for the number. */
  pattern: string;
  /** The film or channel that it encodes: as the catalogue or CMCD says, or else part of the path. */
  title?: string;
  /** Whether its segments appear with the clock. */
  live?: boolean;
  /** The requests for them. */
  requests: number;
  /** How many the log holds. */
  segments: number;
  /** Their least and greatest number. */
  numbers: [first: number, last: number];
  /** The difference between the numbers of neighbours. */
  step: number;
  /** Audio, video or both. */
  kind?: MediaKind;
  /** The nominal bit rate. */
  bitrateKbps?: number;
  /** Where the bit rate comes from. */
  bitrateFrom?: "catalogue" | "CMCD" | "estimate";
  /** The playing time of one. */
  segmentSeconds?: number;
}

function fill(file: MediaFile, facts: Partial<MediaFile>): void {
  const known = Object.entries(facts).filter(([key, value]) => value && !(key in file));
  Object.assign(file, Object.fromEntries(known));
}

/** Takes what the catalogue and CMCD give. */
function takeFacts({ file, told, entry, laid, init, sound }: Settled): void {
  if (init) file.initialises = true;
  if (entry) {
    const { title, kind, bitrateKbps, drive, segments, initialises, estimated } = entry;
    fill(file, { title, kind, bitrateKbps, estimated });
    // A trace that was written out has its renditions joined already.
    if (!laid) fill(file, file.name.includes("{n}") ? { segments } : { initialises });
    if (drive !== undefined) file.drive = drive;
  }
  if (told) fill(file, { title: told.title, kind: told.kind, bitrateKbps: told.kbps });
  if (!laid) return;
  if (sound) file.kind ??= "audio";
  file.segments = laid.segments;
}

/** A segment's playing time, as the catalogue or CMCD gives it. */
function toldSeconds({ file, told, entry }: Settled): number | undefined {
  const ofSegment = entry && !entry.name.includes("{n}") ? entry.durationSeconds : undefined;
  return entry?.segmentSeconds ?? ofSegment ??
    (told?.timed && !file.durationSeconds ? told.ms / told.timed / 1000 : undefined);
}

/** Sets a rendition's size, and its playing time and rate if that of a segment is known. */
function measure({ file, laid }: Settled, seconds: number | undefined): void {
  const { sizeBytes, segments, candidate } = laid!;
  const listedBytes = file.sizeBytes ??
    (seconds ? 0 : Math.round(125 * (file.bitrateKbps ?? 0) * (file.durationSeconds ?? 0)));
  file.sizeBytes = Math.max(sizeBytes, listedBytes);
  if (!seconds) {
    if (listedBytes === 0) delete file.durationSeconds;
    return;
  }
  file.durationSeconds = segments * seconds;
  if (file.bitrateKbps) return;
  file.bitrateKbps = Number((candidate.numbering.wholeBytes() / 125 / seconds).toPrecision(3));
  file.estimated = true;
}

/**
 * A rendition that is fetched beside a larger one for most of its life is the sound, unless both are
 * small and it has fewer partners: one sound goes with many pictures.
 */
function guessKinds(renditions: Settled[], { partners, sides, nameOf }: Titles): void {
  const unknown = renditions.filter(({ file }) => !file.kind);
  const isSound = (one: Settled, other: Settled): boolean => {
    if (other.file.kind) return other.file.kind !== "audio" && sides.has(one);
    const lead = partners.get(one)!.size - partners.get(other)!.size;
    const quiet = ((sides.has(one) ? other : one).file.bitrateKbps ?? Infinity) <= LOUDEST_KBPS;
    return quiet && lead !== 0 ? lead > 0 : sides.has(one);
  };
  const sounds = unknown.filter((one) =>
    !(one.file.bitrateKbps! > LOUDEST_KBPS) &&
    (/(?<![a-z])audio(?![a-z])/i.test(one.file.name.split("/").slice(-3).join("/")) &&
        !/video/i.test(splitPath(one.file.name)[1]) ||
      partners.get(one)?.values().some((other) => isSound(one, other)))
  );
  for (const { file } of sounds) Object.assign(file, { kind: "audio", estimated: true });
  const withSound = new Set(
    renditions.filter(({ file }) => file.kind === "audio").map((one) => nameOf.get(one)),
  );
  for (const one of unknown.filter(({ file }) => !file.kind && file.bitrateKbps)) {
    const apart = partners.has(one) || withSound.has(nameOf.get(one));
    Object.assign(one.file, { kind: apart ? "video" : "combined", estimated: true });
  }
}

/** Gives an initialisation segment the facts of the rendition in its folder that is named most like it. */
function describeInits(files: Settled[], renditions: Settled[]): void {
  const byFolder = Map.groupBy(renditions, ({ file }) => splitPath(file.name)[0]);
  const words = ({ name }: MediaFile): Set<string> =>
    new Set(splitPath(name)[1].replace(/\.\w+$/, "").match(/[a-z]*\d+|[a-z]+/gi));
  for (const { file } of files.filter(({ init }) => init)) {
    const own = words(file), near = byFolder.get(splitPath(file.name)[0]) ?? [];
    const shared = near.map((other) => words(other.file).intersection(own).size);
    const most = Math.max(...shared);
    if (near.length === 0 || shared.indexOf(most) !== shared.lastIndexOf(most)) continue;
    const { title, kind, bitrateKbps, estimated } = near[shared.indexOf(most)].file;
    fill(file, { title, kind, bitrateKbps, estimated });
  }
}

/** A file ends at the furthest byte sent if it is fetched whole, or if open-ended answers agree on it. */
function findSizes({ length, file, offset, bytes, openEnded, files }: VideoTrace): void {
  const ends = new Float64Array(files.length), agreeing = new Uint32Array(files.length);
  for (let row = 0; row < length; row++) {
    const id = file[row], end = offset[row] + bytes[row];
    if (end > ends[id]) agreeing[id] = 0;
    if (end < ends[id]) continue;
    ends[id] = end;
    agreeing[id] += openEnded[row];
  }
  for (const [id, one] of files.entries()) {
    if (ends[id] > 0 && (one.initialises || agreeing[id] > 1)) one.sizeBytes ??= ends[id];
  }
}

/** Completes the trace's files, which are those of `files`, and lists the renditions. */
export function describeFiles(
  trace: VideoTrace,
  files: Settled[],
  titles: Titles,
  timings: Map<Settled, Timing>,
): Map<Settled, Rendition> {
  files.forEach(takeFacts);
  findSizes(trace);
  const renditions = new Map(files.entries().filter(([, { laid }]) => laid));
  if (renditions.size === 0) return new Map();
  const sources = files.map(({ file, entry }): Rendition["bitrateFrom"] =>
    entry?.bitrateKbps ? "catalogue" : file.bitrateKbps ? "CMCD" : "estimate"
  );
  const seconds = files.map((settled) => settled.laid && toldSeconds(settled));
  const wanted = files.map(({ file, laid }, id) => !!laid && !seconds[id] && !file.bitrateKbps);
  if (wanted.includes(true)) {
    for (const [id, pace] of segmentSecondsByPace(trace, wanted)) seconds[id] = pace;
    const nearby = secondsOfNeighbours(
      files.flatMap(({ file: { name }, requests }, id) =>
        seconds[id] ? { name, requests, seconds: seconds[id] } : []
      ),
    );
    for (const [id, one] of renditions) {
      if (!wanted[id]) continue;
      const paced = seconds[id], near = nearby(one.file.name, paced);
      // Whole segments may lie beside their parts, which are several times shorter.
      const times = Math.round((timings.get(one)?.appearSeconds ?? NaN) / near!);
      seconds[id] = !paced && times > 2 ? times * near! : near;
    }
  }
  for (const [id, settled] of renditions) measure(settled, seconds[id]);
  guessKinds([...renditions.values()], titles);
  describeInits(files, [...renditions.values()]);
  return new Map([...renditions].map(([id, settled]) => {
    const { file, laid, requests } = settled, { kind, bitrateKbps } = file;
    const { numbers, step, parts } = laid!.candidate.numbering;
    const inName = (n: number): number =>
      !parts
        ? n
        : parts.inFolders
        ? n % parts.most + parts.first
        : Math.floor(n / parts.most) * parts.step;
    return [settled, {
      pattern: file.name,
      requests,
      segments: numbers.length,
      numbers: [inName(numbers[0]), inName(numbers.at(-1)!)],
      step,
      ...kind && { kind },
      ...bitrateKbps && { bitrateKbps, bitrateFrom: sources[id] },
      ...seconds[id] && { segmentSeconds: Number(seconds[id].toPrecision(3)) },
    }];
  }));
}
