import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { sha256 } from "../core/hash.ts";
import { Runner } from "../run/runner.ts";
import { temporaryFolder } from "../testing/folder.ts";
import { publishToy } from "../testing/toy_study.ts";
import { publicNames } from "./input/names.ts";
import { openTraceSource } from "./open_source.ts";
import { countRequests } from "./testing/jobs.ts";

const LOG = "time_s,object,size\n1,a,10\n2,b,10\n3,a,10\n";
const open = (path: string) => openTraceSource([path], {}, () => {});

Deno.test("a job reads the hashed bytes of a log that has grown since", async () => {
  using folder = temporaryFolder();
  await using runner = new Runner({ cache: false, jobs: 1 });
  for (const pack of [(text: string) => new TextEncoder().encode(text), gzipSync]) {
    const path = `${folder.path}/live.log`;
    Deno.writeFileSync(path, pack(LOG));
    const source = await open(path);
    Deno.writeFileSync(path, pack("4,c,10\n"), { append: true });
    assert.deepEqual(source.inputs, [
      { name: "live.log", sha256: sha256(pack(LOG)), bytes: pack(LOG).length },
    ]);
    assert.equal(await runner.run(countRequests, source), 3);
    assert.equal(await runner.run(countRequests, await open(path)), 4);
  }
});

Deno.test("a rotated, rewritten, cut or removed log is an error, and nothing is kept", async () => {
  using folder = temporaryFolder(), cache = temporaryFolder();
  const path = `${folder.path}/live.log`;
  await using runner = new Runner({ cache: cache.path, jobs: 1 });
  const changes = [
    () => (Deno.renameSync(path, `${path}.1`), Deno.writeTextFileSync(path, `#\n${LOG}${LOG}`)),
    () => Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replace("a,10", "z,10")),
    () => Deno.truncateSync(path, 0),
    () => Deno.removeSync(path),
  ];
  for (const [i, change] of changes.entries()) {
    Deno.writeTextFileSync(path, `${LOG}9,${i},10\n`);
    const source = await open(path);
    change();
    await assert.rejects(runner.run(countRequests, source), /live\.log was rotated, rewritten/);
  }
  assert.deepEqual([...Deno.readDirSync(cache.path)], []);
});

Deno.test("outputs and cached results in a trace's folder are no part of it", async () => {
  using folder = temporaryFolder();
  Deno.mkdirSync(`${folder.path}/gic`); // The study's outputs will lie beside the log.
  Deno.writeTextFileSync(`${folder.path}/gic/a.csv`, LOG);
  const before = await open(folder.path);
  await using runner = new Runner({ cache: `${folder.path}/cache`, jobs: 1 });
  await runner.run(countRequests, before);
  const [{ name }] = Deno.readDirSync(`${folder.path}/cache`);
  Deno.copyFileSync(
    `${folder.path}/cache/${name}`,
    `${folder.path}/cache/${"0".repeat(64)}-unsafe`,
  );
  for (const out of [`${folder.path}/out`, folder.path]) await publishToy(out);
  const after = await openTraceSource([folder.path], {}, (found) => assert.deepEqual(found, []));
  assert.deepEqual(after.inputs, before.inputs);
});

Deno.test("files are named apart, from where the user stands, and by no path of the machine", () => {
  assert.deepEqual(
    publicNames(["./a/access.log", "../access.log", `${Deno.cwd()}/b/access.log`, "-"]),
    ["a/access.log", "../access.log", "b/access.log", "-"],
  );
  assert.deepEqual(publicNames(["/far/away/x.log"]), ["x.log"]);
  assert.deepEqual(publicNames(["/far/a/x.log", "/far/b/x.log"]), ["a/x.log", "b/x.log"]);
  assert.deepEqual(publicNames(["x.log", "/far/away/x.log"]), ["x.log", "away/x.log"]);
});
