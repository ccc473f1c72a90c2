import assert from "node:assert/strict";
import { estimate, mean, sum } from "./interval.ts";
import { jackknife } from "./jackknife.ts";
import { Random } from "./random.ts";

Deno.test("for a mean it is the ordinary batch-means interval", () => {
  const batches = [3, 9, 4, 7, 12];
  const { value, ci } = jackknife(5, (keep) => mean(keep(batches)));
  assert.equal(value, 7);
  estimate(batches).ci!.forEach((end, i) => assert.ok(Math.abs(ci![i] - end) < 1e-12));
});

Deno.test("about 95% of a ratio's intervals cover the truth", () => {
  const random = new Random(1, "coverage");
  let covered = 0;
  for (let trial = 0; trial < 1000; trial++) {
    const wholes = Array.from({ length: 10 }, () => random.uniform(50, 150));
    const parts = wholes.map((whole) => 0.3 * whole + random.normal(0, 5));
    const [low, high] = jackknife(10, (keep) => sum(keep(parts)) / sum(keep(wholes))).ci!;
    if (low <= 0.3 && 0.3 <= high) covered++;
  }
  assert.ok(covered > 925 && covered < 975, `${covered} of 1000`);
});

Deno.test("there is no interval from one batch, or where one batch carries the statistic", () => {
  assert.deepEqual(jackknife(1, (keep) => sum(keep([4]))), { value: 4, ci: null });
  const ratio = jackknife(2, (keep) => sum(keep([1, 0])) / sum(keep([2, 0])));
  assert.deepEqual(ratio, { value: 0.5, ci: null });
});
