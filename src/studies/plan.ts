// Turns what a user asked for into what each study is to build, and under which settings.
import {
  CHECKED_IN_USE,
  optional,
  optionsOf,
  recordOf,
  type Rule,
  type Rules,
} from "../core/arguments.ts";
import { UserError } from "../core/errors.ts";
import {
  type Overrides,
  type ParameterTable,
  resolveParameters,
  type Scale,
  SCALES,
  type Values,
} from "../core/parameters.ts";
import { suggestion } from "../core/suggestion.ts";
import type { TraceSource } from "../trace/source.ts";
import { loadStudy, STUDIES } from "./registry.ts";
import type { OutputSpec, Study } from "./study.ts";

/** The seed of the pinned outputs. */
export const DEFAULT_SEED = 1;

/** What can differ from the pinned run. */
export interface Settings {
  /** The size of the run. */
  scale?: Scale;
  /** The seed of all random draws. */
  seed?: number;
  /** Parameters to change, as `key` or `study.key`. */
  set?: Overrides;
}

/** What each setting must be, where a program gives it. */
export const SETTINGS_RULES: Rules<Settings> = {
  scale: CHECKED_IN_USE,
  seed: CHECKED_IN_USE,
  set: optional(recordOf(CHECKED_IN_USE, "parameters, as in { name: value }")),
};

/** The rule for options that include a study's settings. It knows a parameter that strays from `set`. */
export function studyOptionsOf<T extends Settings>(
  parameters: ParameterTable,
  rules: Rules<Omit<T, keyof Settings>>,
): Rule {
  return optionsOf<Settings>({ ...SETTINGS_RULES, ...rules }, {
    misplaced: (key) =>
      Object.hasOwn(parameters, key) ? `It is a parameter: write set: { ${key}: … }` : undefined,
  });
}

/** One study's share of a run. */
export interface Plan {
  study: Study;
  outputs: OutputSpec[];
  /** Whether all outputs and the ledger are wanted. */
  whole: boolean;
  scale: Scale;
  seed: number;
  /** The parameters that were set, with their checked values. */
  set: Overrides;
  params: Values<ParameterTable>;
  trace?: TraceSource;
}

/** The output of a study with this id. */
export function findOutput(study: Study, id: string): OutputSpec {
  const found = study.outputs.find((output) => output.id === id);
  if (found) return found;
  const known = study.outputs.map((output) => output.id).join(", ");
  throw new UserError(`Unknown output "${study.id}/${id}": expected one of ${known}`);
}

function ownOverrides(study: Study, set: Overrides, studies: Study[]): Overrides {
  const own: Overrides = {};
  for (const [given, value] of Object.entries(set)) {
    const keyIn = ({ id }: Study): string => given.replace(new RegExp(`^${id}\\.`), "");
    const takers = studies.filter((one) => Object.hasOwn(one.parameters, keyIn(one)));
    if (takers.length === 0) {
      const names = studies.map(({ id }) => id).join(" ");
      const near = suggestion(given, studies.flatMap(({ parameters }) => Object.keys(parameters)));
      throw new UserError(
        `Unknown parameter "${given}": see "deno task figures ${names} --parameters"` +
          (near ? `. ${near}` : ""),
      );
    }
    if (takers.includes(study)) own[keyIn(study)] = value;
  }
  return own;
}

/** Plans a run of `STUDY` and `STUDY/ID` names; none means all. Bad settings fail here, early. */
export async function planRun(
  names: string[],
  { scale = "default", seed = DEFAULT_SEED, set = {} }: Settings,
  trace?: TraceSource,
): Promise<Plan[]> {
  if (!SCALES.includes(scale)) {
    throw new UserError(`Unknown scale "${scale}": expected one of ${SCALES.join(", ")}`);
  }
  if (!Number.isSafeInteger(seed) || seed < 0) {
    throw new UserError(`Bad seed "${seed}": expected a whole number from 0`);
  }
  const wanted = Map.groupBy(
    names.length > 0 ? names : Object.keys(STUDIES),
    (name) => name.split("/")[0],
  );
  const studies = await Promise.all([...wanted.keys()].map(loadStudy));
  return studies.map((study) => {
    const ids = new Set(wanted.get(study.id)!.map((name) => name.slice(study.id.length + 1)));
    const whole = ids.delete("");
    const named = [...ids].map((id) => findOutput(study, id));
    const outputs = whole ? study.outputs.filter(({ only }) => trace || only !== "trace") : named;
    const own = ownOverrides(study, set, studies);
    const spared = trace && scale === "default" ? study.tracePreset?.(own, trace) : {};
    const defaults = { ...spared, ...study.preset?.(own) };
    const params = resolveParameters(study.parameters, scale, { ...defaults, ...own });
    study.validate?.(params);
    const checked = Object.fromEntries(Object.keys(own).sort().map((key) => [key, params[key]]));
    return { study, outputs, whole, scale, seed, set: checked, params, trace };
  });
}
