import assert from "node:assert/strict";
import { join } from "node:path";
import { projectPath } from "../core/paths.ts";
import { type Finished, runProgram } from "../core/subprocess.ts";

/** Where and how a task is run. */
export interface TaskSetting {
  /** The folder in which the user stands. */
  cwd: string;
  /** The copy of the project to run; this one by default. */
  project?: string;
  env?: Record<string, string>;
}

/** Runs `deno task …` as a user would, with a result cache of its own inside `cwd`. */
export async function task(args: string[], setting: TaskSetting): Promise<Finished> {
  const { cwd, project = projectPath(), env } = setting;
  return (await runProgram(
    Deno.execPath(),
    ["task", "--quiet", "--config", join(project, "deno.json"), ...args],
    { cwd, env: { NO_COLOR: "1", VIDEO_CACHE_LAB_CACHE: join(cwd, "cache"), ...env } },
  ))!;
}

/** Runs a task that must succeed, and returns what it printed. */
export async function succeeds(args: string[], setting: TaskSetting): Promise<string> {
  const { success, stdout, stderr } = await task(args, setting);
  assert.ok(success, `${args.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** Runs a task that must fail with a matching message and no stack trace. */
export async function refuses(
  args: string[],
  message: RegExp,
  setting: TaskSetting,
): Promise<void> {
  const { success, stdout, stderr } = await task(args, setting);
  assert.ok(!success, `${args.join(" ")} should have failed`);
  assert.match(stdout + stderr, message);
  assert.doesNotMatch(stderr, /^\s+at /m);
}
