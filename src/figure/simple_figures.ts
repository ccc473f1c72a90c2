// Lines, bars and distributions in one call.
import {
  ANY_NUMBER,
  check,
  either,
  FLAG,
  isList,
  isRecord,
  listOf,
  oneOf,
  optional,
  optionsOf,
  type Rules,
  TEXT,
} from "../core/arguments.ts";
import { UserError } from "../core/errors.ts";
import { warnOfExtra } from "../core/ignored.ts";
import { formatSize } from "../core/units.ts";
import { warnOnce } from "../core/warn.ts";
import { distributionSteps } from "./distribution.ts";
import type { Axis, Figure, Series } from "./output.ts";
import { columnNames, columnsOf, DATA, type Data, numbersOf } from "./rows.ts";
import { sizeTicks } from "./size_ticks.ts";
import { warnOfStrayInterval } from "./stray_interval.ts";

/** What {@link lineFigure}, {@link barFigure} and {@link cdfFigure} all take. */
export interface PlotOptions {
  /** The column on the horizontal axis. */
  x?: string;
  /** One or more columns whose values divide the rows into series. */
  by?: string | string[];
  /** By default, the column's name in words: `Size (MB)` for `sizeMB`. */
  xLabel?: string;
  /** Likewise. */
  yLabel?: string;
  /** A logarithmic scale, which leaves out points at or below zero. */
  logY?: boolean;
  /** What it shows, in sentences. */
  caption?: string;
}

/** The settings of {@link barFigure}. */
export interface BarOptions extends PlotOptions {
  /** The column to plot, or several. Columns that add `Low` and `High` to its name are its interval. */
  y?: string | string[];
}

/** The settings of {@link lineFigure}. */
export interface LineOptions extends BarOptions {
  /** A logarithmic scale, which leaves out points at or below zero. */
  logX?: boolean;
  /** By default a line, with markers if it has few points. */
  style?: "line" | "points" | "line+points" | "step";
}

/** The settings of {@link cdfFigure}. */
export interface CdfOptions extends PlotOptions {
  /** A logarithmic scale, which leaves out points at or below zero. */
  logX?: boolean;
  /** A column that says how much each value counts, such as its bytes. */
  weight?: string;
  /** Plot the share above each value, not that at or below it. */
  survival?: boolean;
}

const NAMES = optional(either(TEXT, listOf(TEXT, 1)));
const PLOT: Rules<PlotOptions> = {
  x: optional({ ...TEXT, expected: "a column's name" }),
  by: NAMES,
  xLabel: optional(TEXT),
  yLabel: optional(TEXT),
  logY: optional(FLAG),
  caption: optional(TEXT),
};
const BARS = optionsOf<BarOptions>({ ...PLOT, y: NAMES });
const LINES = optionsOf<LineOptions>({
  ...PLOT,
  y: NAMES,
  logX: optional(FLAG),
  style: optional(oneOf(["line", "points", "line+points", "step"])),
});
const CDF = optionsOf<CdfOptions>({
  ...PLOT,
  logX: optional(FLAG),
  weight: optional(TEXT),
  survival: optional(FLAG),
});

const MOST_MARKERS = 40;
const MOST_SERIES = 40;
const UNIT = /(?<=[a-z\d])([KMGT]i?B(?:ps)?|Kbps|Bytes|Seconds|Minutes|Hours|Ms|Percent)$/;

/** A column's name in words, with its unit in brackets. */
function labelOf(name: string): string {
  if (!/^[a-z]\w+$/.test(name)) return name;
  const [stem, unit] = name.split(UNIT);
  const words = stem.replace(/_|(?=[A-Z][a-z])/g, " ").replace(/ [A-Z]/g, (c) => c.toLowerCase());
  const spelled = unit &&
    ` (${/^.i?B/.test(unit) ? unit.replace("ps", "/s") : unit.toLowerCase()})`;
  return words[0].toUpperCase() + words.slice(1) + (spelled ?? "");
}

/**
 * The unit of a column whose name does not say it: `size`, in the library's own results and traces.
 * In a user's own data it could be anything.
 */
function unitOf(data: Data, name: string): "bytes" | "objects" | undefined {
  const first = Array.isArray(data) ? data[0] : data;
  if (name !== "size" || !("byteMissRatio" in first || "object" in first)) return undefined;
  if (Array.isArray(data) && data.some((row) => !row.ignoreSizes !== !first.ignoreSizes)) {
    warnOnce(
      "some sizes in this figure count objects (ignoreSizes) and others bytes. Draw them apart",
    );
  }
  return first.ignoreSizes ? "objects" : "bytes";
}

