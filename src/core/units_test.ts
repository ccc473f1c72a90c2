import assert from "node:assert/strict";
import { UserError } from "./errors.ts";
import { formatSize, parseSize } from "./units.ts";

Deno.test("decimal and binary units differ, and decimals are read exactly", () => {
  const sizes = ["1GB", "1GiB", "1.5 kib", "4.35MB", "512", "8TiB"].map((text) => parseSize(text));
  assert.deepEqual(sizes, [1e9, 2 ** 30, 1536, 4_350_000, 512, 2 ** 43]);
  assert.equal(parseSize("0.7%", 1000), 7);
});

Deno.test("what is not a size is refused", () => {
  for (
    const text of ["", "MB", "-1MB", "0", "1XB", "1e3", "5%", "0.1B", "99999999TB", "1constructor"]
  ) {
    assert.throws(() => parseSize(text), UserError, text);
  }
});

Deno.test("sizes are written in the unit that they were meant in", () => {
  const texts = [2 ** 26, 1e9, 1_234_567, 999_999, 12].map(formatSize);
  assert.deepEqual(texts, ["64 MiB", "1 GB", "1.23 MB", "1 MB", "12 B"]);
});
