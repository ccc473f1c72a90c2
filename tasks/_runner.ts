import { join } from "node:path";
import { defaultCacheFolder } from "../src/run/result_cache.ts";
import { Runner } from "../src/run/runner.ts";
import { SlurmExecutor } from "../src/run/slurm/executor.ts";
import { onSlurm, type RunFlags } from "./_run_flags.ts";

/** The runner that the flags ask for. With `cache: false` it keeps no results. */
export function runnerOf(flags: RunFlags, more: { force?: boolean; cache?: false } = {}): Runner {
  const { jobs, sharedDir } = flags;
  if (!onSlurm(flags)) return new Runner({ jobs, ...more });
  const folder = sharedDir ?? join(defaultCacheFolder(), "slurm");
  return new Runner({ ...more, executor: new SlurmExecutor({ folder, jobs, force: more.force }) });
}
