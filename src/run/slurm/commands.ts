// The three things asked of Slurm.
import { UserError } from "../../core/errors.ts";
import { runProgram } from "../../core/subprocess.ts";

/** Submits a script as an array of `count` jobs and returns the array's id. */
export async function submitArray(script: string, count: number, atOnce?: number): Promise<string> {
  const array = `--array=0-${count - 1}${atOnce ? `%${atOnce}` : ""}`;
  const run = await runProgram("sbatch", ["--parsable", array, script]);
  if (!run) throw new UserError('--executor slurm needs "sbatch", which is not on the PATH');
  const id = /^\d+/m.exec(run.stdout)?.[0];
  if (!run.success || !id) throw new UserError(`Slurm refused the jobs: ${run.stderr.trim()}`);
  return id;
}

/** Whether Slurm says that no job of an array waits or runs. A controller that is away says nothing. */
export async function hasEnded(id: string): Promise<boolean> {
  const run = await runProgram("squeue", ["--noheader", "--format=%i", `--jobs=${id}`]);
  if (!run) throw new UserError('--executor slurm needs "squeue", which is not on the PATH');
  return run.success ? run.stdout.trim() === "" : /invalid job id/i.test(run.stderr);
}

/** Cancels arrays. */
export async function cancelArrays(ids: string[]): Promise<void> {
  if (ids.length > 0) await runProgram("scancel", ids);
}
