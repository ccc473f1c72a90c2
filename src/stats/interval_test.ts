import assert from "node:assert/strict";
import { estimate, studentT975 } from "./interval.ts";

Deno.test("Student's percentiles are those of the printed tables", () => {
  const found = [1, 2, 3, 4, 9, 30, 120].map((degrees) => studentT975(degrees).toFixed(3));
  assert.deepEqual(found, ["12.706", "4.303", "3.182", "2.776", "2.262", "2.042", "1.980"]);
});

Deno.test("the interval of 1, 2, 3 is 2 ± 4.303 / √3", () => {
  assert.deepEqual(estimate([1, 2, 3]).ci?.map((end) => end.toFixed(3)), ["-0.484", "4.484"]);
  assert.deepEqual(estimate([7]), { value: 7, ci: null });
});
