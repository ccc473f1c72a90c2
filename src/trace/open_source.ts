import { basename } from "node:path";
import { catalogPath } from "./identity/catalog/catalog.ts";
import { findFiles, labelOf, STANDARD_INPUT } from "./input/files.ts";
import { publicNames } from "./input/names.ts";
import {
  extentOf,
  holdExtents,
  isUnchanged,
  type Snapshot,
  takeSnapshot,
} from "./input/snapshot.ts";
import { hashOfEntries, namesManifests, readManifests } from "./identity/catalog/manifests/read.ts";
import { withDescriptionRead } from "./formats/producers/description.ts";
import type { ReadOptions } from "./read_options.ts";
import { readVideo } from "./read_video.ts";
import { printWarnings } from "./formats/report.ts";
import type { InputFile, TraceSource } from "./source.ts";
import { openObjectTrace } from "./read_objects.ts";
import type { LogOptions } from "./identity/read_log.ts";
import { copyOfTrace } from "./store/copied_trace.ts";
import { type FirstReading, keepFirstReading } from "./identity/first_reading.ts";

/** So many requests show how a log is read, in little memory. */
const CHECKED_REQUESTS = 5_000_000;

/** How to open a trace. */
export interface Opening {
  /** By path: how much of a file counts. By default, as much as is written now. */
  lengths?: Map<string, number>;
  /** The views that jobs can then have without parsing the trace again. */
  keep?: "nothing" | "video" | "both";
}

async function readBoth(
  paths: string[],
  options: ReadOptions,
  how: LogOptions,
): Promise<FirstReading> {
  using trace = await openObjectTrace(paths, options, { ...how, content: true, video: true });
  const { report, video } = trace;
  return {
    video: { ...video!, report },
    objects: report.requests <= CHECKED_REQUESTS ? copyOfTrace(trace) : undefined,
  };
}

/**
 * Finds, checks and hashes the files of a user's trace, and prints its warnings. It reads the whole
 * trace, since jobs are silent and may all be cached. A command that reads the trace itself needs
 * none of this: `openObjectTrace` takes the same paths and reports the same skipped lines.
 */
export async function openTraceSource(
  paths: string[],
  read: ReadOptions,
  warn: (warnings: string[]) => void = printWarnings,
  { lengths, keep = "video" }: Opening = {},
): Promise<TraceSource> {
  const catalog = read.catalog === undefined ? undefined : await catalogPath(read.catalog);
  const options = { ...withDescriptionRead(read), catalog };
  const catalogFiles = new Set<string>();
  const manifests = catalog && namesManifests(catalog) &&
    await readManifests(read.catalog!, catalogFiles);
  if (catalog && !manifests) catalogFiles.add(catalog);
  const catalogs = [...catalogFiles]
    .map((path) => ({ path, label: labelOf(path, manifests ? undefined : read.catalog) }));
  const extents = [...await findFiles(paths, catalog), ...catalogs].map(({ path, label }) => {
    const extent = extentOf(path, label);
    return { ...extent, bytes: lengths?.get(path) ?? extent.bytes };
  });
  using _hold = holdExtents(extents);
  const how = { catalog: manifests || undefined, most: CHECKED_REQUESTS };
  // The stamp of a file that has just been written would not show a further change.
  const fresh = await Promise.all(extents.filter((one) => !isUnchanged(one)).map(takeSnapshot));
  const reading = keep === "both"
    ? await readBoth(paths, options, how)
    : { video: await readVideo(paths, options, how) };
  const { report, warnings, trace } = reading.video;
  warn([...report.warnings, ...warnings]);

  const files = report.files.map((file) => file.path), snapshots: Snapshot[] = [];
  for (const { path, label } of [...report.files, ...catalogs]) {
    const extent = extents.find((one) => one.path === path) ?? extentOf(path, label);
    snapshots.push(await takeSnapshot(extent));
  }
  const hashed: (Omit<InputFile, "name"> & { label: string })[] = manifests
    ? [...snapshots.slice(0, files.length), {
      label: read.catalog!,
      sha256: hashOfEntries(manifests),
    }]
    : snapshots;
  const names = publicNames(hashed.map(({ label }) => label === STANDARD_INPUT ? "-" : label));
  const inputs = hashed.map(({ sha256, bytes }, i) => ({
    name: names[i],
    sha256,
    ...bytes !== undefined && { bytes },
  }));
  const name = basename(labelOf(files[0])) +
    (files.length > 1 ? ` and ${files.length - 1} more` : "");
  const source: TraceSource = { kind: "trace-source", files, options, inputs, snapshots, name };
  // A file that changed after it was read was hashed as something else.
  const whole = report.requests <= CHECKED_REQUESTS;
  if (whole && trace) source.sessions = trace.sessions;
  const steady = snapshots.every((one) =>
    isUnchanged(one) || fresh.some(({ path, sha256 }) => path === one.path && sha256 === one.sha256)
  );
  if (keep !== "nothing" && whole && steady) {
    keepFirstReading(source, reading);
  }
  return source;
}
