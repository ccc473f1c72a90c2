// Which logged keys are one object: by tokens, by hosts, and by ranges that carry a whole file.
import { counted } from "../../formats/tally.ts";
import { isManifestName } from "../names.ts";
import { combined, readable, shown, Texts } from "../texts.ts";
import { unexplainedHits, unexplainedMisses } from "./contradictions.ts";
import { hasUniformSizes, type KeySample, NOTABLE_SHARE } from "./key_sample.ts";
import { bitOf, KeyTable, PLACED, type Requests } from "./key_table.ts";
import type { LoggedKeys } from "./logged_keys.ts";
import { hostTwins, overlappingShare, queryIsIdle } from "./overlaps.ts";
import type { KeyPiece } from "./places.ts";
import { type ShorterKey, shorterKeys } from "./shorter_keys.ts";
import { ignores, together, type Trials, trialsOf } from "./statuses.ts";
import { tellsExpiryOfManifests, tokenTrials } from "./token_trials.ts";
import { findTokens, hiding, type Token, without } from "./tokens.ts";

/** A smaller share of the objects is not worth a warning. */
const FEW_OBJECTS = 0.01;
/** Hosts are aliases if so many times more of their paths agree in size than differ. */
const ALIASES = 20;
/** No cache that keeps hosts apart is so warm that this share of their twins hit. */
const NEARLY_ALL = 0.95;

/** What was logged of a trace's keys. */
export interface KeyEvidence {
  keys: LoggedKeys;
  sample: KeySample;
  requests: Requests;
  /** The number of requests. */
  count: number;
  /** The keys of ranges from byte 0. */
  fromStart: number[];
  /** How far the sizes of equal bodies may differ, where they count headers. */
  slack: number;
  /** Whether the log has these columns. */
  statuses: boolean;
  sites: boolean;
  /** Whether the project wrote the trace, whose names are settled. */
  own: boolean;
}

/** What a reading has to tell the user. */
export interface Remarks {
  /** What was inferred, and from what. */
  inferred: string[];
  warnings: string[];
  /** What may make a result wrong. */
  doubts: KeyDoubt[];
}

/** In a few words, why the objects may not be those of a cache. */
export interface KeyDoubt {
  text: string;
  /** Whether it is only that the cache may take more names for one, which its hits would show. */
  ofSharing?: true;
}

/** The one decision of what a trace's objects are. */
export interface SettledKeys extends Remarks {
  /** By key, a number below that of the keys. Absent if every key is an object. */
  objectOf?: Uint32Array;
  /** The same without the ranges that have a place in their file. */
  fileOf(): Uint32Array;
  /** Takes a pass over all keys, unless one was needed already. */
  table(): KeyTable;
  /** Whether equal paths on two hosts are to be taken for different content. */
  hostsApart: boolean;
  /** Whether equal sizes say nothing of equal content, as at a constant bit rate. */
  uniform(): boolean;
  /** Whether the host is no part of an object. */
  hostsShared: boolean;
  /** Where the tokens stand. */
  tokenPieces: (KeyPiece | undefined)[];
  /** The shorter keys that join equal content, given one key of each object. */
  shorterKeys(keyOf: Uint32Array): ShorterKey[];
  /** For some keys, an id of the tokens that stay part of their object. */
  tokensOf(some: Uint32Array): Uint32Array;
  /** Whether many ranges of one file overlap without being equal. */
  overlapping: boolean;
  /** Whether some objects are ranges that begin within a file. */
  ranged: boolean;
}

function describe({ masks, example }: Token, all: Token[]): string {
  const name = shown(readable(without(all, example)));
  const names = masks.map(({ place }) => place.argument);
  return names.every((one) => /^[\w.-]{1,30}$/.test(one ?? ""))
    ? `the ${names.length > 1 ? "group of arguments" : "argument"} ${names.join(" and ")}`
    : names.includes(undefined)
    ? `the hidden part of ${name}`
    : `the query of ${name}`;
}

function evidenceOf({ requests, hits }: Trials, what: string): string {
  return `${hits.toLocaleString("en-GB")} of ${
    counted(requests, "first request")
  } hit after ${what}`;
}

