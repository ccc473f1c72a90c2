import assert from "node:assert/strict";
import { Random } from "./random.ts";

/** Kolmogorov and Smirnov's statistic times √n, which exceeds 1.95 once in a thousand samples. */
function distance(draw: () => number, cdf: (x: number) => number) {
  const sample = new Float64Array(20_000).map(draw).sort();
  const gap = sample.reduce(
    (most, x, i) => Math.max(most, Math.abs(cdf(x) - i / sample.length)),
    0,
  );
  return gap * Math.sqrt(sample.length);
}

Deno.test("draws follow their distributions", () => {
  const random = new Random(1, "test");
  assert.ok(distance(() => random.uniform(2, 6), (x) => (x - 2) / 4) < 1.95);
  assert.ok(distance(() => random.exponential(3), (x) => 1 - Math.exp(-x / 3)) < 1.95);
  // The sum of two squared standard normals is exponential with mean 2.
  const squared = () =>
    ((random.normal(5, 2) - 5) / 2) ** 2 + Math.log(random.logNormal(1, 1)) ** 2;
  assert.ok(distance(squared, (x) => 1 - Math.exp(-x / 2)) < 1.95);
});

Deno.test("streams differ by seed and by purpose", () => {
  const streams = [[1, "a"], [2, "a"], [1, "b"], [1, "aa"], [11, "a"]] as const;
  assert.equal(new Set(streams.map(([seed, name]) => new Random(seed, name).next())).size, 5);
});

Deno.test("a shuffle gives each order equally often", () => {
  const random = new Random(1, "shuffle");
  const orders = Map.groupBy(Array(6000), () => random.shuffle([1, 2, 3]).join());
  assert.equal(orders.size, 6);
  for (const { length } of orders.values()) assert.ok(Math.abs(length - 1000) < 120);
});
