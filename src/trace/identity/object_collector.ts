// Gives each request its logged key, type and publisher, and puts it in the spool.
import { MISC, UNTOLD } from "../formats/fields/content_type.ts";
import { unguarded } from "../formats/fields/names.ts";
import { digitsAt } from "../formats/fields/numbers.ts";
import { CLOSED, HEADER_SLACK, OPEN_ENDED, type Request } from "../formats/fields/request.ts";
import { type Row, SPAN } from "../formats/fields/row.ts";
import type { Sink } from "../formats/sink.ts";
import { IdTable } from "../input/id_table.ts";
import type { KeyQueue } from "../input/key_queue.ts";
import type { ObjectBlock } from "../object_trace.ts";
import { Columns, type Extras } from "../store/columns.ts";
import { inOrder } from "../store/merge.ts";
import { Numbering } from "../store/numbering.ts";
import type { Spool } from "../store/spool.ts";
import { parseCacheKey, QueryFilter } from "./keys/cache_key.ts";
import { KeySample } from "./keys/key_sample.ts";
import { LoggedKeys, queueKey } from "./keys/logged_keys.ts";
import type { KeyEvidence } from "./keys/settle_keys.ts";
import { StoredContent } from "./stored_content.ts";
import type { VideoCollector } from "./video_collector.ts";

const { publisher: PUBLISHER, type: TYPE, part: PART, variant: VARIANT, site: SITE } = SPAN;
const { session: SESSION, client: CLIENT, agent: AGENT, content: CONTENT } = SPAN;
const TWO_TO_32 = 4294967296;

/** Queues a whole number of up to 64 bits. `007` is not one: it must differ from `7`. */
function queueIfNumber(ids: KeyQueue, row: Row, start: number, end: number): boolean {
  if (end - start > 20 || row.bytes[start] === 48 && end - start > 1) return false;
  if (end - start <= 15) {
    const value = digitsAt(row, start, end);
    if (value >= 0) ids.queueNumber(value | 0, value / TWO_TO_32 | 0);
    return value >= 0;
  }
  const upper = digitsAt(row, start, end - 6), lower = digitsAt(row, end - 6, end);
  // Each product stays below 2^53.
  const upperHigh = Math.floor(upper / TWO_TO_32);
  const low = (upper - upperHigh * TWO_TO_32) * 1e6 + lower;
  const high = upperHigh * 1e6 + Math.floor(low / TWO_TO_32);
  if (upper < 0 || lower < 0 || high >= TWO_TO_32) return false;
  ids.queueNumber(low | 0, high | 0);
  return true;
}

/** Numbers names that several spellings may share. 0 stands for none. */
class Names {
  readonly names = ["unknown"];
  #spellings = new IdTable();
  #ids: number[] = [];
  #byName = new Map([["unknown", 0]]);

  constructor(readonly tidy: (text: string, request: Request) => string) {}

  idOf(request: Request, start: number, end: number): number {
    const spelling = this.#spellings.idOf(request.row.view, start, end);
    return this.#ids[spelling] ??= this.add(this.tidy(request.row.slice(start, end), request));
  }

