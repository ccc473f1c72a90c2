// Tokens: pieces of a name that belong to one viewing, and hide that its content is another's.
import { isTokenName, mayBeSecret } from "../../formats/fields/secrets.ts";
import { isManifestName, isMediaName } from "../names.ts";
import { INIT_BYTES } from "../segments/candidates.ts";
import { argumentsOf, cutQuery } from "./cache_key.ts";
import { CROWD, hasUniformSizes, type Sampled } from "./key_sample.ts";
import { deeper, Mask, ofArgument, type Place, placeOf, placesBetween } from "./places.ts";

/** Names of equal size that are compared with each, where headers make sizes differ a little. */
const NEIGHBOURS = 8;
/** Each round finds one token, among so many proposals. */
const ROUNDS = 8, PROPOSALS = 6;
/** The share of twins whose sizes must agree, since some transfers are broken off. */
const AGREEING = 0.7;
/** The share of names whose token must be one client's, since a viewer's address may change. */
const PRIVATE = 0.6, COMMON = 0.1;
/** A place with so many values for each of the others' is not theirs, nor one without which this share of the twins stays. */
const CHANGING = 1.5, NEARLY_ALL = 0.9;
/** So many different sizes do not agree by chance. */
const MANY_SIZES = 24;
/** What one client asks for within this time is of one viewing. */
const VIEWING_SECONDS = 40;
/** A value is looked for elsewhere in its client's names if chance would not put it there. */
const SHORTEST_TELLING = 4;

/** Places that change together from viewing to viewing. */
export interface Token {
  masks: Mask[];
  /** False if the log cannot tell it from the name of a title. */
  certain: boolean;
  /** Whether it is taken for one though all files have about the same few sizes. */
  guessed: boolean;
  /** Whether each value is one client's. */
  private: boolean;
  /** Whether it may be a version: it has no token's name, and some values are many clients'. */
  common: boolean;
  /** The sample's names that have an earlier twin, and those of them that were first a hit. */
  twins: number;
  hits: number;
  /** Those twins that are neither manifests nor as small as initialisation segments. */
  largeTwins: number;
  /** The share of the sample's names that have it. */
  share: number;
  /** One of its names without it. */
  example: string;
  /** The token whose values this one repeats in other names. */
  like?: Token;
}

/** A name without some tokens. */
export function without(tokens: Token[], name: string): string {
  for (const { masks } of tokens) for (const mask of masks) name = mask.hide(name);
  return name;
}

function fromTheEnd(a: string, b: string): number {
  let [i, j] = [a.length - 1, b.length - 1];
  while (i > 0 && j > 0 && a.charCodeAt(i) === b.charCodeAt(j)) i--, j--;
  return a.charCodeAt(i) - b.charCodeAt(j) || i - j;
}

/** Sets of places in which names of one size differ, the likeliest tokens first. */
function proposals(sample: Sampled[], slack: number, bySize: boolean): Place[][] {
  const found = new Map<string, { places: Place[]; pairs: number }>();
  const neighbours = bySize && slack > 0 ? NEIGHBOURS : 1;
  for (const compare of [fromTheEnd, (a: string, b: string) => a < b ? -1 : +(a > b)]) {
    const sorted = sample.toSorted((a, b) =>
      bySize && a.bytes - b.bytes || compare(a.name, b.name)
    );
    // Where nearly all sizes repeat, a part of the pairs says as much as all.
    const step = Math.ceil(
      sorted.filter((one, i) => one.bytes === sorted[i + 1]?.bytes).length / 500,
    );
    for (let i = 1; i < sorted.length; i += Math.max(step, 1)) {
      const one = sorted[i];
      for (let j = i - 1; j >= Math.max(i - neighbours, 0); j--) {
        const other = sorted[j];
        if (Math.abs(one.bytes - other.bytes) > slack) break;
        const places = one.name === other.name ? [] : placesBetween(one.name, other.name);
        if (places.length === 0) continue;
        const known = found.getOrInsert(places.map(({ id }) => id).join(" "), { places, pairs: 0 });
        if (known.pairs++ === 0) continue;
        places.forEach(({ values }, at) => known.places[at].values.push(...values));
      }
    }
  }
  return [...found.values()].sort((a, b) => b.pairs - a.pairs).map(({ places }) => places);
}

