// The count of every line that does not become a request.
import { UserError } from "../../core/errors.ts";
import { LEFT_OUT, type Request } from "./fields/request.ts";
import { Omissions } from "./omissions.ts";
import type { LoggedCache } from "./report.ts";

const LINES_SHOWN = 5;
const FILES_SHOWN = 10;
const TOLERATED_SHARE = 0.01;
/** With this many malformed lines, and more than good ones, the rest is not worth waiting for. */
const HOPELESS_LINES = 100_000;

/** `3 lines`, `1 line`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-GB")} ${noun}${count === 1 ? "" : "s"}`;
}

/** The lines with one kind of trouble, by file. */
class Troubles {
  #files = new Map<string, { count: number; lines: number[]; cause: string }>();

  constructor(readonly outcome: (count: number) => string) {}

  add(label: string, line: number, cause: string): void {
    const file = this.#files.getOrInsert(label, { count: 0, lines: [], cause });
    if (++file.count <= LINES_SHOWN) file.lines.push(line);
  }

  /** One for each of the first files. */
  messages(): string[] {
    const files = [...this.#files], rest = files.splice(FILES_SHOWN);
    const messages = files.map(([label, { count, lines, cause }]) =>
      `${label}:${lines[0]}: ${cause}; ${this.outcome(count)} ` +
      `(line${count > 1 ? "s" : ""} ${lines.join(", ")}${count > lines.length ? ", …" : ""})`
    );
    if (rest.length === 0) return messages;
    const count = rest.reduce((sum, [, file]) => sum + file.count, 0);
    return [...messages, `${this.outcome(count)} in ${counted(rest.length, "more file")}`];
  }
}

/** Counts lines by their fate, and decides when too many are malformed. */
export class Tally {
  taken = 0;
  malformed = 0;
  /** By index into `LEFT_OUT`. */
  readonly leftOut: Float64Array = new Float64Array(LEFT_OUT.length);
  readonly cache: LoggedCache = { requests: 0, hits: 0, bytes: 0, hitBytes: 0 };
  staleBytes = 0;
  revalidated = 0;
  likeVarnish = false;
  readonly unsizedMisses = { ranges: 0, bodiless: 0, unchanged: 0 };
  readonly omissions: Omissions = new Omissions();
  #faults = new Troubles((count) => `skipped ${counted(count, "malformed line")}`);
  #flaws = new Troubles((count) => `read ${counted(count, "line")} without such a field`);
  #strict: boolean;

  constructor(strict: boolean) {
    this.#strict = strict;
  }

  /** Records a line that stands for `count` requests. */
  take(request: Request, count: number): void {
    this.taken += count;
    this.omissions.take(request, count);
  }

  /** Likewise one that the rules leave out. */
  leave(request: Request, fate: number, count: number): void {
    this.leftOut[fate] += count;
    this.omissions.leave(request, fate, count);
  }

  /** Records a request that was read without one of its optional fields. */
  flaw(label: string, line: number, cause: string): void {
    if (this.#strict) throw new UserError(`${label}:${line}: ${cause}`);
    this.#flaws.add(label, line, cause);
  }

  /** Records a malformed line of the file called `label`. */
  fault(label: string, line: number, cause: string): void {
    if (this.#strict) throw new UserError(`${label}:${line}: ${cause}`);
    this.#faults.add(label, line, cause);
    if (++this.malformed >= HOPELESS_LINES && 2 * this.malformed > this.#lines()) this.check();
  }

  /** Records the logged cache status of some requests of `bytes` each. */
  logged(hit: boolean, requests: number, bytes: number): void {
    const { cache } = this;
    cache.requests += requests;
    cache.bytes += requests * bytes;
    if (!hit) return;
    cache.hits += requests;
    cache.hitBytes += requests * bytes;
  }

  /** Throws if too many lines were malformed, or if no request is left. */
  check(name = "the trace"): void {
    if (this.malformed > TOLERATED_SHARE * this.#lines()) {
      throw new UserError([
        `${this.malformed.toLocaleString("en-GB")} of ${counted(this.#lines(), "line")} ` +
        "cannot be read, which is more than 1%. docs/formats.md shows how to describe a log.",
        ...this.warnings(),
      ].join("\n"));
    }
    if (this.taken > 0) return;
    const reasons = Object.entries(this.reasons()).map(([why, count]) => `${why}: ${count}`);
    const detail = reasons.length > 0 ? ` that the rules take (${reasons.join("; ")})` : "";
    throw new UserError(`${name}: holds no requests${detail}`);
  }

  /** The requests left out, by reason. */
  reasons(): Record<string, number> {
    const counts = LEFT_OUT.map((reason, index) => [reason, this.leftOut[index]] as const);
    return Object.fromEntries(counts.filter(([, count]) => count > 0));
  }

  /** The messages about malformed lines and lost fields. */
  warnings(): string[] {
    return [...this.#faults.messages(), ...this.#flaws.messages()];
  }

  #lines(): number {
    return this.leftOut.reduce((sum, count) => sum + count, this.taken + this.malformed);
  }
}
