// Fixes what a figure plots, so that the picture and its CSV are made from the same numbers.
import { formatCsv } from "../core/csv.ts";
import { UserError } from "../core/errors.ts";
import { significant } from "./numbers.ts";
import type { Diagram, Figure, Panel, Series, Table } from "./output.ts";
import { plainCells } from "./table.ts";

const MOST_POINTS = 2100;
const DIGITS = { x: 6, y: 5, low: 5, high: 5, x2: 6, y2: 5 } as const;
const COLUMNS = Object.keys(DIGITS) as (keyof typeof DIGITS)[];

function settleSeries(panel: Panel, series: Series): Series {
  const count = series.y.length;
  for (const column of COLUMNS) {
    const found = series[column]?.length ?? count;
    if (found !== count) {
      throw new UserError(
        `Series "${series.name}": expected ${count} of ${column}, found ${found}`,
      );
    }
  }
  const logY = (series.right ? panel.right : panel.y)?.log;
  const drawable = Array.from({ length: count }, (_, i) => i).filter((i) => {
    const x = series.x[i];
    const placed = typeof x === "string" || (Number.isFinite(x) && !(panel.x.log && x <= 0));
    return placed && !(logY && series.y[i] <= 0);
  });
  const last = drawable.length - 1;
  const kept = drawable.length <= MOST_POINTS ? drawable : Array.from(
    { length: MOST_POINTS },
    (_, i) => drawable[Math.round(i * last / (MOST_POINTS - 1))],
  );
  const columns = COLUMNS.filter((column) => series[column]).map((column) => [
    column,
    kept.map((i) => {
      const value = series[column]![i];
      return typeof value === "string" ? value : significant(value, DIGITS[column]);
    }),
  ]);
  return { ...series, ...Object.fromEntries(columns) };
}

/** Rounds a figure's values, drops those that its axes cannot show and thins long series. */
export function settle<T extends Figure | Diagram>(output: T): T {
  if (output.kind === "diagram") {
    const round = (_: string, v: unknown): unknown => typeof v === "number" ? significant(v, 5) : v;
    return JSON.parse(JSON.stringify(output, round));
  }
  const thinned = output.panels.some((p) => p.series.some((s) => s.y.length > MOST_POINTS));
  return {
    ...output,
    caption: output.caption + (thinned ? ` Long series are thinned to ${MOST_POINTS} points.` : ""),
    panels: output.panels.map((p) => ({ ...p, series: p.series.map((s) => settleSeries(p, s)) })),
  };
}

/** The letter of a figure's panel. */
export function panelLetter(index: number): string {
  return String.fromCharCode(97 + index);
}

/** A header, then every point of a settled figure, or every shape of a diagram, one a row. */
export function plottedRows(output: Figure | Diagram): Table["rows"] {
  if (output.kind === "diagram") {
    const header = ["shape", "x", "y", "x2", "y2", "text"];
    const fields = output.shapes as Record<string, string | number>[];
    return [header, ...fields.map((shape) => header.map((key) => shape[key] ?? null))];
  }
  const used = COLUMNS.filter((c) =>
    c === "x" || c === "y" || output.panels.some((p) => p.series.some((s) => s[c]))
  );
  const rows = output.panels.flatMap((panel, index) =>
    panel.series.flatMap((series) =>
      Array.from(series.y, (_, i) => [
        panelLetter(index),
        series.name,
        ...used.map((c) => Number.isNaN(series[c]?.[i]) ? null : series[c]?.[i] ?? null),
      ])
    )
  );
  return [["panel", "series", ...used], ...rows];
}

/** {@link plottedRows} as CSV. */
export function plottedCsv(output: Figure | Diagram): string {
  return formatCsv(plottedRows(output));
}

/** A table's header and rows as CSV. */
export function tableCsv(table: Table): string {
  return formatCsv(plainCells(table));
}
