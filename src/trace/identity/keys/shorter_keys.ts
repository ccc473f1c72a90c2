// The keys that a cache could have in place of its own, and that would join equal content.
import { Texts, twinsBy } from "../texts.ts";
import { cutQuery } from "./cache_key.ts";
import type { KeyTable } from "./key_table.ts";
import type { Token } from "./tokens.ts";

/** A key that leaves out more than the real one. */
export interface ShorterKey {
  tokens: boolean;
  host: boolean;
  /** Whether it lacks the whole query, of which nothing is known to be a token. */
  query?: true;
  /** Whether it lacks a token that may be a version. */
  common?: boolean;
  /** By object, the first that has the same such key. */
  twin: Uint32Array;
}

/** The key as it was settled. */
interface RealKey {
  tokens: Token[];
  dropped: Token[];
  /** Whether it has any token, for any name. */
  keyed: boolean;
  hostsShared: boolean;
  /** Whether the hosts, and the query, seem to say nothing of the content. */
  aliases: boolean;
  idleQuery(): boolean;
}

/** `keyOf` has one key of each object. The table is made only if there is a shorter key. */
export function shorterKeys(
  keyOf: Uint32Array,
  table: () => KeyTable,
  real: RealKey,
): ShorterKey[] {
  const { tokens, dropped, keyed, hostsShared, aliases } = real;
  const twins = (names: Uint32Array, noHost: boolean): Uint32Array =>
    twinsBy(keyOf, table().part, names, ...noHost ? [] : [table().host]);
  const shorter = [[true, false], [false, true], [true, true]]
    .filter(([noTokens, noHost]) => (keyed || !noTokens) && (aliases || !noHost))
    .map(([noTokens, noHost]): ShorterKey => ({
      tokens: noTokens,
      host: noHost || hostsShared,
      common: noTokens && tokens.some((one) => one.common && !dropped.includes(one)),
      twin: twins(table().namesWithout(noTokens ? tokens : dropped), noHost || hostsShared),
    }));
  if (keyed || !real.idleQuery()) return shorter;
  const { name, textOf } = table(), paths = new Texts((id) => cutQuery(textOf(id))[0]);
  const twin = twins(name.map((id) => paths.idOf(id)), hostsShared);
  return [{ tokens: false, host: hostsShared, query: true, twin }, ...shorter];
}
