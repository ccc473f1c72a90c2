import { serialize } from "node:v8";
import { messageOf, Unavailable, UserError } from "../core/errors.ts";
import { CodeHashes } from "./code_hash.ts";
import type { Job } from "./job.ts";

/** One call of a job, as it travels to a worker or to another machine. */
export interface Task {
  /** The result cache's key. */
  key: string;
  module: string;
  name: string;
  /** The hash of the job's code as the submitter saw it. */
  codeHash: string;
  params: unknown;
}

/** An error as plain data. */
export interface Failure {
  kind: "Unavailable" | "UserError" | "Error";
  message: string;
  stack?: string;
}

/** A task's serialised result, or why there is none. */
export type Outcome = { result: Uint8Array } | { failure: Failure };

/** Somewhere that tasks run. */
export interface Executor {
  /** Resolves with the task's outcome, also when the job throws. */
  execute(task: Task): Promise<Outcome>;
  /** Stops all work and frees what was held. */
  close(): void | Promise<void>;
}

let hashes: CodeHashes | undefined;

/** Runs a task in this thread. */
export async function performTask(task: Task): Promise<Outcome> {
  try {
    // Code that differs from what the key was made of would file its result under the wrong key.
    if ((hashes ??= new CodeHashes()).of(task.module) !== task.codeHash) {
      throw new UserError(`The code of job ${task.name} changed during the run: run it again`);
    }
    const job: Job<unknown, unknown> | undefined = (await import(task.module))[task.name];
    if (!job) throw new Error(`Expected ${task.module} to export a job called ${task.name}`);
    return { result: new Uint8Array(serialize(await job.compute(task.params))) };
  } catch (error) {
    const mistake = error instanceof UserError ? "UserError" : "Error";
    const kind = error instanceof Unavailable ? "Unavailable" : mistake;
    return { failure: { kind, message: messageOf(error), stack: (error as Error)?.stack } };
  }
}

/** The error that a failure stands for. */
export function errorOf({ kind, message, stack }: Failure): Error {
  return Object.assign(new { Unavailable, UserError, Error }[kind](message), { stack });
}
