import "npm:plotly.js-dist@4.1.1/package.json" with { type: "json" };

/** Plotly's browser bundle, in UTF-8. */
export function plotlyBundle(): Uint8Array {
  return Deno.readFileSync(new URL(import.meta.resolve("npm:plotly.js-dist@4.1.1/plotly.js")));
}
