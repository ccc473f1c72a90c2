import assert from "node:assert/strict";
import { fc } from "../../deps/fast_check.ts";
import { searchMaxRate } from "./max_rate.ts";

Deno.test("the search ends just below a known limit, from a guess on either side", () => {
  const rates = fc.double({ min: 0.1, max: 100, noNaN: true });
  fc.assert(
    fc.property(rates, rates, (limit, guess) => {
      const found = searchMaxRate((rate) => rate <= limit ? { rate } : undefined, guess, 0.01);
      assert.ok(typeof found === "object" && found.rate <= limit && found.rate * 1.01 >= limit);
    }),
    { seed: 1 },
  );
});

Deno.test("the search ends, and says why, where there is no limit to find", () => {
  assert.equal(searchMaxRate(() => undefined, 1, 0.01), "always fails");
  assert.equal(searchMaxRate(() => ({}), 1, 0.01), "never fails");
});
