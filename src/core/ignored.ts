// What a user gives and nothing reads. It is warned of and not refused, since it may be meant.
import { describe, isList } from "./arguments.ts";
import { suggestion } from "./suggestion.ts";
import { warnOnce } from "./warn.ts";

/** The first line of every public function: warns of arguments beyond the `count` that it takes. */
export function warnOfExtra(name: string, given: ArrayLike<unknown>, count: number): void {
  if (given.length <= count) return;
  // As in sizes.map(formatSize), where the place and the list come unasked.
  if (given.length === 3 && typeof given[1] === "number" && isList(given[2])) return;
  const extra = Array.from(given).slice(count).find((value) => value !== undefined);
  if (extra === undefined) return;
  const takes = ["no argument", "1 argument"][count] ?? `${count} arguments`;
  const kind = typeof extra === "object" ? describe(extra) : `a ${typeof extra}`;
  warnOnce(`${name} takes ${takes}, so a further one is ignored: ${kind}`);
}

/** Other words for what a hook does, by its name. */
const SYNONYMS: Record<string, RegExp> = {
  onHit: /^(hit|access|touch|re(ference|quest|ad)|use|get|lookup|update|promote)$/,
  onAdmit: /^(miss|admit|admission|insert|add|put|set|fill|store|write)$/,
  evict: /^(evict|eviction|remove|delete|victim)$/,
  admits: /^(admit|admission|accept|allow|filter)s?$/,
};

/** An object's functions, with those of its classes. No getter is run. */
export function methodsOf(object: object | null): [string, unknown][] {
  if (object === null || object === Object.prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(object))
    .filter(([, { value }]) => typeof value === "function")
    .map(([name, { value }]): [string, unknown] => [name, value]);
  return [...own, ...methodsOf(Object.getPrototypeOf(object))];
}

/** A function's parameters as they are written, a pattern in braces as one; `[""]` for none. */
export function parametersOf(method: unknown): string[] {
  const [, list, bare = ""] = /^[^(=]*\(([^)]*)|(\w+)\s*=>/.exec(String(method)) ?? [];
  return (list ?? bare).split(/,(?![^{]*})/).map((parameter) => parameter.trim());
}

/** Text that may change something: an assignment, or a call of a method that may do more than read. */
const CHANGES =
  /\+\+|--|(?<!(const|let|var) [^=;]*|[=!<>])=(?![=>])|(?<!Math)\.(?!(has|get|includes|test|\w+sWith)\()\w+\(/;

/** Whether a function's text may change something. */
export function changesState(method: unknown): boolean {
  return CHANGES.test(String(method));
}

/** Whether a function's text shows that its first parameter is a request. */
function takesRequest(method: unknown): boolean {
  const [first] = parametersOf(method);
  return /^\w+$/.test(first)
    ? new RegExp(`\\b${first}\\.(object|size|time|type|video|name)\\b`).test(String(method))
    : /^{[^]*\b(object|size)\b/.test(first);
}

/**
 * Warns of the functions of a user's rule that are none of `hooks`, but are named like one or take a
 * request. One that another of its functions names, or that is a hook under a second name, is a
 * helper, unless only its case differs from an absent hook. So is one that takes a request and that
 * the rule's `maker` names.
 */
export function warnOfHooks(
  where: string,
  rule: unknown,
  hooks: readonly string[],
  maker?: unknown,
): void {
  if (typeof rule !== "object" || rule === null) return;
  const methods = methodsOf(rule), absent = hooks.filter((hook) => !Reflect.get(rule, hook));
  for (const [name, method] of methods.filter(([name]) => /^(?!constructor$)\w+$/.test(name))) {
    // A name such as "get" is also that of other objects' methods.
    const common = Object.values(SYNONYMS).some((words) => words.test(name));
    const call = new RegExp(`${common ? "\\b(this|self|super|rule|policy)" : ""}\\.${name}\\b`);
    const used = hooks.some((hook) => Reflect.get(rule, hook) === method) ||
      methods.some(([, other]) => other !== method && call.test(String(other)));
    const verb = name.replace(/^(on|should|handle)_?/i, "").toLowerCase();
    const standsIn = absent.some((hook) => hook.toLowerCase() === name.toLowerCase());
    if (hooks.includes(name) || used && !standsIn) continue;
    // Any "on…" is meant as a hook, as is what takes a request. Another name is, if it
    // resembles one that the rule lacks.
    const event = /^on[A-Z_]/.test(name) ||
      (takesRequest(method) ||
          absent.includes("onHit") && parametersOf(method)[0] !== "" && changesState(method)) &&
        !call.test(String(maker)) ||
      (/^on/i.test(name) && Object.values(SYNONYMS).some((words) => words.test(verb)));
    const likely = (among: readonly string[]): string | undefined =>
      suggestion(among.find((hook) => SYNONYMS[hook]?.test(verb)) ?? name, among);
    const fix = likely(absent) ??
      (event && (likely(hooks)?.replace("Did you mean", "Does its work belong in") ?? ""));
    if (typeof fix !== "string") continue;
    const known = `The hooks are ${hooks.join(", ")}.`;
    warnOnce(
      `${where}: "${name}" is no hook, and is never called${used ? " as one" : ""}. ${known} ${fix}`
        .trim(),
    );
  }
}

/** What promises, JSON and notebooks look for in any object. */
const PROBED = /^(then|toJSON|_.*)$/;

/**
 * A prototype for what is handed to a user's rule. It warns when a field other than `fields` is read,
 * which would be undefined in silence, and when the whole is used as a number or as text. Reads of
 * the fields themselves never reach it.
 */
export function missingFields(
  what: string,
  fields: string[],
  who = (): string => "a rule",
): object {
  const fixes = new Map<string, string>();
  return new Proxy({}, {
    get(target, key, receiver) {
      if (typeof key === "string" && !(key in target || PROBED.test(key))) {
        const fix = fixes.getOrInsertComputed(
          key,
          () => suggestion(key, fields) ?? `There are ${fields.join(", ")}`,
        );
        warnOnce(`${who()} reads "${key}" of ${what}, which has no such field. ${fix}`);
      }
      if (key === Symbol.toPrimitive) {
        warnOnce(
          `${who()} uses ${what} as a number or as text. Take its fields, as in ({ ${
            fields[0]
          } }) => …`,
        );
      }
      return Reflect.get(target, key, receiver);
    },
  });
}