/** The arguments that are named like tokens, as they stand together. Few names may have them. */
function namedProposals(sample: Sampled[]): Place[][] {
  const found = new Map<string, Place[]>();
  for (const { name } of sample) {
    if (found.size === PROPOSALS) break;
    const pairs = argumentsOf(cutQuery(name)[1]).filter(([key]) => isTokenName(key)).sort();
    if (pairs.length === 0) continue;
    found.getOrInsertComputed(
      pairs.map(([key]) => key).join(),
      () => pairs.map(([key, value]) => ofArgument(key, [value])),
    );
  }
  return [...found.values()];
}

/** The names that have all of some places, by what stands there. */
function byValue(sample: Sampled[], masks: Mask[]): Map<string, Sampled[]> {
  const groups = new Map<string, Sampled[]>();
  for (const one of sample) {
    const values = masks.map((mask) => mask.valueIn(one.name));
    if (!values.includes(undefined)) groups.getOrInsert(values.join(" "), []).push(one);
  }
  return groups;
}

const clientsOf = (names: Sampled[]): number => new Set(names.map(({ client }) => client)).size;

function isPrivate(names: Sampled[]): boolean {
  return names.every(({ client, shared }) => !shared && client === names[0].client);
}

/** Whether most of the names that have a place hold a value there that is one client's. */
function mostlyPrivate(sample: Sampled[], mask: Mask): boolean {
  const groups = [...byValue(sample, [mask]).values()], names = groups.flat().length;
  return names > 0 && groups.filter(isPrivate).flat().length >= PRIVATE * names;
}

const isLarge = ({ name, bytes }: Sampled): boolean =>
  bytes > INIT_BYTES[1] && !isManifestName(name);

/** Whether many large files have a place, or what stands there in other names. */
function standsInLarge(sample: Sampled[], mask: Mask): boolean {
  const values = byValue(sample, [mask]).keys().filter(({ length }) => length >= SHORTEST_TELLING)
    .take(32).toArray();
  const has = ({ name }: Sampled): boolean =>
    mask.valueIn(name) !== undefined || values.some((value) => name.includes(value));
  return sample.filter((one) => isLarge(one) && has(one)).length >= MANY_SIZES;
}

