// The flags that say where jobs run.
import { UserError } from "../src/core/errors.ts";
import { type Command, Option } from "../src/deps/commander.ts";
import { wholeNumber } from "./_cli.ts";

/** What {@link withRunFlags} parses. */
export interface RunFlags {
  jobs?: number;
  executor?: "local" | "slurm";
  sharedDir?: string;
}

/** Adds `--jobs` to a task. */
export function withJobsFlag(program: Command): Command {
  const about = "jobs to run at once (default: one a core, at most 8; with Slurm, no limit)";
  return program.option("--jobs <n>", about, wholeNumber("--jobs", 1));
}

/** Adds `--jobs` and the flags for Slurm to a task. */
export function withRunFlags(program: Command): Command {
  return withJobsFlag(program)
    .addOption(new Option("--executor <name>", "where jobs run").choices(["local", "slurm"]))
    .option("--shared-dir <dir>", "for Slurm, a folder that all nodes see (default: .cache/slurm)");
}

/** Whether the flags send jobs to Slurm. */
export function onSlurm({ executor, sharedDir }: RunFlags): boolean {
  if (executor !== "slurm" && sharedDir !== undefined) {
    throw new UserError("--shared-dir needs --executor slurm");
  }
  return executor === "slurm";
}
