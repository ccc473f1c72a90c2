import assert from "node:assert/strict";
import { chosenOf } from "./weigh.ts";

const costs = (...all: number[]) => all.map((missBytes) => ({ missBytes }));
const base = costs(9, 9, 9, 9, 9, 9, 9, 9, 9, 9);

Deno.test("the least variant that saves enough in the first half is chosen, whatever the second shows", () => {
  const tried = [
    costs(8, 8, 8, 8, 8, 0, 0, 0, 0, 0),
    costs(6, 6, 6, 6, 6, 9, 9, 9, 9, 9),
    costs(4, 4, 4, 4, 4, 9, 9, 9, 9, 9),
  ];
  assert.deepEqual([0.2, 0.5, 1].map((enough) => chosenOf(base, tried, enough)), [0, 1, 2]);
  assert.equal(chosenOf(base, [costs(9, 9, 9, 9, 9, 0, 0, 0, 0, 0)], 1), -1);
});

Deno.test("the end of the first half decides only where nothing gains in all of it", () => {
  const slow = costs(15, 12, 9, 7, 7, 7, 7, 7, 7, 7), steady = costs(8, 9, 9, 9, 9, 9, 9, 9, 9, 9);
  assert.deepEqual([chosenOf(base, [slow], 1), chosenOf(base, [slow, steady], 1)], [0, 1]);
});
