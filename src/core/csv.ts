// The one door to the CSV libraries for tables that fit in memory.
import { parse } from "npm:csv-parse@7.0.3/sync";
import { stringify } from "npm:csv-stringify@6.9.0/sync";

/** Splits CSV text into rows of fields. */
export function parseCsv(text: string): string[][] {
  return parse(text, { bom: true, skip_empty_lines: true });
}

/** Reads CSV text with a header as one record a row. */
export function parseCsvRecords(text: string): Record<string, string>[] {
  return parse(text, { bom: true, skip_empty_lines: true, columns: true });
}

/** Writes rows as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function formatCsv(rows: readonly (readonly (string | number | null)[])[]): string {
  const inert = (text: string): string =>
    /^[=+\-@\t\r]/.test(text) && !/^-\d+(\.\d+)?(e[+-]?\d+)?$/.test(text) ? `'${text}` : text;
  return stringify(rows.map((row) => row.map((c) => typeof c === "string" ? inert(c) : c)));
}
