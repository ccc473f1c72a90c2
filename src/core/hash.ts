import type { Hash } from "node:crypto";
import process from "node:process";

/** An empty SHA-256. The module is loaded only now, since a plain replay never needs it. */
export function newHash(): Hash {
  return process.getBuiltinModule("node:crypto").createHash("sha256");
}

/** The SHA-256 of text or bytes, in hexadecimal. */
export function sha256(content: string | Uint8Array): string {
  return newHash().update(content).digest("hex");
}

/** The SHA-256 of a file of any size, or of its first `bytes`, in hexadecimal. */
export async function sha256OfFile(path: string, bytes: number = Infinity): Promise<string> {
  using file = await Deno.open(path);
  const hash = newHash();
  const buffer = new Uint8Array(1 << 20);
  for (let count; bytes > 0 && (count = await file.read(buffer)) !== null; bytes -= count) {
    hash.update(buffer.subarray(0, Math.min(count, bytes)));
  }
  return hash.digest("hex");
}
