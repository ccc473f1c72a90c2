import assert from "node:assert/strict";
import { fc } from "../deps/fast_check.ts";
import { sortByKey } from "./request_order.ts";

Deno.test("sortByKey agrees with the built-in stable sort, and keeps to its range", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(30), { minLength: 2, maxLength: 300, size: "max" }), (keys) => {
      const ids = keys.map((_, i) => i), order = Uint32Array.from(ids), last = keys.length - 1;
      sortByKey(order, 1, last, Float64Array.from(keys), new Uint32Array(last - 1));
      assert.deepEqual([...order], [
        0,
        ...ids.slice(1, last).sort((a, b) => keys[a] - keys[b]),
        last,
      ]);
    }),
    { seed: 1 },
  );
});
