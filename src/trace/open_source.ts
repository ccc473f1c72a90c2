import { basename } from "node:path";
import { sha256OfFile } from "../core/hash.ts";
import { readCatalog } from "./catalog.ts";
import { labelOf, regularFile, STANDARD_INPUT } from "./input/files.ts";
import type { ReadOptions } from "./read_options.ts";
import { printWarnings } from "./report.ts";
import { scanTrace } from "./scan.ts";
import type { InputFile, TraceSource } from "./source.ts";
import { VideoCollector } from "./video_collector.ts";

/**
 * Finds, checks and hashes the files of a user's trace, and prints its warnings. It reads the whole
 * trace, since jobs are silent and may all be cached. A command that reads the trace itself needs
 * none of this: `openObjectTrace` takes the same paths and reports the same skipped lines.
 */
export async function openTraceSource(
  paths: string[],
  read: ReadOptions,
  warn: (warnings: string[]) => void = printWarnings,
): Promise<TraceSource> {
  const catalog = read.catalog === undefined ? undefined : await regularFile(read.catalog);
  const options = { ...read, catalog };
  const video = new VideoCollector(await readCatalog(options), false);
  const report = await scanTrace(paths, options, video);
  warn([...report.warnings, ...video.warnings()]);
  const files = report.files.map((file) => file.path), inputs: InputFile[] = [];
  for (const path of catalog ? [...files, catalog] : files) {
    const name = labelOf(path) === STANDARD_INPUT ? "-" : basename(labelOf(path));
    inputs.push({ name, sha256: await sha256OfFile(path) });
  }
  const name = basename(labelOf(files[0])) +
    (files.length > 1 ? ` and ${files.length - 1} more` : "");
  return { kind: "trace-source", files, options, inputs, name };
}
