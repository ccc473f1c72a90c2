/**
 * A pure function that a worker can find again. Its result is cached by its parameters and by the
 * text of its module and of everything that module imports, so keep figure code in other files.
 */
export interface Job<Params, Result> {
  /** The URL of the module that exports it. */
  module: string;
  /** The name under which it is exported. */
  name: string;
  /** The work. Parameters and result are plain data: objects, arrays, Maps and typed arrays. */
  compute(params: Params): Result | Promise<Result>;
}

/**
 * Declares a job: `export const sweep = defineJob(import.meta.url, "sweep", (params) => …)`. All
 * that it depends on, its seed included, comes in through `params`.
 */
export function defineJob<Params, Result>(
  module: string,
  name: string,
  compute: (params: Params) => Result | Promise<Result>,
): Job<Params, Result> {
  return { module, name, compute };
}

/** Runs a job, or finds its result. Equal calls share one result, so never change what it returns. */
export type RunJob = <Params, Result>(job: Job<Params, Result>, params: Params) => Promise<Result>;