/** How to write the values of a column. Sizes get their units, unless two would then read alike. */
function writerOf(data: Data, name: string): ((value: unknown) => string) | undefined {
  if (unitOf(data, name) !== "bytes") return undefined;
  const sizes = [...new Set(numbersOf("", name, columnsOf("", data, [name])[0]))];
  const apart = sizes.length <= MOST_MARKERS &&
    new Set(sizes.map(formatSize)).size === sizes.length;
  return apart ? (size) => formatSize(Number(size)) : undefined;
}

function labelIn(data: Data, name: string): string {
  const unit = unitOf(data, name);
  return labelOf(name) + (unit ? ` (${unit})` : "");
}

function isValues(data: unknown): data is ArrayLike<number> {
  return isList(data) && ANY_NUMBER.accepts(data[0]);
}

/** The rows of each series, by its name, which is empty without `by`. */
function groupsOf(caller: string, data: Data, x: string, by: string[]): Map<string, number[]> {
  const [first, ...columns] = columnsOf(caller, data, [x, ...by]);
  const writers = by.map((name) => writerOf(data, name) ?? String);
  const part = (value: unknown, i: number): string =>
    typeof value === "string" ? value : `${by[i]} = ${writers[i](value)}`;
  const groups = Map.groupBy(
    Array.from(first, (_, row) => row),
    (row) => columns.map((column, i) => part(column[row], i)).join(", "),
  );
  if (groups.size <= MOST_SERIES) return groups;
  throw new UserError(
    `${caller}: ${
      by.join(" and ")
    } would make ${groups.size} series: expected at most ${MOST_SERIES}`,
  );
}

/** Two values at one place are, as a rule, two series that were not told apart. */
function refuseRepeats(caller: string, data: Data, x: string, rows: number[]): void {
  const [places] = columnsOf(caller, data, [x]), seen = new Map<unknown, number>();
  const second = rows.find((row) => seen.getOrInsert(places[row], row) !== row);
  if (second === undefined) return;
  const names = columnNames(data), first = seen.get(places[second])!;
  const differing = names.filter((name) => {
    const [column] = columnsOf(caller, data, [name]);
    return column[first] !== column[second];
  });
  throw new UserError(
    `${caller}: rows ${first + 1} and ${second + 1} of one series both have ${x} = ` +
      `${places[second]}. Tell them apart with by: "${differing[0] ?? "…"}"` +
      (caller === "lineFigure" ? ', or give style: "points"' : ""),
  );
}

function seriesOf(caller: string, data: Data, options: LineOptions, bars: boolean): Series[] {
  const { x = "x", y = "y", by = [] } = options, ys = [y].flat();
  const [column] = columnsOf(caller, data, [x, ...ys]), known = columnNames(data);
  const named = bars || typeof column[0] === "string";
  const places = named
    ? Array.from(column, writerOf(data, x) ?? String)
    : numbersOf(caller, x, column);
  const numbers = (name: string): Float64Array =>
    numbersOf(caller, name, columnsOf(caller, data, [name])[0]);
  for (
    const [name, log] of [
      [x, options.logX && !named],
      ...ys.map((one) => [one, options.logY] as const),
    ] as const
  ) {
    const lost = log ? numbers(name).filter((value) => value <= 0).length : 0;
    if (lost > 0) {
      warnOnce(
        `${caller}: "${name}" is 0 or less in ${lost} of the rows, which a logarithmic axis leaves out`,
      );
    }
  }
  const groups = [...groupsOf(caller, data, x, [by].flat())];
  for (const [, rows] of groups) {
    if (options.style !== "points" && options.style !== "step") {
      refuseRepeats(caller, data, x, rows);
    }
    if (!named) rows.sort((a, b) => +places[a] - +places[b]);
  }
  return ys.flatMap((name) => {
    const ends = name === "y" ? ["low", "high"] : [`${name}Low`, `${name}High`];
    const [values, low, high] = [name, ...ends.every((end) => known.includes(end)) ? ends : []]
      .map(numbers);
    const series = groups.map(([group, rows]): Series => ({
      name: [group, (ys.length > 1 || !group) && labelOf(name)].filter(Boolean).join(", "),
      style: bars ? "bars" : options.style ?? (rows.length > MOST_MARKERS ? "line" : "line+points"),
      x: rows.map((row) => places[row]) as number[] | string[],
      y: rows.map((row) => values[row]),
      ...low && { low: rows.map((row) => low[row]), high: rows.map((row) => high[row]) },
    }));
    for (const one of series) warnOfStrayInterval(caller, one);
    return series;
  });
}

