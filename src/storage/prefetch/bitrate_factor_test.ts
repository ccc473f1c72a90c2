import assert from "node:assert/strict";
import { UserError } from "../../core/errors.ts";
import { fc } from "../../deps/fast_check.ts";
import { prefetchSizeFactor } from "./bitrate_factor.ts";

Deno.test("no other split of the same memory needs fewer seeks than the square-root rule", () => {
  const stream = fc.tuple(fc.integer({ min: 1, max: 9000 }), fc.integer({ min: 1, max: 100 }));
  fc.assert(
    fc.property(fc.array(stream, { minLength: 1 }), (streams) => {
      const seeks = (shares: number[]): number => {
        const memory = shares.reduce((sum, share) => sum + share);
        return streams.reduce((sum, [rate], i) => sum + rate * memory / shares[i], 0);
      };
      const byRule = seeks(streams.map(([rate]) => prefetchSizeFactor(rate, 9000)));
      assert.ok(byRule <= seeks(streams.map(([, share]) => share)) * (1 + 1e-12));
    }),
    { seed: 1 },
  );
});

Deno.test("exponents 0 and 1 give equal and proportional sizes; bad rates are refused", () => {
  assert.deepEqual([0, 1].map((exponent) => prefetchSizeFactor(419, 2095, exponent)), [1, 0.2]);
  for (const rate of [0, NaN, 3000]) assert.throws(() => prefetchSizeFactor(rate, 2095), UserError);
});
