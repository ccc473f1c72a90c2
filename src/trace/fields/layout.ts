// How a file spells its values, settled once from its names, a sample and the user's flags.
import { UserError } from "../../core/errors.ts";
import type { ReadOptions } from "../read_options.ts";
import {
  listNames,
  mapColumns,
  type Mapping,
  parseColumns,
  plainName,
  unitOfName,
} from "./columns.ts";
import { type DateOrder, YEAR_LAST } from "./dates.ts";
import { type DecimalMark, numberOfText } from "./numbers.ts";
import { quoted, type Role, ROLES } from "./row.ts";

/** By name, as powers of ten of a second. */
export const TIME_UNITS = new Map([["s", 0], ["ms", -3], ["us", -6], ["µs", -6], ["ns", -9]]);
const UNIT_WORDS = ["seconds", "milliseconds", "microseconds", "nanoseconds"];

/** What the fields of a file mean. */
export class Layout {
  /** For people: the column of each role. */
  columns: Partial<Record<Role, string>> = {};
  /** The units of numeric times, as powers of ten of a second. */
  timePower = 0;
  startPower = 0;
  durationPower = 0;
  /** Whether times are dates. If not, a date among the numbers is still read. */
  dated = false;
  dateOrder: DateOrder | undefined;
  decimal: DecimalMark = "point";
  /** Whether sizes count the response's headers too. */
  withHeaders = false;
  /** Whether the project wrote the file: every row counts, and names are guarded by `'`. */
  own = false;
  /** What was assumed, for `inspect`. */
  notes: string[] = [];
  /** What the user should settle. */
  warnings: string[] = [];

  /** Takes over another layout, for a file whose fields change on the way. */
  become(next: Layout): void {
    Object.assign(this, next, { warnings: [...new Set([...this.warnings, ...next.warnings])] });
  }
}

/** What a format knows about a file's columns. */
export interface Table {
  names: string[];
  /** The first rows, by column. */
  sample: string[][];
  /** The unit of the duration, if the format defines it. */
  durationPower?: number;
  /** Whether semicolons part the fields, as where the comma is the decimal mark. */
  semicolons?: boolean;
}

type Values = (...roles: Role[]) => string[];

/** The decimal mark of sample values: `times` often have fractions, `counts` seldom. */
export function decimalMarkOf(times: string[], counts: string[], semicolons: boolean): DecimalMark {
  const reads = (text: string, mark: DecimalMark): boolean => !isNaN(numberOfText(text, mark));
  const marked = [...times, ...counts].filter((text) => /[.,]/.test(text));
  const [points, commas] = (["point", "comma"] as const)
    .map((mark) => marked.filter((text) => reads(text, mark)).length);
  if (points !== commas) return points > commas ? "point" : "comma";
  const time = times.find((text) => marked.includes(text) && reads(text, "point"));
  if (time) return time.includes(",") && semicolons ? "comma" : "point";
  const count = counts.find((text) => marked.includes(text) && reads(text, "point"));
  if (!count || !semicolons) return "point";
  throw new UserError(
    `${quoted(count)} may have a decimal mark or a mark between thousands. ` +
      "Say which with --decimal point or --decimal comma.",
  );
}

function dateOrderOf(dates: string[]): DateOrder | undefined {
  const parts = dates.map((text) => YEAR_LAST.exec(text)).filter((match) => match !== null);
  if (parts.length === 0) return undefined;
  const dayFirst = parts.some((match) => +match[1] > 12), daySecond = parts.some((m) => +m[2] > 12);
  if (dayFirst !== daySecond) return dayFirst ? "dmy" : "mdy";
  throw new UserError(
    `the day and the month of ${quoted(parts[0].input)} cannot be told apart. ` +
      "Say which comes first with --date-order dmy or --date-order mdy.",
  );
}

/** The unit of times that are numbers: that in which they fall between 1990 and 2100. */
function epochPowerOf(numbers: number[]): number {
  const median = numbers.toSorted((a, b) => a - b)[numbers.length >> 1] ?? 0;
  if (median < 1e11) return 0;
  const power = [-3, -6, -9].find((p) => median * 10 ** p > 6.3e8 && median * 10 ** p < 4.1e9);
  if (power !== undefined) return power;
  throw new UserError(
    `the time ${median} is no recent date in any unit. Give --time-unit s, ms, us or ns.`,
  );
}

function requireEssentials(mapping: Mapping, names: string[], options: ReadOptions): void {
  const named = (role: Role, ...others: Role[]): boolean =>
    [role, ...others].some((role) => mapping[role] !== undefined);
  const spare = names.length > Object.keys(mapping).length;
  const optional = options.columns !== undefined || !spare;
  const missing = [
    !named("time", "date", "start") && !optional && "time",
    !named("object", "request") && "object",
    !named("size", "last") && !optional && "size",
  ].filter((role) => role !== false);
  if (missing.length === 0) return;
  throw new UserError(
    `found no column for the ${missing.join(" or the ")} among ${listNames(names)}. ` +
      "Give --columns time=…,object=…,size=… by name or by number from 1; " +
      "time and size may be none.",
  );
}

