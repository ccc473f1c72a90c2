// Which arguments of a query are part of a file's name, by how players use them.
import { quoted } from "../formats/fields/row.ts";
import { isTokenName, mayBeSecret } from "../formats/fields/secrets.ts";
import { PARTIAL, type VideoRows } from "../store/video_rows.ts";
import { argumentsOf, cutQuery, withoutArguments } from "./keys/cache_key.ts";
import type { KeyTable } from "./keys/key_table.ts";
import { endsLikeSegment, isManifestName, isMediaName } from "./names.ts";
import { SEAM, TOKEN } from "./texts.ts";
import { NEXT_WITHIN_MS } from "./segments/sequence.ts";

const TESTED_REQUESTS = 20_000, LEAST_PAIRS = 3;
/** Audio and video in ranges of one length take turns, so what chooses them changes in half. */
const CHANGING_SHARE = 0.8;

const EPOCH_SECONDS = /^(1[3-9]|2\d)\d{8}$/;

/** A parameter after the last part of a path. */
const PARAMETER = /(?<=^[^?]*);([^;=/?]*)[^;/?]*(?=[^/?]*(?:\?|$))/g;

interface Asked {
  row: number;
  path: string;
  values: Map<string, string>;
}

/** The arguments that differ between enough pairs of requests, and in a `share` of those that count. */
function differing(
  pairs: [Asked, Asked, counts: boolean][],
  share: number,
  among: "pairs" | "changes",
) {
  const tallies = new Map<string, { all: number; found: number }>();
  for (const [a, b, counts] of pairs) {
    for (const [name, value] of b.values) {
      const tally = tallies.getOrInsert(name, { all: 0, found: 0 }),
        changes = a.values.get(name) !== value;
      tally.all += +(among === "pairs" || changes);
      tally.found += +(changes && counts);
    }
  }
  return [...tallies].filter(([, { all, found }]) => found >= LEAST_PAIRS && found >= share * all)
    .map(([name]) => name);
}

/** The arguments of which several values are each several clients'. */
function sharedArguments(all: Asked[], client: Uint32Array): string[] {
  const users = new Map<string, Map<string, Set<number>>>();
  for (const { row, values } of all) {
    const signed = values.values().some((value) => EPOCH_SECONDS.test(value));
    for (const [name, value] of values) {
      // Beside a time of expiry, a long value is a signature that viewers share until then.
      if (signed && mayBeSecret(value)) continue;
      users.getOrInsert(name, new Map()).getOrInsert(value, new Set()).add(client[row]);
    }
  }
  return [...users].filter(([, byValue]) => {
    const counts = [...byValue.values()].map(({ size }) => size);
    return counts.filter((count) => count > 1).length >= Math.max(2, counts.length / 3);
  }).map(([name]) => name);
}

/** Each request with the last one before it that has its place. */
function pairsBy(all: Asked[], from: (one: Asked) => string, to = from): [Asked, Asked][] {
  const last = new Map<string, Asked>();
  return all.flatMap((one): [Asked, Asked][] => {
    const before = last.get(from(one));
    last.set(to(one), one);
    return before ? [[before, one]] : [];
  });
}

/**
 * By the id of a name, that of its file. An argument that changes from one range of a file to the
 * next is no part of it. After a media file's name, only those count that choose the content. Where
 * sizes are `uniform` they cannot show that, so all count that tell any requests apart.
 */
