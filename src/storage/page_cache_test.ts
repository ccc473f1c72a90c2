import assert from "node:assert/strict";
import { fc } from "../deps/fast_check.ts";
import { NO_PAGE, PageCache } from "./page_cache.ts";

Deno.test("the page cache agrees with a list kept in order of use", () => {
  const step = fc.tuple(fc.boolean(), fc.nat(9), fc.integer({ min: 1, max: 8 }));
  fc.assert(
    fc.property(fc.nat(25), fc.array(step, { maxLength: 80, size: "max" }), (capacity, steps) => {
      const evicted: number[][] = [], expected: number[][] = [], list: number[][] = [];
      const cache = new PageCache(capacity, 10, (page, bytes) => evicted.push([page, bytes]));
      const total = () => list.reduce((sum, [, bytes]) => sum + bytes, 0);
      for (const [inserts, page, bytes] of steps) {
        const at = list.findIndex(([id]) => id === page);
        const added = inserts && at < 0 && bytes <= capacity;
        if (at >= 0) list.push(...list.splice(at, 1));
        if (added) list.push([page, bytes]);
        while (total() > capacity) expected.push(list.shift()!);
        if (inserts) assert.equal(cache.insert(page, bytes), added);
        else assert.equal(cache.touch(page), at >= 0);
        const victims: number[][] = [];
        for (let id = cache.oldest; id !== NO_PAGE; id = cache.newer(id)) {
          victims.push([id, cache.bytesOf(id)]);
        }
        assert.deepEqual([victims, evicted, cache.residentBytes], [list, expected, total()]);
      }
    }),
    { seed: 1 },
  );
});

Deno.test("pages outside the id range and sizes that are not whole are refused", () => {
  const cache = new PageCache(100, 4);
  for (const [page, bytes] of [[4, 1], [-1, 1], [0, 0], [0, 1.5], [0, 2 ** 32]]) {
    assert.throws(() => cache.insert(page, bytes), RangeError);
  }
});
