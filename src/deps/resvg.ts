import { initWasm } from "npm:@resvg/resvg-wasm@2.6.2";
export { Resvg } from "npm:@resvg/resvg-wasm@2.6.2";

await initWasm(
  Deno.readFileSync(new URL(import.meta.resolve("npm:@resvg/resvg-wasm@2.6.2/index_bg.wasm"))),
);
