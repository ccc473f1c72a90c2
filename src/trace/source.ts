import type { Snapshot } from "./input/snapshot.ts";
import type { ReadOptions } from "./read_options.ts";

/** A file of a trace, as what is published records it. */
export interface InputFile {
  /** A relative path, or `-` for standard input. Manifests of version 1 have the base name. */
  name: string;
  /** Hexadecimal. */
  sha256: string;
  /** The length that was hashed and read. Manifests of version 1 lack it. */
  bytes?: number;
}

/**
 * The user's trace as plain data that can travel to a job, which reads it with
 * `readObjectTrace(files, options, ignoreWarnings)` or its siblings. The result cache keys it by
 * content and options, never by path.
 */
export interface TraceSource {
  /** Marks this object for the result cache. */
  kind: "trace-source";
  /** Absolute paths of regular files: folders are expanded and standard input is spooled. */
  files: string[];
  /** How to read them, with the catalogue's absolute path. */
  options: ReadOptions;
  /** The files, then the catalogue. */
  inputs: InputFile[];
  /** The same files on this machine. A job's readers see these bytes and no others. */
  snapshots: Snapshot[];
  /** The sessions of its video trace, if it has one and all of it was checked. */
  sessions?: number;
  /** A short name for captions. */
  name: string;
}
