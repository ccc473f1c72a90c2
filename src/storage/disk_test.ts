import assert from "node:assert/strict";
import { UserError } from "../core/errors.ts";
import { GB, MB } from "../core/units.ts";
import { fc } from "../deps/fast_check.ts";
import { Random } from "../stats/random.ts";
import { Disk, type Drive, StripedDisks } from "./disk.ts";

const drive: Drive = {
  capacityGB: 1000,
  rpm: 6000,
  trackSeekMs: 2,
  averageSeekMs: 12,
  outerMBps: 160,
  innerMBps: 80,
};
const flat: Drive = { ...drive, trackSeekMs: 0, averageSeekMs: 0, outerMBps: 80 };

Deno.test("random reads take the average seek, half a rotation and the mean transfer time", () => {
  for (const bytes of [4096, 0.5 * MB, 4 * MB, 12 * MB]) {
    const random = new Random(1, "addresses"), disk = new Disk(drive, new Random(1, "platter"));
    const reads = 50_000;
    for (let i = 0; i < reads; i++) disk.access(random.integer(1000 * GB - bytes), bytes);
    // The mean of 1 / rate, for a rate that is uniform between 80 and 160 MB/s, is ln 2 / 80.
    const expected = 0.012 + 0.005 + bytes / MB * Math.LN2 / 80;
    assert.ok(Math.abs(disk.busySeconds / reads / expected - 1) < 0.005, `${bytes} bytes`);
    assert.deepEqual([disk.seeks, disk.bytes], [reads, reads * bytes]);
  }
});

Deno.test("a read that continues the last one pays only for its transfer", () => {
  const disk = new Disk(drive, new Random(1, "platter"));
  disk.access(500 * GB - 2 * MB, MB);
  assert.ok(Math.abs(disk.access(500 * GB - MB, 2 * MB) - 2 / 120) < 1e-12);
  assert.equal(disk.seeks, 1);
});

Deno.test("impossible drives and addresses are refused", () => {
  const random = new Random(1, "platter");
  for (const fault of [{ rpm: 0 }, { innerMBps: NaN }, { averageSeekMs: 1 }]) {
    assert.throws(() => new Disk({ ...drive, ...fault }, random), UserError);
  }
  assert.throws(() => new StripedDisks(drive, 0, 512, random), UserError);
  assert.throws(() => new Disk(drive, random).access(1000 * GB, 1), RangeError);
});

Deno.test("two striped disks halve a long transfer, and accesses queue", () => {
  const array = new StripedDisks(flat, 2, MB, new Random(1, "platter"));
  assert.equal(array.submit(0, 0, 160 * MB), 1);
  assert.equal(array.submit(0.5, 160 * MB, 160 * MB), 2);
  assert.equal(array.submit(7, 320 * MB, 80 * MB), 7.5);
});

Deno.test("each member of a stripe set moves the bytes that a byte-by-byte count gives it", () => {
  const small = fc.integer({ min: 1, max: 5 });
  fc.assert(
    fc.property(small, small, fc.nat(60), fc.nat(60), (count, stripe, address, bytes) => {
      const array = new StripedDisks(drive, count, stripe, new Random(1, "platter"));
      array.submit(0, address, bytes);
      const expected = new Array(count).fill(0);
      for (let at = address; at < address + bytes; at++) {
        expected[Math.floor(at / stripe) % count]++;
      }
      assert.deepEqual(array.disks.map((disk) => disk.bytes), expected);
    }),
    { seed: 1 },
  );
});
