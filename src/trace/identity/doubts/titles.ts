// Checks the titles, which come from names and switches, against manifests and bit rates.
import { mayBeSecret } from "../../formats/fields/secrets.ts";
import { counted } from "../../formats/tally.ts";
import { MANIFEST } from "../../store/video_rows.ts";
import type { NamedLog } from "../named_log.ts";
import { extensionOf, shapeOf, splitPath, titlesOfFolders } from "../names.ts";
import { type Settled, toldTitle } from "../settle_files.ts";
import { readable, shown } from "../texts.ts";
import type { Timing } from "../viewing/live.ts";
import type { Run } from "../viewing/runs.ts";
import type { Titles } from "../viewing/titles.ts";

/** Renditions whose segments differ in size by less than this share are the same rung. */
const SAME_RUNG = 0.08;
/** A smaller share of the titles changes little. */
const MANY = 0.05;
/** Fewer viewers may well all watch different titles, unless their folders look like keys. */
const LEAST_VIEWERS = 8;
const LONGER_THAN_ADVERTS = 30;

/** By manifest, the requests that followed it for each rendition. */
function requestsAfter(
  clients: Run[][],
  which: "manifest" | "latest",
): Map<string, Map<Settled, number>> {
  const all = new Map<string, Map<Settled, number>>();
  for (const runs of clients) {
    for (const { file, rows, first, opening, [which]: manifest } of runs) {
      if (first < 0 || manifest === undefined || opening && which === "latest") continue;
      const counts = all.getOrInsertComputed(manifest, () => new Map());
      counts.set(file, (counts.get(file) ?? 0) + rows.length);
    }
  }
  return all;
}

/** The pairs of renditions, each at another rung, that are as large as each other. */
function doubledRungs(renditions: Settled[]): [Settled, Settled][] {
  const sorted = renditions.map((one) => ({
    one,
    size: Math.log(one.laid!.candidate.numbering.wholeBytes()),
  })).sort((a, b) => a.size - b.size);
  const pairs: [Settled, Settled][] = [];
  for (let at = 1, rung = -Infinity; at < sorted.length; at++) {
    const [low, high] = [sorted[at - 1], sorted[at]];
    if (high.size - low.size > SAME_RUNG || low.size - rung <= 2 * SAME_RUNG) continue;
    pairs.push([low.one, high.one]);
    rung = high.size;
  }
  return pairs;
}

/** Where no two viewers share a rendition, no twins can show a token in its name. */
function unshared(clients: Run[][]): string | false {
  const played = clients.map((runs) =>
    new Set(runs.filter(({ first }) => first >= 0).map(({ file }) => file))
  ).filter(({ size }) => size > 0);
  const all = played.flatMap((own) => [...own]);
  const signed = all.every(({ file }) =>
    splitPath(file.name)[0].split(/[^a-z\d]+/i).some((word) => mayBeSecret(word) && /\d/.test(word))
  );
  return played.length >= (signed ? 2 : LEAST_VIEWERS) && new Set(all).size === all.length &&
    "no two viewers share a rendition, so a token or a password in the path cannot be told from a " +
      "title's name. If there is one, too many titles are counted, and outputs show it.";
}