function xAxisOf(data: Data, series: Series[], { x = "x", xLabel, logX }: LineOptions): Axis {
  const write = writerOf(data, x), places = series.flatMap(({ x }) => Array.from<unknown>(x));
  const axis = { label: xLabel ?? (write ? labelOf(x) : labelIn(data, x)), log: logX };
  if (!write || typeof places[0] === "string") return axis;
  return { ...axis, ticks: sizeTicks(places as number[], { log: logX, most: 12, text: write }) };
}

function figureOf(data: Data, series: Series[], options: LineOptions, caption = ""): Figure {
  const { y = "y", logY } = options;
  const { yLabel = [y].flat().map((name) => labelIn(data, name)).join(", ") } = options;
  const panel = { x: xAxisOf(data, series, options), y: { label: yLabel, log: logY }, series };
  return { kind: "figure", caption: `${options.caption ?? ""} ${caption}`.trim(), panels: [panel] };
}

/** Lines through the columns `x` and `y`, in order of x. A list of numbers is plotted by position. */
export function lineFigure(data: Data | ArrayLike<number>, options: LineOptions = {}): Figure {
  warnOfExtra("lineFigure", arguments, 2);
  if (isValues(data) && isValues(options)) {
    throw new UserError("lineFigure: name the two lists, as in lineFigure({ x, y })");
  }
  const columns = isValues(data) ? { x: Array.from(data, (_, i) => i), y: data } : data;
  check("lineFigure: data", columns, DATA);
  check("lineFigure: options", options, LINES);
  return figureOf(columns, seriesOf("lineFigure", columns, options, false), options);
}

/** A bar of height `y` for each `x`, with the series side by side. It also takes heights by name. */
export function barFigure(data: Data, options: BarOptions = {}): Figure {
  warnOfExtra("barFigure", arguments, 2);
  const heights = isRecord(data) ? Object.values(data) : [];
  const named = heights.length > 0 && heights.every(ANY_NUMBER.accepts);
  const columns = named ? { x: Object.keys(data), y: heights } : data;
  check("barFigure: data", columns, DATA);
  check("barFigure: options", options, BARS);
  return figureOf(columns, seriesOf("barFigure", columns, options, true), options);
}

/**
 * The cumulative distribution of a list of numbers, of several lists by name, or of the column `x`.
 * Every point is exact. Of many values it keeps enough to stay within 0.001 of the whole curve.
 */
export function cdfFigure(data: Data | ArrayLike<number>, options: CdfOptions = {}): Figure {
  warnOfExtra("cdfFigure", arguments, 2);
  const caller = "cdfFigure", columns = isValues(data) ? { value: data } : data;
  check("cdfFigure: data", columns, DATA);
  check("cdfFigure: options", options, CDF);
  const { x, by = [], weight, survival = false } = options, known = columnNames(columns);
  if (!x && (Array.isArray(columns) || "length" in columns || weight || options.by)) {
    throw new UserError(`cdfFigure: say which column with x. There are ${known.join(", ")}`);
  }
  let leftOut = 0;
  const series = (x ? [x] : known).flatMap((name) => {
    const names = weight ? [name, weight] : [name];
    const [values, weights] = columnsOf(caller, columns, names)
      .map((column, i) => numbersOf(caller, names[i], column));
    return [...groupsOf(caller, columns, name, [by].flat())].map(([group, rows]): Series => {
      const kept = rows.filter((row) => Number.isFinite(values[row] + (weights?.[row] ?? 0)));
      leftOut += rows.length - kept.length;
      if (weights && kept.some((row) => weights[row] < 0)) {
        throw new UserError(`cdfFigure: expected weights from 0 in "${weight}"`);
      }
      const steps = distributionSteps(kept, values, weights, survival);
      return { name: group || name, style: "step", ...steps };
    });
  });
  const share = `Share ${weight ? `of ${labelOf(weight).toLowerCase()} ` : ""}`;
  const yLabel = options.yLabel ?? share + (survival ? "above" : "at or below");
  const note = leftOut > 0 ? `Missing and infinite values are left out: ${leftOut}.` : "";
  return figureOf(columns, series, { ...options, x: x ?? "value", yLabel }, note);
}
