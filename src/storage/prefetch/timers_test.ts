import assert from "node:assert/strict";
import { fc } from "../../deps/fast_check.ts";
import { Timers } from "./timers.ts";

Deno.test("sessions wake in order of time, however long each one sleeps", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(12), { maxLength: 100, size: "max" }), (sleeps) => {
      const timers = new Timers(4), wakesAt = [3, 1, 4, 1];
      wakesAt.forEach((time, session) => timers.schedule(time, session));
      for (const sleep of sleeps) {
        const now = timers.nextTime, session = timers.pop();
        assert.deepEqual([now, wakesAt[session]], [Math.min(...wakesAt), now]);
        timers.schedule(wakesAt[session] = now + sleep, session);
      }
    }),
    { seed: 1 },
  );
});