/** How the names compare that are equal once some places are hidden. */
function twinsUnder(sample: Sampled[], masks: Mask[], slack: number) {
  const last = new Map<string, Sampled>(), sizes = new Set<number>(), groups = new Set<string>();
  const asked = new Set<string>(), warm = new Set<string>();
  let names = 0,
    polls = 0,
    agreeing = 0,
    inOneViewing = 0,
    differing = 0,
    hits = 0,
    example = "",
    listed = false,
    largeTwins = 0,
    largeOthers = 0,
    clashes = 0;
  for (const one of sample) {
    const name = masks.reduce((name, mask) => mask.hide(name), one.name);
    if (name === one.name && masks.some(({ place }) => place.argument === undefined)) continue;
    // A range from the start to the end is most likely the whole file.
    const id = `${name} ${one.first === 0 && one.open ? "" : one.part}`, twin = last.get(id);
    last.set(id, one);
    names++;
    polls += +(!one.shared && one.requests > 2);
    // What another host has fetched under the very same name may hit without any twin.
    const hit = one.hit && !asked.has(`${one.name} ${one.part}`);
    if (one.host > 0) asked.add(`${one.name} ${one.part}`);
    if (!twin && hit) warm.add(id);
    if (!twin || twin.name === one.name) continue;
    if (Math.abs(twin.bytes - one.bytes) <= slack) {
      agreeing++;
      largeTwins += +isLarge(one);
      listed ||= isManifestName(name);
      hits += +(hit && !one.early);
      inOneViewing += +(twin.client === one.client && one.seconds - twin.seconds < VIEWING_SECONDS);
      if (groups.size < groups.add(id).size) sizes.add(Math.round(one.bytes / (slack || 1)));
      if (example === "" || isManifestName(example)) example = name;
    } else if (!isManifestName(name)) {
      differing++, largeOthers += +isLarge(one);
      // Not by headers that the log counts without saying so.
      clashes += +(Math.abs(twin.bytes - one.bytes) > INIT_BYTES[1]);
    }
    if (differing > 200 && differing > 10 * agreeing) break;
  }
  // A cache that was warm hits the first of some twins too, and popular names more than others.
  const warmth = Math.max(warm.size / last.size, groups.intersection(warm).size / groups.size);
  return {
    agree: agreeing > 0 && agreeing >= AGREEING * (agreeing + differing) &&
      largeTwins >= AGREEING * (largeTwins + largeOthers),
    // Where a few sizes serve all files, as at a constant bit rate, equal ones prove nothing.
    varied: sizes.size >= Math.max(3, Math.min(groups.size / 2, MANY_SIZES)),
    uniform: groups.size >= CROWD * sizes.size,
    // All films have pages and manifests of about one size, and a warm cache hits many of them.
    lumped: last.size === 1 && (names < CROWD || hits < NEARLY_ALL * (names - 1)),
    // A counter's values make crowds of equal names there, and often within one viewing.
    crowded: agreeing > CROWD * groups.size,
    successive: 2 * inOneViewing >= agreeing,
    hitsBeyondWarmth: hits >= 2 ? hits / agreeing - warmth : 0,
    // Live playlists expire so soon that few twins can hit, and none is left from before the log.
    polledHits: listed && largeTwins === 0 && 2 * polls > names && hits >= 2 ? hits / agreeing : 0,
    // Initialisation segments are as large for one title as for the next, and manifests may be.
    largeTwins,
    clashing: clashes >= MANY_SIZES && clashes > (1 - AGREEING) * (largeTwins + largeOthers),
    tiny: largeTwins === 0 && !listed,
    twins: agreeing,
    hits,
    example,
  };
}

function weigh(places: Place[], sample: Sampled[], slack: number): Token | undefined {
  const masks = places.map((place) => new Mask(place));
  const found = twinsUnder(sample, masks, slack);
  if (!found.agree) return undefined;
  const { varied, uniform, crowded, successive, tiny, lumped, hitsBeyondWarmth, polledHits } =
    found;
  const { twins, largeTwins, hits, example } = found;
  const groups = [...byValue(sample, masks).values()], names = groups.flat();
  const own = masks.some((mask) => mostlyPrivate(names, mask)),
    steady = names.length >= 3 * groups.reduce((sum, some) => sum + clientsOf(some), 0);
  const keyLike = places.some(({ values: [value] }) =>
    mayBeSecret(value) && /\d|.[A-Z]/.test(value)
  );
  const counts = crowded && places.some(({ values }) => /^\d+$/.test(values[0])) &&
    hasUniformSizes(sample, slack);
  // Among small files alone, a rung or a title may ride along with an argument for each request.
  const riding = largeTwins === 0 && masks.length > 1 &&
    masks.some((mask) => mask.place.argument === undefined && !mostlyPrivate(names, mask));
  const barren = largeTwins === 0 && masks.some((mask) => standsInLarge(sample, mask));
  const telling = varied && !riding && !barren &&
    (steady || !successive && !counts && (keyLike || !crowded));
  const named = places.some(({ argument, label }) => isTokenName(argument ?? label ?? ""));
  // After a media file's name, an argument seldom chooses the content unless it counts.
  const idle = places.every(({ argument, values }) =>
    isTokenName(argument ?? "") ||
    argument !== undefined && own && isMediaName(example) && (steady || /\D/.test(values[0]))
  );
  // Hiding a counter among equal sizes makes a twin of all, and then any hit seems to prove a token.
  // A piece of the path that changes within a viewing is a rung, whatever hits another token brings.
  const byPath = places.some(({ argument }) => argument === undefined);
  const polled = own && keyLike && !barren && !riding && polledHits >= 0.1;
  const shown = (polled || hitsBeyondWarmth >= 0.3 && !(lumped && byPath)) &&
    (own && !crowded || !barren) &&
    ((!tiny || own) && !successive || !byPath) &&
    (varied || !crowded ||
      masks.every((mask) =>
        mayBeSecret(mask.place.values[0]) && /[a-z]/i.test(mask.place.values[0]) ||
        mostlyPrivate(names, mask) && (steady || polled)
      ));
  const certain = telling && (own || named) || shown || idle || named && places.length === 1;
  const several = clientsOf(names) >= 3;
  if (!certain && !(keyLike && (telling || own && steady && several))) return undefined;
  for (const mask of own ? masks : []) {
    for (const [value, some] of byValue(sample, [mask])) {
      if (
        masks.length === 1 && (clientsOf(some) > 2 || /^[a-z]+$/.test(value) && !isPrivate(some))
      ) {
        mask.spared.add(value);
      }
    }
  }
  const guessed = certain && uniform && !named && !shown;
  const common = !named && names.filter(({ shared }) => shared).length > COMMON * names.length;
  return {
    masks,
    share: names.length / sample.length,
    certain,
    guessed,
    common,
    private: own,
    twins,
    largeTwins,
    hits,
    example,
  };
}