function settleTimes(layout: Layout, values: Values, options: ReadOptions): void {
  const numbers = (role: Role): number[] =>
    values(role).map((text) => numberOfText(text, layout.decimal)).filter((n) => !isNaN(n));
  const stamps = values("date", "time", "start");
  layout.dated = stamps.length > 2 * (numbers("time").length + numbers("start").length);
  layout.dateOrder = options.dateOrder as DateOrder ?? dateOrderOf(stamps);
  const powerOf = (role: Role): number => {
    const name = layout.columns[role];
    if (name === undefined || layout.dated) return 0;
    // nginx's $msec is in seconds.
    const named = plainName(name) === "msec" ? undefined : unitOfName(name);
    const power = TIME_UNITS.get(options.timeUnit!) ?? named ?? epochPowerOf(numbers(role));
    layout.notes.push(`${quoted(name)} is in ${UNIT_WORDS[-power / 3]}.`);
    return power;
  };
  layout.timePower = powerOf("time");
  layout.startPower = powerOf("start");
  if (layout.dated && !stamps.some((text) => /:.*(z|utc|gmt|[+-]\d\d)/i.test(text))) {
    layout.notes.push("Dates name no zone and are taken as UTC.");
  }
}

function durationPowerOf(name: string, values: string[], table: Table): number | undefined {
  const known = unitOfName(name) ?? table.durationPower;
  if (known !== undefined) return known;
  const inSeconds = ["requesttime", "timefirstbyte"].includes(plainName(name));
  return inSeconds || values.some((text) => /[.,]/.test(text)) ? 0 : undefined;
}

/** Maps a table's columns to roles and settles their units. Throws what is ambiguous. */
export function layOut(table: Table, options: ReadOptions): { layout: Layout; mapping: Mapping } {
  const { names, sample } = table, layout = new Layout();
  const mapping = mapColumns(names, options.columns, (message) => layout.warnings.push(message));
  const values: Values = (...roles) =>
    roles.flatMap((role) => sample.map((row) => row[mapping[role] ?? -1]?.trim() ?? ""))
      .filter((text) => text !== "" && text !== "-");
  const given = parseColumns(options.columns);
  const doubt = (role: Role, fits: RegExp): void => {
    const texts = values(role);
    if (given.has(role) || texts.length === 0 || texts.some((text) => fits.test(text))) return;
    layout.notes.push(`${quoted(names[mapping[role]!])} holds no ${role}, so it is not used.`);
    delete mapping[role];
  };
  // A common word may head a column of something else, which must not filter or split requests.
  doubt("status", /^\d{3}\b/);
  doubt("request", /^\S+ \S/);
  if (mapping.request !== undefined && !given.has("object") && mapping.query === undefined) {
    // nginx's $uri lacks the query, which the request line has.
    if (/^(document)?uri$|path$/.test(plainName(names[mapping.object!] ?? ""))) {
      delete mapping.object;
    }
  }
  if (mapping.object !== undefined && mapping.method !== undefined) delete mapping.request;
  if (mapping.range !== undefined) {
    for (const role of ["offset", "last"] as const) delete mapping[role];
  }
  if (values("object").some((text) => text.includes("?"))) delete mapping.query;
  if (mapping.client === undefined && mapping.host !== undefined && !given.has("host")) {
    if (new Set(values("host").filter((text) => /^[\d.]+$|:.*:/.test(text))).size > 1) {
      mapping.client = mapping.host;
      delete mapping.host;
    }
  }
  if (mapping.date !== undefined && mapping.time === undefined && mapping.start === undefined) {
    mapping.time = mapping.date;
    delete mapping.date;
  } else if (!values("time").some((text) => /^\d{1,2}:\d\d/.test(text))) delete mapping.date;
  requireEssentials(mapping, names, options);

  layout.decimal = options.decimal as DecimalMark ??
    decimalMarkOf(
      values("time", "start", "duration"),
      values("size", "offset", "last"),
      !!table.semicolons,
    );
  if (mapping.duration !== undefined) {
    const name = names[mapping.duration];
    const power = TIME_UNITS.get(options.durationUnit!) ??
      durationPowerOf(name, values("duration"), table);
    layout.durationPower = power ?? 0;
    if (power !== undefined) layout.notes.push(`${quoted(name)} is in ${UNIT_WORDS[-power / 3]}.`);
    else {
      layout.warnings.push(
        `${quoted(name)} may be in seconds or in milliseconds, so it is not used. ` +
          "Give --duration-unit s, ms, us or ns.",
      );
      delete mapping.duration;
    }
  }
  for (const role of ROLES) if (role in mapping) layout.columns[role] = names[mapping[role]!];
  settleTimes(layout, values, options);
  layout.withHeaders = ["scbytes", "bytessent"].includes(plainName(layout.columns.size ?? "")) &&
    mapping.status !== undefined;
  if (layout.withHeaders) {
    layout.notes.push("Sizes include headers, and are cut to the range or length where logged.");
  }
  if ((mapping.time ?? mapping.start) === undefined) {
    layout.notes.push("There are no times: requests keep their order, all at time 0.");
  }
  if ((mapping.size ?? mapping.last) === undefined) {
    const meant = names.length === 1 || given.has("size");
    (meant ? layout.notes : layout.warnings).push(
      meant
        ? "There are no sizes: every object counts as 1 byte."
        : "no column gives the size, so every object counts as 1 byte. Give --columns size=none to accept that.",
    );
  }
  return { layout, mapping };
}

/** Each column's place in a row's spans, or -1 if it is not used. */
export function spansOf(mapping: Mapping, columns: number): Int32Array {
  const spans = new Int32Array(columns).fill(-1);
  ROLES.forEach((role, index) => {
    const column = mapping[role];
    if (column === undefined) return;
    if (spans[column] >= 0) throw new UserError(`--columns gives column ${column + 1} two roles`);
    spans[column] = 2 * index;
  });
  return spans;
}
