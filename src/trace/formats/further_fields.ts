// The fields that only some logs have: operations, repeats, times to live and the cache's status.
// They stand apart from the rules in fields/request.ts, so that other logs pay nothing for them.
import { Labels, outcomeOf } from "./fields/labels.ts";
import type { Layout } from "./fields/layout.ts";
import { digitsAt, numberAt } from "./fields/numbers.ts";
import { LEFT_OUT, type Request, TAKEN } from "./fields/request.ts";
import { quoted, quotedField, type Row, SPAN } from "./fields/row.ts";
import { CACHE_STATUSES, isFetch } from "../object_trace.ts";
import type { Sink } from "./sink.ts";
import type { Tally } from "./tally.ts";
import { WrittenTtls } from "./written_ttls.ts";

const { operation: OPERATION, count: COUNT, blocks: BLOCKS, ttl: TTL, cache: CACHE } = SPAN;
const { object: OBJECT, peer: PEER, client: CLIENT, port: PORT, agent: AGENT } = SPAN;
const NOT_GET = LEFT_OUT.indexOf("not a GET"), NOT_A_READ = LEFT_OUT.indexOf("not a client's read");
const HIT = CACHE_STATUSES.indexOf("hit");
/** Set beside the index of a hit that was stale, or for which the origin was asked if it still holds. */
const STALE = 0x80, REVALIDATED = 0x40;
const UNKNOWN_STATUSES_SHOWN = 3;
/** Spelt as a status is, and as a cookie is not. */
const STATUS_WORD = /^([A-Z_]{1,24}|[a-z_-]{1,24}|([A-Z][a-z]{2,}){1,4})$/;
/** More than this in one line is damage, and would fill the disk. */
const MOST_REPEATS = 1_000_000;
const TWO_TO_32 = 4294967296;

/** Parts `address:port`, which may stand behind other words, into the client and its port. */
function splitPeer(row: Row): void {
  const { bytes, spans } = row, end = spans[PEER + 1];
  let start = end, colon = end;
  while (start > spans[PEER] && bytes[start - 1] !== 32) start--;
  while (colon > start && bytes[colon] !== 58 || colon === end && end > start) colon--;
  if (colon === start) colon = end;
  row.set(CLIENT, start, colon);
  row.set(PORT, Math.min(colon + 1, end), end);
}

/** Finishes the rows of layouts with such fields. One instance serves a whole trace. */
export class FurtherFields {
  #ttls = new WrittenTtls();
  #layout?: Layout;
  #reads = new Labels((text) => this.#layout!.reads.test(text));
  #ownAgents = new Labels((text) => this.#layout!.ownAgents!.test(text));
  #statuses = new Labels((text) => this.#statusOf(text));
  #unknownStatuses = 0;

  constructor(readonly sink: Sink, readonly tally: Tally) {}

  /** Passes on or counts a row that is well-formed so far, or else gives it a fault. */
  finish(request: Request, fate: number): void {
    const { row, layout } = request, { spans } = row;
    if (layout !== this.#layout) this.#turnTo(layout);
    const notRead = row.has(OPERATION) && !this.#reads.at(row, OPERATION) ||
      layout.ownAgents !== undefined && row.has(AGENT) && this.#ownAgents.at(row, AGENT);
    if (notRead && fate !== NOT_GET) fate = NOT_A_READ;
    const repeats = spans[COUNT] < 0 ? 1 : this.#countAt(row, COUNT);
    const blocks = spans[BLOCKS] < 0 ? 1 : this.#countAt(row, BLOCKS);
    if (repeats * blocks > MOST_REPEATS) row.fault = "the line stands for over a million requests";
    const first = spans[BLOCKS] < 0 ? 0 : digitsAt(row, spans[OBJECT], spans[OBJECT + 1]);
    if (first < 0 || !Number.isSafeInteger(first + blocks)) {
      row.fault ??= `expected the number of a block, found ${quotedField(row.text(OBJECT))}`;
    }
    if (row.fault !== undefined) return;
    const ttlSeconds = spans[TTL] < 0 ? 0 : this.#ttlOf(request, fate);
    const said = spans[CACHE] < 0 ? 0 : this.#statuses.at(row, CACHE);
    if (isFetch(said) && request.hidesItsSize(fate)) {
      this.tally.unsizedMisses[
        fate === TAKEN ? "ranges" : request.status === 304 ? "unchanged" : "bodiless"
      ] += repeats * blocks;
    }
    if (fate !== TAKEN) return this.tally.leave(request, fate, repeats * blocks);
    request.ttlSeconds = ttlSeconds;
    if (spans[PEER] >= 0) splitPeer(row);
    const status = request.cacheStatus = said & ~(STALE | REVALIDATED);
    if (said & STALE) this.tally.staleBytes += repeats * blocks * request.bytes;
    if (said & REVALIDATED) this.tally.revalidated += repeats * blocks;
    if (status !== 0) this.tally.logged(status === HIT, repeats * blocks, request.bytes);
    for (let repeat = 0; repeat < repeats; repeat++) {
      if (spans[BLOCKS] >= 0) this.#addBlocks(request, first, blocks);
      else this.sink.add(request);
    }
    this.tally.take(request, repeats * blocks);
    request.ttlSeconds = request.cacheStatus = 0;
  }

  #turnTo(layout: Layout): void {
    this.#layout = layout;
    this.#reads = new Labels(this.#reads.meaningOf);
    this.#ownAgents = new Labels(this.#ownAgents.meaningOf);
    this.#statuses = new Labels(this.#statuses.meaningOf);
  }

  #statusOf(text: string): number {
    const { hits, warnings } = this.#layout!;
    const outcome = hits ? hits.test(text) ? "hit" : "miss" : outcomeOf(text);
    if (!outcome && ++this.#unknownStatuses <= UNKNOWN_STATUSES_SHOWN) {
      const shown = STATUS_WORD.test(text) ? quoted(text) : quotedField(text);
      warnings.push(`a cache status is not known, and counts as neither hit nor miss: ${shown}`);
    }
    if (outcome !== "hit") return CACHE_STATUSES.indexOf(outcome ?? "untold");
    if (text === "hit") this.tally.likeVarnish = true;
    const asked = /revalidated|refresh|unmodified|fwd-status=304/i.test(text);
    return HIT | (asked ? REVALIDATED : /stale|updating/i.test(text) ? STALE : 0);
  }

  #countAt(row: Row, span: number): number {
    const count = numberAt(row, span, this.#layout!.decimal, 0);
    if (Number.isInteger(count) && count >= 1) return count;
    row.fault = `expected a count from 1, found ${quotedField(row.text(span))}`;
    return 1;
  }

  /** Key-value caches log a time to live with the write, and it holds for the reads that follow. */
  #ttlOf(request: Request, fate: number): number {
    const { row, layout } = request;
    const logged = row.has(TTL) ? numberAt(row, TTL, layout.decimal, layout.ttlPower) : 0;
    if (Number.isNaN(logged)) request.lose("a time to live", TTL);
    const seconds = logged > 0 ? logged : 0;
    if (!layout.ttlOfWrites) return seconds;
    if (seconds > 0 && (fate === NOT_GET || fate === NOT_A_READ)) {
      this.#ttls.set(row, OBJECT, seconds);
    }
    return fate === TAKEN ? seconds || this.#ttls.get(row, OBJECT) : 0;
  }

  #addBlocks({ seconds, bytes }: Request, first: number, blocks: number): void {
    for (let block = first; block < first + blocks; block++) {
      this.sink.addRecord?.(seconds, block | 0, block / TWO_TO_32 | 0, bytes);
    }
  }
}
