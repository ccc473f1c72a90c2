// Reading an object trace: whole, as a stream, or opened once and replayed many times.
import { check, FLAG, FUNCTION, optional } from "../core/arguments.ts";
import { UserError } from "../core/errors.ts";
import { warnOfExtra } from "../core/ignored.ts";
import { withoutAddresses } from "./formats/fields/names.ts";
import { printWarnings } from "./formats/report.ts";
import type { VideoReading } from "./identity/identify.ts";
import type { KeyPiece } from "./identity/keys/places.ts";
import type { ShorterKey } from "./identity/keys/shorter_keys.ts";
import { type Log, type LogOptions, type LogReport, readLog } from "./identity/read_log.ts";
import { compareNaturally } from "./input/files.ts";
import { MAX_REQUESTS_IN_MEMORY, requireMemory } from "./input/limits.ts";
import { pacer } from "./input/pacer.ts";
import type { Content, ObjectBlock, ObjectTrace } from "./object_trace.ts";
import type { ReadOptions } from "./read_options.ts";
import type { Extras } from "./store/columns.ts";
import { inOrder } from "./store/merge.ts";
import type { Spool } from "./store/spool.ts";
import { checkOptions } from "./checks/check_options.ts";
import { noteRanges } from "./checks/ranges.ts";
import { checkTrace, filesOf, type TraceInput } from "./trace_input.ts";

/** A block of a trace that may have been read by file. */
export interface PlacedBlock extends ObjectBlock {
  /** The first byte of its object that each request covers. */
  offset?: Float64Array;
}

/** The ways to open a trace that only some callers need. */
export interface OpenOptions extends Omit<LogOptions, "video" | "videoOnly"> {
  /** Gives the blocks `content`, `session`, and `site` and `cacheStatus` where they are logged. */
  content?: boolean;
  /** Makes the video trace in the same pass. */
  video?: boolean;
}

/**
 * A trace that has been parsed, checked and numbered. Each iteration replays it in blocks without
 * touching the files again, so it is an `ObjectStream`. Dispose of it with `using`.
 */
export interface OpenObjectTrace extends Iterable<ObjectBlock>, Disposable {
  /** How it was read, with the warnings that a command should pass to `printWarnings`. */
  report: LogReport;
  /** If that or the content was asked for. */
  video?: VideoReading;
  requests: number;
  /** How many of them are those of the `leading` trace. */
  leadingRequests: number;
  objects: number;
  /** Names by publisher id, if the trace tells publishers. */
  publisherNames?: string[];
  /** Names by site id. */
  siteNames: string[];
  /** Where in a URL the tokens stand. */
  tokenPieces: (KeyPiece | undefined)[];
  /** If the content was asked for. */
  shorterKeys: ShorterKey[];
  /** All of it as one block. */
  whole(): ObjectTrace;
}

/** What parsing leaves behind. The table of ids is not part of it, and can be freed. */
interface Parsed {
  spool: Spool;
  extras: Extras;
  objects: number;
  /** By key, its object. Absent where the two are the same. */
  objectOf?: Uint32Array;
  /** From the spool's publisher ids to those in order of name. */
  publisherIds: Uint32Array;
  content?: Content;
  shorterKeys?: ShorterKey[];
  /** By the spool's `row`, less one. */
  sessionOf?: Int32Array;
  /** 1 if site 0, which stands for none, is not in use. */
  firstSite: number;
}

function* replay(parsed: Parsed, blockRows?: number): Iterable<PlacedBlock> {
  const { spool, extras, objectOf, publisherIds, content, sessionOf, firstSite } = parsed;
  let objects = 0, session: Int32Array | undefined;
  for (const [rows, length] of inOrder(spool, extras, blockRows)) {
    const { object, publisher, site, row } = rows;
    if (objectOf) { for (let i = 0; i < length; i++) object[i] = objectOf[object[i]]; }
    objects = countIds(object, length, objects);
    if (extras.publisher) {
      for (let i = 0; i < length; i++) publisher[i] = publisherIds[publisher[i]];
    }
    if (content && sessionOf) {
      session ??= new Int32Array(row.length);
      for (let i = 0; i < length; i++) session[i] = sessionOf[row[i] - 1] ?? -1;
    }
    if (extras.site) { for (let i = 0; i < length; i++) site[i] -= firstSite; }
    yield {
      length,
      objects,
      time: rows.time.subarray(0, length),
      object: object.subarray(0, length),
      size: rows.size.subarray(0, length),
      ...extras.type && { type: rows.type.subarray(0, length) },
      ...extras.publisher && { publisher: publisher.subarray(0, length) },
      ...extras.service && { serviceSeconds: rows.service.subarray(0, length) },
      ...extras.ttl && { ttlSeconds: rows.ttl.subarray(0, length) },
      ...extras.first && { offset: rows.first.subarray(0, length) },
      ...content && { content },
      ...session && { session: session.subarray(0, length) },
      ...extras.site && { site: site.subarray(0, length) },
      ...extras.status && { cacheStatus: rows.status.subarray(0, length) },
    };
  }
}

