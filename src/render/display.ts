// Outputs as a notebook shows them.
import { check } from "../core/arguments.ts";
import { warnOfExtra } from "../core/ignored.ts";
import { forgetWarnings } from "../core/warn.ts";
import { OUTPUT } from "../figure/check_output.ts";
import { escapeHtml, escapeMarkdown } from "../figure/escape.ts";
import type { Output } from "../figure/output.ts";
import { settle } from "../figure/plotted.ts";
import { tableHtml, tableText } from "../figure/table.ts";
import { filterCellValues, kernel } from "./kernel.ts";
import { livePlotHtml } from "./live_plot.ts";
import { draw } from "./render.ts";

/** An output that has been shown. Its data stays at hand, and as a later cell's value it shows again. */
export type Displayed<T extends Output = Output> = T & { [display: symbol]: () => unknown };

type Bundle = Record<string, unknown>;

/** More rows than this would stall a browser. */
const MOST_ROWS = 500;

async function bundleOf(output: Output): Promise<Bundle> {
  if (output.kind === "table") {
    const { length } = output.rows, table = { ...output, rows: output.rows.slice(0, MOST_ROWS) };
    const cut = length > MOST_ROWS ? ` The first ${MOST_ROWS} of ${length} rows.` : "";
    const html = `${tableHtml(table)}\n<p><em>${escapeHtml(output.caption + cut)}</em></p>`;
    return { "text/html": html, "text/plain": tableText(table) };
  }
  const { svg, plotly } = await draw.compute(settle(output));
  // No SVG: viewers would prefer it, and nbconvert's sanitiser leaves nothing of it but its text.
  const png = (await import("./png.ts")).svgToPng(svg, 1).toBase64();
  const html = output.kind === "figure" && livePlotHtml(plotly, png);
  return {
    "application/vnd.plotly.v1+json": plotly,
    ...html && { "text/html": html },
    "image/png": png,
    "text/plain": output.caption,
  };
}

/** What the running cell has shown last. As that cell's value, it is not to appear again. */
let justShown: unknown;

filterCellValues((value) => {
  const repeats = value === justShown;
  justShown = undefined;
  forgetWarnings();
  return repeats ? undefined : value;
});

/** Outputs appear in the order of the calls, also where those are not awaited one by one. */
let queue: Promise<unknown> = Promise.resolve();

async function send(output: Output): Promise<Bundle> {
  const bundle = await bundleOf(output), jupyter = kernel();
  if (!jupyter) return bundle;
  // A picture has no place for its caption.
  const captioned = output.kind !== "table" && output.caption !== "";
  const caption = { "text/markdown": `*${escapeMarkdown(output.caption)}*` };
  for (const data of captioned ? [caption, bundle] : [bundle]) {
    await jupyter.broadcast("display_data", { data, metadata: {}, transient: {} });
  }
  return bundle;
}

/**
 * Shows a figure, diagram or table in a notebook, in the project's theme, from anywhere in a cell.
 * A figure is Plotly JSON with a PNG for viewers that lack Plotly, and a table is HTML.
 */
export async function show<T extends Output>(output: T): Promise<Displayed<T>> {
  warnOfExtra("show", arguments, 1);
  check("show: output", output, OUTPUT);
  const sent = queue.then(() => send({ ...output, caption: output.caption ?? "" }));
  queue = sent.catch(() => {});
  const bundle = await sent;
  // `Deno.jupyter.display(await show(…))` asks for it too.
  const display = (): Bundle => shown === justShown ? {} : bundle;
  const shown: Displayed<T> = { ...output, [Symbol.for("Jupyter.display")]: display };
  if (kernel()) justShown = shown;
  return shown;
}
