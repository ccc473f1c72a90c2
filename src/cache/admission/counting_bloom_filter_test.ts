import assert from "node:assert/strict";
import { fc } from "../../deps/fast_check.ts";
import { CountingBloomFilter } from "./counting_bloom_filter.ts";

function earlierCounts(filter: CountingBloomFilter, ids: ArrayLike<number>): number[] {
  const earlier = new Uint16Array(ids.length);
  filter.count(Uint32Array.from(ids), 0, ids.length, earlier);
  return [...earlier];
}

const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

Deno.test("counters of every width stop at their ceiling", () => {
  for (let bits = 1; bits <= 16; bits++) {
    const ceiling = 2 ** bits - 1, requests = range(ceiling + 5);
    const counts = earlierCounts(new CountingBloomFilter(1009, 3, bits), requests.map(() => 7));
    assert.ok(counts.every((count, i) => count === Math.min(i, ceiling)), `${bits} bits`);
  }
});

Deno.test("a crowded filter never counts too low", () => {
  const ids = fc.array(fc.nat(30), { maxLength: 200, size: "max" });
  const property = fc.property(ids, fc.nat(60), fc.nat(5), fc.nat(4), (ids, m, k, b) => {
    const counts = earlierCounts(new CountingBloomFilter(m + 1, k + 1, b + 1), ids);
    ids.forEach((id, i) => {
      const truth = ids.slice(0, i).filter((other) => other === id).length;
      assert.ok(counts[i] >= Math.min(truth, 2 ** (b + 1) - 1));
    });
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

Deno.test("false positives come at the rate (1 − e^(−kn/m))^k", () => {
  for (const [m, k] of [[200_000, 3], [500_000, 10], [1 << 18, 4]]) {
    const ids = range(100_000);
    const found = earlierCounts(new CountingBloomFilter(m, k, 4), ids).filter(Boolean).length;
    const expected = ids.reduce((sum, n) => sum + (1 - Math.exp(-k * n / m)) ** k, 0);
    assert.ok(Math.abs(found - expected) < 4 * Math.sqrt(expected), `${found}, not ${expected}`);
  }
});

Deno.test("a reset leaves a new filter, after few requests and after many", () => {
  for (const requests of [5, 5000]) {
    const filter = new CountingBloomFilter(20_000, 4, 4), ids = range(requests);
    const first = earlierCounts(filter, ids);
    filter.reset();
    assert.deepEqual(earlierCounts(filter, ids), first);
  }
});
