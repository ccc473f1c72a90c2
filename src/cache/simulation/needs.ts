// What options need of one another and of the trace.
import { UserError } from "../../core/errors.ts";
import { groupThousands } from "../../figure/numbers.ts";
import { REQUEST_ROLES } from "../../trace/object_trace.ts";
import type { CustomAdmission } from "../admission/custom_admission.ts";
import type { PolicyKind } from "../cache.ts";
import { type Prefetcher, prefetcherOf } from "../prefetch/prefetchers.ts";
import { kindOf } from "./contenders.ts";
import type { SimulateOptions } from "./options.ts";
import type { Facts, Wanted } from "./survey.ts";
import { parentsOf, timingOf } from "./tier_options.ts";

/** Below this many seconds, a clock of whole seconds is too coarse to be passed over in silence. */
const FINE_SECONDS = 10;
/** A longer fetch time is more likely meant as milliseconds. */
const SLOWEST_FETCH_SECONDS = 10;

/** A list that must not be empty. */
export function someOf<T>(what: string, list: readonly T[]): readonly T[] {
  if (Array.isArray(list) && list.length > 0) return list;
  throw new UserError(`${what}: expected a list of at least one, found ${Deno.inspect(list)}`);
}

/** Each prefetcher once, in the order given. `none` is undefined. */
export function prefetchersOf({ prefetch = "none" }: SimulateOptions): (Prefetcher | undefined)[] {
  const byName = new Map<string | undefined, Prefetcher | undefined>();
  for (const given of new Set(someOf("Prefetchers", [prefetch].flat()))) {
    const prefetcher = prefetcherOf(given);
    if (typeof given !== "string" && byName.has(given.name)) {
      throw new UserError(`Two prefetchers are called "${given.name}": give each its own name`);
    }
    byName.set(prefetcher?.name, prefetcher);
  }
  return [...byName.values()];
}

const prefetches = (options: SimulateOptions): boolean => prefetchersOf(options).some(Boolean);

/** The admission rules of all tiers. */
export function admissionsGiven(options: SimulateOptions): (string | CustomAdmission)[] {
  return [...options.admissions ?? [], ...parentsOf(options).flatMap((one) => one.admission ?? [])];
}

/** The first built-in policy of any tier that looks at the video. */
function videoPolicyOf(options: SimulateOptions): PolicyKind | undefined {
  const policies = [...options.policies, ...parentsOf(options).map(({ policy }) => policy)];
  return policies.map((policy) => kindOf(policy)).find((kind) => kind.seesVideo);
}

/** The policies, admission rules and prefetchers of any tier that are the user's own. */
export function ownRulesOf(options: SimulateOptions): { name: string; create: unknown }[] {
  const policies = [...options.policies, ...parentsOf(options).map(({ policy }) => policy)];
  return [...policies, ...admissionsGiven(options), ...[options.prefetch].flat()]
    .filter((rule) => typeof rule === "object");
}

/** Whether the options themselves need to know what each request is for. */
export function needsContent(options: SimulateOptions): boolean {
  return options.edges !== undefined || options.misses !== undefined ||
    prefetches(options) || Array.isArray(timingOf(options)?.ttl) ||
    !!videoPolicyOf(options);
}

/** What a pass before the replay must find out. */
export function wantedFor(options: SimulateOptions): Wanted {
  return {
    facts: needsContent(options) || options.fetchTime !== undefined,
    nextUses: options.policies.some((policy) => kindOf(policy).clairvoyant),
    byEdge: options.edges !== undefined,
    objectBytes: prefetches(options),
  };
}

