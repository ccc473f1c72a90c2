import { sha256 } from "../core/hash.ts";

const DOC_COMMENT = /^\s*\/\*\*[\s\S]*?\*\//gm;
const TYPE_IMPORT = /^(?:import|export) type (?:\{[^}]*\}|\*|\w+) from "[^"]*";/gm;
const RELATIVE_PATH = /["'`](\.\.?\/[^"'`\n]*)["'`]/g;
const COMPUTED_IMPORT = /\bimport\(\s*[^"'\s]/;

/** What results depend on besides this project's files: the runtime and the locked packages. */
function platform(): string {
  try {
    return Deno.version.deno + Deno.readTextFileSync(new URL("../../deno.lock", import.meta.url));
  } catch {
    return Deno.version.deno;
  }
}

/**
 * Hashes a module with all that it can reach. Any string literal that is a relative path to a file
 * counts, which covers static and dynamic imports, JSON and `new URL(…, import.meta.url)`. That
 * errs toward recomputing. Each file is read once, so an instance is a snapshot.
 */
export class CodeHashes {
  #platform = sha256(platform());
  #files = new Map<string, { hash: string; reaches: string[] } | null>();
  #hashes = new Map<string, string>();

  /** The files that a module depends on, itself first, in an order that no folder name affects. */
  dependencies(moduleUrl: string): string[] {
    const seen = new Set([moduleUrl]);
    for (const url of seen) for (const next of this.#read(url)?.reaches ?? []) seen.add(next);
    return [...seen].filter((url) => this.#read(url) !== null);
  }

  /** The hash of those files and the platform. */
  of(moduleUrl: string): string {
    return this.#hashes.getOrInsertComputed(moduleUrl, () => {
      const files = this.dependencies(moduleUrl);
      if (files.length === 0) throw new Error(`Cannot read the job's module ${moduleUrl}`);
      return sha256(this.#platform + files.map((url) => this.#read(url)!.hash).join());
    });
  }

  #read(url: string): { hash: string; reaches: string[] } | null {
    return this.#files.getOrInsertComputed(url, () => {
      let bytes: Uint8Array;
      try {
        bytes = Deno.readFileSync(new URL(url));
      } catch {
        return null; // A folder, or a string that only looks like a path.
      }
      if (!/\.[cm]?[jt]s$/.test(url)) return { hash: sha256(bytes), reaches: [] };
      const code = new TextDecoder().decode(bytes).replace(DOC_COMMENT, "").replace(
        TYPE_IMPORT,
        "",
      );
      if (COMPUTED_IMPORT.test(code)) {
        throw new Error(`${url} imports a computed path, which the result cache cannot follow`);
      }
      const reaches = [...code.matchAll(RELATIVE_PATH)].map(([, path]) => new URL(path, url).href);
      return { hash: sha256(bytes), reaches };
    });
  }
}
