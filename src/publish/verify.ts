// Checks a folder: its files against its manifest, and both against a fresh computation.
import { basename, resolve } from "node:path";
import { UserError } from "../core/errors.ts";
import { Progress } from "../run/progress.ts";
import type { Runner } from "../run/runner.ts";
import { planRun } from "../studies/plan.ts";
import { catalogPath } from "../trace/identity/catalog/catalog.ts";
import { findFiles } from "../trace/input/files.ts";
import { openTraceSource } from "../trace/open_source.ts";
import { inScope } from "./check_hashes.ts";
import { runningCode } from "./code.ts";
import { amongPins } from "./destination.ts";
import {
  FIRST_RELEASE,
  type Maker,
  type Manifest,
  type Provenance,
  studyItems,
} from "./manifest.ts";
import { findPlaces, grown, holds } from "./places.ts";
import { type SizedPlan, traceFiles } from "./provenance.ts";
import { confirmedAt } from "./rebuild.ts";
import { compareWithRecomputed } from "./recompute.ts";
import { commitOfCode, likelyRelease } from "./revision.ts";

/** Where the inputs of a `--trace` run lie now, if not where they were. */
export interface Inputs {
  trace?: string[];
  catalog?: string;
}

/** What recomputing found. */
export interface Verdict {
  problems: string[];
  /** What was checked in another way than by the present code. */
  notes: string[];
}

/** The paths of a run's inputs, in the recorded order. They are known by content, not by name. */
async function locate(made: Provenance, given: Inputs): Promise<string[]> {
  const names = made.inputs.map((input) => input.name).join(", ");
  if (!given.trace || (made.read?.catalog && !given.catalog)) {
    const paths = await findPlaces(made.inputs);
    if (paths && !given.trace) return paths;
    if (made.inputs.length === 0) return [];
    const flags = made.read?.catalog ? "--trace and --catalog" : "--trace";
    throw new UserError(
      `These outputs were made from ${names}: give ${flags}, or use --hashes-only`,
    );
  }
  const offered = (await findFiles(given.trace, given.catalog)).map((file) => file.path);
  if (given.catalog) offered.push(await catalogPath(given.catalog));
  const paths: string[] = [];
  for (const input of made.inputs) {
    const base = `/${basename(input.name)}`;
    let at = -1;
    offered.sort((a, b) => +b.endsWith(base) - +a.endsWith(base));
    while (++at < offered.length && !await holds(offered[at], input));
    if (at === offered.length) {
      throw new UserError(
        `The files given differ in name or content from those recorded: ${names}`,
      );
    }
    paths.push(...offered.splice(at, 1));
  }
  return paths;
}

/** The plan that makes some items of one study again, from the bytes that were then read. */
async function planOf(
  names: string[],
  made: Provenance,
  paths: string[],
  manifest: Manifest,
): Promise<SizedPlan> {
  const lengths = new Map(
    made.inputs.flatMap(({ bytes }, i) => bytes === undefined ? [] : [[resolve(paths[i]), bytes]]),
  );
  const read = { ...made.read, catalog: made.read?.catalog && paths.at(-1) };
  const files = paths.slice(0, traceFiles(made).length);
  const source = paths.length > 0
    ? await openTraceSource(files, read, undefined, { lengths, keep: "both" })
    : null;
  // A file may have been moved or renamed since, and its captions keep the name that it had.
  const first = basename(made.inputs[0]?.name ?? "").replace(/^-$/, "standard input");
  const name = `${first}${files.length > 1 ? ` and ${files.length - 1} more` : ""}`;
  const { seed, scale, set } = made;
  const trace = source ? { ...source, inputs: made.inputs, name } : undefined;
  const [plan] = await planRun(names, { seed, scale, set }, trace);
  // An output that was later rebuilt under other settings belongs to another plan.
  const outputs = plan.outputs.filter(({ id }) =>
    names.includes(`${plan.study.id}/${id}`) || !(`${plan.study.id}/${id}` in manifest.outputs)
  );
  return { ...plan, outputs, widthMm: made.widthMm };
}

function otherCodeAdvice({ version, code }: Maker, commit?: string): string {
  const origin = code || version !== FIRST_RELEASE.version
    ? `other code than this (version ${version}), which no commit here holds`
    : `version ${version} (commit ${FIRST_RELEASE.commit.slice(0, 12)}), which this copy lacks`;
  return commit
    ? `were made by version ${version}, and commit ${commit.slice(0, 12)} did not confirm them`
    : `were made by ${origin}. A later change may have moved them: check them in a full clone`;
}

/**
 * Recomputes a folder's outputs from nothing. The pins answer to the present code and its defaults,
 * whatever their manifest says. Other outputs answer to the settings and the code that made them,
 * which is fetched from git; only where that cannot confirm them is the present code tried.
 */
export async function recompute(
  folder: string,
  manifest: Manifest,
  studies: string[],
  given: Inputs & { jobs?: number },
  runner: Runner,
): Promise<Verdict> {
  const items = [...studyItems(manifest)].filter(([name]) => inScope(`${name}/`, studies));
  const makerOf = (name: string): Maker =>
    (manifest.outputs[name] ?? manifest.ledgers[name]).madeBy;
  const code = runningCode(), plans: SizedPlan[] = [], notes: string[] = [];
  const expected = new Set(amongPins(folder) ? items.map(([name]) => name) : []);
  const doubts = new Map<string, string>();
  if (amongPins(folder)) plans.push(...await planRun(studies, {}));
  const runs = Map.groupBy(
    amongPins(folder) ? [] : items,
    ([name, { seed, scale, set, inputs, read, widthMm }]) =>
      JSON.stringify([name.split("/")[0], makerOf(name), seed, scale, set, inputs, read, widthMm]),
  );
  for (const run of runs.values()) {
    let names = run.map(([name]) => name);
    const provenance = run[0][1], maker = makerOf(names[0]);
    const paths = await locate(provenance, given);
    if (maker.code === undefined || maker.code !== code) {
      const at = (await commitOfCode(maker.code) ?? await likelyRelease(maker))?.commit;
      const rerun = { names, provenance, paths, cold: true, jobs: given.jobs };
      const possible = at && grown(provenance.inputs, paths).length === 0;
      const confirmed = possible ? await confirmedAt(at, manifest, rerun) : [];
      if (confirmed.length > 0) {
        notes.push(
          `${names[0].split("/")[0]}: recomputed by the code that made it, version ` +
            `${maker.version} at commit ${
              at!.slice(0, 12)
            }. The present code may give other results.`,
        );
      }
      names = names.filter((name) => !confirmed.includes(name));
      for (const name of names) doubts.set(name, otherCodeAdvice(maker, at));
    }
    if (names.length === 0) continue;
    const plan = await planOf(names, provenance, paths, manifest);
    const known = plan.outputs.filter(({ id }) => names.includes(`${plan.study.id}/${id}`));
    plans.push(doubts.has(names[0]) ? { ...plan, outputs: known } : plan);
    for (const name of names) expected.add(name);
  }

  using _progress = new Progress(() => runner.status());
  const scope = { expected, filesOnly: new Set(doubts.keys()) };
  const problems = items.length === 0
    ? []
    : await compareWithRecomputed(folder, manifest, plans, runner, scope);
  const differs = (name: string): boolean =>
    problems.some((line) => line.startsWith(name.includes("/") ? `${name}.` : "claims."));
  for (
    const [advice, group] of Map.groupBy([...doubts.keys()].filter(differs), (n) => doubts.get(n))
  ) {
    problems.push(`The results for ${group.join(", ")} ${advice}.`);
  }
  return { problems, notes };
}
