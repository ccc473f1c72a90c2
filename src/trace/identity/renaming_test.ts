import assert from "node:assert/strict";
import { fc } from "../../deps/fast_check.ts";
import { Random } from "../../stats/random.ts";
import { asked, audience, type Fetch, randomText } from "../testing/audience.ts";
import { inspected } from "../testing/files.ts";
import { type Asked, combinedLog, nginxLog, run } from "../testing/web_logs.ts";

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

const naming = fc.record({
  seed: fc.nat(1000),
  sound: fc.boolean(),
  place: fc.constantFrom("last", "first", "middle", "folder", "query"),
  width: fc.constantFrom(0, 5, 12),
  start: fc.constantFrom(0, 1, 995, 1_700_000_000),
  step: fc.constantFrom(1, 4, 90_000, 40_000_000),
  mark: fc.constantFrom("-", "_", ".", "=", "~"),
  word: fc.constantFrom("", "seg", "chunk"),
  extension: fc.constantFrom(".ts", ".m4s", ".mp4", ".webm", ".bin", ".xyz", ""),
  titles: fc.constantFrom(["7", "8"], ["big-buck-bunny", "sintel"], ["9f3a77c2e1", "0b44d1aa57"]),
  rungs: fc.constantFrom(["a", "0", "1", "2"], ["sound", "low", "mid", "high"], [
    "96k",
    "360p",
    "720p",
    "1080p",
  ]),
  rungInFolder: fc.boolean(),
  token: fc.constantFrom("none", "folder", "name", "query"),
  alphabet: fc.constantFrom("0123456789", "0123456789abcdef", BASE64),
  tokenLength: fc.constantFrom(6, 10, 32),
  combined: fc.boolean(),
});

Deno.test("renaming a viewing changes neither its renditions nor its chains", async () => {
  const property = fc.asyncProperty(naming, async (how) => {
    const truth = audience(how.seed, { sound: how.sound }), { place, mark } = how;
    const url = ({ viewer, title, rung, n }: Fetch) => {
      const digits = String(how.start + n * how.step).padStart(how.width, "0"),
        number = how.word + digits;
      const token = randomText(viewer, how.tokenLength, how.alphabet),
        rungName = how.rungs[rung + 1];
      const words = [
        how.rungInFolder ? "media" : rungName,
        "v1",
        ...how.token === "name" ? [token] : [],
      ];
      if (place === "first" || place === "middle" || place === "last") {
        words.splice({ first: 0, middle: 1, last: 9 }[place], 0, number);
      }
      const folders = [
        how.token === "folder" && token,
        "vod",
        how.titles[title],
        how.rungInFolder && rungName,
        place === "folder" && number,
      ];
      const query = [place === "query" && `n=${digits}`, how.token === "query" && `k=${token}`]
        .filter(Boolean).join("&");
      return `/${folders.filter(Boolean).join("/")}/${words.join(mark)}${how.extension}${
        query && `?${query}`
      }`;
    };
    const text = (how.combined ? combinedLog : nginxLog)(
      asked(truth, (fetch) => ({ url: url(fetch) })),
    );
    const { video, objects, details } = await inspected(text, { cacheKey: "content" });
    assert.deepEqual(
      [details.renditions?.length, video?.chains, video?.sessions, objects, details.warnings],
      [truth.renditions, truth.chains, 8, truth.segments, []],
      `${url(truth.fetches[9])} ${
        JSON.stringify([
          details.renditions?.map((r) => r.pattern),
          video,
          objects,
          details.inferred,
          details.warnings,
          { ...truth, fetches: 0 },
        ])
      }`,
    );
  });
  await fc.assert(property, { seed: 21, numRuns: 80, endOnFailure: true });
});

const works = fc.record({
  seed: fc.nat(1000),
  kind: fc.constantFrom("films", "photographs", "clips", "hashed clips"),
  mark: fc.constantFrom("", "-", "_", "/"),
  bare: fc.boolean(),
  inOrder: fc.boolean(),
  viewers: fc.integer({ min: 1, max: 12 }),
  pages: fc.boolean(),
});

