import assert from "node:assert/strict";
import { fc } from "../deps/fast_check.ts";
import { EventQueue } from "./event_queue.ts";

Deno.test("events leave as from a stably sorted list", () => {
  const steps = fc.array(fc.option(fc.nat(5), { freq: 3 }), { maxLength: 200, size: "max" });
  fc.assert(
    fc.property(steps, (delays) => {
      const queue = new EventQueue<number>(), list: { time: number; id: number }[] = [];
      [...delays, ...delays.map(() => null)].forEach((delay, id) => {
        if (delay === null) return assert.equal(queue.pop(), list.shift()?.id);
        queue.schedule(queue.now + delay, id);
        list.push({ time: queue.now + delay, id });
        list.sort((a, b) => a.time - b.time);
        assert.deepEqual([queue.nextTime, queue.size], [list[0].time, list.length]);
      });
    }),
    { seed: 1 },
  );
});

Deno.test("an event in the past, or at no time, is refused", () => {
  for (const time of [-1, NaN]) assert.throws(() => new EventQueue().schedule(time, 0), RangeError);
});
