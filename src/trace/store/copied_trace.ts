// An open object trace as plain data, so that other threads can replay it without parsing its log.
import type { Content, ObjectBlock, ObjectTrace } from "../object_trace.ts";
import type { OpenObjectTrace } from "../read_objects.ts";
import { BLOCK_ROWS } from "./merge.ts";

const NAMES_A_PAGE = 1 << 12;

/** What `structuredClone` keeps of a trace that was opened with its content. */
export interface CopiedTrace {
  facts: Omit<OpenObjectTrace, "whole" | "video" | symbol>;
  columns: Omit<ObjectTrace, "content">;
  content: Omit<Content, "nameOf">;
  /** Lists in JSON, since a million strings would each be copied by itself. */
  names: string[];
}

export function copyOfTrace(trace: OpenObjectTrace): CopiedTrace {
  const { whole: _w, video: _v, [Symbol.iterator]: _i, [Symbol.dispose]: _d, ...facts } = trace;
  const { content: described, ...columns } = trace.whole(), { nameOf, ...content } = described!;
  const names: string[] = [];
  for (let from = 0; from < trace.objects; from += NAMES_A_PAGE) {
    const length = Math.min(NAMES_A_PAGE, trace.objects - from);
    names.push(JSON.stringify(Array.from({ length }, (_, at) => nameOf(from + at))));
  }
  return { facts, columns, content, names };
}

/** Some consecutive requests of a trace. `objects` is the count before them. */
export function partOf(trace: ObjectBlock, from: number, to: number, objects = 0): ObjectBlock {
  const length = Math.min(to, trace.length) - from;
  const entries = Object.entries(trace).map((
    [name, column],
  ) => [
    name,
    ArrayBuffer.isView(column) ? (column as Uint8Array).subarray(from, from + length) : column,
  ]);
  for (let i = from; i < from + length; i++) objects = Math.max(objects, trace.object[i] + 1);
  return { ...Object.fromEntries(entries), length, objects };
}

export function openCopy({ facts, columns, content, names }: CopiedTrace): OpenObjectTrace {
  let page: [number, string[]] = [-1, []];
  const nameOf = (object: number): string => {
    const at = Math.floor(object / NAMES_A_PAGE);
    if (page[0] !== at) page = [at, JSON.parse(names[at])];
    return page[1][object % NAMES_A_PAGE];
  };
  const whole = { ...columns, content: { ...content, nameOf } }, blocks: ObjectBlock[] = [];
  for (let from = 0; from < whole.length; from += BLOCK_ROWS) {
    blocks.push(partOf(whole, from, from + BLOCK_ROWS, blocks.at(-1)?.objects));
  }
  return {
    ...facts,
    whole: () => whole,
    [Symbol.iterator]: () => blocks.values(),
    [Symbol.dispose]() {},
  };
}
