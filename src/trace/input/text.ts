// Text in any usual encoding, as whole lines of UTF-8.
import { isUtf8 } from "node:buffer";
import { UserError } from "../../core/errors.ts";
import { MAX_LINE_BYTES } from "../limits.ts";
import { ChunkReader, type Chunks } from "./chunk_reader.ts";

const LF = 10, CR = 13;
/** Scanners read words, so they may look this far past a line's end. */
export const PADDING = 16;
/** How much of what follows a line is always at hand, for a quoted field with line breaks. */
export const LOOKAHEAD_BYTES = 1 << 16;
const WINDOW_BYTES = MAX_LINE_BYTES + 2 * LOOKAHEAD_BYTES;

const encoder = new TextEncoder();
const windows1252 = new TextDecoder("windows-1252");

/** UTF-16 is known by its byte-order mark, or by ASCII characters with their zero bytes. */
function utf16Of(head: Uint8Array): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const start = head.subarray(0, 32);
  const zeroAt = (parity: number): boolean =>
    start.length >= 4 && start.every((byte, i) => (byte === 0) === (i % 2 === parity));
  return zeroAt(1) ? "utf-16le" : zeroAt(0) ? "utf-16be" : undefined;
}

/** Undoes UTF-16, a byte-order mark and the bare carriage returns of old Macs. */
export async function* normalised(chunks: Chunks): Chunks {
  await using reader = new ChunkReader(chunks);
  const head = await reader.take(1 << 16), utf16 = utf16Of(head);
  const decoder = utf16 && new TextDecoder(utf16);
  const bareReturns = head.includes(CR) && !head.subarray(0, -1).includes(LF) && head.at(-1) !== LF;
  const convert = (chunk: Uint8Array): Uint8Array => {
    const bytes = decoder ? encoder.encode(decoder.decode(chunk, { stream: true })) : chunk;
    return bareReturns ? bytes.map((byte) => byte === CR ? LF : byte) : bytes;
  };
  yield convert(head.subarray(head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf ? 3 : 0));
  for await (const chunk of reader.rest()) yield convert(chunk);
}

/** Bytes as a string: UTF-8 if they are valid as such, else Windows-1252. */
export function textOf(bytes: Uint8Array): string {
  return (isUtf8(bytes) ? new TextDecoder() : windows1252).decode(bytes);
}

/** Lines as UTF-8. One that is not valid UTF-8 is taken for Windows-1252. */
function recoded(lines: Uint8Array): Uint8Array {
  if (isUtf8(lines)) return lines;
  const result = new Uint8Array(3 * lines.length);
  let length = 0;
  for (let start = 0, end; start < lines.length; start = end) {
    end = lines.indexOf(LF, start) + 1;
    const line = lines.subarray(start, end);
    const text = isUtf8(line) ? line : encoder.encode(windows1252.decode(line));
    result.set(text, length);
    length += text.length;
  }
  return result.subarray(0, length);
}

/** A moving window on a text. `bytes` up to `end` holds whole lines, each with its line feed. */
export class TextWindow {
  bytes: Uint8Array = new Uint8Array(WINDOW_BYTES + PADDING);
  end = 0;
  /** Lines that start before this have their look-ahead in the window. */
  safeEnd = 0;
  #reader: ChunkReader;
  #label: string;
  /** The start of a line whose end has not been read. */
  #partial: Uint8Array = new Uint8Array();

  constructor(chunks: Chunks, label: string) {
    this.#reader = new ChunkReader(normalised(chunks));
    this.#label = label;
  }

  /** Drops what lies before `from`, which starts line number `line`. False at the text's end. */
  async advance(from: number, line: number): Promise<boolean> {
    this.bytes.copyWithin(0, from, this.end);
    this.end -= from;
    let more = true;
    do {
      const start = this.end, limit = start + MAX_LINE_BYTES + 1;
      this.#reserve(limit);
      this.bytes.set(this.#partial, start);
      let filled = start + this.#partial.length;
      filled += await this.#reader.fill(this.bytes.subarray(filled, limit));
      more = filled === limit;
      if (!more && filled > start && this.bytes[filled - 1] !== LF) this.bytes[filled++] = LF;
      const end = start + this.bytes.subarray(start, filled).lastIndexOf(LF) + 1;
      if (more && end === start) {
        const number = this.bytes.subarray(0, start).reduce((n, byte) => n + +(byte === LF), line);
        throw new UserError(`${this.#label}:${number}: the line is longer than the limit of 1 MiB`);
      }
      this.#partial = this.bytes.slice(end, filled);
      const raw = this.bytes.subarray(start, end), lines = recoded(raw);
      this.end = start + lines.length;
      this.#reserve(this.end);
      if (lines !== raw) this.bytes.set(lines, start);
    } while (more && this.end <= LOOKAHEAD_BYTES);
    this.safeEnd = more ? this.end - LOOKAHEAD_BYTES : this.end;
    return this.end > 0;
  }

  #reserve(length: number): void {
    if (length + PADDING <= this.bytes.length) return;
    const larger = new Uint8Array(length + PADDING);
    larger.set(this.bytes);
    this.bytes = larger;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#reader[Symbol.asyncDispose]();
  }
}
