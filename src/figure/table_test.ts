import assert from "node:assert/strict";
import { parseCsv } from "../core/csv.ts";
import { JSDOM } from "../deps/jsdom.ts";
import type { Table } from "./output.ts";
import { tableCsv } from "./plotted.ts";
import { tableHtml, tableLatex, tableMarkdown } from "./table.ts";

const HOSTILE = '=<script>"a"|50% #1_\\x{';
const TABLE: Table = {
  kind: "table",
  caption: "A & B",
  columns: [{ label: "Name" }, { label: "Count" }, { label: "Share", decimals: 1 }],
  rows: [[HOSTILE, 1234567, -0.01], ["b", 0.123456, -2.25], ["c", null, NaN]],
};

Deno.test("CSV has plain numbers, and no text that a spreadsheet would run", () => {
  assert.deepEqual(parseCsv(tableCsv(TABLE)).slice(1), [
    [`'${HOSTILE}`, "1234567", "0.0"],
    ["b", "0.1235", "-2.3"],
    ["c", "", ""],
  ]);
});

Deno.test("an HTML parser reads the text back as text", () => {
  const { document } = new JSDOM(tableHtml(TABLE)).window;
  assert.equal(document.querySelector("td").textContent, HOSTILE);
  assert.equal(document.querySelector("script"), null);
});

Deno.test("Markdown and LaTeX escape what they would obey", () => {
  assert.equal(
    tableMarkdown(TABLE).split("\n")[2],
    String.raw`| =&lt;script&gt;"a"\|50% #1\_\\x{ | 1,234,567 | 0.0 |`,
  );
  assert.ok(
    tableLatex(TABLE, "t").includes(String.raw`50\% \#1\_\textbackslash{}x\{ & 1,234,567 & 0.0 \\`),
  );
});