/**
 * As {@link weigh}, but without the places that only differed beside a token: those that change while
 * the others stay, and those that give hardly a twin more. A later round judges each by itself.
 */
function weighFewest(places: Place[], sample: Sampled[], slack: number): Token | undefined {
  const token = weigh(places, sample, slack);
  if (!token || places.length < 2) return token;
  const { masks, twins, largeTwins } = token,
    groups = byValue(sample, masks),
    names = [...groups.values()].flat();
  const idle = (rest: Mask[]): boolean =>
    groups.size > CHANGING * byValue(names, rest).size ||
    (largeTwins > 0
      ? twinsUnder(sample, rest, slack).largeTwins >= NEARLY_ALL * largeTwins
      // Small files are twins by chance, so there it is enough that the rest has many.
      : twinsUnder(sample, rest, slack).twins >= twins / 4);
  const { path, query } = Object.groupBy(
    places,
    (one) => one.argument === undefined ? "path" : "query",
  );
  const fewer = [
    ...places.map((_, at) => places.toSpliced(at, 1)).filter((_, at) =>
      idle(masks.toSpliced(at, 1))
    ),
    ...path && query ? [path, query] : [],
  ];
  return fewer.values().map((some) => weighFewest(some, sample, slack)).find((one) =>
    one?.certain
  ) ?? token;
}

/** The further places at which clients repeat a token's values, as in the name of a manifest. */
function repeatsOf(token: Token, logged: Sampled[], hidden: Sampled[], slack: number): Token[] {
  const valuesOf = new Map<number, Set<string>>(), places = new Map<string, Place>();
  for (const mask of token.masks) {
    for (const [value, [{ client }]] of byValue(logged, [mask])) {
      if (value.length < SHORTEST_TELLING || mask.spared.has(value)) continue;
      valuesOf.getOrInsert(client, new Set()).add(value);
    }
  }
  const known = new Set(valuesOf.values().flatMap((values) => values));
  for (const { name, client } of hidden) {
    // A token that viewers share may stand in the names of others than the first who had it.
    const folders = name.split("/").filter((folder) => known.has(folder));
    for (const value of new Set([...valuesOf.get(client)?.values().take(256) ?? [], ...folders])) {
      const place = name.includes(value) && placeOf(name, value);
      if (place) places.getOrInsert(place.id, place).values.push(value);
    }
  }
  return [...places.values()].slice(0, 4 * PROPOSALS).flatMap((place) => {
    const masks = [new Mask(place)];
    const there = [...byValue(hidden, masks)], all = there.flatMap(([, names]) => names);
    const repeated = there.flatMap(([value, names]) => known.has(value) ? names : []);
    if (
      !mostlyPrivate(hidden, masks[0]) &&
      !(there.length > 1 && repeated.length >= NEARLY_ALL * all.length)
    ) return [];
    const { twins, largeTwins, hits, example } = twinsUnder(hidden, masks, slack);
    return { ...token, masks, twins, largeTwins, hits, example, like: token };
  });
}

