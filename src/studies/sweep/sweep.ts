// A simulator over a grid of parameters and several seeds.
import { outerState } from "../../cache/make_rule.ts";
import { simulateContentAware } from "../../cache/partition/simulate_content_aware.ts";
import { simulate } from "../../cache/simulation/simulate.ts";
import {
  ANY_NUMBER,
  check,
  CHECKED_IN_USE,
  either,
  FLAG,
  FUNCTION,
  isRecord,
  listOf,
  number,
  oneOf,
  optional,
  optionsOf,
  recordOf,
  type Rules,
  TEXT,
} from "../../core/arguments.ts";
import { UserError } from "../../core/errors.ts";
import { parametersOf, warnOfExtra } from "../../core/ignored.ts";
import type { Overrides, ParameterTable } from "../../core/parameters.ts";
import { suggestion } from "../../core/suggestion.ts";
import { warningAfresh, warnOnce } from "../../core/warn.ts";
import type { Row } from "../../figure/rows.ts";
import { Runner } from "../../run/runner.ts";
import { rangeWarnings } from "../../trace/checks/ranges.ts";
import { openTraceSource } from "../../trace/open_source.ts";
import { checkTrace, filesOf, TRACE, type TraceInput } from "../../trace/trace_input.ts";
import type { VideoTrace } from "../../trace/video_trace.ts";
import { DEFAULT_SEED, planRun } from "../plan.ts";
import { loadStudy, STUDIES } from "../registry.ts";
import { seedsFrom } from "../repeat.ts";
import * as ofStudies from "../simulate_studies.ts";
import { SIMULATOR_RULES, type SimulatorOptions } from "../simulator.ts";
import { syntheticTrace } from "../synthetic_trace.ts";
import { warnOfDoubts } from "../warn_of_doubts.ts";
import { SIMULATORS, type SweepRun, sweepRun } from "./simulators.ts";
import { flatRows, type Measured, summarise } from "./summarise.ts";

/** One value for each key of a sweep's `over`. */
export type SweepPoint = Record<string, number | string | boolean>;

/** The settings of {@link sweep}. `scale`, `seed` and `set` go to the workload and the simulator. */
export interface SweepOptions<Options, Point = SweepPoint> extends SimulatorOptions {
  /** The study whose synthetic workload to use. By default the simulator's own, or `cdn`. */
  study?: string;
  /** A trace in place of a study's workload, or a function that makes one from a point and its seed. */
  trace?:
    | TraceInput
    | ((point: NoInfer<Point> & { seed: number }) => TraceInput | Promise<TraceInput>);
  /** The values to try, in every combination: of a study's parameters, or of names of your own. */
  over?: { [Key in keyof Point]: readonly Point[Key][] };
  /** The simulator's options, or a function that makes them from a point's values and its seed. */
  options?: Options | ((point: Point & { seed: number }) => Options);
  /** How many seeds, counted from `seed`. The default is 5, or 1 on a trace that is given as it is. */
  seeds?: number;
  /** Worker threads; one a core by default, at most 8. */
  jobs?: number;
}

const RULES: Rules<SweepOptions<unknown>> = {
  ...SIMULATOR_RULES,
  study: optional(oneOf(Object.keys(STUDIES))),
  trace: CHECKED_IN_USE,
  over: optional(
    recordOf(listOf(either(ANY_NUMBER, TEXT, FLAG), 1), "lists of values, as in { days: [1, 7] }"),
  ),
  options: optional(either(FUNCTION, recordOf(CHECKED_IN_USE, "the simulator's options"))),
  seeds: optional(number({ min: 1, whole: true })),
  jobs: optional(number({ min: 1, whole: true })),
};
const SETTINGS = optionsOf<SweepOptions<unknown>>(RULES, {
  misplaced: (key) =>
    suggestion(key, Object.keys(RULES)) ??
      "The simulator's options go in options: { … }, and parameters in set or over",
});

const MADE_OPTIONS = recordOf(CHECKED_IN_USE, "options: write => ({ … })");
const PUBLIC = { simulate, simulateContentAware, ...ofStudies };

/** Every combination, with the last key changing fastest. */
function gridOf(over: Record<string, readonly SweepPoint[string][]>): SweepPoint[] {
  return Object.entries(over).reduce<SweepPoint[]>(
    (points, [key, values]) =>
      points.flatMap((point) => [...new Set(values)].map((value) => ({ ...point, [key]: value }))),
    [{}],
  );
}

function holdsFunction(value: unknown): boolean {
  if (!Array.isArray(value) && !isRecord(value)) return typeof value === "function";
  const plain = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  return !plain || Object.values(value).some(holdsFunction);
}

