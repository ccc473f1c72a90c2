import { basename, resolve } from "node:path";
import { sha256OfFile } from "../core/hash.ts";
import type { ReadOptions } from "./read_options.ts";
import type { TraceSource } from "./source.ts";

/** Finds and hashes the files of a user's trace. */
export async function openTraceSource(paths: string[], read: ReadOptions): Promise<TraceSource> {
  const files = paths.map((path) => resolve(path));
  const catalog = read.catalog && resolve(read.catalog);
  const inputs = await Promise.all([...files, ...catalog ? [catalog] : []].map(async (path) => (
    { name: basename(path), sha256: await sha256OfFile(path) }
  )));
  const name = inputs[0].name + (files.length > 1 ? ` and ${files.length - 1} more` : "");
  return { kind: "trace-source", files, options: { ...read, catalog }, inputs, name };
}
