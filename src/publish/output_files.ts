// From one figure or table to its files.
import { sha256 } from "../core/hash.ts";
import type { Output } from "../figure/output.ts";
import { plottedCsv, settle, tableCsv } from "../figure/plotted.ts";
import { tableLatex, tableMarkdown } from "../figure/table.ts";
import { convert, draw } from "../render/render.ts";
import type { RunJob } from "../run/job.ts";
import type { Provenance } from "./manifest.ts";
import type { Batch } from "./publish.ts";

/** Where an output goes, and how it is made. */
export interface Filing {
  /** `group/id`. */
  name: string;
  /** A table's LaTeX label. */
  label: string;
  /** Recorded with each file. Its width is the figure's. */
  provenance: Partial<Provenance>;
  /** Also make the PNG, PDF and Plotly files. */
  derived: boolean;
  run: RunJob;
}

/** Adds an output's files to a batch, and returns its caption as it then stands. */
export async function addOutputFiles(
  { manifest, contents }: Batch,
  output: Output,
  { name, label, provenance, derived, run }: Filing,
): Promise<string> {
  const add = (ending: string, text: string): void => {
    contents.set(`${name}.${ending}`, text);
    manifest.files[`${name}.${ending}`] = { sha256: sha256(text), ...provenance };
  };
  if (output.kind === "table") {
    add("csv", tableCsv(output));
    add("md", tableMarkdown(output));
    add("tex", tableLatex(output, label));
    return output.caption;
  }
  const settled = settle(output);
  // No caption is drawn, so a new one needs no new drawing.
  const { svg, plotly } = await run(draw, { ...settled, caption: "", widthMm: provenance.widthMm });
  add("csv", plottedCsv(settled));
  add("svg", svg);
  if (derived) {
    const { png, pdf } = await run(convert, svg);
    contents.set(`${name}.png`, png).set(`${name}.pdf`, pdf);
    contents.set(`${name}.plotly.json`, JSON.stringify({ svgSha256: sha256(svg), ...plotly }));
  }
  return settled.caption;
}
