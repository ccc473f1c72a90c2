// The runtime's zstd decoder stops after one frame and takes a cut-off frame for a whole one, both
// without a word. So frames are delimited here, by RFC 8878 section 3.1, and decoded one by one.
import { ChunkReader, type Chunks } from "./chunk_reader.ts";

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
const RLE_BLOCK = 1;

function littleEndian(bytes: Uint8Array): number {
  return bytes.reduceRight((value, byte) => value * 256 + byte, 0);
}

/** Whether bytes begin as a zstd file does. */
export function isZstd(head: Uint8Array): boolean {
  const magic = littleEndian(head.subarray(0, 4));
  return magic === FRAME_MAGIC || magic >>> 4 === SKIPPABLE_MAGIC;
}

async function exactly(reader: ChunkReader, count: number): Promise<Uint8Array> {
  const bytes = await reader.take(count);
  if (bytes.length < count) throw new Error("unexpected end of file");
  return bytes;
}

async function* frame(reader: ChunkReader, magic: Uint8Array): Chunks {
  const [descriptor] = await exactly(reader, 1);
  const singleSegment = descriptor >> 5 & 1;
  const headerBytes = 1 - singleSegment + [0, 1, 2, 4][descriptor & 3] +
    [singleSegment, 2, 4, 8][descriptor >> 6];
  yield Uint8Array.of(...magic, descriptor, ...await exactly(reader, headerBytes));
  for (let last = 0; !last;) {
    const header = await exactly(reader, 3), bits = littleEndian(header);
    last = bits & 1;
    const checksumBytes = last && descriptor & 4 ? 4 : 0;
    const count = ((bits >> 1 & 3) === RLE_BLOCK ? 1 : bits >> 3) + checksumBytes;
    yield header;
    if (count > 0) yield await exactly(reader, count);
  }
}

/** The bytes of each frame that holds data. A frame must be read before the next is asked for. */
export async function* zstdFrames(chunks: Chunks): AsyncIterable<Chunks> {
  await using reader = new ChunkReader(chunks);
  while (await reader.more()) {
    const magic = await exactly(reader, 4);
    if (!isZstd(magic)) throw new Error("other data follows the last frame");
    if (littleEndian(magic) === FRAME_MAGIC) {
      yield frame(reader, magic);
      continue;
    }
    for (let left = littleEndian(await exactly(reader, 4)); left > 0; left -= 1 << 20) {
      await exactly(reader, Math.min(left, 1 << 20));
    }
  }
}
