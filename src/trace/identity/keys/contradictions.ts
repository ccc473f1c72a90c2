// Statuses that the key as it was settled cannot account for. They say that it is wrong, but not how.
import { CACHE_STATUSES } from "../../object_trace.ts";
import { isManifestName, splitPath } from "../names.ts";
import { Texts } from "../texts.ts";
import type { Sampled } from "./key_sample.ts";
import type { KeyTable, Requests } from "./key_table.ts";
import { ignores } from "./statuses.ts";

const [HIT, MISS] = [CACHE_STATUSES.indexOf("hit"), CACHE_STATUSES.indexOf("miss")];
/** Sizes tell files apart if there are this many different ones for each file. */
const VARIED_SIZES = 0.1;
/** A folder is judged from so many requests, if one of its objects has had so many of them. */
const LEAST_OF_FOLDER = 20, LEAST_OF_OBJECT = 3;
/** Within this time of a miss, the object may still be on its way. */
const FETCH_SECONDS = 2;

/** Some requests that speak against the key, with the names of an example. */
export interface Contradiction {
  requests: number;
  names: string[];
}

/** First requests that hit after another object of their size and file name had been fetched. */
export function unexplainedHits(
  sample: Sampled[],
  objectOf?: Uint32Array,
): Contradiction | undefined {
  if (!sample.some(({ hit }) => hit)) return undefined;
  if (new Set(sample.map(({ bytes }) => bytes)).size < VARIED_SIZES * sample.length) {
    return undefined;
  }
  const firsts = new Map<string, Sampled>(), seen = new Set<number>();
  const fresh: Sampled[] = [], later: [Sampled, Sampled][] = [];
  for (const one of sample) {
    if (seen.size === seen.add(objectOf?.[one.key] ?? one.key).size) continue;
    const file = splitPath(one.name)[1].split("?")[0];
    const twin = firsts.getOrInsert(`${one.bytes} ${one.part} ${file}`, one);
    if (twin === one) fresh.push(one);
    else later.push([twin, one]);
  }
  const hits = later.filter(([, { hit }]) => hit),
    warmth = fresh.filter(({ hit }) => hit).length / fresh.length;
  if (!ignores({ requests: later.length, hits: hits.length, warmth }, false)) return undefined;
  return { requests: hits.length, names: hits[0].map(({ name }) => name) };
}

/**
 * The misses in folders where nothing ever hits, though objects are asked for again in half
 * the time after which others still hit.
 */
export function unexplainedMisses(
  requests: Requests,
  { name, textOf }: KeyTable,
  objectOf: Uint32Array,
): Contradiction | undefined {
  const last = new Float64Array(name.length).fill(NaN), keyOf = new Uint32Array(name.length);
  const early = new Uint32Array(name.length), hasHit = new Uint8Array(name.length);
  let oldestHit = 0;
  for (const [{ object, status, time }, length] of requests()) {
    for (let i = 0; i < length; i++) {
      const id = objectOf[object[i]], age = time[i] - last[id];
      last[id] = time[i], keyOf[id] = object[i];
      if (status[i] === HIT) hasHit[id] = 1;
      if (status[i] === HIT && age > oldestHit) oldestHit = age;
      if (status[i] === MISS && age > FETCH_SECONDS && 2 * age <= oldestHit) early[id]++;
    }
  }
  const folders = new Texts((id) => splitPath(textOf(name[keyOf[id]]))[0]);
  const tallies: { hit: boolean; early: number; most: number; id: number }[] = [];
  for (let id = 0; id < name.length; id++) {
    if (!hasHit[id] && early[id] === 0 || isManifestName(textOf(name[keyOf[id]]))) continue;
    const tally = tallies[folders.idOf(id)] ??= { hit: false, early: 0, most: 0, id };
    tally.hit ||= hasHit[id] === 1;
    tally.early += early[id];
    tally.most = Math.max(tally.most, early[id]);
  }
  const barren = tallies.filter(({ hit, early, most }) =>
    !hit && early >= LEAST_OF_FOLDER && most >= LEAST_OF_OBJECT
  );
  if (barren.length === 0) return undefined;
  return {
    requests: barren.reduce((sum, one) => sum + one.early, 0),
    names: [textOf(name[keyOf[barren[0].id]])],
  };
}
