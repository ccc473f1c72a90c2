// What a user gives to a simulation, and that cannot have the effect that it seems to have.
import { parametersOf } from "../../core/ignored.ts";
import { isRows } from "../../trace/checks/trace_of_rows.ts";
import { pathsOf, type TraceInput } from "../../trace/trace_input.ts";
import { OPTION } from "../make_rule.ts";
import { PARAMETERS } from "../policies/parameters.ts";
import { admissionsGiven, ownRulesOf } from "./needs.ts";
import type { SimulateOptions, SimulationResult } from "./options.ts";

/** Beside sizes with units, a number up to this has more likely lost its own. */
const LARGEST_BARE = 1024;

/** A rule's `admits` that reads the size of its request. */
const BY_SIZE = /\badmits\W*?(?:function\s*)?\(?\s*(?:{[^}]*\bsize\b|(\w+)\b[^]*\b\1\.size\b)/;

/** Whether a rule knows more of a request's field than the requests have told it. */
function knows(field: "object" | "name", text: string): boolean {
  const lookup = `(?<![.\\w#])(\\w+)(?:\\.(?:has|get|includes)\\(${
    field === "object" ? "|\\[" : ""
  })(?:\\w+\\.)?${field}[)\\]]`;
  const isOwn = (name: string): boolean =>
    new RegExp(
      `\\+\\+${name}\\[|\\b${name}(\\s*=|\\.(add|set|push)\\(|\\[[^\\]]*\\]\\s*(\\+\\+|[+|?]*=(?!=)))`,
    ).test(
      text,
    );
  const comparison = field === "object"
    ? /\bobject\s*(?:[!=]==?|[<>]=?)\s*[1-9]/
    : /\bname\s*[!=]==\s*\d/;
  return comparison.test(text) ||
    text.matchAll(new RegExp(lookup, "g")).some(([, name]) => !isOwn(name));
}

function usesCapacity(create: unknown): boolean {
  const [name] = /^\w+/.exec(parametersOf(create)[0]) ?? [];
  return name !== undefined && String(create).split(RegExp(`\\b${name}\\b`)).length > 2;
}

/** A multiple of the cache that is so large that a percentage is more likely. */
function multipleAsPercent(policy: unknown): string | false {
  const multiples = Object.values(PARAMETERS).flatMap(Object.entries)
    .filter(([, { unit }]) => unit === "times the cache").map(([name]) => name);
  const [, name, value] =
    RegExp(`\\b(${multiples.join("|")})\\s*=\\s*([1-9]\\d)(?!\\d)`).exec(`${policy}`) ?? [];
  return name !== undefined &&
    `${name}=${value} means ${value} times the cache. For ${value}%, write ${name}=${+value / 100}`;
}

/** Warnings that need no look at the trace's requests. */
export function unheeded(trace: TraceInput, options: SimulateOptions): string[] {
  const renumbered = isRows(trace) || pathsOf(trace) !== undefined;
  const numbered = isRows(trace) && typeof trace[0]?.object === "number";
  const counts = admissionsGiven(options).some((rule) => /^\s*n-?hit:/i.test(String(rule)));
  const bare = options.sizes?.find((size) => +size <= LARGEST_BARE);
  const { exact, windowSeconds, ...filter } = options.counting ?? {};
  const filters = Object.values(filter).some((value) => value !== undefined);
  return [
    (filters || exact !== undefined || windowSeconds !== undefined) && !counts &&
    '"counting" is for N-hit admission alone, so it has no effect. Give admissions: ["nhit:2"]',
    filters && exact &&
    "exact counts use no Bloom filter, so its counters, hashes and bits have no effect",
    ...options.policies.map(multipleAsPercent),
    bare !== undefined && !options.ignoreSizes &&
    options.sizes!.some((size) => /b$/i.test(`${size}`)) &&
    `the size ${bare} has no unit, unlike others, so it is ${bare} bytes`,
    ...ownRulesOf(options).flatMap(({ name, create, ...more }) => [
      ...Object.entries(more).map(([key, value]) =>
        (OPTION.test(key) || typeof value === "function") &&
        `"${name}" has "${key}", which has no effect there. ` +
          (OPTION.test(key)
            ? "Give it in the options of simulate"
            : "A hook belongs in what create returns")
      ),
      options.sample !== undefined && usesCapacity(create) &&
      `"${name}" is given the capacity of a sample, but objects keep their sizes. A limit on one ` +
        "object's size that it takes from the capacity is too low by the sample's share: give it in bytes",
      options.ignoreSizes && BY_SIZE.test(String(create)) &&
      `"${name}" admits by size, but with ignoreSizes every size is 1`,
      renumbered && knows("object", String(create)) &&
      `"${name}" takes request.object for an id that it knows. That is a number which the ` +
        "simulator gives in order of first request; the trace's own id is the text request.name",
      numbered && knows("name", String(create)) &&
      `"${name}" compares request.name, which is text though the rows have numbers. Write Number(name) to compare numbers, or String(name) if text is meant`,
    ]),
  ].filter((warning) => typeof warning === "string");
}

/** Warnings of what the results show to have had no effect. */
export function inVain(results: SimulationResult[], options: SimulateOptions): string[] {
  const [first] = results,
    { ttl } = options,
    untyped = first.byType.misc.requests === first.requests;
  const bare = Object.values(typeof ttl === "object" ? ttl : { ttl }).find((one) => +one! >= 500);
  return [
    ...ownRulesOf(options).filter(({ create }) =>
      untyped && /\btype\s*[!=]==?/.test(String(create))
    )
      .map(({ name }) => `"${name}" compares request.type, which is "misc" for all of this trace`),
    ...bare !== undefined && results.every(({ expiredMisses }) => expiredMisses === 0)
      ? [
        `nothing expired. A time to live of ${bare} is in seconds; for milliseconds write "${bare}ms"`,
      ]
      : [],
  ];
}