Deno.test("numbered films, photographs and unique clips are never joined or merged", async () => {
  const property = fc.asyncProperty(
    works,
    async ({ seed, kind, mark, bare, inOrder, viewers, pages }) => {
      const random = new Random(seed, "works");
      const [extension, leastBytes, leastSeconds, mostSeconds] = ({
        "films": [".mp4", 1e8, 3, 2000],
        "photographs": [".jpg", 1e5, 0.2, 12],
        "clips": [".mp4", 1e6, 2, 35],
        "hashed clips": [".mp4", 1e6, 2, 35],
      } as const)[kind];
      const sizes = new Map<string, number>(), all: Asked[] = [];
      for (const viewer of run(0, viewers)) {
        const client = `10.0.0.${viewer}`, unique = kind.endsWith("clips");
        let end = random.uniform(0, 300);
        if (pages) all.push({ client, end, url: "/media/index.html", bytes: 5000 });
        for (const turn of run(0, 20)) {
          const number = (inOrder ? turn : 7 * turn % 20) + (unique ? 20 * viewer : 0);
          const id = kind === "hashed clips" ? `${randomText(number, 12)}/720` : number;
          const url = `/media/item${mark}${id}${bare ? "" : extension}`;
          const bytes = sizes.getOrInsertComputed(
            url,
            () => Math.round(leastBytes * random.uniform(1, 4)),
          );
          all.push({ client, url, bytes, end: end += random.uniform(leastSeconds, mostSeconds) });
        }
      }
      const { objects, details } = await inspected(nginxLog(all), { cacheKey: "content" });
      assert.deepEqual([objects, details.renditions], [sizes.size + +pages, undefined]);
    },
  );
  await fc.assert(property, { seed: 21, numRuns: 80, endOnFailure: true });
});

const rolling = fc.record({
  seed: fc.nat(1000),
  sound: fc.boolean(),
  live: fc.boolean(),
  restarts: fc.boolean(),
  // Longer than any seek, which would otherwise at times land on the next number of another folder.
  every: fc.constantFrom(27, 33),
  folder: fc.constantFrom<(count: number) => string>(
    (count) => `${String(41 + count).padStart(5, "0")}/`,
    (count) => `2026-12-${19 + Math.floor((count + 23) / 24)}/${(count + 23) % 24}/`,
    (count) => `r${8 + count}_`,
  ),
  rungs: fc.constantFrom(["a", "0", "1", "2"], ["sound", "low", "mid", "high"]),
});

Deno.test("a folder that rolls over changes neither renditions, titles nor chains", async () => {
  const property = fc.asyncProperty(rolling, async (how) => {
    const truth = audience(how.seed, { sound: how.sound, live: how.live, viewers: 12, apart: 15 });
    const url = ({ title, rung, n }: Fetch) =>
      `/tv/${title}/${how.rungs[rung + 1]}/${how.folder(Math.floor(n / how.every))}s${
        1 + (how.restarts ? n % how.every : n)
      }.ts`;
    const { video, details } = await inspected(
      nginxLog(asked(truth, (fetch) => ({ url: url(fetch) }))),
    );
    const { renditions = [], warnings } = details;
    assert.deepEqual(
      [renditions.length, new Set(renditions.map(({ title }) => title)).size, video?.chains],
      [truth.renditions, 2, truth.chains],
      JSON.stringify([url(truth.fetches[99]), renditions.map(({ pattern }) => pattern)]),
    );
    assert.deepEqual([renditions.every(({ live }) => live === how.live), warnings], [true, []]);
  });
  await fc.assert(property, { seed: 21, numRuns: 40, endOnFailure: true });
});

Deno.test("episodes that viewers play on into are no folders that roll over", async () => {
  const all = run(0, 6).flatMap((viewer) =>
    run(0, 3).flatMap((episode): Asked[] => {
      const client = `10.0.0.${viewer}`, start = 500 * viewer + 80 * episode;
      const segments = run(0, 20).map((n) => (
        { client, end: start + 4 * n + 1, url: `/show/${episode}/s${n}.ts`, bytes: 400_000 + n }
      ));
      return [{ client, end: start, url: `/show/${episode}/index.m3u8`, bytes: 900 }, ...segments];
    })
  );
  assert.equal((await inspected(nginxLog(all))).details.renditions?.length, 3);
});
