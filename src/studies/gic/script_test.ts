import assert from "node:assert/strict";
import { UserError } from "../../core/errors.ts";
import { drawIntervals, type IntervalScript, listIntervalSteps } from "./mod.ts";

const SCRIPT: IntervalScript = {
  cacheBlocks: 10,
  blockSeconds: 5,
  videos: {
    film: { seconds: 200, opensAt: [0, 50, 110] },
    ad: { seconds: 10, opensAt: [90, 120] },
  },
};

Deno.test("the steps tell of an interval that fills and is displaced by a clip", () => {
  const rows = listIntervalSteps(SCRIPT).rows.filter(([time]) => +time! >= 50 && +time! <= 120);
  assert.deepEqual(rows.map((row) => row.join(" | ")), [
    "50 | S2 opens film from disk | S1–S2 (50 s, 10 blocks) is cached | 10",
    "90 | S3 opens ad from disk |  | 10",
    "100 | S2 moves to cache |  | 10",
    "100 | S3 closes |  | 10",
    "110 | S4 opens film from disk | S2–S4 (60 s, 12 blocks) waits | 10",
    "120 | S2 moves to disk; S5 opens ad from disk | " +
    "all of ad (30 s, 2 blocks) is cached; S1–S2 (50 s, 10 blocks) is displaced | 2",
  ]);
});

Deno.test("the drawing shows as held only what the leader has read since the interval began", () => {
  const boxes = drawIntervals(SCRIPT, 70).shapes.filter((shape) => shape.shape === "box");
  const [bar] = boxes, seconds = (x: number) => Math.round(200 * (x - bar.x) / (bar.x2 - bar.x));
  const inBar = boxes.filter(({ y }) => y === bar.y).map(({ x, x2 }) => [seconds(x), seconds(x2)]);
  assert.deepEqual(inBar, [[0, 200], [20, 50], [50, 70]]);
});

Deno.test("an impossible script is refused", () => {
  const videos = { film: { seconds: 10, opensAt: [-1] } };
  for (const change of [{ cacheBlocks: 1.5 }, { blockSeconds: 0 }, { videos }]) {
    assert.throws(() => listIntervalSteps({ ...SCRIPT, ...change }), UserError);
  }
  assert.throws(() => drawIntervals(SCRIPT, NaN), UserError);
});
