// The rules that turn a row of any format into a request.
import { IdTable } from "../../input/id_table.ts";
import { clockAt, LATEST_SECONDS } from "./clock.ts";
import { AUDIO, MISC, typeOfLabel, typeOfPath, UNTOLD, VIDEO } from "./content_type.ts";
import { dateAt } from "./dates.ts";
import { Layout } from "./layout.ts";
import { digitsAt, isByteCount, isMissing, numberAt } from "./numbers.ts";
import { ABSENT, quotedField, Row, SPAN } from "./row.ts";
import { findBefore } from "./search.ts";

/** The values of {@link Request.range}. */
export const UNLOGGED = 0, WHOLE = 1, CLOSED = 2, OPEN_ENDED = 3, SUFFIX = 4, MULTIPART = 5;

/** Why the rules leave a well-formed request out. */
export const LEFT_OUT = [
  "not a GET",
  "status other than 200 or 206",
  "no bytes sent",
  "not a client's read",
  "not a request",
] as const;
/** What {@link Request.read} returns, besides an index into {@link LEFT_OUT}. */
export const TAKEN = -1, MALFORMED = -2;
const NOT_GET = 0, BAD_STATUS = 1, NO_BYTES = 2;

const { time: TIME, date: DATE, start: START, duration: DURATION, object: OBJECT } = SPAN;
const { size: SIZE, request: REQUEST, method: METHOD, status: STATUS, range: RANGE } = SPAN;
const { offset: OFFSET, last: LAST, open: OPEN, length: LENGTH, keysize: KEY_SIZE } = SPAN;
const { type: TYPE, host: HOST, query: QUERY } = SPAN;
const GET = 0x746567, BYTE = 0x65747962, HTTP = 0x70747468, LOWER_CASE = 0x20202020;
const CMCD = 0x44434d43, RANG = 0x676e6172;
/** The letters before the s of ms, us and ns. */
const SUBSECONDS = new Map([[109, -3], [117, -6], [110, -9]]);
/** The most that a response's headers add to a size that counts them. */
const HEADER_BYTES = 2048;
/** How far the headers of two answers with one body may differ in length. */
export const HEADER_SLACK = HEADER_BYTES / 4;

/** The current request. Its texts stay in `row`, and one instance serves a whole trace. */
export class Request {
  readonly row: Row = new Row();
  layout: Layout = new Layout();
  /** The logged time. */
  seconds = 0.5;
  /** The time taken, or NaN. */
  durationSeconds = NaN;
  /** The time to live, or 0. */
  ttlSeconds = 0;
  /** An index into `CACHE_STATUSES`; 0 if the log does not tell. */
  cacheStatus = 0;
  bytes = 0.5;
  /** 0 if not logged. */
  status = 0;
  range = UNLOGGED;
  /** The range's first and last byte. A suffix range has its length in `last`. */
  first = 0.5;
  last = 0.5;
  /** Whether the answer is that range. A server that answers 200 has ignored a header's. */
  partial = false;
  /** The whole file's size if a `Content-Range` gives it, else 0. */
  fileBytes = 0.5;
  /** The URL without its scheme and host, or the id. */
  urlStart = 0;
  urlEnd = 0;
  /** Where the path ends and the URL's query, if any, starts. */
  pathStop = 0;
  /** The query without its question mark, from the URL or from a field of its own. */
  queryStart = ABSENT;
  queryEnd = ABSENT;
  /** The value of its argument `CMCD`. */
  cmcdStart = ABSENT;
  cmcdEnd = ABSENT;
  hostStart = ABSENT;
  hostEnd = ABSENT;
  #labels = new IdTable();
  #labelTypes: number[] = [];

