import type { ReadOptions } from "./read_options.ts";

/** A file's name, without its folder, and the SHA-256 of its content. */
export interface InputFile {
  /** The base name. */
  name: string;
  /** Hexadecimal. */
  sha256: string;
}

/**
 * The user's trace as plain data that can travel to a job, which reads it with
 * `readObjectTrace(source.files, source.options)` or its siblings. The result cache keys it by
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
  /** A short name for captions. */
  name: string;
}
