// A log may be written to while it is read. A snapshot fixes the bytes that count as the trace.
import { infoOf } from "../../core/atomic.ts";
import { UserError } from "../../core/errors.ts";
import { newHash, sha256OfFile } from "../../core/hash.ts";
import { pipedBytes, pipedChunks } from "./piped.ts";

/** A file's times are coarse, so those of one changed this lately cannot show a further change. */
const SETTLED_MS = 2000;

/** The start of a file. */
export interface Extent {
  /** Absolute. */
  path: string;
  /** What messages call it. */
  label: string;
  /** Its length; what is appended later is no part of it. */
  bytes: number;
  /** The file's identity, size and times, if they would show any change. */
  stamp?: string;
}

/** The start of a file, with its hash. */
export interface Snapshot extends Extent {
  /** Hexadecimal. */
  sha256: string;
}

const held = new Set<Extent[]>();

function stampOf({ ino, size, mtime, ctime }: Deno.FileInfo): string {
  return [ino, size, mtime?.getTime(), ctime?.getTime()].join();
}

/** A file as far as it has been written. */
export function extentOf(path: string, label: string): Extent {
  const piped = pipedBytes(path);
  if (piped !== undefined) return { path, label, bytes: piped };
  const info = Deno.statSync(path);
  const settled = Date.now() - ((info.ctime ?? info.mtime)?.getTime() ?? Infinity) > SETTLED_MS;
  return { path, label, bytes: info.size, stamp: settled ? stampOf(info) : undefined };
}

/** Makes this thread's readers stop at the end of each extent, until the result is disposed of. */
export function holdExtents(extents: Extent[]): Disposable {
  held.add(extents);
  return { [Symbol.dispose]: () => void held.delete(extents) };
}

/** How many bytes of a file a reader may take. Whatever opens a trace's file must keep to it. */
export function readableBytes(path: string): number {
  for (const extents of held) {
    const extent = extents.find((one) => one.path === path);
    if (extent) return extent.bytes;
  }
  return Infinity;
}

function changed({ label }: Extent): UserError {
  return new UserError(
    `${label} was rotated, rewritten or removed while it was being read. A log may grow during ` +
      "a run, but what it held must stay: run again, or work on a copy.",
  );
}

/** Hashes an extent. */
export async function takeSnapshot(extent: Extent): Promise<Snapshot> {
  if (pipedBytes(extent.path)! >= extent.bytes) {
    const hash = newHash();
    for await (const chunk of pipedChunks(extent.path, extent.bytes)) hash.update(chunk);
    return { ...extent, sha256: hash.digest("hex") };
  }
  if ((infoOf(extent.path)?.size ?? -1) < extent.bytes) throw changed(extent);
  return { ...extent, sha256: await sha256OfFile(extent.path, extent.bytes) };
}

/** Whether it is plain, without reading it, that a file is as it was when its extent was taken. */
export function isUnchanged({ path, stamp }: Extent): boolean {
  if (pipedBytes(path) !== undefined) return true;
  const info = infoOf(path);
  return !!info && stampOf(info) === stamp;
}

async function confirm(snapshots: Snapshot[]): Promise<void> {
  for (const snapshot of snapshots) {
    if (isUnchanged(snapshot)) continue;
    if ((await takeSnapshot(snapshot)).sha256 !== snapshot.sha256) throw changed(snapshot);
  }
}

/** Does work whose readers see exactly the hashed bytes, or else throws in place of its outcome. */
export async function readingExactly<T>(
  snapshots: Snapshot[],
  work: () => T | Promise<T>,
): Promise<T> {
  using _hold = holdExtents(snapshots);
  try {
    return await work();
  } finally {
    await confirm(snapshots);
  }
}
