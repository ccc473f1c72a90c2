import assert from "node:assert/strict";
import { appendFileSync } from "node:fs";
import { projectPath } from "../core/paths.ts";
import { Runner } from "../run/runner.ts";
import { temporaryFolder } from "../testing/folder.ts";
import { openTraceSource } from "../trace/open_source.ts";
import { readVideo } from "../trace/read_video.ts";
import { keepFirstReading, keptReading } from "../trace/identity/first_reading.ts";
import { openObjectTrace } from "../trace/read_objects.ts";
import { openCopy } from "../trace/store/copied_trace.ts";
import { writeVideoTrace } from "../trace/write.ts";
import { keepingLatest, objectsOf, videoOf } from "./readings.ts";
import { viewers } from "./viewers.ts";

Deno.test("an answer is kept until another is asked for, and a failure is not kept", async () => {
  const events: string[] = [];
  const read = keepingLatest((name: string) => {
    events.push(`read ${name}`);
    return name === "bad" ? Promise.reject(new Error(name)) : Promise.resolve(name);
  }, (name) => events.push(`free ${name}`));
  assert.deepEqual([await read("a"), await read("a"), await read("b")], ["a", "a", "b"]);
  await assert.rejects(read("bad"));
  await assert.rejects(read("bad"));
  await read("b");
  assert.equal(events.join(), "read a,free a,read b,free b,read bad,read bad,read b");
});

Deno.test("a log is parsed once, and again when it has grown", async () => {
  using folder = temporaryFolder();
  const path = `${folder.path}/log.csv`;
  appendFileSync(path, "time,object,size\n1,a,10\n2,b,10\n");
  const first = await objectsOf(await openTraceSource([path], {}));
  const source = await openTraceSource([path], {});
  assert.equal(await objectsOf(source), first);
  await assert.rejects(videoOf(source), { name: "Unavailable" });
  appendFileSync(path, "3,a,10\n");
  assert.equal((await objectsOf(await openTraceSource([path], {}))).requests, 3);
});

Deno.test("a worker gets what was read when the log was opened, which is what it would read", async () => {
  const source = await openTraceSource([projectPath("data/samples/segments.log")], {}, () => {});
  const reading = await readVideo(source.files, source.options);
  assert.deepEqual(structuredClone(keptReading({ readingOf: source, view: "video" })), reading);
  keepFirstReading(source, { video: { ...reading, renditions: reading.renditions.slice(0, 2) } });
  await using runner = new Runner({ cache: false, jobs: 1 });
  assert.equal((await runner.run(viewers, source)).renditions, 2);
  assert.equal((await runner.run(viewers, { ...source, name: "another" })).renditions, 11);
});

Deno.test("both views from one reading are those that a worker would read for itself", async () => {
  using folder = temporaryFolder();
  const own = `${folder.path}/own.csv`, players = projectPath("data/samples/players.log");
  await writeVideoTrace(own, (await readVideo([players], {})).trace);
  for (const path of [projectPath("data/samples/live-recorded.log"), players, own]) {
    const source = await openTraceSource([path], {}, () => {}, { keep: "both" });
    const kept = structuredClone(keptReading({ readingOf: source, view: "video" }));
    assert.deepEqual(kept.trace, (await readVideo([path], {})).trace);
    const copy = openCopy(structuredClone(keptReading({ readingOf: source, view: "objects" })));
    using parsed = await openObjectTrace([path], {}, { content: true });
    const plain = (trace) =>
      [...trace].map(({ content: { nameOf, ...content }, publisherNames: _, ...block }) => (
        { ...block, content, names: [...block.object].map(nameOf) }
      ));
    assert.deepEqual(plain(copy), plain(parsed));
  }
});
