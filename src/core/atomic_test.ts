import assert from "node:assert/strict";
import { snapshot, temporaryFolder } from "../testing/folder.ts";
import { replaceFile, writeAtomically } from "./atomic.ts";

Deno.test("a write that fails half way leaves the old file and nothing else", async () => {
  using folder = temporaryFolder();
  await writeAtomically(`${folder.path}/a/b.txt`, "old");
  const halfWay = async (path: string) => {
    await Deno.writeTextFile(path, "ne");
    throw new Error("disk full");
  };
  await assert.rejects(replaceFile(`${folder.path}/a/b.txt`, halfWay), /disk full/);
  assert.deepEqual(snapshot(folder.path), { "a/b.txt": new TextEncoder().encode("old") });
});
