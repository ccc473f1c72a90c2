// Copies of what can be read only once. A log is private, so its copy has no name on the disk and
// cannot outlast the process. It is known by a path that holds its length. Threads cannot share an
// open file, so a worker asks the thread that made the copy for its pieces.
import { infoOf, replaceFile } from "../../core/atomic.ts";
import { catchSignals, leftover } from "../../core/cleanup.ts";
import { UserError } from "../../core/errors.ts";
import { MiB } from "../../core/units.ts";
import type { Chunks } from "./chunk_reader.ts";
import { pacer } from "./pacer.ts";
import { linkedFile, namelessFile, temporaryFolderError } from "./temporary.ts";

const PATH = /video-cache-lab-\w+\.piped-(\d+)$/;
const CONTENT = "all that is piped in";

/** A request for the bytes of a copy, from a place in it. */
export interface PieceWanted {
  copy: string;
  at: number;
}

const files = new Map<string, Deno.FsFile>();
const links = new Map<string, Promise<string>>();
const naming = new Map<string, Promise<void>>();
let fetchPiece: (wanted: PieceWanted) => Uint8Array | Promise<Uint8Array> = pieceOf;

function writeAll(file: Deno.FsFile, bytes: Uint8Array): void {
  try {
    for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
  } catch (error) {
    throw temporaryFolderError(error, CONTENT);
  }
}

/** Copies a stream, and returns the path that stands for it until the program ends. */
export async function keepPiped(chunks: Chunks): Promise<string> {
  let made, bytes = 0;
  try {
    made = namelessFile();
  } catch (error) {
    throw temporaryFolderError(error, CONTENT);
  }
  for await (const chunk of chunks) {
    writeAll(made.file, chunk);
    bytes += chunk.length;
  }
  const path = `${made.path}.piped-${bytes}`;
  files.set(path, made.file);
  return path;
}

/** The length of the copy that a path stands for, unless a file of that name exists. */
export function pipedBytes(path: string): number | undefined {
  const length = PATH.exec(path)?.[1];
  return length === undefined || infoOf(path) ? undefined : Number(length);
}

/** A piece of a copy that this thread made; empty if it made none such. */
export function pieceOf({ copy, at }: PieceWanted): Uint8Array {
  const file = files.get(copy), piece = new Uint8Array(MiB);
  file?.seekSync(at, Deno.SeekMode.Start);
  return piece.subarray(0, file?.readSync(piece) ?? 0);
}

/** For a worker: how to get the pieces of its parent's copies. */
export function fetchPiecesBy(ask: (wanted: PieceWanted) => Promise<Uint8Array>): void {
  fetchPiece = ask;
}

/** The first `bytes` of a copy. */
export async function* pipedChunks(copy: string, bytes: number): Chunks {
  const makeWay = pacer();
  for (let at = 0; at < bytes; await makeWay()) {
    const piece = (await fetchPiece({ copy, at })).subarray(0, bytes - at);
    if (piece.length === 0) {
      throw new UserError(`${copy}, the copy of what was piped in, is not here: share TMPDIR`);
    }
    at += piece.length;
    yield piece;
  }
}

/** Makes a copy a real file until the program ends, for another process to open. */
export async function nameIfPiped(path: string): Promise<void> {
  const bytes = pipedBytes(path);
  if (bytes === undefined) return;
  await naming.getOrInsertComputed(path, () => {
    catchSignals();
    leftover(path);
    return replaceFile(path, async (temporary) => {
      using file = Deno.openSync(temporary, { write: true, create: true, mode: 0o600 });
      for await (const chunk of pipedChunks(path, bytes)) writeAll(file, chunk);
    });
  });
}

/** A path at which a native library can open a file or a copy, until the program ends. */
export async function linkTo(path: string): Promise<string> {
  const bytes = pipedBytes(path);
  return bytes === undefined ? path : await links.getOrInsertComputed(path, async () => {
    const { file, link } = linkedFile();
    for await (const chunk of pipedChunks(path, bytes)) writeAll(file, chunk);
    files.set(link, file);
    return link;
  });
}
