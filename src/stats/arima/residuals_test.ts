import assert from "node:assert/strict";
import { Random } from "../random.ts";
import { chiSquareTail } from "./chi_square.ts";
import {
  autocorrelations,
  countPassed,
  partialAutocorrelations,
  testResiduals,
} from "./residuals.ts";
import reference from "./testdata/reference.json" with { type: "json" };

function same(found: number[], expected: number[]): void {
  assert.equal(found.length, expected.length);
  found.forEach((x, i) => assert.ok(Math.abs(x - expected[i]) < 1e-9, `${x} ≠ ${expected[i]}`));
}

Deno.test("test statistics and p-values agree with statsmodels and SciPy", () => {
  for (const expected of reference.cases) {
    const residuals = Float64Array.from(expected.residuals);
    const correlations = autocorrelations(residuals, 20);
    same(correlations, expected.acf);
    same(partialAutocorrelations(correlations), expected.pacf);
    const tests = testResiduals(residuals, expected.order.p + expected.order.q);
    for (const name of ["ljungBox", "mcLeodLi", "jarqueBera"] as const) {
      same([tests[name].statistic, tests[name].pValue], expected[name]);
    }
    same([tests.rank.pValue], [expected.rankPValue]);
  }
  for (const [x, degrees, tail] of reference.tails) same([chiSquareTail(x, degrees)], [tail]);
});

Deno.test("turning points and rising pairs of a case worked on paper", () => {
  // Turns at 3, 2, 5 and 0. Later, larger values: 4 for the 1, 2 for the 3, 2 for the 2, 1 for the 0.
  const { turningPoints, rank } = testResiduals(Float64Array.of(1, 3, 2, 5, 0, 4), 0);
  assert.deepEqual([turningPoints.statistic, rank.statistic], [4, 9]);
  same([turningPoints.pValue], [chiSquareTail((4 - 8 / 3) ** 2 / (67 / 90), 1)]);
});

Deno.test("each test rejects about one in twenty samples of white noise, and a trend fails most", () => {
  const random = new Random(1, "noise"), rejected = new Map<string, number>();
  for (let run = 0; run < 1000; run++) {
    const tests = testResiduals(new Float64Array(200).map(() => random.normal()), 0);
    for (const [name, { pValue }] of Object.entries(tests)) {
      rejected.set(name, (rejected.get(name) ?? 0) + +(pValue < 0.05));
    }
  }
  // The two counts of lags are discrete, so their level is 1.6% at most.
  for (const [name, count] of rejected) {
    assert.ok(name.endsWith("acf") ? count > 0 && count < 30 : count > 25 && count < 80, name);
  }
  const trend = new Float64Array(200).map((_, t) => t + 5 * random.normal());
  assert.ok(countPassed(testResiduals(trend, 0)) < 4);
});
