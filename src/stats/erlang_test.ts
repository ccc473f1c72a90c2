import assert from "node:assert/strict";
import { erlangB } from "./erlang.ts";

Deno.test("Erlang B is the last term's share of a truncated Poisson series", () => {
  assert.equal(erlangB(0, 3), 1);
  assert.equal(erlangB(5, 0), 0);
  assert.ok(Math.abs(erlangB(3, 2) - (8 / 6) / (1 + 2 + 4 / 2 + 8 / 6)) < 1e-15);
  let term = 1, series = 1;
  for (let n = 1; n <= 400; n++) series += term *= 380 / n;
  assert.ok(Math.abs(erlangB(400, 380) - term / series) < 1e-12);
});
