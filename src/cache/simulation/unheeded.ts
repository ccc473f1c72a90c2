// What a user gives to a simulation, and that cannot have the effect that it seems to have.
import { isRows } from "../../trace/checks/trace_of_rows.ts";
import { pathsOf, type TraceInput } from "../../trace/trace_input.ts";
import { admissionsGiven, ownRulesOf } from "./needs.ts";
import type { SimulateOptions } from "./options.ts";

/** A rule's `admits` that reads the size of its request. */
const BY_SIZE = /\badmits\W*?(?:function\s*)?\(?\s*(?:{[^}]*\bsize\b|(\w+)\b[^]*\b\1\.size\b)/;
const LOOKUP = /(?<![.\w#])(\w+)(?:\.(?:has|get|includes)\(|\[)(?:\w+\.)?object[)\]]/g;

/** Whether a rule knows more of an object's number than the requests have told it. */
function knowsObjects(text: string): boolean {
  const isOwn = (name: string): boolean =>
    new RegExp(`\\b${name}( =|\\.(add|set|push)\\(|\\[[^\\]]*\\] ?(\\+\\+|[+|?]*=(?!=)))`).test(
      text,
    );
  return /\bobject (?:[!=]==?|[<>]=?) [1-9]/.test(text) ||
    text.matchAll(LOOKUP).some(([, name]) => !isOwn(name));
}

/** Warnings that need no look at the trace's requests. */
export function unheeded(trace: TraceInput, options: SimulateOptions): string[] {
  const renumbered = isRows(trace) || pathsOf(trace) !== undefined;
  const counts = admissionsGiven(options).some((rule) => /^\s*n-?hit:/i.test(String(rule)));
  return [
    Object.values(options.counting ?? {}).some((value) => value !== undefined) && !counts &&
    '"counting" is for N-hit admission alone, so it has no effect. Give admissions: ["nhit:2"]',
    ...ownRulesOf(options).flatMap(({ name, create }) => [
      options.ignoreSizes && BY_SIZE.test(String(create)) &&
      `"${name}" admits by size, but with ignoreSizes every size is 1`,
      renumbered && knowsObjects(String(create)) &&
      `"${name}" takes request.object for an id that it knows. That is a number which the ` +
        "simulator gives in order of first request; the trace's own id is the text request.name",
    ]),
  ].filter((warning) => typeof warning === "string");
}
