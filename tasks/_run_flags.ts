// The flags that say where jobs run.
import type { Command } from "../src/deps/commander.ts";
import { Runner } from "../src/run/runner.ts";
import { wholeNumber } from "./_cli.ts";

/** What {@link withRunFlags} parses. */
export interface RunFlags {
  jobs?: number;
  executor?: "local" | "slurm";
}

/** Adds the flags to a task. */
export function withRunFlags(program: Command): Command {
  return program
    .option(
      "--jobs <n>",
      "worker threads (default: one a core, at most 8)",
      wholeNumber("--jobs", 1),
    );
}

/** The runner that the flags ask for. With `cache: false` it keeps no results. */
export function runnerOf(flags: RunFlags, more: { force?: boolean; cache?: false } = {}): Runner {
  return new Runner({ jobs: flags.jobs, ...more });
}
