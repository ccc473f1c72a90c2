// A trace as the public API takes it: one path, several, or a trace in memory.
import { join } from "node:path";
import { check, either, isList, isRecord, listOf, PATH, type Rule } from "../core/arguments.ts";
import { warnOnce } from "../core/warn.ts";
import { isStream, OBJECTS_IN_MEMORY, VIDEO_IN_MEMORY } from "./checks/check_trace.ts";
import { READ_OPTIONS, READ_RULES } from "./checks/check_options.ts";
import { checkedBlocks } from "./checks/checked_blocks.ts";
import { isRows, traceOfRows } from "./checks/trace_of_rows.ts";
import type { TraceRow } from "./checks/trace_row.ts";
import { temporaryFolder } from "./input/temporary.ts";
import type { ObjectBlock, ObjectStream, ObjectTrace } from "./object_trace.ts";
import type { ReadOptions } from "./read_options.ts";
import type { VideoTrace } from "./video_trace.ts";
import { writeObjectTrace, writeVideoTrace } from "./write.ts";

/** A file or folder, several of them, a trace in memory, its plain rows, or a stream of its blocks. */
export type TraceInput =
  | string
  | readonly string[]
  | VideoTrace
  | ObjectTrace
  | readonly TraceRow[]
  | ObjectStream;

/** A trace as files, and how to read them. Disposing of it removes those that were made for it. */
export interface TraceFiles extends Disposable {
  paths: string[];
  options: ReadOptions;
}

const PATHS: Rule = {
  ...listOf(PATH, 1),
  expected: "several",
  accepts: (value) => isList(value) && typeof value[0] === "string",
};

/** The rule for a {@link TraceInput}. */
export const TRACE: Rule = {
  ...either(PATH, PATHS, VIDEO_IN_MEMORY, OBJECTS_IN_MEMORY),
  expected: "a file's name, several, or a trace in memory",
  fix: (value) =>
    isRecord(value) && "chainOf" in value ? "Pass the trace, not its chains" : undefined,
};

/** The paths of a trace that is not in memory. */
export function pathsOf(trace: TraceInput): string[] | undefined {
  return typeof trace === "string" || PATHS.accepts(trace) ? [trace as string].flat() : undefined;
}

/** Whether it is a video trace in memory. */
export function isVideoTrace(trace: TraceInput): trace is VideoTrace {
  return VIDEO_IN_MEMORY.accepts(trace);
}

/** The blocks of an object trace in memory, checked as they pass. */
export function blocksOf(trace: TraceInput): ObjectStream {
  if (isRows(trace)) return [traceOfRows(trace)];
  return checkedBlocks((isStream(trace) ? trace : [trace]) as ObjectStream);
}

/** Checks a public function's trace, and the options with which it is to be read. */
export function checkTrace(caller: string, trace: TraceInput, options: ReadOptions = {}): void {
  check(`${caller}: trace`, trace, TRACE);
  check(`${caller}: options`, options, READ_OPTIONS);
  const given = Object.keys(READ_RULES).find((key) => options[key as keyof ReadOptions]);
  if (given && !pathsOf(trace)) {
    console.error(`warning: ${caller}: "${given}" is not used, since the trace is in memory`);
  }
}

/** A file's requests of 0 bytes are left out when it is read, unlike those in memory. */
async function* toldOfEmpty(blocks: ObjectStream): AsyncIterable<ObjectBlock> {
  for await (const block of blocks) {
    if (block.size.subarray(0, block.length).includes(0)) {
      warnOnce(
        "this call reads the trace as a file, so it leaves out the requests of 0 bytes, which simulate counts",
      );
    }
    yield block;
  }
}

/**
 * A trace as files. One in memory is written out in the project's CSV, so that it takes the same
 * path as any other.
 */
export async function filesOf(trace: TraceInput, options: ReadOptions = {}): Promise<TraceFiles> {
  const paths = pathsOf(trace);
  if (paths) return { paths, options, [Symbol.dispose]() {} };
  const folder = temporaryFolder(), path = join(folder.path, "in-memory.csv");
  try {
    const [, catalog] = isVideoTrace(trace)
      ? await writeVideoTrace(path, [trace])
      : await writeObjectTrace(
        path,
        toldOfEmpty(blocksOf(trace)),
        (trace as ObjectTrace).publisherNames,
      );
    return { paths: [path], options: { catalog }, [Symbol.dispose]: folder[Symbol.dispose] };
  } catch (error) {
    folder[Symbol.dispose]();
    throw error;
  }
}
