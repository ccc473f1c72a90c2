// libCacheSim's binary format: little-endian records of a 32-bit time in seconds, a 64-bit id, a
// 32-bit size and the 64-bit index of the next request for the same object.
import { UserError } from "../../core/errors.ts";
import { Layout } from "../fields/layout.ts";
import { LEFT_OUT } from "../fields/request.ts";
import { readBytes } from "../input/bytes.ts";
import { ChunkReader } from "../input/chunk_reader.ts";
import type { TraceFile } from "../input/files.ts";
import { counted, type Tally } from "../tally.ts";
import type { Format, Sink } from "./format.ts";

const RECORD_BYTES = 24;
const NO_BYTES = LEFT_OUT.indexOf("no bytes sent");

/** Returns the number of records of size 0, which are left out. */
function feed(view: DataView, end: number, sink: Sink): number {
  let empty = 0;
  for (let at = 0; at < end; at += RECORD_BYTES) {
    const bytes = view.getUint32(at + 12, true);
    if (bytes === 0) empty++;
    else {
      const low = view.getInt32(at + 4, true), high = view.getInt32(at + 8, true);
      sink.addRecord?.(view.getUint32(at, true), low, high, bytes);
    }
  }
  return empty;
}

async function read({ path, label }: TraceFile, sink: Sink, tally: Tally): Promise<void> {
  await using reader = new ChunkReader(readBytes(path, label));
  const buffer = new Uint8Array(RECORD_BYTES << 12), view = new DataView(buffer.buffer);
  for (let records = 0, count; (count = await reader.fill(buffer)) > 0;) {
    records += Math.floor(count / RECORD_BYTES);
    if (count % RECORD_BYTES !== 0) {
      throw new UserError(
        `${label}: the oracleGeneral trace is cut off: expected records of ${RECORD_BYTES} bytes, ` +
          `found ${counted(count % RECORD_BYTES, "byte")} after ${counted(records, "record")}`,
      );
    }
    const empty = feed(view, count, sink);
    tally.leftOut[NO_BYTES] += empty;
    tally.taken += count / RECORD_BYTES - empty;
  }
}

export const oracleGeneral: Format = {
  names: ["oracleGeneral", "oracle"],
  fixedFields: true,

  /** The format has no signature, but a next index is small, -1 or the largest 64-bit number. */
  recognises({ bytes, binary }) {
    if (!binary || bytes.length < RECORD_BYTES || bytes.every((byte) => byte === 0)) return false;
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    for (let at = 0; at + RECORD_BYTES <= bytes.length; at += RECORD_BYTES) {
      const high = view.getInt32(at + 20, true);
      if (high !== 0x7fffffff && (high < -1 || high > 0xff)) return false;
    }
    return true;
  },

  plan(_head, _options, file) {
    const layout = new Layout();
    layout.columns = { time: "bytes 0–3", object: "bytes 4–11", size: "bytes 12–15" };
    return { layout, read: (sink, tally) => read(file, sink, tally) };
  },
};
