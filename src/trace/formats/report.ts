import type { Role } from "./fields/row.ts";

/** How one file was read. */
export interface FileReport {
  /** Absolute. */
  path: string;
  /** The path as the user gave it. */
  label: string;
  /** The name of its format, as `--format` takes it. */
  format: string;
  /** The column or variable that gave each field. */
  columns: Partial<Record<Role, string>>;
  /** What was assumed about units, zones and sizes. */
  notes: string[];
}

/** What the cache that wrote a log did with the trace's requests. */
export interface LoggedCache {
  /** The requests that have a cache status. */
  requests: number;
  /** Those whose whole body came from that cache. */
  hits: number;
  /** The sum of the sizes of those requests. */
  bytes: number;
  /** The sum of the sizes of the hits. */
  hitBytes: number;
}

/** What a pass over a trace found. */
export interface ReadReport {
  /** The files that hold the trace. */
  files: FileReport[];
  /** The requests that the rules take. */
  requests: number;
  /** The number of malformed lines. */
  malformed: number;
  /** The number of well-formed requests that the rules do not take, by reason. */
  leftOut: Record<string, number>;
  /** Set if they could change the answer, as most of the bytes or all the media. A warning says how. */
  leftOutMatters?: boolean;
  /** The real cache's hits, if the log has a cache status. */
  loggedCache?: LoggedCache;
  /** The bytes of those of its hits that it served stale, if any. */
  staleBytes?: number;
  /** The number of its hits for which it asked the origin whether the object had changed, if any. */
  revalidated?: number;
  /** Set if hits are spelt as Varnish spells them. */
  likeVarnish?: true;
  /** Its misses for which it may have fetched a whole file: of ranges, of 304s and of other empty answers. */
  unsizedMisses?: { ranges: number; bodiless: number; unchanged: number };
  /** What the user must be told on every run. */
  warnings: string[];
}

/** Writes warnings to stderr, for the one place in a command that reads the trace first. */
export function printWarnings(warnings: string[]): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
}

/** For a job, which reads a trace whose warnings were given when it was opened. */
export function ignoreWarnings(): void {}