  /** Reads the row. If it is {@link MALFORMED}, the row has the fault. */
  read(): number {
    const { row, layout } = this, spans = row.spans;
    let status = 0, bytes = layout.objectBytes;
    if (spans[STATUS] >= 0) {
      status = row.has(STATUS) ? numberAt(row, STATUS, layout.decimal, 0) : 0;
      if (status !== status) status = Number(/^(\d{3}) \D/.exec(row.text(STATUS))?.[1]);
      // HAProxy logs -1 where there was no answer.
      if (!(status >= -1 && status < 1000)) return this.#expected("an HTTP status", STATUS);
    }
    this.status = status | 0;
    if (!this.#readTimes()) return MALFORMED;
    if (spans[SIZE] >= 0) {
      const blank = !row.has(SIZE) && (spans[STATUS] >= 0 || spans[SIZE + 1] > spans[SIZE]);
      bytes = blank ? 0 : numberAt(row, SIZE, layout.decimal, 0) * layout.sizeUnit;
      if (!isByteCount(bytes) && !(layout.roundsSizes && isByteCount(bytes = Math.round(bytes)))) {
        return this.#expected("a size in whole bytes", SIZE);
      }
    }
    if (spans[KEY_SIZE] >= 0) {
      const keyBytes = numberAt(row, KEY_SIZE, layout.decimal, 0);
      if (!isByteCount(keyBytes)) return this.#expected("a key size in whole bytes", KEY_SIZE);
      bytes += keyBytes;
    }
    this.bytes = bytes;
    if (spans[STATUS] >= 0 && status !== 200 && status !== 206) return BAD_STATUS;
    if (!this.#readTarget()) return NOT_GET;
    if (this.urlEnd <= this.urlStart) return this.#expected("a URL or an id", OBJECT);
    this.range = UNLOGGED;
    this.fileBytes = 0;
    if (spans[RANGE] >= 0) this.#readRange(spans[RANGE], spans[RANGE + 1]);
    else if (spans[OFFSET] >= 0 && !this.#readRangeColumns()) return MALFORMED;
    this.partial = this.range > WHOLE && status !== 200;
    this.#readQuery();
    if (layout.withHeaders) this.#dropHeaders();
    return this.bytes > 0 ? TAKEN : NO_BYTES;
  }

  /** Whether the answer is a part of its file, and the log does not say which. */
  isUnplacedPart(): boolean {
    return this.status === 206 && !this.partial;
  }

  /** Whether the answer may have been for much less than a cache fetched: a range, or no body at all. */
  hidesItsSize(fate: number): boolean {
    if (fate === TAKEN) {
      return this.partial && (this.first > 0 || this.range !== OPEN_ENDED) &&
        !(this.fileBytes > 0 && this.bytes >= this.fileBytes);
    }
    return fate === NO_BYTES || this.status === 304 ||
      fate === NOT_GET && /^head\b/i.test(this.row.text(this.row.has(METHOD) ? METHOD : REQUEST));
  }

  /** Whether a well-formed request is for audio or video, be it taken or not. */
  isForMedia(fate: number): boolean {
    if (fate === NOT_GET || fate === BAD_STATUS) {
      this.#readTarget();
      this.pathStop = findBefore(this.row.view, this.urlStart, this.urlEnd, 63);
    }
    const named = this.typeByName(), type = named === UNTOLD ? this.loggedType() : named;
    return type === VIDEO || type === AUDIO;
  }

  /** The content type that the extension gives, or `UNTOLD`. */
  typeByName(): number {
    return typeOfPath(this.row.bytes, this.urlStart, this.pathStop);
  }

  /** The content type that a column gives, or `UNTOLD`. */
  loggedType(): number {
    const row = this.row;
    if (row.spans[TYPE] < 0) return UNTOLD;
    // Parameters are cut off, since a multipart boundary differs in every response.
    const start = row.spans[TYPE], end = findBefore(row.view, start, row.spans[TYPE + 1], 59);
    return this.#labelTypes[this.#labels.idOf(row.view, start, end)] ??= typeOfLabel(
      row.text(TYPE),
    );
  }

  /** A logged time in seconds (`power` 0) or milliseconds (3), or NaN. */
  timeAt(span: number, power: number): number {
    const { row, layout } = this;
    if (layout.clock !== undefined) return clockAt(row, span, layout.clock, layout.decimal, power);
    const unit = span === TIME ? layout.timePower : layout.startPower;
    const number = layout.dated ? NaN : numberAt(row, span, layout.decimal, unit + power);
    if (number === number) return number;
    const day = span === TIME && row.spans[DATE] >= 0 ? DATE : span;
    return dateAt(row, day, span, layout.dateOrder, power);
  }

  /** The logged duration in seconds (`power` 0) or milliseconds (3), or NaN. */
  durationAt(power: number): number {
    const { row, layout } = this;
    if (!row.has(DURATION)) return NaN;
    const end = row.spans[DURATION + 1];
    if (row.bytes[end - 1] !== 115) {
      return numberAt(row, DURATION, layout.decimal, layout.durationPower + power);
    }
    // The value ends in its own unit.
    const unit = SUBSECONDS.get(row.bytes[end - 2]) ?? 0;
    row.spans[DURATION + 1] -= unit === 0 ? 1 : 2;
    const duration = numberAt(row, DURATION, layout.decimal, unit + power);
    row.spans[DURATION + 1] = end;
    return duration;
  }

  #expected(what: string, span: number): number {
    this.row.fault = `expected ${what}, found ${quotedField(this.row.text(span))}`;
    return MALFORMED;
  }

  /** Gives up an optional field, and keeps the request. */
  lose(what: string, span: number): number {
    const { row } = this, text = row.text(span);
    if (!isMissing(text)) row.flaw ??= `expected ${what}, found ${quotedField(text)}`;
    row.set(span, 0, 0);
    return NaN;
  }

  #readTimes(): boolean {
    const spans = this.row.spans;
    let seconds = 0, duration = NaN;
    if (spans[TIME] >= 0) {
      seconds = this.timeAt(TIME, 0);
      if (!(Math.abs(seconds) < LATEST_SECONDS)) return !this.#expected("a time", TIME);
    }
    if (this.row.has(DURATION)) {
      duration = this.durationAt(0);
      if (!(duration >= 0 && duration < LATEST_SECONDS)) {
        duration = this.lose("a duration", DURATION);
      }
    }
    if (spans[START] >= 0) {
      const startMs = this.timeAt(START, 3);
      if (!(Math.abs(startMs) < 1000 * LATEST_SECONDS)) {
        if (spans[TIME] < 0) return !this.#expected("a time", START);
        this.lose("a time", START);
      } else if (spans[TIME] < 0) seconds = (startMs + (this.durationAt(3) || 0)) / 1000;
      else if (duration !== duration) {
        duration = (this.timeAt(TIME, 3) - startMs) / 1000;
        if (duration < 0) duration = this.lose("a start no later than the end", START);
      }
    }
    const usual = this.layout.usualTimes;
    if (seconds < usual.from || seconds >= usual.to) {
      this.layout.warnings.push(...usual.widen(seconds));
    }
    this.seconds = seconds;
    this.durationSeconds = duration;
    return true;
  }