export function fileNames(
  rows: VideoRows,
  order: Uint32Array,
  table: KeyTable,
  slack: number,
  uniform: boolean,
): { textOf: (name: number) => string; warning?: string } {
  const { client, offset, bytes, marks } = rows, queried = new Uint8Array(table.names);
  const ranges: Asked[] = [], wholes: Asked[] = [];
  for (let at = 0; at < order.length && ranges.length + wholes.length < TESTED_REQUESTS; at++) {
    const row = order[at], name = table.name[rows.key[row]];
    if (queried[name] === 1) continue;
    const [path, query] = cutQuery(table.textOf(name));
    if (query === "") queried[name] = 1;
    else if (marks[row] & PARTIAL) ranges.push({ row, path, values: new Map(argumentsOf(query)) });
    else if (isMediaName(path)) wholes.push({ row, path, values: new Map(argumentsOf(query)) });
  }
  const at = ({ row, path }: Asked, more = 0): string =>
    `${client[row]} ${path} ${offset[row] + more}`;
  const continuing = pairsBy(ranges, at, (one) => at(one, bytes[one.row]));
  const changing = new Set(
    differing(continuing.map(([a, b]) => [a, b, true]), CHANGING_SHARE, "pairs"),
  );
  const isRange = ({ values, row }: Asked): boolean =>
    parseInt(values.get("range")!) === offset[row];
  if (ranges.some(isRange)) changing.add("range");

  const resized = (a: Asked, b: Asked): boolean => Math.abs(bytes[a.row] - bytes[b.row]) > slack;
  // Downloads of a film are broken off anywhere, so only a segment's length tells between viewers.
  const bySize = pairsBy(wholes, (one) => endsLikeSegment(one.path) ? one.path : at(one));
  const choosing = new Set(
    differing(bySize.map(([a, b]) => [a, b, resized(a, b)]), 0.5, "changes"),
  );
  // Live channels may never have the same path, and then nothing speaks against what viewers share
  // and keep for long.
  const successive = pairsBy(wholes, ({ row }) => `${client[row]}`);
  const tested = new Set([
    ...differing(bySize.map(([a, b]) => [a, b, true]), 0, "changes"),
    ...differing(successive.map(([a, b]) => [a, b, true]), 0.2, "pairs"),
  ]);
  for (const name of sharedArguments(wholes, client)) if (!tested.has(name)) choosing.add(name);
  // Sound and picture may be ranges of one path, between which a client keeps turning.
  const turns = pairsBy(ranges, ({ row, path }) => `${client[row]} ${path}`);
  for (const name of differing(turns.map(([a, b]) => [a, b, true]), 0.2, "pairs")) {
    choosing.add(name);
  }
  // Whatever one client counts up in a query may number segments, and what stands beside it too.
  const counting = pairsBy(wholes, at).filter(([a, b]) =>
    b.values.entries().some(([name, value]) =>
      !isTokenName(name) && Number(value) > Number(a.values.get(name)) &&
      rows.startMs[b.row] - rows.startMs[a.row] <= NEXT_WITHIN_MS
    )
  );
  for (const [, { values }] of 10 * counting.length >= wholes.length ? counting : []) {
    for (const name of values.keys()) choosing.add(name);
  }

  const unsure = uniform
    ? differing(bySize.map(([a, b]) => [a, b, client[a.row] !== client[b.row]]), 0.5, "changes")
      .filter((name) => !isTokenName(name) && !changing.has(name) && !choosing.has(name))
    : [];
  for (const name of unsure) choosing.add(name);
  const warning = unsure.length === 0
    ? undefined
    : `the argument ${quoted(unsure[0])} is taken to name the content, but files of equal size ` +
      "are too common in this log to prove it. If it does not, too many titles and renditions are counted.";

  const textOf = (id: number): string => {
    let name = table.textOf(id);
    if (name.includes(";")) {
      name = name.replace(
        PARAMETER,
        (all, key) => isTokenName(key) || all.includes(TOKEN) ? "" : all,
      );
    }
    if (!name.includes("?")) return name;
    const media = isMediaName(name);
    return withoutArguments(
      name,
      (argument) =>
        isTokenName(argument) || changing.has(argument) || media && !choosing.has(argument),
    );
  };
  return { textOf, warning };
}

/**
 * The same names with a seam where a segment's number follows a playlist's name that ends in a digit,
 * as `stream_17.ts` is segment 7 of `stream_1.m3u8`.
 */
export function withSeams(
  textOf: (name: number) => string,
  manifests: Iterable<number>,
): (name: number) => string {
  const stems = new Set<string>();
  for (const name of manifests) {
    stems.add(/^[^?]*([a-z][^/?]*|\d\d)\d(?=\.m3u8)/i.exec(textOf(name))?.[0] ?? "");
  }
  stems.delete("");
  if (stems.size === 0) return textOf;
  return (name) => {
    const text = textOf(name), number = /\d{2,}(?=\.\w+(\?|$))/.exec(text);
    for (let at = (number?.[0].length ?? 0) - 1; at > 0; at--) {
      const stem = text.slice(0, number!.index + at);
      if (stems.has(stem) && !isManifestName(text)) return stem + SEAM + text.slice(stem.length);
    }
    return text;
  };
}