/** What to tell the user of the titles that were not given. `minor` is on too few for a warning. */
export function titleDoubts(
  log: NamedLog,
  clients: Run[][],
  { nameOf, sides, nameless }: Titles,
  timings: Map<Settled, Timing>,
): Record<"warnings" | "minor", string[]> {
  const titles = Map.groupBy(nameOf.keys(), (one) => nameOf.get(one)!);
  const guessed = [...titles].filter(([, all]) => all.some((one) => toldTitle(one) === undefined));
  const manifestsOf = new Map<Settled, Set<string>>(), owners = new Set<string>();
  const after = requestsAfter(clients, "manifest");
  for (const [manifest, counts] of after) {
    for (const one of counts.keys()) manifestsOf.getOrInsert(one, new Set()).add(manifest);
  }
  // A manifest that nobody began with may be a title's too, but an advert may follow a rare one.
  const later = requestsAfter(clients, "latest").values()
    .filter((counts) => counts.values().some((requests) => requests >= LONGER_THAN_ADVERTS));
  for (const counts of [...after.values(), ...later]) {
    const [most] = counts.entries().reduce((a, b) => b[1] > a[1] ? b : a);
    owners.add(nameOf.get(most)!);
  }
  // A page may fetch the manifests of several titles before its player begins with one.
  const below = titlesOfFolders(
    [...nameOf].map(([{ file: { name } }, title]) => ({ name, title })),
  );
  for (const [name, marks] of below.size > 0 ? log.marks.entries() : []) {
    if (marks & MANIFEST) owners.add(below.get(splitPath(readable(log.textOf(name)))[0]) ?? "");
  }
  const shareManifest = ([a, b]: [Settled, Settled]): boolean =>
    !(manifestsOf.get(a)?.isDisjointFrom(manifestsOf.get(b) ?? new Set()) ?? true);
  const [usual] = Map.groupBy(titles.values(), ({ length }) => length).entries()
    .find(([length, some]) => length >= 3 && 2 * some.length >= titles.size) ?? [Infinity];
  const doubled = (all: Settled[], test: (pair: [Settled, Settled]) => boolean): boolean =>
    Map.groupBy(all.filter((one) => !sides.has(one)), ({ file }) => extensionOf(file.name)).values()
      .some((alike) => doubledRungs(alike).filter(test).length >= 2);
  const namedAlike = ([{ file: a }, { file: b }]: [Settled, Settled], live: boolean): boolean =>
    splitPath(a.name)[0] === splitPath(b.name)[0] || live && shapeOf(a.name) === shapeOf(b.name);
  const rolled = guessed.filter(([, all]) =>
    doubled(all, (pair) => shareManifest(pair) && namedAlike(pair, !!timings.get(all[0])!.liveFrom))
  );
  // The manifests, whatever their host, to which several of some renditions belong alone.
  const laddersIn = (all: Settled[]): number =>
    Map.groupBy(all.filter((one) => manifestsOf.get(one)?.size === 1), (one) => {
      const [manifest] = manifestsOf.get(one)!;
      return manifest.slice(manifest.indexOf(" "));
    }).values().filter(({ length }) => length > 1).toArray().length;
  const merged = guessed.filter(([, all]) =>
    laddersIn(all) > 1 ||
    all.length >= 2 * usual && !all.every((one) => shareManifest([one, all[0]])) ||
    doubled(all, (pair) => !shareManifest(pair))
  );
  const strays = guessed.filter(([name, all]) =>
    !owners.has(name) && all.some((one) => manifestsOf.has(one))
  );
  const unsure = [...titles].filter(([, all]) => all.some((one) => timings.get(one)!.mayBeLive));
  const doubts: [typeof guessed, string][] = [
    [
      merged,
      "had two ladders of bit rates under different manifests or none. If those are two films " +
      "or channels, there are too few titles. A --catalog would settle it.",
    ],
    [
      rolled,
      "had several bit rates under two names each. If some segments are named otherwise, or " +
      "lie in a later folder, there are too many renditions.",
    ],
    [
      strays,
      "followed only the manifests of others, as adverts do, or renditions that nobody " +
      "switched to. The number of titles is then an estimate. A --catalog would settle it.",
    ],
    [
      guessed.filter(([, all]) => all.some((one) => nameless.has(one))),
      "had no manifest in the log, and nothing in the name that " +
      "tells the title. The number of titles is then an estimate. A --catalog would settle it.",
    ],
    [
      unsure,
      "had viewers who all came in midway, but too few of them kept time to show that the " +
      "title is live. Such a title counts as on demand.",
    ],
  ];
  const lines = (many: boolean): string[] =>
    doubts.filter(([{ length }]) => length > 0 && length > MANY * titles.size === many).map((
      [found, text],
    ) =>
      `${counted(found.length, "title")}, such as that of ${
        shown(found[0][1][0].file.name)
      }, ${text}`
    );
  const apart = guessed.length > 0 && unshared(clients);
  return { warnings: [...lines(true), ...apart ? [apart] : []], minor: lines(false) };
}
