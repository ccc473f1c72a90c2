import assert from "node:assert/strict";
import { DiscreteSampler, zipfProbabilities } from "./discrete.ts";
import { Random } from "./random.ts";

Deno.test("indices come up in proportion to their weights, and never with none", () => {
  const weights = [5, 0, 1, 3, 0, 11], counts = weights.map(() => 0);
  const sampler = new DiscreteSampler(weights), random = new Random(1, "test");
  for (let i = 0; i < 100_000; i++) counts[sampler.sample(random)]++;
  weights.forEach((w, i) => assert.ok(Math.abs(counts[i] - w * 5000) <= 4 * Math.sqrt(w * 5000)));
});

Deno.test("weights that are no distribution are refused", () => {
  for (const weights of [[], [0], [2, -1], [NaN], [Infinity]]) {
    assert.throws(() => new DiscreteSampler(weights), RangeError);
  }
});

Deno.test("Zipf over three ranks is 6, 3 and 2 elevenths", () => {
  assert.deepEqual(Array.from(zipfProbabilities(3, 1), (p) => +(p * 11).toFixed(9)), [6, 3, 2]);
});
