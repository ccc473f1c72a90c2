// Makes a user's rule for one cache, and warns of the slips that would give a wrong number in silence.
import { check, describe, FUNCTION, TEXT } from "../core/arguments.ts";
import { changesState, methodsOf, parametersOf, warnOfHooks } from "../core/ignored.ts";
import { warnOnce } from "../core/warn.ts";
import { CONTENT_TYPES, REQUEST_ROLES } from "../trace/object_trace.ts";

/** Names of a parameter that expects one field of the request. */
const FIELD = /^(id|key|object(Id)?|size|bytes|time)$/;
/** Options of a simulation, which a rule cannot carry. */
export const OPTION = /^(admissions?|ttl|prefetch)$/;
const ARGUMENTS: Record<string, number> = { evict: 0, onAdmit: 1, onHit: 1, admits: 1 };

/** The rules that were made, and the functions that made them. */
const made = new WeakSet<object>();

/** A variable that a function both changes and asks, and neither makes nor empties itself. */
export function outerState(create: unknown): string | undefined {
  const text = String(create), has = (pattern: string): boolean => new RegExp(pattern).test(text);
  const names = new Set(text.match(/(?<![.\w#])(?!(?:const|let|var)\b)[a-z_]\w*/gi));
  return names.values().find((name) => {
    const it = `(?<![.\\w#])${name}\\b`, index = "\\[[^\\]]*\\]", step = "(\\+\\+|--|[-+]=)";
    const declared =
      `(const|let|var)\\s[^;]*?${it}\\s*(=(?!=)|[,;\\]}]|of\\b)|${it}\\s*=(?!=)|^[^)]*${it}`;
    if (has(declared) || has(`${it}\\.(clear|fill)\\(`)) return false;
    return has(`${it}\\.(add|set)\\(`) && has(`${it}\\.(has|get)\\(`) ||
      has(`${it}${index}\\s*(${step}|[?|]*=(?!=))|(\\+\\+|--)${it}\\[`) ||
      has(`${it}\\s*${step}|(\\+\\+|--)${it}`) && has(`${it}\\s*[<>%]|[^=][<>]=?\\s*${it}`);
  });
}

function warnOfShape(who: string, hook: string, method: unknown): void {
  if (method === undefined || method === null) return;
  if (typeof method !== "function") {
    return warnOnce(`${who}: ${hook} is ${describe(method)}, not a function, and decides nothing`);
  }
  const field = parametersOf(method).find((name) =>
    FIELD.test(name) && !new RegExp(`\\b${name}\\??\\.|} = ${name}\\b`).test(String(method))
  );
  if (!field && method.length > (ARGUMENTS[hook] ?? Infinity)) {
    const unset = parametersOf(method)[ARGUMENTS[hook]];
    return warnOnce(
      `${who}: ${hook}() is given ${
        hook === "evict" ? "nothing" : "only a request"
      }, so "${unset}" is undefined`,
    );
  }
  if (!field || hook === "evict") return;
  warnOnce(
    `${who}: ${hook}() is given a whole request, not "${field}". Write ${hook}({ object, size })`,
  );
}

/** Whether a function's text takes its first parameter for an object. */
function wantsFields(create: unknown): boolean {
  const [first] = parametersOf(create), text = String(create);
  if (!/^\w+$/.test(first)) return first.startsWith("{");
  const named = text.match(new RegExp(`\\(${first}[,)]\\s*(=>|{)|\\b${first} =>`, "g")) ?? [];
  return named.length < 2 &&
    new RegExp(`(?<![.\\w])${first}\\.(?!to[A-Z])\\w|} = ${first}\\b`).test(text);
}

/** Warns of a comparison of a request's field with a text that it never is. */
function warnOfTexts(who: string, method: unknown): void {
  const [, amount, unit] =
    /\b(size|time)\s*[<>]=?\s*["'](\d[\d.]*\s*[a-z%]+)["']/i.exec(String(method)) ?? [];
  if (amount) {
    warnOnce(`${who}: a request's ${amount} is a number, and no comparison with "${unit}" is true`);
  }
  const comparisons = /(?<!typeof [\w.]*)\b(object|type|role)\s*[!=]==?\s*(["'])(.*?)\2/g;
  for (const [, field, , text] of String(method).matchAll(comparisons)) {
    const values: readonly string[] = field === "type"
      ? CONTENT_TYPES
      : field === "role"
      ? REQUEST_ROLES
      : [];
    if (values.includes(text)) continue;
    const fix = field === "object"
      ? 'It is a number, and "name" is the text'
      : `It is one of ${values.join(", ")}`;
    warnOnce(`${who}: a request's ${field} is never "${text}". ${fix}`);
  }
}

/** Checks the arguments of `caller`, which defines rules such as `example`. */
export function checkDefinition(
  caller: string,
  example: string,
  name: string,
  create: unknown,
): void {
  const fix = (): string => `Write ${caller}("name", () => (${example}))`;
  const named = (value: unknown): boolean => TEXT.accepts(value) && value !== "";
  check(`${caller}: name`, name, { expected: "a name", accepts: named, fix });
  check(`${caller}: create`, create, { ...FUNCTION, fix });
}

/** Calls a definition's `create`. `who` names it in warnings. */
export function makeRule<Rule>(
  who: string,
  definition: { create(capacityBytes: number): Rule },
  capacityBytes: number,
  hooks: readonly string[],
): Rule {
  if (wantsFields(definition.create)) {
    warnOnce(`${who}: create is given a number, which has no fields. Write (capacityBytes) => …`);
  }
  const [first] = parametersOf(definition.create);
  if (/^\w+\s*=\s*\d/.test(first)) {
    warnOnce(`${who}: create is always given the capacity, which replaces "${first}"`);
  }
  if (definition.create.length > 1) {
    warnOnce(
      `${who}: create is given only the capacity, so "${
        parametersOf(definition.create)[1]
      }" is undefined`,
    );
  }
  const rule = definition.create(capacityBytes);
  if (typeof rule !== "object" || rule === null) return rule;
  warnOfHooks(who, rule, hooks, definition.create);
  for (const key of Object.keys(rule).filter((key) => OPTION.test(key))) {
    const isRead = methodsOf(rule).some(([, method]) =>
      new RegExp(`\\b${key}\\b`).test(String(method))
    );
    if (!isRead) {
      warnOnce(
        `${who}: "${key}" is no part of a rule, and has no effect. Give it in the options of simulate`,
      );
    }
  }
  for (const hook of hooks) {
    const [, taken] =
      RegExp(`\\b${hook}:\\s*(\\w+\\.\\w+)\\s*[,}]`).exec(String(definition.create)) ?? [];
    if (taken && Reflect.get(rule, hook) === undefined) {
      warnOnce(`${who}: ${hook} is ${taken}, which is undefined, so there is no such hook`);
    }
    warnOfShape(who, hook, Reflect.get(rule, hook));
    warnOfTexts(who, Reflect.get(rule, hook));
  }
  // A rule that remembers nothing may well be shared.
  const changes = ([name, method]: [string, unknown]): boolean =>
    name !== "constructor" && changesState(method);
  if (made.has(rule) && methodsOf(rule).some(changes)) {
    warnOnce(
      `${who}: create returned the same object for two caches, which then share all that it ` +
        "remembers. Make the rule and its state inside create",
    );
  }
  const shared = !made.has(rule) && made.has(definition.create) && outerState(definition.create);
  if (shared) {
    warnOnce(`${who}: "${shared}" is made outside create, so all caches share it. Make it inside`);
  }
  made.add(rule).add(definition.create);
  return rule;
}
