// Loading it takes as long as fifty of the project's modules, and most replays draw no number.
// Importing a package's manifest makes Deno fetch the package.
import "npm:seedrandom@3.0.5/package.json" with { type: "json" };
import process from "node:process";
import { fileURLToPath } from "node:url";

type Seedrandom = (seed: string) => { int32(): number };

let loaded: Seedrandom | undefined;

/** The package's generator for a seed. */
export const seedrandom: Seedrandom = (seed) => {
  if (!loaded) {
    const url = import.meta.resolve("npm:seedrandom@3.0.5/seedrandom.js");
    loaded = process.getBuiltinModule("node:module").createRequire(url)(fileURLToPath(url));
  }
  return loaded!(seed);
};
