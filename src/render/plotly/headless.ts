// Plotly without a browser.
import { sha256 } from "../../core/hash.ts";
import { JSDOM } from "../../deps/jsdom.ts";
import { basicPlotlyBundle } from "../../deps/plotly_basic.ts";
import { boundingBox, runWidth, type SvgNode } from "./geometry.ts";
import type { PlotlySpec } from "./spec.ts";

interface Page {
  eval(code: string): unknown;
  JSON: JSON;
  document: { createElement(name: string): Plot; body: { append(plot: Plot): void } };
  Plotly: {
    newPlot(plot: Plot, spec: unknown): Promise<unknown>;
    purge(plot: Plot): void;
    Snapshot: { toSVG(plot: Plot): string };
  };
}

type Label = SvgNode & { setAttribute(name: string, value: string): void };

interface Plot {
  remove(): void;
  querySelectorAll(selector: string): Iterable<Label>;
  _fullLayout: { _uid: string };
  _fullData: { uid: string }[];
}

let page: Page | undefined;

function openPage(): Page {
  const { window } = new JSDOM("<!doctype html><body>", { runScripts: "outside-only" });
  Object.assign(window.SVGElement.prototype, {
    getBoundingClientRect(this: SvgNode) {
      return boundingBox(this, true);
    },
    getBBox(this: SvgNode) {
      return boundingBox(this, false);
    },
    getComputedTextLength(this: SvgNode) {
      return runWidth(this);
    },
  });
  window.HTMLCanvasElement.prototype.getContext = () => null;
  window.URL.createObjectURL = () => "";
  Object.assign(window, { structuredClone, TextDecoder, TextEncoder });
  window.eval(new TextDecoder().decode(basicPlotlyBundle()));
  return window;
}

/** States each label's width, so that a viewer who has only wider fonts sees none cut off. */
function fixWidths(plot: Plot): void {
  const lines = "text:is(.legendtext, .annotation-text):not(:has(.line)), text .line";
  for (const label of plot.querySelectorAll(lines)) {
    label.setAttribute("textLength", runWidth(label).toFixed(2));
    label.setAttribute("lengthAdjust", "spacingAndGlyphs");
  }
}

/**
 * Draws a plot as SVG. Plotly's random element ids give way to ones made from the content, which
 * repeat from run to run and still differ between two figures on one page.
 */
export async function drawSvg(spec: PlotlySpec): Promise<string> {
  const { Plotly, document, JSON: pageJson } = page ??= openPage();
  const data = spec.data.map((trace, index) => ({ ...trace, uid: `t${index}` }));
  const json = JSON.stringify({ data, layout: spec.layout, config: { staticPlot: true } });
  const plot = document.createElement("div");
  document.body.append(plot);
  try {
    // Plotly takes only objects of its own realm for plain ones.
    await Plotly.newPlot(plot, pageJson.parse(json));
    fixWidths(plot);
    const random = plot._fullLayout._uid, stable = sha256(json).slice(0, 8);
    // Only tags are touched, never text. resvg and Typst cannot follow a quoted url('#id').
    const tidy = (tag: string): string =>
      tag.replace(/url\('(#[^']*)'\)/g, "url($1)")
        .replace(/(?:\bid="|url\(#)[^")]*/g, (reference) => reference.replace(random, stable));
    return Plotly.Snapshot.toSVG(plot).replace(/<[^>]*>/g, tidy) + "\n";
  } finally {
    Plotly.purge(plot);
    plot.remove();
  }
}
