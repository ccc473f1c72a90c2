// The flags that say how to read a trace, for every task that takes one.
import type { Command } from "../src/deps/commander.ts";
import type { ReadOptions } from "../src/trace/read_options.ts";

/** Adds the flags to a task. Each is the kebab-case form of its key in `ReadOptions`. */
export function withReadFlags(program: Command): Command {
  return program
    .option("--catalog <file>", "a video trace's catalogue: kinds, bit rates and sizes")
    .option("--format <name>", "the trace's format, if it is not to be recognised by content")
    .option("--log-format <string>", "the nginx log_format that wrote the log")
    .option("--columns <mapping>", "time=…,object=…,size=… by name, or by number from 1")
    .option("--strict", "fail on any malformed line");
}

/** Picks the reading options out of a task's parsed flags. */
export function readOptionsOf(flags: ReadOptions): ReadOptions {
  const { catalog, format, logFormat, columns, strict } = flags;
  return { catalog, format, logFormat, columns, strict };
}