  /** Finds the URL and the host, and tells whether the method is GET. */
  #readTarget(): boolean {
    const { bytes, view, spans } = this.row;
    let start = spans[OBJECT], end = spans[OBJECT + 1];
    let method = spans[METHOD], methodEnd = spans[METHOD + 1];
    if (spans[REQUEST] >= 0) {
      const lineEnd = spans[REQUEST + 1];
      method = spans[REQUEST];
      methodEnd = findBefore(view, method, lineEnd, 32);
      if (start < 0) {
        start = methodEnd + 1;
        end = lineEnd;
        // The protocol is found from the end, as some clients send spaces in a URL.
        for (let at = end - 7; at >= start && at >= end - 9; at--) {
          if (bytes[at] === 32 && (view.getInt32(at + 1, true) | LOWER_CASE) === HTTP) end = at;
        }
      }
    }
    let isGet = true;
    if (method >= 0) {
      while (methodEnd > method && bytes[methodEnd - 1] === 32) methodEnd--;
      while (method < methodEnd && bytes[method] === 32) method++;
      const length = methodEnd - method, word = view.getInt32(method, true) | LOWER_CASE;
      // Memcached's "gets" is a read too.
      isGet = (word & 0xffffff) === GET && (length === 3 || length === 4 && word >> 24 === 115);
    }
    this.hostStart = this.row.has(HOST) ? spans[HOST] : ABSENT;
    this.hostEnd = spans[HOST + 1];
    if (end - start > 8 && (view.getInt32(start, true) | LOWER_CASE) === HTTP) {
      const colon = start + (bytes[start + 4] === 58 ? 4 : 5);
      if (bytes[colon] === 58 && bytes[colon + 1] === 47 && bytes[colon + 2] === 47) {
        this.hostStart = colon + 3;
        this.hostEnd = findBefore(view, colon + 3, findBefore(view, colon, end, 63), 47);
        start = this.hostEnd < end ? this.hostEnd : colon + 2;
        if (this.hostEnd === end) end = start + 1;
      }
    }
    this.urlStart = start;
    this.urlEnd = end;
    return isGet;
  }

  /** Finds the query, and in it the arguments `CMCD` and `range`. */
  #readQuery(): void {
    const { row, urlEnd } = this, { bytes, view, spans } = row;
    const stop = this.pathStop = findBefore(view, this.urlStart, urlEnd, 63);
    this.queryStart = this.cmcdStart = this.cmcdEnd = ABSENT;
    if (stop === urlEnd && !row.has(QUERY)) return;
    let at = stop < urlEnd ? stop + 1 : spans[QUERY] + +(bytes[spans[QUERY]] === 63);
    const end = this.queryEnd = stop < urlEnd ? urlEnd : spans[QUERY + 1];
    this.queryStart = at;
    for (let next = at; at + 5 < end && !this.layout.own; at = next + 1) {
      const word = view.getInt32(at, true);
      next = findBefore(view, at, end, 38);
      if (word === CMCD && bytes[at + 4] === 61) {
        this.cmcdStart = at + 5;
        this.cmcdEnd = next;
      } else if (word === RANG && bytes[at + 4] === 101 && bytes[at + 5] === 61 && !this.partial) {
        this.#readRangeArgument(at + 6, next);
      }
    }
  }

  /** `range=FIRST-LAST` is a byte range unless more was sent, as for `range=2020-2024`. */
  #readRangeArgument(start: number, end: number): void {
    const { range, first, last } = this;
    this.#readRange(start, end);
    const spare = this.layout.withHeaders && this.loggedType() !== MISC ? HEADER_BYTES : 0;
    this.partial = this.range === CLOSED && this.bytes <= this.last - this.first + 1 + spare;
    if (!this.partial) Object.assign(this, { range, first, last });
  }

  /** A `Range` or `Content-Range` value. One that is invalid is ignored, as by a server. */
  #readRange(at: number, end: number): void {
    const { bytes, view } = this.row;
    let first = 0, last = 0;
    this.range = WHOLE;
    if (end - at > 6 && (view.getInt32(at, true) | LOWER_CASE) === BYTE) at += 6;
    while (at < end && bytes[at] === 32) at++;
    const firstAt = at;
    for (; at < end && bytes[at] - 48 >>> 0 < 10; at++) first = first * 10 + (bytes[at] - 48);
    if (at === end || bytes[at] !== 45) return;
    const lastAt = ++at, hasFirst = at - 1 > firstAt;
    for (; at < end && bytes[at] - 48 >>> 0 < 10; at++) last = last * 10 + (bytes[at] - 48);
    const hasLast = at > lastAt;
    while (at < end && bytes[at] === 32) at++;
    if (at < end && bytes[at] === 44) this.range = MULTIPART;
    else if (at < end && bytes[at] !== 47 || first > Number.MAX_SAFE_INTEGER) return;
    else if (!hasFirst) this.range = hasLast ? SUFFIX : WHOLE;
    else if (!hasLast || last >= first) this.range = hasLast ? CLOSED : OPEN_ENDED;
    this.first = first;
    this.last = last;
    if (at < end && bytes[at] === 47) this.fileBytes = Math.max(digitsAt(this.row, at + 1, end), 0);
  }

  #readRangeColumns(): boolean {
    const row = this.row, { decimal } = this.layout, spans = row.spans;
    this.range = WHOLE;
    if (!row.has(OFFSET)) return true;
    const first = this.first = numberAt(row, OFFSET, decimal, 0);
    // Meta's traces have -1 for the ends that a request does not name.
    if (first === -1) return true;
    if (!isByteCount(first)) return !this.#expected("an offset in whole bytes", OFFSET);
    let open = spans[LAST] >= 0 && !row.has(LAST);
    this.last = first + this.bytes - 1;
    if (row.has(LAST)) {
      const last = this.last = numberAt(row, LAST, decimal, 0);
      open = last === -1 && spans[SIZE] >= 0;
      if (!(open || isByteCount(last) && last >= first)) {
        return !this.#expected("a last byte", LAST);
      }
      if (spans[SIZE] < 0) this.bytes = last - first + 1;
      else if (this.layout.wholeSizes && !open && last < this.bytes) {
        this.fileBytes = this.bytes;
        this.bytes = last - first + 1;
        if (this.bytes === this.fileBytes) return true;
      }
    }
    if (row.has(OPEN)) {
      const letter = row.bytes[spans[OPEN]] | 32; // Of 1, true or yes; of 0, false or no.
      open = letter === 49 || letter === 116 || letter === 121;
      if (!open && letter !== 48 && letter !== 102 && letter !== 110) {
        this.lose("1 or 0 for open-ended", OPEN);
      }
    }
    this.range = open ? OPEN_ENDED : CLOSED;
    return true;
  }

  /** A body is no longer than its `Content-Length` or its range. */
  #dropHeaders(): void {
    const length = this.row.has(LENGTH) ? numberAt(this.row, LENGTH, this.layout.decimal, 0) : NaN;
    if (isByteCount(length)) this.bytes = Math.min(this.bytes, length);
    if (this.range === CLOSED && this.partial && this.status !== 0) {
      this.bytes = Math.min(this.bytes, this.last - this.first + 1);
    }
  }
}
