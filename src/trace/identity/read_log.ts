// Reads a log once, and settles what its requests are for as far as the caller needs.
import { withoutAddresses } from "../formats/fields/names.ts";
import { withoutSecrets } from "../formats/fields/secrets.ts";
import type { ReadReport } from "../formats/report.ts";
import { scanTrace } from "../formats/scan.ts";
import { counted } from "../formats/tally.ts";
import { NGINX_LINE } from "../formats/web_log.ts";
import type { ReadOptions } from "../read_options.ts";
import { Spool, type SpoolSizes } from "../store/spool.ts";
import type { CatalogEntry } from "./catalog/catalog_index.ts";
import type { Identity, VideoReading } from "./identify.ts";
import { NOTABLE_SHARE } from "./keys/key_sample.ts";
import type { KeyDoubt, SettledKeys } from "./keys/settle_keys.ts";
import type { NamedLog } from "./named_log.ts";
import { type CollectOptions, ObjectCollector } from "./object_collector.ts";
import { readable } from "./texts.ts";

/** How far to read. */
export interface LogOptions extends Omit<CollectOptions, "video"> {
  /** Settles files, titles and sessions too, and not only objects. */
  video?: boolean;
  /** The entries of `--catalog`, if they have been read. */
  catalog?: CatalogEntry[];
  sizes?: SpoolSizes;
  /** A trace to put first. If it ends after the other begins, it is moved back in time. */
  leading?: { paths: string[]; options: ReadOptions };
}

/** How a log was read, and its objects decided. */
export interface LogReport extends ReadReport {
  /** What was inferred of its keys, and from what. */
  inferred: string[];
  /** The warnings say more of each. */
  keyDoubts: KeyDoubt[];
  /** Whether many ranges of one file overlap without being equal, and so share no bytes in a cache. */
  overlapping: boolean;
  /** Whether some objects are ranges that begin within a file. */
  ranged?: boolean;
}

/** A log that has been read. Whoever has it disposes of its spool. */
export interface Log {
  spool: Spool;
  collector: ObjectCollector;
  report: LogReport;
  /** The number of logged keys. */
  keys: number;
  publishers: string[];
  /** A key's name, as it may be shown. */
  nameOf(key: number): string;
  /** Absent where keys are plain numbers. */
  settled?: SettledKeys;
  /** If the video was asked for, and then the two below if any request may be for it. */
  video?: VideoReading;
  named?: NamedLog;
  identity?: Identity;
  /** By row, for an object trace that the project wrote with its content. */
  storedKeys?: Uint32Array;
  storedSessions?: Int32Array;
}

function reportOf(
  scanned: ReadReport,
  { unplaced }: ObjectCollector,
  settled?: SettledKeys,
): LogReport {
  const { inferred = [], warnings = [], doubts = [], overlapping = false } = settled ?? {};
  return {
    ...scanned,
    inferred,
    overlapping,
    ...settled?.ranged && { ranged: true },
    keyDoubts: [
      ...unplaced >= NOTABLE_SHARE * scanned.requests
        ? [{ text: "the log lacks the ranges of its 206 answers" }]
        : [],
      ...overlapping ? [{ text: "ranges of one file overlap", ofSharing: true as const }] : [],
      ...scanned.leftOutMatters ? [{ text: "much of the log was left out" }] : [],
      ...doubts,
    ],
    warnings: [
      ...scanned.warnings,
      ...unplaced === 0 ? [] : [
        `the log gives no byte range for ${counted(unplaced, "answer")} of status 206. ` +
        "Those of one URL and size count as one object, so hit ratios may be far too high. " +
        NGINX_LINE,
      ],
      ...warnings,
    ],
  };
}

/** Reads files or folders. It prints nothing. */
export async function readLog(
  paths: string[],
  options: ReadOptions,
  how: LogOptions,
): Promise<Log> {
  const ofVideo = how.video ? await import("./video.ts") : undefined;
  const video = ofVideo &&
    new ofVideo.VideoCollector(how.catalog ?? await ofVideo.readCatalog(options), options);
  const spool = new Spool(how.sizes), { leading, most = Infinity } = how;
  using collector = new ObjectCollector(spool, options.cacheKey, { ...how, video });
  try {
    const earlier = leading && await scanTrace(leading.paths, leading.options, collector);
    await collector.finish();
    spool.endLeadingTrace();
    const scanned = await scanTrace(paths, options, collector);
    scanned.warnings.unshift(...earlier?.warnings ?? []);
    const counts = await collector.finish(), evidence = await collector.evidence();
    const settled = evidence &&
      (await import("./keys/settle_keys.ts")).settleKeys(evidence, options.cacheKey);
    if (settled?.objectOf) how.follower?.take(undefined);
    const nameOf = (key: number): string =>
      withoutAddresses(
        [readable(evidence!.keys.at(key).name)],
        options.showIds ? undefined : withoutSecrets,
      )[0];
    const log: Log = {
      spool,
      collector,
      report: reportOf(scanned, collector, settled),
      ...counts,
      nameOf,
      settled,
    };
    if (!video) return log;
    const { rows } = video, { identify, NamedLog, noVideo } = ofVideo;
    if (!collector.stored.isEmpty) {
      const storedSessions = Int32Array.from(rows.client.subarray(0, rows.length), (id) => id - 1);
      const whyNot =
        "The project wrote this trace for caches, without what the video studies need.";
      return { ...log, video: { ...noVideo(video), whyNot }, storedKeys: rows.key, storedSessions };
    }
    if (rows.length === 0) return { ...log, video: noVideo(video) };
    const named = new NamedLog(video, evidence!, settled!, collector.hosts);
    const identity = identify(named, scanned.requests > most ? "at least " : "");
    return { ...log, named, identity, video: identity.reading };
  } catch (error) {
    spool[Symbol.dispose]();
    throw error;
  }
}