  add(name: string): number {
    if (!this.#byName.has(name)) this.#byName.set(name, this.names.push(name) - 1);
    return this.#byName.get(name)!;
  }
}

function hostName(text: string): string {
  return text.toLowerCase().replace(/^.*@|\.?(:80|:443)?$/gs, "");
}

/** A hash of the session, or of the address and the agent's end, which is quick and nearly exact. */
function clientHash({ view, spans }: Row): number {
  const span = spans[SESSION + 1] - spans[SESSION] > 1 ? SESSION : CLIENT, end = spans[span + 1];
  const agentEnd = spans[AGENT + 1], agentLength = agentEnd - spans[AGENT];
  let hash = span === SESSION || agentLength < 4
    ? 0
    : agentLength + view.getInt32(agentEnd - 4, true) | 0;
  for (let at = spans[span]; at >= 0 && at < end; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true) << 8 * Math.max(at + 4 - end, 0), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** Takes requests while the trace is still being read. */
export interface Follower {
  /** The next run, valid during the call; or nothing, once those so far have proved wrong. */
  take(run: ObjectBlock | undefined): void;
  /** Settles when it can take another. */
  ready(): Promise<void>;
}

/** How to collect. */
export interface CollectOptions {
  /** Keeps the first byte of each range, so that the ranges of a file can be one object. */
  byFile?: boolean;
  /** Has the reads of a block trace cut into slices of this size. */
  sliceBytes?: number;
  /** Lets a second thread number the objects of a long trace. */
  threaded?: boolean;
  follower?: Follower;
  /** Sees each request too. */
  video?: VideoCollector;
  /** Whether only the video trace is wanted. */
  videoOnly?: boolean;
  /** Requests beyond so many are passed over. */
  most?: number;
}

/** Requests that wait for their keys, with what is not stored of them. */
class Run {
  length = 0;
  /** How many queues of keys had been sent at its end. */
  sent = 0;
  readonly rows: Columns;
  readonly clients: Int32Array;
  /** The requests for a range from byte 0. */
  fromStart: number[] = [];

  constructor(capacity: number) {
    this.rows = new Columns(capacity, true);
    this.rows.type.fill(MISC);
    this.clients = new Int32Array(capacity);
  }
}

/** The sink of every reading. */
export class ObjectCollector implements Sink {
  readonly extras: Extras = {};
  readonly stored: StoredContent = new StoredContent();
  /** Requests that logged a publisher, a site and a duration, and 206s without a range. */
  withPublisher = 0;
  withSite = 0;
  withService = 0;
  readonly sliceBytes?: number;
  unplaced = 0;
  readonly wantsRows: boolean;
  /** Until `add` is called, the columns that a record lacks keep their defaults. */
  #hadRows = false;
  #hadNames = false;
  #own = false;
  #hadSites = false;
  #withHeaders = false;
  #numbering: Numbering;
  #follower?: Follower;
  #video?: VideoCollector;
  #videoOnly: boolean;
  /** Not `Infinity` without a limit, since counting that down would allocate for every request. */
  #left?: number;
  #hosts = new Names(hostName);
  #sites = new Names((text) => text.trim());
  #publishers = new Names((text, request) =>
    request.layout.own ? unguarded(text) : text.replace(/\s+/g, " ").trim()
  );
  #publisherOfHost: number[] = [];
  #query: QueryFilter;
  #sample = new KeySample();
  #fromStart: number[] = [];
  #spool: Spool;
  #run: Run;
  /** The run before, which is stored a run late so that numbering never waits for storing. */
  #before: Run;
  #rows: Columns;
  #count = 0;
  #keys = 0;

  constructor(spool: Spool, cacheKey?: string, options: CollectOptions = {}) {
    this.extras.first = options.byFile ?? false;
    this.sliceBytes = options.sliceBytes;
    this.extras.row = this.wantsRows = options.video !== undefined;
    this.#numbering = new Numbering(options.threaded ?? false);
    this.#follower = options.follower;
    this.#video = options.video;
    this.#videoOnly = options.videoOnly ?? false;
    this.#left = Number.isFinite(options.most) ? options.most : undefined;
    this.#query = new QueryFilter(parseCacheKey(cacheKey));
    this.#spool = spool;
    this.#run = new Run(spool.runRows);
    this.#before = new Run(spool.runRows);
    this.#rows = this.#run.rows;
  }

  /** By id, from 1. */
  get hosts(): string[] {
    return this.#hosts.names;
  }

  /** By id. 0 stands for none. */
  get sites(): string[] {
    return this.#sites.names;
  }

  add(request: Request): void {
    const { row, hostStart, layout } = request, { spans } = row;
    const rows = this.#rows, i = this.#count, extras = this.extras, queue = this.#numbering.queue;
    if (request.isUnplacedPart()) this.unplaced++;
    if (this.#left !== undefined && this.#left-- <= 0) return;
    const host = hostStart < 0 ? 0 : this.#hosts.idOf(request, hostStart, request.hostEnd);
    const url = row.bytes[request.urlStart] === 47;
    const placed = request.partial && request.range <= OPEN_ENDED;
    if (extras.first) rows.first[i] = placed ? request.first : 0;
    // A log's URLs keep their ranges in any case, so that every reading has the same evidence.
    const byFile = placed && (layout.own ? extras.first || this.#videoOnly : extras.first && !url);
    const numbered = host === 0 && (byFile || !request.partial && request.status !== 206) &&
      request.queryStart < 0 && spans[PART] < 0 && spans[VARIANT] < 0 &&
      queueIfNumber(queue, row, request.urlStart, request.urlEnd);
    if (!numbered) {
      const range = queueKey(queue, request, this.#query, host, byFile!);
      if (request.first === 0 && (range === CLOSED || range === OPEN_ENDED)) {
        this.#run.fromStart.push(i);
      }
      this.#run.clients[i] = clientHash(row);
      this.#hadNames = true;
    }

    let type = request.loggedType();
    if (type === UNTOLD && !numbered) type = request.typeByName();
    if (!extras.type) extras.type = type < MISC || spans[TYPE] >= 0 || url;
    let publisher = 0;
    if (row.has(PUBLISHER)) {
      publisher = this.#publishers.idOf(request, spans[PUBLISHER], spans[PUBLISHER + 1]);
    } else if (host > 0) {
      publisher = this.#publisherOfHost[host] ??= this.#publishers.add(this.#hosts.names[host]);
    }
    if (publisher > 0) extras.publisher = true, this.withPublisher++;
    const service = request.durationSeconds;
    if (service === service) extras.service = true, this.withService++;

    this.#hadRows = true;
    this.#own = layout.own;
    if (spans[SITE] >= 0) this.#hadSites = true;
    if (layout.withHeaders) this.#withHeaders = true;
    rows.time[i] = request.seconds;
    rows.size[i] = request.bytes;
    rows.type[i] = type === UNTOLD ? MISC : type;
    rows.publisher[i] = publisher;
    rows.service[i] = service || 0;
    if (request.ttlSeconds > 0) extras.ttl = true;
    if (extras.ttl) rows.ttl[i] = request.ttlSeconds;
    if (request.cacheStatus > 0) extras.status = true;
    if (extras.status) rows.status[i] = request.cacheStatus;
    if (this.#video) this.#addVideo(request, i);
    this.#advance();
  }

  addRecord(seconds: number, low: number, high: number, bytes: number, ttlSeconds = 0): void {
    const rows = this.#rows, i = this.#count;
    if (this.#left !== undefined && this.#left-- <= 0) return;
    this.#numbering.queue.queueNumber(low, high);
    rows.time[i] = seconds;
    rows.size[i] = bytes;
    if (ttlSeconds > 0) this.extras.ttl = true;
    if (this.extras.ttl) rows.ttl[i] = ttlSeconds;
    if (this.#hadRows) {
      rows.type[i] = MISC;
      rows.publisher[i] =
        rows.service[i] =
        rows.status[i] =
        rows.site[i] =
        rows.row[i] =
          0;
      if (this.extras.first) rows.first[i] = 0;
    }
    this.#advance();
  }

  ready(): Promise<void> | undefined {
    return this.#follower?.ready();
  }

  /** Stores what is left of a trace. Publisher 0 is "unknown". */
  async finish(): Promise<{ keys: number; publishers: string[] }> {
    for (let run = 0; run < 2; run++) {
      await this.ready();
      this.#endRun();
    }
    return { keys: this.#numbering.settle(), publishers: this.#publishers.names };
  }

  /** After the last trace: what its keys are to be settled from. Plain numbers need no settling. */
  async evidence(): Promise<KeyEvidence | undefined> {
    if (!this.#hadNames && !this.#video) return undefined;
    const spool = this.#spool, { status = false } = this.extras;
    this.#rows = (this.#run = this.#before = new Run(0)).rows;
    this.#video?.finish();
    return {
      keys: new LoggedKeys(await this.#numbering.table()),
      sample: this.#sample,
      requests: () => inOrder(spool, { status }),
      count: spool.requests,
      fromStart: this.#fromStart,
      slack: this.#withHeaders ? HEADER_SLACK : 0,
      statuses: status,
      sites: this.#hadSites,
      own: this.#own,
    };
  }

  [Symbol.dispose](): void {
    this.#numbering[Symbol.dispose]();
  }

  #addVideo(request: Request, i: number): void {
    const { row } = request, { spans } = row, rows = this.#rows;
    const stored = request.layout.own && spans[CONTENT] >= 0;
    rows.row[i] = 1 + this.#video!.add(request, stored);
    if (stored && row.has(CONTENT)) this.stored.add(rows.row[i] - 1, row.text(CONTENT));
    if (row.has(SITE)) this.extras.site = true, this.withSite++;
    rows.site[i] = row.has(SITE) ? this.#sites.idOf(request, spans[SITE], spans[SITE + 1]) : 0;
  }

  #advance(): void {
    const numbering = this.#numbering, rows = this.#rows;
    if (++this.#count === rows.time.length) this.#endRun();
    else if (numbering.queue.queued === numbering.capacity) {
      numbering.send(rows.object, this.#count);
    }
  }

  #endRun(): void {
    const numbering = this.#numbering, run = this.#before, { rows, length } = run;
    numbering.send(this.#rows.object, this.#count);
    this.#before = Object.assign(this.#run, { length: this.#count, sent: numbering.sent });
    this.#run = run;
    this.#rows = rows;
    this.#count = 0;
    if (length === 0) return;
    const objects = numbering.settle(run.sent), { time, object, size, type } = rows;
    if (this.#hadNames) this.#watch(run);
    this.#video?.takeKeys(rows, length);
    if (!(this.#videoOnly && this.#own)) this.#spool.addRun(rows, length, this.extras);
    this.#follower?.take(
      this.#spool.inOrder ? { length, objects, time, object, size, type } : undefined,
    );
  }

  #watch(run: Run): void {
    const { rows, length, clients } = run, { object } = rows, known = this.#keys;
    let keys = known;
    for (let i = 0; i < length; i++) if (object[i] >= keys) keys = object[i] + 1;
    this.#sample.add(rows, clients, length, this.#keys = keys);
    for (const key of new Set(run.fromStart.map((i) => object[i]))) {
      if (key >= known) this.#fromStart.push(key);
    }
    run.fromStart = [];
  }
}
