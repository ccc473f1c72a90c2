import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { infoOf } from "../../core/atomic.ts";
import { sha256 } from "../../core/hash.ts";
import { projectPath } from "../../core/paths.ts";
import { Runner } from "../../run/runner.ts";
import { writeBatch } from "../../run/slurm/batch.ts";
import { temporaryFolder } from "../../testing/folder.ts";
import { openTraceSource } from "../open_source.ts";
import { countRequests } from "../testing/jobs.ts";
import { keepPiped } from "./piped.ts";

const rows = (count: number) =>
  new TextEncoder().encode(`time_s,key,size\n${`1,${"k".repeat(95)},5\n`.repeat(count)}`);

function inspecting(TMPDIR: string): Deno.ChildProcess {
  const permissions = ["read", "write", "env", "sys", "ffi"].map((name) => `--allow-${name}`);
  const args = ["run", "--no-check", ...permissions, projectPath("tasks/inspect.ts"), "-"];
  return new Deno.Command(Deno.execPath(), {
    args,
    env: { TMPDIR },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  })
    .spawn();
}

Deno.test("a process that is killed leaves no copy of its standard input", async () => {
  using folder = temporaryFolder();
  const child = inspecting(folder.path), writer = child.stdin.getWriter();
  await writer.write(rows(20_000)); // Far more than a pipe holds, so most has been copied.
  child.kill("SIGKILL");
  assert.equal((await child.output()).signal, "SIGKILL");
  await writer.close().catch(() => {});
  assert.deepEqual([...Deno.readDirSync(folder.path)], []);
});

Deno.test(
  "piped Parquet is read without a named copy",
  { ignore: Deno.build.os !== "linux" },
  async () => {
    using source = temporaryFolder(), folder = temporaryFolder();
    const { DuckDBInstance } = await import("../../deps/duckdb.ts");
    const instance = await DuckDBInstance.create(), connection = await instance.connect();
    await connection.run(
      `COPY (SELECT range AS time_s, range % 7 AS key, 5 AS size FROM range(300000)) TO '${source.path}/t.parquet'`,
    );
    connection.closeSync(), instance.closeSync();
    const child = inspecting(folder.path), writer = child.stdin.getWriter();
    let largest = 0;
    const watching = setInterval(() => {
      for (const { name } of Deno.readDirSync(folder.path)) {
        largest = Math.max(largest, infoOf(`${folder.path}/${name}`)?.size ?? 0);
      }
    }, 1);
    await writer.write(Deno.readFileSync(`${source.path}/t.parquet`));
    await writer.close();
    const { stdout } = await child.output();
    clearInterval(watching);
    assert.match(new TextDecoder().decode(stdout), /300,000/);
    assert.equal(largest, 0);
  },
);

Deno.test("a temporary folder that is missing is named", async () => {
  using folder = temporaryFolder();
  const child = inspecting(`${folder.path}/gone`);
  await child.stdin.close();
  const message = new TextDecoder().decode((await child.output()).stderr);
  assert.ok(message.includes(`temporary folder ${folder.path}/gone (No such file`), message);
});

Deno.test({
  name: "workers read a copy without a name, and it gets one for Slurm",
  sanitizeResources: false, // A copy stays open to the program's end.
  sanitizeOps: false,
  async fn() {
    for (const bytes of [rows(25_000), gzipSync(rows(25_000))]) {
      const path = await keepPiped(ReadableStream.from([bytes]));
      const source = await openTraceSource([path], {}, () => {});
      assert.equal(source.inputs[0].sha256, sha256(bytes));
      await using runner = new Runner({ cache: false, jobs: 1 });
      assert.equal(await runner.run(countRequests, source), 25_000);
      assert.throws(() => Deno.statSync(path), Deno.errors.NotFound);

      using folder = temporaryFolder();
      const task = { key: "", module: "", name: "", codeHash: "", params: {} };
      await writeBatch(folder.path, [{ ...task, snapshots: source.snapshots }]);
      assert.equal(sha256(Deno.readFileSync(path)), sha256(bytes));
      assert.equal(Deno.statSync(path).mode! & 0o77, 0);
    }
  },
});
