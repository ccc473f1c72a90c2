// What the statuses say of each token, on each host and for each kind of file.
import { CACHE_STATUSES } from "../../object_trace.ts";
import { extensionOf, isManifestName } from "../names.ts";
import { combined, Texts } from "../texts.ts";
import { bitOf, type KeyTable, type Requests } from "./key_table.ts";
import { type KindTrials, together, type Trials, trialsOf } from "./statuses.ts";
import type { Token } from "./tokens.ts";

/** So many misses, without a hit, are no chance. */
const LEAST_MISSES = 20;
const EXPIRED = CACHE_STATUSES.indexOf("expired");

/** The trials of tokens that hit somewhere. */
export interface TokenTrials {
  /** By token, without the keys for which tokens count. */
  trials: Trials[];
  /** Whether tokens count for a key, though not for others. Absent if there is no such key. */
  isKeyed?(key: number): boolean;
  /** The kinds of file for which they count, and those that never hit and so do not tell. */
  keyed: KindTrials[];
  silent: KindTrials[];
}

function isBarren(kinds: KindTrials[]): boolean {
  const { requests, hits } = together(kinds);
  return requests >= LEAST_MISSES && hits === 0;
}

/**
 * A token counts on a host where no twin ever hits. So it does for an extension whose names hit
 * under their own token alone. `apart` says whether to look for such exceptions.
 */
export function tokenTrials(
  requests: Requests,
  table: KeyTable,
  tokens: Token[],
  apart: boolean,
): TokenTrials {
  const { part, host, tokens: held } = table;
  const texts = new Texts((name) => extensionOf(table.textOf(name)));
  const extensions = new Uint32Array(table.names).map((_, name) => texts.idOf(name));
  const kind = combined(host, table.name.map((name) => extensions[name]));
  // A name that is new to one host alone may hit because hosts share their objects.
  const name = combined(table.namesWithout([]), part), twin = combined(table.name, part, host);
  const all = trialsOf(requests, name, twin, combined(held, kind))
    .filter(({ key }) => held[key] > 0);
  const keyed: KindTrials[] = [], silent: KindTrials[] = [];
  const judged = apart && together(all).hits > 0 ? all : [];
  for (const onHost of Map.groupBy(judged, ({ key }) => host[key]).values()) {
    const everywhere = isBarren(onHost);
    for (const alike of Map.groupBy(onHost, ({ key }) => kind[key]).values()) {
      if (!everywhere && !isBarren(alike)) continue;
      (everywhere || together(alike).ownHits > 0 ? keyed : silent).push(...alike);
    }
  }
  const kinds = new Set(keyed.map(({ key }) => kind[key]));
  return {
    trials: tokens.map((_, at) =>
      together(all.filter(({ key }) => (held[key] & bitOf(at)) > 0 && !kinds.has(kind[key])))
    ),
    ...kinds.size > 0 && { isKeyed: (key: number) => kinds.has(kind[key]) },
    keyed,
    silent,
  };
}

/** Whether the log calls any manifest expired. A plain miss is then for one that the cache lacked. */
export function tellsExpiryOfManifests(requests: Requests, { name, textOf }: KeyTable): boolean {
  for (const [{ object, status }, length] of requests()) {
    for (let i = 0; i < length; i++) {
      if (status[i] === EXPIRED && isManifestName(textOf(name[object[i]]))) return true;
    }
  }
  return false;
}
