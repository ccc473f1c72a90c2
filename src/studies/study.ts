import type { Overrides, ParameterTable, Scale, Values } from "../core/parameters.ts";
import type { Output } from "../figure/output.ts";
import type { RunJob } from "../run/job.ts";
import type { TraceSource } from "../trace/source.ts";
import type { Finding } from "./finding.ts";
import type { SyntheticWorkload } from "./workload.ts";

/** What a study's outputs and claims are built from. */
export interface Context<T extends ParameterTable = ParameterTable> {
  /** The parameters at this scale, after `--set`. */
  params: Values<T>;
  /** The run's seed. Replications take `seed`, `seed + 1` and so on. */
  seed: number;
  /** The size of the run. Prefer `quick` and `paper` values in the parameter table to testing it. */
  scale: Scale;
  /** The user's trace, if there is one. */
  trace?: TraceSource;
  /** Runs a job on the pool. All real work goes through here; start jobs together to fill it. */
  run: RunJob;
  /** The paper's value for a claim, for overlays only. */
  published(claimId: string): number;
}

/** One figure or table of a study. */
export interface OutputSpec<T extends ParameterTable = ParameterTable> {
  /** `fig04`, `table02` or `x-name`. */
  id: string;
  /** A few words. */
  title: string;
  /** `import.meta.url` of the file that builds it. */
  source: string;
  /**
   * A sentence on what the data is, where that is neither the study's `basis` nor the user's trace:
   * values copied from the paper, or a drawing.
   */
  basis?: string;
  /** Limits it to runs with or without `--trace`. A synthetic output is listed as left out. */
  only?: "synthetic" | "trace";
  /**
   * The sentence that opens the caption: what the built output shows to be true, in about 30 plain
   * words. Its numbers and directions are read from the data, as by `figure/readers.ts`, and where
   * the data has no such fact there is no sentence.
   */
  shows?(output: Output, context: Context<T>): string | undefined | Promise<string | undefined>;
  /** Turns job results into plain data. Throws `Unavailable` if the trace cannot feed it. */
  build(context: Context<T>): Output | Promise<Output>;
}

/** What a run measured for one row of `data/claims.csv`. */
export interface Measurement {
  /** The row's id. */
  id: string;
  /** In the row's unit. */
  value: number;
  /**
   * A 95% interval over seeds or batch means. Absent for an exact value; null where there are too
   * few samples for one, which leaves the verdict not firm.
   */
  ci?: [low: number, high: number] | null;
  /** The step of the grid or search that found the value. The interval is made at least as wide. */
  resolution?: number;
  /** How it was measured or why it misses. Numbers in it are computed, never typed. */
  note?: string;
}

/** Some rows of the ledger, measured again with one change to what the paper leaves open. */
export interface Trial {
  /** What was assumed in place of the study's own choice, in a few words. */
  assumption: string;
  /** The id of the output that shows it. */
  output: string;
  /** By a row's id without the study. NaN where the change makes a measurement impossible. */
  values: Record<string, number>;
  /** The same run without the change, where that is a smaller one than the ledger's. */
  control?: Record<string, number>;
}

/** The paper that a study replicates, as far as its own text tells. */
export interface Citation {
  /** The BibTeX key. */
  key: string;
  /** Each as `Family, Given`. */
  authors: string[];
  /** The full title. */
  title: string;
  /** The proceedings. */
  venue?: string;
  /** The year of publication. */
  year?: number;
}

/** The experiments and figures on one subject, and the claims of its paper if it has one. */
export interface Study<T extends ParameterTable = ParameterTable> {
  /** The folder and command-line name. */
  id: string;
  /** The paper, if it follows one. */
  citation?: Citation;
  /** A sentence that ends each caption and says what the data is without `--trace`. */
  basis: string;
  /** A sentence added after the trace's name with `--trace`, such as that hardware is modelled. */
  traceBasis?: string;
  /** The content of `data/<id>/parameters.json`. */
  parameters: T;
  /** Other defaults that go with the parameters that were set. What was set itself prevails. */
  preset?(set: Overrides): Overrides;
  /** The same at the default scale on a trace, where it spares seeds that could make nothing firm. */
  tracePreset?(set: Overrides, trace: TraceSource): Overrides;
  /** Throws a `UserError` for values that are impossible together. */
  validate?(params: Values<T>): void;
  /** Every figure and table, in the paper's order. */
  outputs: OutputSpec<T>[];
  /** Every claim of the study; with a trace, those that it can measure. */
  claims(context: Context<T>): Promise<Measurement[]>;
  /** Every trial that its outputs show, whatever its result. Not asked for on a trace. */
  trials?(context: Context<T>): Promise<Trial[]>;
  /** What it concludes from the user's trace. Throws `Unavailable` if that cannot feed it. */
  findings?(context: Context<T>): Promise<Finding[]>;
  /** Those of its findings that are quick to make, which a run prints before it goes on. */
  firstFindings?(context: Context<T>): Promise<Finding[]>;
  /** The synthetic workload as a trace. */
  workload(params: Values<T>, seed: number): SyntheticWorkload;
}