function own(values: Overrides, parameters: ParameterTable): Overrides {
  return Object.fromEntries(
    Object.entries(values).filter(([key]) => Object.hasOwn(parameters, key)),
  );
}

/** Notes which names are read, since one that nothing reads would give a flat curve in silence. */
class Names {
  #unread: Set<string>;
  #parameters: string[];

  constructor(given: string[], parameters: ParameterTable) {
    this.#parameters = Object.keys(parameters);
    this.#unread = new Set(given.filter((name) => !this.#parameters.includes(name)));
  }

  watch<T extends object>(point: T): T {
    const get = (target: T, key: string | symbol): unknown => {
      if (typeof key === "string" && !this.#unread.delete(key) && !(key in target)) {
        const meant = suggestion(key, Object.keys(target));
        if (meant) warnOnce(`sweep: a point has no "${key}". ${meant}`);
      }
      return target[key as never];
    };
    return new Proxy(point, { get });
  }

  requireRead(): void {
    const [name] = this.#unread;
    if (name === undefined) return;
    const fix = suggestion(name, this.#parameters) ??
      `Use it, as in options: ({ ${name} }) => ({ … }), or likewise in trace`;
    throw new UserError(`sweep: "${name}" is no parameter, and nothing reads it. ${fix}`);
  }
}

/**
 * Runs a simulator at every point of a grid and for several seeds. It returns the simulator's rows
 * with the point's values in front. Each number is a mean over the seeds, and one that differs
 * between them has a 95% interval in two more columns, such as `missRatioLow` and `missRatioHigh`.
 *
 * Runs go to worker threads and the result cache. A rule or a generator of your own, or a function in
 * place of the simulator, may depend on anything in your program. So those runs stay in your thread
 * and are never cached. Such a function gets the trace and `options`, or else the point.
 */
export async function sweep<
  Trace extends TraceInput = VideoTrace,
  Options extends object = SweepPoint,
  Point extends SweepPoint = SweepPoint,
>(
  simulator: (trace: Trace, options: Options) => object | Promise<object>,
  settings: SweepOptions<NoInfer<Options>, Point> = {},
): Promise<Row[]> {
  using _call = warningAfresh();
  warnOfExtra("sweep", arguments, 2);
  if (simulator instanceof Promise) {
    throw new UserError("sweep: pass the simulator without calling it: sweep(simulate, { … })");
  }
  check("sweep: simulator", simulator, {
    ...FUNCTION,
    expected: `a function, such as ${Object.keys(SIMULATORS).join(", ")}`,
  });
  const [name] = Object.entries(PUBLIC).find(([, call]) => Object.is(call, simulator)) ?? [];
  const entry = name ? SIMULATORS[name] : undefined;
  check("sweep: settings", settings, SETTINGS);
  const { read, over = {}, options, scale, seed = DEFAULT_SEED, set = {} } = settings;
  const [generate, trace] = typeof settings.trace === "function"
    ? [settings.trace]
    : [undefined, settings.trace];
  if (settings.trace !== undefined && settings.study) {
    throw new UserError("sweep: give a study or a trace, not both");
  }
  if (read && !(entry && settings.trace)) {
    throw new UserError('sweep: "read" needs a trace and a built-in simulator');
  }
  if (entry && !entry.study && !options) {
    throw new UserError(`sweep: ${name} needs options: { policies: […], sizes: […] }`);
  }
  if ("seed" in over) {
    throw new UserError(
      'sweep: "seed" cannot be in over: say how many seeds to try, as in seeds: 5',
    );
  }
  for (const [key, make] of Object.entries({ trace: generate, options })) {
    if (typeof make !== "function") continue;
    const [first, second] = parametersOf(make);
    if (make.length > 1) {
      warnOnce(
        `sweep: ${key} is given only a point, which has the seed, so "${second}" is undefined`,
      );
    }
    const unused = Object.keys(over).find((name) =>
      RegExp(`^{.*\\b${RegExp.escape(name)}\\s*[,}]`, "s").test(first) &&
      String(make).split(RegExp(`\\b${RegExp.escape(name)}\\b`)).length === 2
    );
    if (unused) warnOnce(`sweep: ${key} takes "${unused}" from the point, and never uses it`);
    const shared = /\badmits\b|\bevict\b/.test(String(make)) && outerState(make);
    if (shared) {
      warnOnce(
        `sweep: "${shared}" is made outside ${key}, so all runs share it. Make it inside create`,
      );
    }
    if (first !== "seed" && !Object.hasOwn(over, first)) continue;
    warnOnce(`sweep: ${key} is given a whole point, not "${first}". Write ({ ${first} }) => …`);
  }
  const study = settings.trace === undefined ? settings.study ?? entry?.study ?? "cdn" : undefined;
  const [ofWorkload, ofSimulator] = await Promise.all(
    [study, entry?.study].map(async (id) => id ? (await loadStudy(id)).parameters : {}),
  );
  const parameters = { ...ofWorkload, ...ofSimulator };
  for (const key of Object.keys(set).filter((key) => !Object.hasOwn(parameters, key))) {
    const fix = suggestion(key, Object.keys(parameters)) ?? "See parameters() of openStudy";
    throw new UserError(
      `sweep: set: "${key}" is no parameter of the workload or simulator. ${fix}`,
    );
  }
  const names = new Names(Object.keys(over), parameters), points = gridOf(over);
  for (const point of points) {
    if (study) await planRun([study], { scale, seed, set: own({ ...set, ...point }, ofWorkload) });
  }
  const seeds = seedsFrom(seed, settings.seeds ?? (trace === undefined ? 5 : 1));

  const runs = points.flatMap((point) =>
    seeds.map((seed) => {
      const seen = names.watch({ ...point as Point, seed }), values = { ...set, ...point };
      const given = typeof options === "function" ? options(seen) : options ?? (entry ? {} : seen);
      if (given !== seen) check("sweep: what options returns", given, MADE_OPTIONS);
      const model = { ...own(values, ofSimulator), ...(given as SimulatorOptions).set };
      return {
        seen,
        settings: { scale, seed, set: own(values, ofWorkload) },
        options: entry
          ? { seed, ...entry.study && { scale }, ...given, ...entry.study && { set: model } }
          : given,
      };
    })
  );
  // A rule may read a name only when it runs.
  if (entry && !generate && !runs.some(({ options }) => holdsFunction(options))) {
    names.requireRead();
  }
  if (runs.some(({ options }) => Reflect.get(options, "misses") !== undefined)) {
    throw new UserError('sweep: every run would write over the file of "misses": call simulate');
  }
  const seedsUsed = new Set(
    runs.slice(0, seeds.length).map((run) => Reflect.get(run.options, "seed")),
  );
  if (entry && trace !== undefined && seedsUsed.size < seeds.length) {
    warnOnce(
      'sweep: "seed" in options replaces the seeds of the sweep, so runs repeat each other and ' +
        "the means are not over all seeds. Give seed beside seeds, outside options",
    );
  }

  if (trace !== undefined) checkTrace("sweep", trace, read);
  for (const { options } of entry && !entry.study ? runs : []) {
    rangeWarnings(trace, Reflect.get(options, "slice") !== undefined).forEach(warnOnce);
  }
  using files = entry && trace !== undefined ? await filesOf(trace, read) : undefined;
  const source = files && await openTraceSource(files.paths, files.options);
  await using runner = new Runner({ jobs: settings.jobs });
  if (source && entry?.study) await warnOfDoubts("sweep", source, runner.run);
  let queue: Promise<object> = Promise.resolve({});
  const inTurn = (work: () => object | Promise<object>): Promise<object> =>
    queue = queue.then(work);
  const results = await Promise.all(runs.map(({ seen, settings, options }) => {
    // No key follows a warm-up file, whose objects must also be named as those of the trace as given.
    if (!name || generate || Reflect.get(options, "warmupTrace") !== undefined) {
      const given = (read ? { read, ...options } : options) as Options;
      return inTurn(async () => {
        const made = generate
          ? await generate(seen)
          : trace ?? await syntheticTrace(study!, settings);
        if (generate && entry) check("sweep: what trace returns", made, TRACE);
        return simulator(made as Trace, given);
      });
    }
    const workload = source ? { trace: source } : { study: study!, settings };
    const run: SweepRun = { simulator: name, workload, options };
    return holdsFunction(options) ? inTurn(() => sweepRun.compute(run)) : runner.run(sweepRun, run);
  }));
  names.requireRead();
  const measured = points.map((point): Measured => ({
    point: flatRows(point)[0],
    bySeed: results.splice(0, seeds.length).map(flatRows),
  }));
  const alike = ({ bySeed }: Measured): boolean =>
    new Set(bySeed.map((rows) => JSON.stringify(rows))).size === 1;
  if ((generate || !entry && trace !== undefined) && seeds.length > 1 && measured.every(alike)) {
    const how = generate
      ? "A generator takes its seed as in trace"
      : "Your function gets a seed as in options";
    warnOnce(
      `sweep: all seeds gave the same results, so there are no intervals. ${how}: ({ seed }) => …. ` +
        "If it needs none, give seeds: 1",
    );
  }
  return summarise(measured);
}
