import { basename } from "node:path";
import { writeAtomically } from "../src/core/atomic.ts";
import { UserError } from "../src/core/errors.ts";
import { executeNotebook, notebookPaths } from "../src/notebooks/execute.ts";
import { findJupyter } from "../src/notebooks/jupyter.ts";
import { Progress } from "../src/run/progress.ts";
import { command, main } from "./_cli.ts";

async function execute(path: string, cold: boolean): Promise<string> {
  using _progress = new Progress(() => `Running ${basename(path)}`);
  if (!cold) return await executeNotebook(path);
  const cache = await Deno.makeTempDir();
  return await executeNotebook(path, { VIDEO_CACHE_LAB_CACHE: cache })
    .finally(() => Deno.remove(cache, { recursive: true }));
}

async function notebooks(names: string[], flags: { check?: true; cold?: true }): Promise<void> {
  const paths = notebookPaths(names), stale: string[] = [];
  await findJupyter(["nbconvert"], "jupyter-nbconvert");
  for (const path of paths) {
    const started = performance.now(), text = await execute(path, flags.cold ?? false);
    const same = text === await Deno.readTextFile(path);
    if (!same && flags.check) stale.push(basename(path));
    else if (!same) await writeAtomically(path, text);
    const seconds = Math.round((performance.now() - started) / 1000);
    const state = same ? "unchanged" : flags.check ? "differs" : "updated";
    console.log(`${basename(path)}: ${state} (${seconds} s)`);
  }
  if (stale.length > 0) {
    throw new UserError(`Stored outputs are out of date in ${stale.join(", ")}`);
  }
}

await main(
  command("notebooks", "Run notebooks from top to bottom and store their outputs.")
    .argument("[notebooks...]", "names such as netflix, or .ipynb paths; all by default")
    .option("--check", "store nothing, and fail if the outputs would change")
    .option("--cold", "give each notebook an empty result cache")
    .action(notebooks),
);