/** A token in the leading folders, where names of another depth have one like it. */
function atOtherDepths(token: Token, hidden: Sampled[], slack: number): Token[] {
  const depthOf = (name: string): number => cutQuery(name)[0].split("/").length;
  const places = token.masks.map(({ place }) => place).filter(({ argument }) =>
    argument === undefined
  );
  if (!token.certain || !places.some(({ values: [value] }) => mayBeSecret(value))) return [];
  const depths = new Set(hidden.map(({ name }) => depthOf(name) - depthOf(token.example)));
  return [...depths].filter(Boolean).slice(0, 2 * PROPOSALS).flatMap((more) => {
    const masks = places.flatMap((place) => deeper(place, more) ?? []).map((place) =>
      new Mask(place)
    );
    const names = masks.length === places.length ? [...byValue(hidden, masks).values()].flat() : [];
    if (!masks.some((mask) => mostlyPrivate(names, mask))) return [];
    const { twins, largeTwins, hits, example, agree } = twinsUnder(hidden, masks, slack);
    return agree ? { ...token, masks, twins, largeTwins, hits, example, like: token } : [];
  });
}

/** A sample in which keys that differ only in some tokens are one. */
export function hiding(tokens: Token[], sample: Sampled[]): Sampled[] {
  if (tokens.length === 0) return sample;
  const firsts = new Map<string, Sampled>();
  for (const one of sample) {
    const name = without(tokens, one.name);
    const first = firsts.getOrInsert(`${name} ${one.host} ${one.part}`, { ...one, name });
    first.bytes = Math.max(first.bytes, one.bytes);
    first.shared ||= one.shared || one.client !== first.client;
  }
  return [...firsts.values()];
}

/** A token in all of its places, unless it then joins files of different sizes. */
function withRepeats(token: Token, sample: Sampled[], slack: number): Token[] | undefined {
  const hidden = hiding([token], sample), others = atOtherDepths(token, hidden, slack);
  const all = [token, ...others, ...repeatsOf(token, sample, hiding(others, hidden), slack)];
  const clash = all.length > 1 &&
    twinsUnder(sample, all.flatMap(({ masks }) => masks), slack).clashing;
  return clash ? undefined : all;
}

/** The tokens in a sample of keys, to be hidden in this order. Equal sizes differ by `slack`. */
export function findTokens(all: Sampled[], slack: number): Token[] {
  const tokens: Token[] = [], refuted = new Set<string>();
  const idOf = (places: Place[]): string => places.map(({ id }) => id).join(" ");
  let sample = all.filter(({ name }) => /[/?]/.test(name));
  for (let round = 0; round < ROUNDS; round++) {
    let found: Token[] | undefined;
    const isOpen = (places: Place[]): boolean => !refuted.has(idOf(places));
    // A title's name must not ride along with a token, so fewer places go first.
    // Sizes that count headers may put many strangers between twins, which then are neighbours by name.
    const likeliest = (slack > 0 ? [true, false] : [true]).flatMap((bySize) =>
      proposals(sample, slack, bySize).filter(isOpen).slice(0, PROPOSALS).sort((a, b) =>
        a.length - b.length
      )
    );
    for (const places of [...likeliest, ...namedProposals(sample)].values().filter(isOpen)) {
      const token = weighFewest(places, sample, slack);
      if ((found = token && withRepeats(token, sample, slack))) break;
      refuted.add(idOf(places));
    }
    if (!found) break;
    tokens.push(...found);
    sample = hiding(found, sample);
  }
  return tokens;
}
