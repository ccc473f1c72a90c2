// Outputs as files of the user's naming.
import { basename, extname } from "node:path";
import { check, optional, optionsOf, PATH } from "../core/arguments.ts";
import { writeAtomically } from "../core/atomic.ts";
import { UserError } from "../core/errors.ts";
import { warnOfExtra } from "../core/ignored.ts";
import { OUTPUT } from "../figure/check_output.ts";
import type { Output, Table } from "../figure/output.ts";
import { plottedCsv, settle, tableCsv } from "../figure/plotted.ts";
import { tableLatex, tableMarkdown } from "../figure/table.ts";
import { WIDTH_MM } from "./print.ts";
import { convert, draw } from "./render.ts";

/** The settings of {@link saveFigure}. */
export interface SaveOptions {
  /**
   * Lays a figure or diagram out for this width on paper, from 50 to 500 mm, with text of 7 pt or
   * more. Its SVG and PDF have that size. A table is the same at any width.
   */
  widthMm?: number;
}

const OPTIONS = optionsOf<SaveOptions>({ widthMm: optional(WIDTH_MM) });

/** Throws unless a figure can be saved as `path`, so that a task can refuse before it works. */
export function checkFigurePath(path: string): void {
  if (!/\.(svg|png|pdf|csv)$/i.test(path)) {
    throw new UserError(`${path}: expected a name that ends in .svg, .png, .pdf or .csv`);
  }
}

function tableFile(table: Table, path: string, ending: string): string {
  if (ending === "csv") return tableCsv(table);
  if (ending === "md") return tableMarkdown(table);
  if (ending === "tex") {
    return tableLatex(table, basename(path, extname(path)).replace(/[^a-z\d]+/gi, "-"));
  }
  throw new UserError(`${path}: expected a table's name to end in .csv, .md or .tex`);
}

/**
 * Writes a figure or diagram as SVG, PNG, PDF or CSV, or a table as CSV, Markdown or LaTeX, by the
 * ending of `path`.
 */
export async function saveFigure(
  output: Output,
  path: string,
  options: SaveOptions = {},
): Promise<void> {
  warnOfExtra("saveFigure", arguments, 3);
  if (typeof output === "string" && OUTPUT.accepts(path)) {
    throw new UserError("saveFigure: the figure comes first, as in saveFigure(figure, path)");
  }
  check("saveFigure: output", output, OUTPUT);
  check("saveFigure: path", path, PATH);
  check("saveFigure: options", options, OPTIONS);
  const ending = extname(path).slice(1).toLowerCase();
  if (output.kind === "table") {
    const table = { ...output, caption: output.caption ?? "" };
    return writeAtomically(path, tableFile(table, path, ending));
  }
  checkFigurePath(path);
  const settled = settle(output);
  if (ending === "csv") return writeAtomically(path, plottedCsv(settled));
  const { svg } = await draw.compute({ ...settled, widthMm: options.widthMm });
  const content = ending === "svg" ? svg : (await convert.compute(svg))[ending as "png" | "pdf"];
  await writeAtomically(path, content);
}
