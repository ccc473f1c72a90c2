// What a log's hits and misses say of the key that the real cache used.
import { wasHeld } from "../../object_trace.ts";
import type { Requests } from "./key_table.ts";

/** Fewer first requests than this, all missed, may be chance. */
const LEAST_TRIALS = 5;

/** First requests for a name whose twin had been fetched. An expired object counts as a hit. */
export interface Trials {
  requests: number;
  hits: number;
  /** The hit ratio of first requests without such a twin, which only a warm cache can hit. */
  warmth: number;
}

/** The trials of one kind of key. */
export interface KindTrials extends Trials {
  /** One of those keys. */
  key: number;
  /** The hits on names that had been asked for themselves. */
  ownHits: number;
}

/**
 * Counts the trials of each `kind` of key. By key, `name` is what was logged and `twin` is that without
 * the piece in question.
 */
export function trialsOf(
  requests: Requests,
  name: Uint32Array,
  twin: Uint32Array,
  kind?: Uint32Array,
): KindTrials[] {
  const seen = new Uint8Array(name.length), fetched = new Uint8Array(name.length);
  const fresh = { requests: 0, hits: 0 }, counts: Omit<KindTrials, "warmth">[] = [];
  for (const [{ object, status }, length] of requests()) {
    for (let i = 0; i < length; i++) {
      const key = object[i], hit = +wasHeld(status[i]);
      const own = counts[kind?.[key] ?? 0] ??= { requests: 0, hits: 0, ownHits: 0, key };
      if (seen[name[key]]) {
        own.ownHits += hit;
        continue;
      }
      const count = fetched[twin[key]] ? own : fresh;
      seen[name[key]] = fetched[twin[key]] = 1;
      count.requests += +(status[i] !== 0);
      count.hits += hit;
    }
  }
  return counts.flatMap((one) => ({ ...one, warmth: fresh.hits / fresh.requests || 0 }));
}

/** The trials of several kinds as one. */
export function together(kinds: KindTrials[]): Omit<KindTrials, "key"> {
  const sum = (count: "requests" | "hits" | "ownHits"): number =>
    kinds.reduce((all, one) => all + one[count], 0);
  const warmth = kinds[0]?.warmth ?? 0;
  return { requests: sum("requests"), hits: sum("hits"), ownHits: sum("ownHits"), warmth };
}

/**
 * Whether the cache ignores a piece of the name, or undefined if the log cannot tell. A name that is
 * one viewer's `own` cannot be in a cache from before the log.
 */
export function ignores({ requests, hits, warmth }: Trials, own: boolean): boolean | undefined {
  const ratio = hits / requests, chance = own ? 0 : warmth;
  if (hits >= 2 && ratio >= chance + (chance > 0.02 ? 0.3 : 0.1)) return true;
  return requests >= LEAST_TRIALS && ratio <= chance + 0.02 && chance < 0.7 ? false : undefined;
}