function countIds(object: Uint32Array, length: number, objects: number): number {
  for (let i = 0; i < length; i++) objects += +(object[i] === objects);
  return objects;
}

/**
 * Numbers objects by their first requests in time, so that the order of lines and files leaves no
 * mark. Returns each key's object, and each object's first key.
 */
function numberObjects({ spool, keys }: Log, groupOf?: Uint32Array): Uint32Array[] {
  const ids = new Uint32Array(keys), keyOf = new Uint32Array(keys);
  let objects = 0;
  for (const [{ object }, length] of inOrder(spool, {})) {
    for (let i = 0; i < length; i++) {
      const key = object[i], group = groupOf ? groupOf[key] : key;
      if (ids[group] === 0) keyOf[(ids[group] = ++objects) - 1] = key;
    }
  }
  return [ids.map((_, key) => ids[groupOf ? groupOf[key] : key] - 1), keyOf.subarray(0, objects)];
}

/** Whether any request after the leading trace is for one of its objects. */
function sharesObjects(parsed: Parsed): boolean {
  let left = parsed.spool.leading.requests, known = 0;
  for (const { length, objects, object } of replay(parsed)) {
    if (left > 0) [left, known] = [left - length, objects];
    else if (object.some((id) => id < known)) return true;
  }
  return false;
}

/** The object view of a log. */
async function parse(
  log: Log,
  { content: wanted, byFile }: OpenOptions,
): Promise<[Parsed, string[] | undefined]> {
  const { spool, collector, settled, named, identity, publishers } = log,
    extras = { ...collector.extras };
  const groupOf = byFile && settled ? settled.fileOf() : settled?.objectOf;
  const [objectOf, keyOf] = groupOf || wanted || !spool.inOrder ? numberObjects(log, groupOf) : [];
  const objects = keyOf?.length ?? log.keys;
  // A few requests without a duration count as instant; many would bend every delay.
  extras.service &&= spool.requests - collector.withService <= spool.requests / 100;
  for (const column of ["status", "site", "row"] as const) extras[column] &&= wanted;
  const order = [...publishers.keys()].slice(collector.withPublisher < spool.requests ? 0 : 1)
    .sort((a, b) => compareNaturally(publishers[a], publishers[b]));
  const publisherIds = new Uint32Array(publishers.length);
  for (const [id, old] of order.entries()) publisherIds[old] = id;
  const firstSite = +(collector.withSite === spool.requests);
  const parsed: Parsed = { spool, extras, objects, objectOf, publisherIds, firstSite };
  const ofVideo = wanted && await import("./identity/video.ts");
  if (wanted) parsed.shorterKeys = settled?.shorterKeys(keyOf);
  if (ofVideo && named && identity) {
    parsed.content = ofVideo.contentOf(named, settled!, identity, keyOf);
    if (!identity.anonymous) parsed.sessionOf = identity.sessionOf;
  } else if (ofVideo) {
    parsed.content = ofVideo.blankContent(objects, (object) => log.nameOf(keyOf[object]));
    parsed.sessionOf = log.storedSessions;
    if (log.storedKeys) {
      collector.stored.fill(parsed.content, (row) => objectOf[log.storedKeys![row]]);
    } else if (settled && (settled.tokenPieces.length > 0 || collector.hosts.length > 2)) {
      parsed.content.twin = ofVideo.plainTwins(settled, keyOf);
    }
  }
  return [
    parsed,
    extras.publisher ? withoutAddresses(order.map((id) => publishers[id])) : undefined,
  ];
}

