import assert from "node:assert/strict";
import type { Usage } from "../../storage/chain_prefetch.ts";
import { gainsOver } from "./comparison.ts";

function curve(...points: [utilisation: number, memoryBytes: number][]): Usage[] {
  return points.map(([utilisation, memoryBytes]) => ({
    utilisation,
    memoryBytes,
    meanUtilisation: 0,
    readBytes: 0,
    seeks: 0,
  }));
}

const FIXED = curve([96, 20], [64, 40], [72, 60]);

Deno.test("gains are read between the points of a curve", () => {
  // It passes a utilisation of 64 at a memory of 20, and a memory of 40 at a utilisation of 40.
  const grow = curve([80, 10], [48, 30], [32, 50], [36, 70]);
  assert.deepEqual(gainsOver(FIXED, grow), { utilisation: 50, equalMemory: 37.5, memory: 50 });
});

Deno.test("a curve that never matches Fixed has no cut in memory", () => {
  const gains = gainsOver(FIXED, curve([96, 10], [80, 30]));
  assert.deepEqual(gains, { utilisation: -25, equalMemory: -25, memory: NaN });
});
