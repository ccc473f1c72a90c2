import "npm:plotly.js-dist@4.1.1/package.json" with { type: "json" };

/** Plotly's browser bundle, as text. */
export function plotlySource(): string {
  return Deno.readTextFileSync(new URL(import.meta.resolve("npm:plotly.js-dist@4.1.1/plotly.js")));
}
