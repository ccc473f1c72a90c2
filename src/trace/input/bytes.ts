// A file's content, whatever it is compressed with.
import type { Transform } from "node:stream";
import { messageOf, UserError } from "../../core/errors.ts";
import type { Chunks } from "./chunk_reader.ts";
import { pacer } from "./pacer.ts";
import { pipedBytes, pipedChunks } from "./piped.ts";
import { readableBytes } from "./snapshot.ts";
import { isZstd, zstdFrames } from "./zstd_frames.ts";

const CHUNK_BYTES = 1 << 18;

/** By their first bytes, read as Latin-1. */
const OTHER_ARCHIVES: [name: string, start: RegExp, tool: string][] = [
  ["bzip2", /^BZh\d1AY&SY/, "bzcat"],
  ["xz", /^\xfd7zXZ/, "xzcat"],
  ["zip", /^PK\p{Cc}{2}/u, "unzip -p"],
];

/** Reading on this thread keeps the bytes in its cache, at the price of making way now and then. */
async function* fileChunks(path: string, left: number): Chunks {
  using file = await Deno.open(path);
  yield* chunksOf(file, left);
}

/** The next bytes of an open file, up to `left`. Each chunk is valid until the next. */
export async function* chunksOf(file: Deno.FsFile, left: number = Infinity): Chunks {
  const buffer = new Uint8Array(Math.min(CHUNK_BYTES, left)), makeWay = pacer();
  for (let count; left > 0 && (count = file.readSync(buffer)) !== null; await makeWay()) {
    yield buffer.subarray(0, Math.min(count, left));
    left -= count;
  }
}

async function* decode(chunks: Chunks, decoder: Transform): Chunks {
  const closed = new Promise((resolve) => decoder.once("close", resolve));
  const feeding = (async () => {
    for await (const chunk of chunks) {
      if (decoder.destroyed) return;
      await Promise.race([closed, new Promise((resolve) => decoder.write(chunk, resolve))]);
    }
    decoder.end();
  })().catch((error) => decoder.destroy(error));
  try {
    yield* decoder;
  } finally {
    decoder.destroy();
    await feeding;
  }
}

async function* decompress(chunks: Chunks, kind: "gzip" | "zstd", label: string): Chunks {
  const zlib = await import("node:zlib");
  try {
    if (kind === "gzip") {
      return yield* decode(chunks, zlib.createGunzip({ chunkSize: CHUNK_BYTES }));
    }
    const params = { [zlib.constants.ZSTD_d_windowLogMax]: 31 };
    for await (const frame of zstdFrames(chunks)) {
      yield* decode(frame, zlib.createZstdDecompress({ chunkSize: CHUNK_BYTES, params }));
    }
  } catch (error) {
    const cause = messageOf(error), state = /end of file/.test(cause) ? "cut off" : "damaged";
    throw new UserError(`${label}: the ${kind} archive is ${state} (${cause})`);
  }
}

/** The content of a file that may be gzip or zstd. Messages call it `label`. */
export async function* readBytes(path: string, label: string): Chunks {
  const piped = pipedBytes(path), head = new Uint8Array(10);
  const first = (bytes: number): Chunks =>
    piped === undefined ? fileChunks(path, bytes) : pipedChunks(path, Math.min(bytes, piped));
  for await (const chunk of first(head.length)) head.set(chunk);
  for (const [name, start, tool] of OTHER_ARCHIVES) {
    if (!start.test(String.fromCharCode(...head))) continue;
    throw new UserError(
      `${label}: expected gzip, zstd or no compression, found ${name}. ` +
        `Unpack it, or pipe "${tool} FILE" in and give - as the trace.`,
    );
  }
  const isGzip = head[0] === 0x1f && head[1] === 0x8b && head[2] === 8;
  const chunks = first(readableBytes(path));
  yield* isGzip || isZstd(head) ? decompress(chunks, isGzip ? "gzip" : "zstd", label) : chunks;
}
