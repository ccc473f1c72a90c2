import assert from "node:assert/strict";
import { Outlook } from "./outlook.ts";

/** An outlook on a clock that moves only when told to. */
function clocked(workers: number) {
  const clock = { seconds: 0 }, outlook = new Outlook(workers, () => clock.seconds);
  const finish = (kind: string, ...times: number[]) => {
    for (const seconds of times) {
      using job = outlook.add(kind);
      job.start();
      clock.seconds += seconds;
    }
  };
  const queue = (kind: string, count: number) =>
    Array.from({ length: count }, () => outlook.add(kind));
  return { clock, outlook, finish, queue };
}

Deno.test("the line names the studies whose jobs run, or on a cluster those whose jobs wait", () => {
  const { outlook } = clocked(2);
  assert.equal(outlook.line(0), "0 jobs done");
  const [gic, cdn] = ["gic", "cdn", "flash", "cdn"].map((study) => outlook.add("a", study));
  assert.equal(outlook.line(1), "cdn, flash, gic: 1 job done");
  gic.start();
  cdn.start();
  assert.equal(outlook.line(2), "cdn, gic: 2 jobs done");
  cdn[Symbol.dispose]();
  assert.equal(outlook.line(3), "gic: 3 jobs done");
});

Deno.test("the time left is each kind's usual time, shared among the workers", () => {
  const { clock, outlook, finish, queue } = clocked(2);
  finish("slow", 500, 10, 20, 30);
  finish("quick", 9, 2, 2, 2);
  const [slow] = queue("slow", 5);
  queue("quick", 10);
  assert.equal(outlook.line(8), "8 jobs done, about 60 s left of the jobs known so far");
  slow.start();
  clock.seconds += 20;
  assert.equal(outlook.line(8), "8 jobs done, about 50 s left of the jobs known so far");
  queue("slow", 19);
  assert.equal(outlook.line(8), "8 jobs done, about 4 min left of the jobs known so far");
});

Deno.test("one long job is not shared among the workers", () => {
  const { outlook, finish, queue } = clocked(8);
  finish("a", 7200);
  queue("a", 1);
  assert.equal(outlook.line(1), "1 job done, about 2 h left of the jobs known so far");
});

Deno.test("there is no estimate with an untimed kind, too few times or an overdue job", () => {
  const { clock, outlook, finish, queue } = clocked(1);
  const estimates = () => outlook.line(0).includes(" left ");
  finish("a", 10, 10, 10);
  const [running] = queue("a", 3);
  assert.ok(estimates());
  queue("a", 50);
  assert.ok(!estimates());
  finish("a", 10);
  assert.ok(estimates());
  const [untimed] = queue("b", 1);
  assert.ok(!estimates());
  untimed[Symbol.dispose]();
  running.start();
  clock.seconds += 20;
  assert.ok(estimates());
  clock.seconds += 1;
  assert.ok(!estimates());
});
