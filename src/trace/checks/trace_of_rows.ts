// A trace that a program gives as plain rows.
import {
  check,
  dataOf,
  either,
  FLAG,
  isList,
  isRecord,
  number,
  oneOf,
  optional,
  type Rule,
  TEXT,
} from "../../core/arguments.ts";
import { UserError } from "../../core/errors.ts";
import { warnOnce } from "../../core/warn.ts";
import {
  CONTENT_TYPES,
  type ObjectTrace,
  REQUEST_ROLES,
  type RequestRole,
} from "../object_trace.ts";
import { contentOfRows, Ids, roleOf } from "./content_of_rows.ts";
import type { TraceRow } from "./trace_row.ts";

const NAME = either(TEXT, number()), PLACE = number({ min: 0, max: 2 ** 30, whole: true });
const ROW: Rule = dataOf<TraceRow>("a row such as { time, object, size }", {
  time: { ...number(), expected: "seconds", accepts: Number.isFinite },
  object: NAME,
  size: number({ min: 0, whole: true }),
  type: optional(oneOf(CONTENT_TYPES)),
  ttlSeconds: optional(number({ min: 0 })),
  session: optional(NAME),
  site: optional(NAME),
  role: optional(oneOf(REQUEST_ROLES)),
  title: optional(NAME),
  rendition: optional(NAME),
  segment: optional(PLACE),
  lastSegment: optional(PLACE),
  live: optional(FLAG),
});
const OF_OBJECT = ["role", "title", "rendition", "segment"] as const;
/** As in a log, a manifest is `misc`. */
const MEDIA: RequestRole[] = ["init", "segment", "file"];
/** As seconds since the epoch, this is beyond the year 5000. As milliseconds, it is in 1973. */
const LATEST_SECONDS = 1e11;

/** Whether a value is a list of rows, and not one of blocks. */
export function isRows(value: unknown): value is readonly TraceRow[] {
  if (!Array.isArray(value) || !isRecord(value[0])) return false;
  return ["time", "object", "size"].some((key) => key in value[0] && !isList(value[0][key]));
}

function checkRows(rows: readonly TraceRow[]): void {
  const firsts = new Map<string, number>();
  for (const [i, row] of rows.entries()) {
    check(`Row ${i + 1}`, row, ROW);
    if (row.segment !== undefined && (row.rendition ?? row.title) === undefined) {
      throw new UserError(`Row ${i + 1}: expected a rendition or a title beside the segment`);
    }
    if ((row.site === undefined) !== (rows[0].site === undefined)) {
      throw new UserError(`Row ${i + 1}: expected a site in every row, or in none`);
    }
    if (typeof row.object === "number" && Math.abs(row.object) > Number.MAX_SAFE_INTEGER) {
      warnOnce(
        "numbers above 2^53 are rounded, so different objects may be one. Give such ids as text.",
      );
    }
    const first = firsts.getOrInsert(String(row.object), i);
    const key = OF_OBJECT.find((key) => row[key] !== rows[first][key]);
    if (key) {
      throw new UserError(
        `Row ${i + 1}: object "${row.object}" has another ${key} than in row ${first + 1}. ` +
          "Give each object a name of its own",
      );
    }
  }
}

function inOrder(rows: readonly TraceRow[]): TraceRow[] {
  checkRows(rows);
  return rows.toSorted((a, b) => a.time - b.time);
}

/**
 * The rows as a trace, with objects numbered by first request. Any `leading` rows come first, and are
 * moved back in time if they end after the others begin.
 */
export function traceOfRows(
  given: readonly TraceRow[],
  leading: readonly TraceRow[] = [],
): ObjectTrace {
  const main = inOrder(given), earlier = inOrder(leading), start = main[0].time;
  const overlap = Math.max((earlier.at(-1)?.time ?? start) - start, 0);
  const moved = earlier.map((row) => ({ ...row, time: Math.min(row.time - overlap, start) }));
  const rows = moved.concat(main);
  if (start > LATEST_SECONDS) {
    warnOnce(
      `the rows' time begins at ${start}, which looks like milliseconds or less. It is taken as seconds.`,
    );
  }
  const objects = new Ids(), sessions = new Ids(), sites = new Ids();
  const firsts: TraceRow[] = [], bytes: number[] = [];
  const object = Uint32Array.from(rows, (row) => {
    const id = objects.of(row.object);
    firsts[id] ??= row;
    bytes[id] = Math.max(bytes[id] ?? 0, row.size);
    return id;
  });
  const has = (key: keyof TraceRow): boolean => rows.some((row) => row[key] !== undefined);
  const isMedia = (row: TraceRow): boolean => MEDIA.includes(roleOf(row));
  const typeOf = (row: TraceRow): number =>
    CONTENT_TYPES.indexOf(row.type ?? (isMedia(row) ? "video" : "misc"));
  return {
    length: rows.length,
    objects: objects.size,
    time: Float64Array.from(rows, (row) => row.time),
    object,
    size: Float64Array.from(rows, (row) => row.size),
    content: contentOfRows(rows, object, firsts, bytes),
    ...has("session") && { session: Int32Array.from(rows, (row) => sessions.of(row.session)) },
    ...(has("type") || rows.some(isMedia)) && { type: Uint8Array.from(rows, typeOf) },
    ...has("site") && { site: Uint32Array.from(rows, (row) => sites.of(row.site)) },
    ...has("ttlSeconds") && { ttlSeconds: Float32Array.from(rows, (row) => row.ttlSeconds ?? 0) },
  };
}