/** Throws for options that together would give a number that is not true. */
export function checkCombination(options: SimulateOptions): void {
  const { sample, slice, misses, fetchTime, ignoreSizes } = options;
  const ahead = prefetches(options), video = videoPolicyOf(options)?.name;
  const oracle = options.policies.map((policy) => kindOf(policy)).find((kind) => kind.clairvoyant);
  const bySize = admissionsGiven(options)
    .find((rule) => typeof rule === "string" && /size/i.test(rule));
  const sampled = sample !== undefined, sliced = slice !== undefined;
  const conflicts: [unknown, string][] = [
    [
      ahead && oracle,
      `${oracle?.name} is no yardstick for a cache that prefetches, since it would drop segments ` +
      "only to fetch them ahead again. Run it without prefetching, or as a parent",
    ],
    [
      sampled && ahead,
      "A sample of the objects lacks the next segments: prefetch without one",
    ],
    [sampled && video, `A sample of the objects hides where viewers are: run ${video} without one`],
    [
      sampled && parentsOf(options).length > 0,
      "A sample gives no error for the tiers behind the first: simulate parents without one",
    ],
    [
      sampled && fetchTime !== undefined,
      "Requests collapse on the few hottest objects, which a sample misses: give a fetch time or " +
      "a sample",
    ],
    [
      sampled && misses !== undefined,
      "A sample has only some of the misses: write them without one",
    ],
    [sliced && ahead, "Prefetching fetches whole segments: leave out the slices"],
    [sliced && video, `${video} keeps whole segments: leave out the slices`],
    [ignoreSizes && bySize, `Admission ${bySize} goes by sizes, which are to be ignored`],
  ];
  for (const [found, message] of conflicts) if (found) throw new UserError(message);
}

/** Throws if the trace lacks what an option rests on, and returns warnings where it lacks a part. */
export function checkFacts(options: SimulateOptions, requests: number, facts: Facts): string[] {
  const { ttl, fetchSeconds = 0 } = timingOf(options) ?? {}, { edges } = options;
  const prefetchers = prefetchersOf(options).filter((one) => !!one),
    video = videoPolicyOf(options)?.name;
  const { roles, segments, liveSegments, sessionless, sessionlessSegments, sites, wholeSeconds } =
    facts;
  const warnings: string[] = [];
  const hint = facts.advice ??
    "Give the log's path, read it with { video: true }, or give rows that say what each is for";
  if (prefetchers.length > 0 && segments === 0) {
    throw new UserError(`Prefetching needs numbered segments, and the trace has none. ${hint}`);
  }
  if (prefetchers.length > 0 && liveSegments === segments) {
    warnings.push("all segments are live, so only viewers behind the newest one cause prefetches.");
  }
  if (video && segments === 0) {
    warnings.push(
      `the trace has no numbered segments, so ${video} has no viewers to follow. ${hint}.`,
    );
  }

  const growing = prefetchers.find((one) => "growth" in one)?.name;
  const dealing = typeof edges === "number" && edges > 1 && `Dealing viewers to ${edges} edges`;
  if (dealing && sessionless === requests || growing && sessionlessSegments === segments) {
    throw new UserError(
      `${dealing || growing} needs sessions, and the trace shows no viewers of video. ${hint}`,
    );
  }
  const some = (count: number): string => `${groupThousands(String(count))} requests`;
  if (dealing && sessionless > 0) {
    warnings.push(`${some(sessionless)} belong to no viewing, and go to the edges in turn.`);
  }
  if (growing && sessionlessSegments > 0) {
    warnings.push(`${some(sessionlessSegments)} for segments have no session, and so no chain.`);
  }
  if (edges !== undefined && sites < (edges === "logged" ? 2 : edges)) {
    warnings.push(`only ${sites === 1 ? "one edge gets" : `${sites} edges get`} any requests.`);
  }

  const named = Array.isArray(ttl) ? REQUEST_ROLES.filter((_, role) => ttl[role] > 0) : [];
  if (named.length > 0 && !facts.described) {
    throw new UserError(`The trace does not tell what its objects are, and so no roles. ${hint}`);
  }
  const absent = named.filter((role) => roles[REQUEST_ROLES.indexOf(role)] === 0);
  if (absent.length > 0) {
    warnings.push(
      `no request has the role ${
        absent.join(" or ")
      }, so that time to live has no effect. ${hint}.`,
    );
  }
  const span = facts.lastSeconds - facts.firstSeconds;
  if (fetchSeconds > Math.min(SLOWEST_FETCH_SECONDS, span / 2)) {
    const long = fetchSeconds > span / 2
      ? `over half of the trace's ${Number(span.toPrecision(3))} s`
      : "longer than an origin is likely to need";
    warnings.push(
      `every fetch takes ${fetchSeconds} s, which is ${long}. A number counts seconds; for ` +
        'milliseconds write "200ms".',
    );
  }
  const times = [fetchSeconds, ...options.ttlRule === "nginx" ? [] : [ttl].flat()];
  if (wholeSeconds && times.some((time) => Number(time) > 0 && Number(time) < FINE_SECONDS)) {
    warnings.push(
      "the trace's times are whole seconds, so results that rest on a short fetch time or time to " +
        "live are rough.",
    );
  }
  return warnings;
}
