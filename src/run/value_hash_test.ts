import assert from "node:assert/strict";
import { hashValue } from "./value_hash.ts";

Deno.test("values that JSON would confuse have different hashes", () => {
  const values = [
    ...[null, undefined, NaN, Infinity, 0, -0, "0", 0n, "null", [], {}, [[]], [0], [1, 2], [12]],
    ...[["a", "b"], ['a""b'], { a: "b" }, new Map([["a", "b"]]), new Set([0]), new Map()],
    ...[new Uint8Array(4), new Uint32Array(1), new Uint8Array([0, 0, 0, 1]), { 0: 0 }],
  ];
  assert.equal(new Set(values.map(hashValue)).size, values.length);
});

Deno.test("key order, undefined fields and a view's place in its buffer do not matter", () => {
  assert.equal(
    hashValue({ a: 1, b: new Uint8Array([9, 1]).subarray(1), c: undefined }),
    hashValue({ b: new Uint8Array([1]), a: 1 }),
  );
});

Deno.test("a trace counts by content and options, not by path", () => {
  const trace = (folder: string, sha256: string, strict: boolean) =>
    hashValue({
      kind: "trace-source",
      files: [`${folder}/a.log`],
      options: { catalog: `${folder}/c.csv`, strict },
      inputs: [{ name: "a.log", sha256 }],
    });
  assert.equal(trace("/x", "1", true), trace("/y", "1", true));
  assert.notEqual(trace("/x", "1", true), trace("/x", "2", true));
  assert.notEqual(trace("/x", "1", true), trace("/x", "1", false));
});

Deno.test("what is not plain data is refused", () => {
  for (const value of [{ f: () => 1 }, [new Date(0)]]) {
    assert.throws(() => hashValue(value), TypeError);
  }
});
