import assert from "node:assert/strict";
import { dirname } from "node:path";
import { sha256 } from "../src/core/hash.ts";
import { runProgram } from "../src/core/subprocess.ts";
import { PACKAGE_NAME } from "../src/publish/package.ts";
import { temporaryFolder } from "../src/testing/folder.ts";
import { program } from "../src/testing/program.ts";
import { projectCopy } from "../src/testing/project_copy.ts";
import { refuses, succeeds, task } from "../src/testing/task.ts";

const NAME = "gic/table01";
const fact = (text: string, label: string) => new RegExp(`^% ${label} +(.*)`, "m").exec(text)![1];
const numbers = (folder: string) => Deno.readTextFileSync(`${folder}/${NAME}.csv`).split("\n")[1];

Deno.test("a citation names a commit that gives the bytes, or none", async (t) => {
  using copy = await projectCopy();
  const { project, cwd } = copy, first = await copy.commit();
  const cite = (...flags: string[]) => succeeds(["cite", NAME, ...flags], copy);

  await t.step("a later change of parameters is not cited, and verify goes back too", async () => {
    await succeeds(["figures", "gic", "--out", "a"], copy);
    copy.setStep(2);
    await copy.commit();
    assert.equal(fact(await cite("--dir", "a"), "Commit"), first);
    assert.match(await succeeds(["verify", "--dir", "a"], copy), RegExp(first.slice(0, 12)));
  });

  await t.step("a forged file does not pass as the work of older code", async () => {
    const path = `${cwd}/a/${NAME}.csv`, manifest = `${cwd}/a/manifest.json`;
    const real = Deno.readTextFileSync(path), forged = real.replace("1,1,0", "1,7,0");
    Deno.writeTextFileSync(path, forged);
    const text = Deno.readTextFileSync(manifest);
    Deno.writeTextFileSync(manifest, text.replace(sha256(real), sha256(forged)));
    await refuses(["verify", "--dir", "a"], /pinned 7[^]*did not confirm them/, copy);
  });

  await t.step("uncommitted code has no commit until it is committed", async () => {
    copy.setStep(3);
    await succeeds(["figures", NAME, "--out", "b"], copy);
    const { stdout, stderr } = await task(["cite", NAME, "--dir", "b"], copy);
    assert.match(fact(stdout, "Commit"), /^unknown: .* does not give these bytes/);
    assert.doesNotMatch(stdout, /commit \\texttt/);
    assert.match(stderr, /no commit can be cited/);
    const third = await copy.commit();
    assert.equal(fact(await cite("--dir", "b"), "Commit"), third);
  });

  let pinned = "";
  await t.step("pins stay as they are under code that gives the same bytes", async () => {
    await succeeds(["figures", "gic"], copy);
    pinned = await copy.commit();
    Deno.writeTextFileSync(`${project}/src/mod.ts`, "// A remark.\n", { append: true });
    await copy.commit();
    await succeeds(["figures", "gic"], copy);
    assert.equal(await copy.git("status", "--porcelain"), "");
    assert.equal(fact(await cite(), "Commit"), pinned);
  });

  await t.step(
    "a package, which lacks the pin's code, is cited once it has rebuilt it",
    async () => {
      await succeeds(["package", "--out", "p.tar.gz"], copy);
      await runProgram("tar", ["xzf", "p.tar.gz"], { cwd });
      const unpacked = { cwd, project: `${cwd}/${PACKAGE_NAME}` };
      const commit = async () => fact(await succeeds(["cite", NAME], unpacked), "Commit");
      assert.equal(await commit(), await copy.git("rev-parse", "HEAD"));
      Deno.writeTextFileSync(`${unpacked.project}/src/mod.ts`, "");
      assert.match(await commit(), /^unknown: .*has been edited/);
    },
  );

  await t.step("an earlier pin comes back from git, if it has its hash", async () => {
    copy.setStep(4);
    await succeeds(["figures", "gic"], copy);
    await copy.commit();
    await copy.git("tag", "v1", pinned);
    await copy.git("remote", "add", "origin", "https://me:secret@example.org/me/lab.git");
    const text = await cite("--commit", "v1"), folder = `${cwd}/out/commit-${pinned.slice(0, 12)}`;
    assert.equal(fact(text, "Commit"), pinned);
    assert.deepEqual([numbers(folder), numbers(`${project}/figures`)], ["1,3,0", "1,4,0"]);
    assert.match(text, /version = \{\d+\.\d+\.\d+\},[^]*url = \{https:\/\/example.org\/me\/lab\}/);

    Deno.writeTextFileSync(`${project}/figures/${NAME}.md`, "edited");
    await copy.commit();
    await refuses(["cite", NAME, "--commit", "HEAD"], /does not have its manifest's hash/, copy);
    await refuses(["cite", NAME, "--commit", "v9"], /knows no commit "v9"/, copy);
  });
});

Deno.test("an output of a trace has its own key and label, and a command that works", async () => {
  using copy = await projectCopy();
  const { cwd } = copy, far = `${dirname(cwd)}/far`, logs = ["a", "b c", far];
  await copy.commit();
  for (const [i, folder] of logs.entries()) {
    const place = folder === far ? far : `${cwd}/${folder}`;
    Deno.mkdirSync(place);
    Deno.writeTextFileSync(`${place}/access.log`, `time,object,size\n1,${i},10\n`);
  }
  const trace = ["--trace", ...logs.map((folder) => `${folder}/access.log`)];
  await succeeds(["figures", NAME, ...trace, "--set", "step=5", "--out", "mine"], copy);
  assert.ok(!Deno.readTextFileSync(`${cwd}/mine/manifest.json`).includes(far));

  const text = await succeeds(["cite", NAME, "--dir", "mine"], copy);
  const [, label] = /@misc\{video-cache-lab:(gic-table01-\w{8}),/.exec(text)!;
  assert.ok(Deno.readTextFileSync(`${cwd}/mine/${NAME}.tex`).includes(`{tab:${label}}`));
  assert.match(text, /title = \{\{Numbers, on the trace a\/access.log .* with step=5\. Output/);
  assert.ok(text.includes(sha256("time,object,size\n1,1,10\n")));
  assert.doesNotMatch(text, /replication/);

  const PATH = `${dirname(Deno.execPath())}:${Deno.env.get("PATH")}`;
  const pasted = await runProgram("sh", ["-c", fact(text, "Rebuild")], { cwd, env: { PATH } });
  assert.ok(pasted?.success, pasted?.stderr);
  assert.equal(numbers(`${cwd}/out`), "1,5,3");
});

Deno.test("a rerun ends early only if code, settings and every file are as they were", async () => {
  using copy = await projectCopy();
  const out = `${copy.cwd}/out`,
    run = (...flags: string[]) => succeeds(["figures", "gic", "--out", "out", ...flags], copy);
  await run();
  Deno.removeSync(`${out}/.figures.lock`);
  await run();
  assert.throws(() => Deno.statSync(`${out}/.figures.lock`), "the folder was not even locked");

  Deno.writeTextFileSync(`${out}/${NAME}.csv`, "edited");
  await run();
  assert.equal(numbers(out), "1,1,0");
  Deno.removeSync(`${out}/index.html`);
  await run();
  Deno.statSync(`${out}/index.html`);
  await run("--seed", "2");
  assert.equal(numbers(out), "2,1,0");
  await run();
  assert.equal(numbers(out), "1,1,0");
  copy.setStep(9);
  await run();
  assert.equal(numbers(out), "1,9,0");
});

Deno.test("a commit whose task lacks the engine's flag is rebuilt with it", async () => {
  using copy = await projectCopy();
  const { project, cwd } = copy, config = Deno.readTextFileSync(`${project}/deno.json`);
  Deno.writeTextFileSync(`${project}/deno.json`, config.replaceAll(/--v8-flags=\S+/g, ""));
  const note = `Deno.writeTextFileSync("${cwd}/flags", Deno.env.get("DENO_V8_FLAGS") ?? "");`;
  Deno.writeTextFileSync(`${project}/tasks/figures.ts`, note, { append: true });
  await copy.commit();
  const setting = { ...copy, env: { ...copy.env, DENO_V8_FLAGS: "--stack-size=900" } };
  await succeeds(["figures", NAME, "--out", "a"], setting);
  Deno.writeTextFileSync(`${project}/deno.json`, config);
  await succeeds(["verify", "--dir", "a"], setting);
  const flags = Deno.readTextFileSync(`${cwd}/flags`);
  assert.equal(flags, "--stack-size=900,--no-maglev-escape-analysis");
});

Deno.test("a user's own pin is cited with the commit of its script, or with a warning", async () => {
  using folder = temporaryFolder();
  const cwd = folder.path, env = { GIT_CONFIG_GLOBAL: "/dev/null" };
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.org"];
  const git = async (...args: string[]) =>
    (await runProgram("git", [...author, ...args], { cwd, env }))!.stdout.trim();
  const commit = async (text: string) => {
    Deno.writeTextFileSync(`${cwd}/main.ts`, text);
    await git("add", "main.ts");
    await git("commit", "--message", "Change");
    return await git("rev-parse", "HEAD");
  };
  const cite = () => task(["cite", "mine/n", "--dir", "out"], { cwd });
  const code = `import { pin, rowsTable } from "${import.meta.resolve("../src/mod.ts")}";
await pin(rowsTable({ n: [1] }), "mine/n");`;
  await git("init");
  await commit("// An earlier version.");
  await program(cwd, code);
  assert.match((await cite()).stderr, /its script main.ts, as it then was, is in no commit/);

  const holder = await commit(code);
  await commit("// A later version.");
  const { stdout, stderr } = await cite();
  assert.equal(fact(stdout, "Script"), `main.ts, as it then was, is in commit ${holder}`);
  assert.doesNotMatch(stderr, /its script/);

  const importer = `import "./config.ts";\n${code}`;
  Deno.writeTextFileSync(`${cwd}/config.ts`, "export const n = 1;");
  await git("add", "config.ts");
  await commit(importer);
  Deno.writeTextFileSync(`${cwd}/config.ts`, "export const n = 2;");
  await program(cwd, importer);
  assert.match(
    (await cite()).stderr,
    /its script main.ts, .* in no commit together with what it imports \(config.ts\)\./,
  );
  await git("add", "config.ts");
  const both = await commit(importer);
  assert.equal(
    fact((await cite()).stdout, "Script"),
    `main.ts, as it then was, is in commit ${both} together with what it imports (config.ts)`,
  );
});
