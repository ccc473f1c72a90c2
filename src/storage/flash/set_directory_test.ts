import assert from "node:assert/strict";
import { fc } from "../../deps/fast_check.ts";
import { SetDirectory } from "./set_directory.ts";

type Outcome = [hit: boolean, block: number, slot: number];

/** One entry for each slot, searched in turn, with the paper's formula as it stands, in sectors. */
function naiveDirectory(sets: number, ways: number, lru: boolean): (block: number) => Outcome {
  const held = new Array<number>(sets * ways).fill(-1), stamps = held.map(() => 0);
  let clock = 0;
  return (block) => {
    const first = Math.floor(block * 8 / (8 * ways)) % sets * ways;
    const own = stamps.slice(first, first + ways), found = held.indexOf(block);
    const slot = found >= 0 ? found : first + own.indexOf(Math.min(...own));
    held[slot] = block;
    if (found < 0 || lru) stamps[slot] = ++clock;
    return [found >= 0, block, slot];
  };
}

function outcomes(directory: SetDirectory, first: number, end: number): Outcome[] {
  const found: Outcome[] = [];
  directory.access(first, end, (hit, block, slot, blocks) => {
    for (let i = 0; i < blocks; i++) found.push([hit, block + i, slot + i]);
  });
  return found;
}

Deno.test("runs of blocks hit, miss and land exactly as single blocks would", () => {
  const small = fc.integer({ min: 1, max: 9 }), policy = fc.constantFrom("fifo", "lru");
  const accesses = fc.array(fc.tuple(fc.nat(70), small), { minLength: 40, maxLength: 80 });
  const property = fc.property(small, small, policy, accesses, (sets, ways, policy, accesses) => {
    const directory = new SetDirectory(sets, ways, policy);
    const naive = naiveDirectory(sets, ways, policy === "lru"), used = new Set<number>();
    for (const [first, length] of accesses) {
      const expected = Array.from({ length }, (_, i) => naive(first + i));
      assert.deepEqual(outcomes(directory, first, first + length), expected);
      for (const [, , slot] of expected) used.add(slot);
    }
    assert.equal(directory.fill, used.size / (sets * ways));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

Deno.test("a clone leaves its source unchanged", () => {
  const source = new SetDirectory(1, 2, "fifo");
  outcomes(source, 0, 2);
  assert.deepEqual(outcomes(source.clone(), 1, 3), [[true, 1, 1], [false, 2, 0]]);
  assert.deepEqual(outcomes(source, 0, 1), [[true, 0, 0]]);
});