function opened(
  [parsed, publisherNames]: Awaited<ReturnType<typeof parse>>,
  { report, collector, settled }: Log,
  video?: VideoReading,
): OpenObjectTrace {
  const { spool, objects } = parsed, { requests } = spool;
  if (spool.leading.requests > 0 && !sharesObjects(parsed)) {
    report.warnings.push(
      "the warm-up trace has no object in common with the trace, and only takes up room. " +
        "Do both name objects in the same way?",
    );
  }
  return {
    report,
    video,
    requests,
    leadingRequests: spool.leading.requests,
    objects,
    publisherNames,
    siteNames: withoutAddresses(collector.sites.slice(parsed.firstSite)),
    tokenPieces: settled?.tokenPieces ?? [],
    shorterKeys: parsed.shorterKeys ?? [],
    [Symbol.iterator]: () => replay(parsed)[Symbol.iterator](),
    [Symbol.dispose]: () => spool[Symbol.dispose](),
    whole() {
      if (requests > MAX_REQUESTS_IN_MEMORY) {
        throw new UserError(`${requests} requests are too many to hold at once: stream them`);
      }
      requireMemory(33 * requests, `${requests} requests held at once`);
      const [block] = replay(parsed, requests);
      return publisherNames ? { ...block, publisherNames } : block;
    },
  };
}

/**
 * Parses a trace in one pass, in memory that grows with its objects and not with its requests,
 * unless its content or its video trace is asked for.
 */
export async function openObjectTrace(
  files: string[],
  options: ReadOptions = {},
  how: OpenOptions = {},
): Promise<OpenObjectTrace> {
  checkOptions(options);
  const log = await readLog(files, options, { ...how, video: how.video || how.content });
  try {
    // Whoever asks for the video trace passes its warnings on.
    if (how.content && !how.video && log.video?.misread) {
      log.report.warnings.push(...log.video.warnings);
    }
    return opened(
      await parse(log, how),
      log,
      how.video ? log.video : log.video && { ...log.video, trace: undefined },
    );
  } catch (error) {
    log.spool[Symbol.dispose]();
    throw error;
  }
}

/** Checks a public function's arguments, and opens its trace for as long as `stack` lives. */
async function openFor(
  caller: string,
  stack: DisposableStack,
  trace: TraceInput,
  options: ReadOptions & { video?: boolean },
  warn: typeof printWarnings,
): Promise<OpenObjectTrace> {
  const { video: content, ...rest } = options ?? {}, read = content === undefined ? options : rest;
  check(`${caller}: video`, content, optional(FLAG));
  checkTrace(caller, trace, read);
  check(`${caller}: warn`, warn, FUNCTION);
  const files = stack.use(await filesOf(trace, read));
  const open = stack.use(await openObjectTrace(files.paths, files.options, { content }));
  warn(open.report.warnings);
  return open;
}

/**
 * Reads files or folders in any known format as one object trace, in stable order of time, with
 * objects numbered by first request. Warnings about skipped lines and doubtful readings go to
 * `warn`, or to stderr. With `video: true` it also tells what each request is for, as prefetching and
 * rules that see the video need.
 */
export async function readObjectTrace(
  trace: TraceInput,
  options: ReadOptions & { video?: boolean } = {},
  warn: (warnings: string[]) => void = printWarnings,
): Promise<ObjectTrace> {
  warnOfExtra("readObjectTrace", arguments, 3);
  using stack = new DisposableStack();
  const open = await openFor("readObjectTrace", stack, trace, options, warn);
  return noteRanges(open.whole(), open.report);
}

/**
 * Like {@link readObjectTrace}, in blocks, for traces beyond memory. Before the first block, a bad
 * trace has failed and `warn` has been given the warnings.
 */
export async function* streamObjectTrace(
  trace: TraceInput,
  options: ReadOptions & { video?: boolean } = {},
  warn: (warnings: string[]) => void = printWarnings,
): AsyncIterable<ObjectBlock> {
  warnOfExtra("streamObjectTrace", arguments, 3);
  using stack = new DisposableStack();
  const open = await openFor("streamObjectTrace", stack, trace, options, warn);
  const makeWay = pacer();
  for (const block of open) {
    yield noteRanges(block, open.report);
    await makeWay();
  }
}
