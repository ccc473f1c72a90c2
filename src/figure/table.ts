// A table in each of its formats.
import { UserError } from "../core/errors.ts";
import { escapeHtml, escapeLatex, escapeMarkdown, printable } from "./escape.ts";
import { groupThousands, significant } from "./numbers.ts";
import type { Table } from "./output.ts";

/** The cells as text, with or without commas between thousands. */
function cells({ columns, rows }: Table, grouped: boolean): string[][] {
  return rows.map((row, index) => {
    if (row.length !== columns.length) {
      throw new UserError(
        `Row ${index + 1}: expected ${columns.length} cells, found ${row.length}`,
      );
    }
    return row.map((cell, column) => {
      if (typeof cell === "string") return cell;
      if (cell === null || !Number.isFinite(cell)) return "";
      const { decimals } = columns[column];
      const text = decimals === undefined
        ? String(significant(cell, 4))
        : cell.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
      return grouped ? groupThousands(text) : text;
    });
  });
}

function numericColumns({ columns, rows }: Table): boolean[] {
  return columns.map((_, column) => rows.some((row) => typeof row[column] === "number"));
}

function labels(table: Table): string[] {
  return table.columns.map((column) => column.label);
}

/** The header and rows as text for programs. */
export function plainCells(table: Table): string[][] {
  return [labels(table), ...cells(table, false)];
}

/** The table in Markdown, with its caption below. */
export function tableMarkdown(table: Table): string {
  const line = (row: string[]): string => `| ${row.join(" | ")} |\n`;
  const [head, ...body] = [labels(table), ...cells(table, true)].map((r) => r.map(escapeMarkdown));
  const rule = numericColumns(table).map((numeric) => numeric ? "---:" : "---");
  return `${[head, rule, ...body].map(line).join("")}\n${escapeMarkdown(table.caption)}\n`;
}

/** A LaTeX float that needs no package but T1 `fontenc`. */
export function tableLatex(table: Table, label: string): string {
  const line = (row: string[]): string => `    ${row.map(escapeLatex).join(" & ")} \\\\`;
  const body = cells(table, true);
  const alignment = numericColumns(table).map((numeric, column) =>
    body.some((row) => row[column].length > 45) ? "p{0.35\\linewidth}" : numeric ? "r" : "l"
  );
  return [
    "\\begin{table}",
    "  \\centering\\small",
    `  \\caption{${escapeLatex(table.caption)}}`,
    `  \\label{tab:${label}}`,
    `  \\begin{tabular}{${alignment.join("")}}`,
    "    \\hline",
    line(labels(table)),
    "    \\hline",
    ...body.map(line),
    "    \\hline",
    "  \\end{tabular}",
    "\\end{table}\n",
  ].join("\n");
}

/** An HTML table, without its caption. */
export function tableHtml(table: Table): string {
  const numeric = numericColumns(table);
  const line = (tag: string, row: string[]): string => {
    const html = row.map((cell, i) =>
      `<${tag} style="text-align:${numeric[i] ? "right" : "left"}">${escapeHtml(cell)}</${tag}>`
    );
    return `<tr>${html.join("")}</tr>\n`;
  };
  const body = cells(table, true).map((row) => line("td", row)).join("");
  return `<table>\n<thead>${line("th", labels(table))}</thead>\n<tbody>\n${body}</tbody></table>`;
}

/** Aligned columns for a terminal, without the caption. */
export function tableText(table: Table): string {
  const rows = [labels(table), ...cells(table, true)]
    .map((row) => row.map((cell) => printable(cell).replaceAll("\n", " ")));
  const numeric = numericColumns(table);
  const widths = numeric.map((_, i) =>
    rows.reduce((most, row) => Math.max(most, row[i].length), 0)
  );
  return rows.map((row) =>
    row.map((cell, i) => numeric[i] ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))
      .join("  ").trimEnd()
  ).join("\n");
}