/** Decides what a trace's objects are, given `--cache-key`. */
export function settleKeys(evidence: KeyEvidence, given?: string): SettledKeys {
  const anyHost = given === "any-host", cacheKey = anyHost ? "content" : given;
  const { keys, requests, slack, statuses, count } = evidence, { share } = evidence.sample;
  const logged = evidence.sample.of(keys), found = evidence.own ? [] : findTokens(logged, slack);
  const tokens = found.filter(({ certain }) => certain || cacheKey === "content");
  const sample = hiding(tokens, logged);
  const remarks: Remarks = { inferred: [], warnings: [], doubts: [] };
  let made: KeyTable | undefined, wholes = 0;
  const table = (): KeyTable => {
    if (made) return made;
    wholes = (made = new KeyTable(keys, tokens)).findWholes(requests, slack);
    return made;
  };
  const objects = (some: Token[], ...more: Uint32Array[]): Uint32Array =>
    combined(table().namesWithout(some), ...more);
  // A pair is in the sample only if both of its names are, but no name has more than all as twins.
  const notable = (twins: number): boolean =>
    twins > 2 && Math.min(twins / share ** 2, keys.size) >= NOTABLE_SHARE * count;

  const tried = statuses && tokens.some(({ hits }) => hits > 0)
    ? tokenTrials(requests, table(), tokens, cacheKey === undefined)
    : undefined;
  const trials = tried?.trials ??
    tokens.map(({ twins }): Trials => ({ requests: statuses ? twins : 0, hits: 0, warmth: 0 }));
  const ignored = (token: Token): boolean | undefined =>
    ignores(trials[tokens.indexOf(token)], token.private) ?? (token.like && ignored(token.like));
  const asLogged = ({ masks }: Token): boolean =>
    cacheKey === "url" ||
    cacheKey !== undefined && masks.some(({ place }) => place.argument !== undefined);
  const dropped = tokens.filter((one) => cacheKey === "content" || !asLogged(one) && ignored(one));
  const mayHaveExpired = ({ example, twins, certain }: Token): boolean =>
    statuses && certain && isManifestName(example) && twins > FEW_OBJECTS * logged.length &&
    !tellsExpiryOfManifests(requests, table());
  for (const token of found.filter(({ like }) => !like)) {
    const at = tokens.indexOf(token), verdict = at < 0 ? undefined : ignored(token);
    const what = describe(token, found), out = dropped.includes(token);
    const why = cacheKey === "content" || asLogged(token)
      ? "--cache-key says so"
      : verdict === undefined
      ? "that is assumed where the statuses do not settle it"
      : evidenceOf(trials[at], "a twin was fetched");
    remarks.inferred.push(
      `A token ${token.certain ? "is" : "may be"} ${what}: ${counted(token.twins, "name")} ` +
        `${
          share < 1 ? "of a sample " : ""
        }had a twin of equal size that differs only there. It is ` +
        `${out ? "no " : ""}part of the cache key, since ${why}.`,
    );
    if (token.guessed && notable(token.twins)) {
      remarks.doubts.push({ text: "a token may name the content" });
      remarks.warnings.push(
        `${what} is taken for a token, but files of equal size are too common in this log to prove ` +
          "it. If it names the content, too few titles and renditions are counted.",
      );
    }
    if (!out && cacheKey === undefined && mayHaveExpired(token)) {
      remarks.warnings.push(
        `${what} is a token of manifests alone, and counts as part of the cache key. But they would ` +
          "also miss if they were kept only briefly, or never. If your cache ignores it, give --cache-key content.",
      );
      continue;
    }
    // What may be a token splits renditions too, however few twins it has.
    const splits = !token.certain && token.twins > 2 && token.share > NOTABLE_SHARE;
    if (out || verdict === false || cacheKey === "url" || !notable(token.twins) && !splits) {
      continue;
    }
    remarks.doubts.push({ text: "tokens keep objects apart (see --cache-key)", ofSharing: true });
    remarks.warnings.push(
      (token.certain
        ? `${what} is a token, which keeps objects of the same content apart and lowers every hit ` +
          "ratio. If your cache ignores it"
        : `the log does not show whether ${what} is a token or names the content, so objects and ` +
          "renditions are kept apart by it. If it is a token that your cache ignores") +
        ", give --cache-key content; if not, --cache-key url.",
    );
  }
  const isKeyed = dropped.length > 0 ? tried?.isKeyed : undefined;
  const nameOf = (key: number): string => shown(readable(table().textOf(table().name[key])));
  if (isKeyed) {
    remarks.inferred.push(
      `Tokens stay part of the key for names such as ${
        nameOf(tried!.keyed[0].key)
      }: on that host ` +
        `and with that extension, ${evidenceOf(together(tried!.keyed), "a twin was fetched")}.`,
    );
  }

  const hosts = hostTwins(sample, slack);
  let hostTrials: Trials = { requests: statuses ? hosts.agreeing : 0, hits: 0, warmth: 0 };
  if (hosts.hits > 0 && hosts.agreeing > hosts.differing) {
    const { part, host } = table(), twin = objects(dropped, part);
    hostTrials = together(trialsOf(requests, combined(twin, host), twin));
  }
  let shared = hosts.agreeing > hosts.differing ? ignores(hostTrials, false) : undefined;
  // A warm cache holds the paths that are asked for on several hosts more often than others.
  const warmer = { ...hostTrials, warmth: hosts.warm / hosts.agreeing };
  if (shared && hostTrials.hits < NEARLY_ALL * hostTrials.requests && !ignores(warmer, false)) {
    shared = undefined;
  }
  const merged = anyHost || shared === true && cacheKey !== "url";
  if (shared !== undefined) {
    remarks.inferred.push(
      `The cache ${
        shared
          ? "shares objects between hosts"
          : "keeps hosts apart, so each has its own renditions unless players go on from one to another"
      }: ` +
        `${evidenceOf(hostTrials, "another host had fetched the same path")}.`,
    );
  } else if (
    hosts.agreeing > hosts.differing && notable(hosts.agreeing) && cacheKey !== "url" && !anyHost
  ) {
    remarks.doubts.push({ text: "hosts may share their objects", ofSharing: true });
    remarks.warnings.push(
      "several hosts serve the same paths with the same sizes, and the log does not show whether " +
        "they share their objects. They count as different objects, but as one rendition. If your " +
        "cache ignores the host, give --cache-key any-host; if not, --cache-key url.",
    );
  }

  const hostKey = (): Uint32Array[] => [
    ...merged ? [] : [table().host],
    ...isKeyed ? [objects([]).map((id, key) => isKeyed(key) ? id + 1 : 0)] : [],
  ];
  if (evidence.fromStart.some((key) => keys.hasWhole(key))) table();
  const objectOf = dropped.length > 0 || merged || wholes > 0
    ? objects(dropped, table().part, ...hostKey())
    : undefined;
  if (objectOf && wholes > 0) {
    remarks.inferred.push(
      `Answers of 206 for ${counted(wholes, "name")} start at byte 0 and carry the whole file, ` +
        "so they are the same object as an answer of 200.",
    );
  }
  const listed = (names: string[]): string =>
    names.map((one) => shown(readable(one))).join(" and ");
  const hit = statuses && cacheKey === undefined && unexplainedHits(logged, objectOf);
  if (hit && notable(hit.requests)) {
    remarks.doubts.push({ text: "the cache shares objects that are counted apart" });
    remarks.warnings.push(
      `names such as ${
        listed(hit.names)
      } count as different objects, but the statuses show that the ` +
        "cache takes them for one. So there are too many objects and renditions, and every simulated hit ratio is too low.",
    );
  }
  const keptBits = tokens.reduce(
    (bits, one, at) => dropped.includes(one) ? bits : bits | bitOf(at),
    0,
  );
  const silent = tried?.silent.filter(({ key }) => !(table().tokens[key] & keptBits)) ?? [];
  // Where there are several sites, each misses for itself.
  const missed = dropped.length > 0 && cacheKey === undefined && !evidence.sites &&
    unexplainedMisses(requests, table(), objectOf!);
  if (missed && missed.requests >= NOTABLE_SHARE / 5 * count) {
    remarks.doubts.push({ text: "tokens may be part of the key for some names" });
    remarks.warnings.push(
      `tokens count as no part of the cache key, but names such as ${
        listed(missed.names)
      } never hit, however soon they are asked for again. ` +
        "If tokens are part of the key there, there are too few objects, and simulated hit ratios are too high.",
    );
  } else if (silent.length > 0) {
    const more = together(silent).requests;
    if (more > FEW_OBJECTS * objectOf!.reduce((most, id) => Math.max(most, id))) {
      remarks.warnings.push(
        `tokens count as no part of the cache key, but no name like ${nameOf(silent[0].key)} ` +
          "hits, so the log does not show that for those. If their tokens are part of the key, " +
          `${counted(more, "object")} are missing, and simulated hit ratios are too high.`,
      );
    }
  }
  let alike: boolean | undefined;
  const uniform = (): boolean => alike ??= hasUniformSizes(sample, slack);
  return {
    ...remarks,
    objectOf,
    fileOf() {
      const { part, reach } = table();
      return objects(dropped, part.map((id, key) => reach[key] & PLACED ? 0 : id), ...hostKey());
    },
    table,
    uniform,
    hostsShared: merged,
    tokenPieces: tokens.flatMap(({ masks }) => masks).map((mask) => mask.piece()),
    shorterKeys: (keyOf) =>
      shorterKeys(keyOf, table, {
        tokens,
        dropped,
        keyed: dropped.length < tokens.length || !!isKeyed,
        hostsShared: merged,
        aliases: !merged && hosts.agreeing > ALIASES * hosts.differing && !uniform(),
        idleQuery: () => queryIsIdle(sample, slack) && !uniform(),
      }),
    tokensOf(some) {
      const kept = tokens.filter((one) => !dropped.includes(one));
      const values = new Texts((key) =>
        (isKeyed?.(key) ? tokens : kept).flatMap(({ masks }) => masks)
          .map((mask) => mask.valueIn(keys.at(key).name)).join()
      );
      return some.map((key) => values.idOf(key));
    },
    hostsApart: shared === false || hosts.differing > hosts.agreeing,
    ranged: sample.some(({ first }) => first > 0),
    overlapping: overlappingShare(sample) >= Math.max(NOTABLE_SHARE * share, 0.002),
  };
}
