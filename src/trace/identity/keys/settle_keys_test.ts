import assert from "node:assert/strict";
import { simulate } from "../../../cache/simulation/simulate.ts";
import { openObjectTrace } from "../../read_objects.ts";
import { asked, audience, cached, type Fetch, randomText } from "../../testing/audience.ts";
import { inspected, withFile } from "../../testing/files.ts";
import { type Asked, nginxLog, run } from "../../testing/web_logs.ts";

const truth = audience(5), path = ({ title, rung, n }: Fetch) => `/vod/t${title}/r${rung}/s${n}.ts`;
const token = ({ viewer }: Fetch) => randomText(viewer, 10);
const distinct = (all: Asked[], keyOf = (url: string) => url) =>
  new Set(all.map(({ url }) => keyOf(url!))).size;

Deno.test("statuses say whether a token is part of the key, and without them a warning does", async () => {
  const urls: [(fetch: Fetch) => string, RegExp][] = [
    [(fetch) => `/${token(fetch)}${path(fetch)}`, /^\/\w+/],
    [(fetch) => `/u${fetch.viewer}${path(fetch)}`, /^\/\w+/],
    [
      (fetch) => `/${token(fetch)}/${1_700_000_000 + 37 * fetch.viewer}${path(fetch)}`,
      /^\/\w+\/\w+/,
    ],
    [(fetch) => `${path(fetch)}?e=${fetch.viewer}&h=${token(fetch)}`, /\?.*/],
    [(fetch) => `/${token(fetch)}${path(fetch)}?s=${fetch.viewer}`, /^\/\w+|\?.*/g],
  ];
  for (const [url, piece] of urls) {
    const all = asked(truth, (fetch) => ({ url: url(fetch) })),
      bare = (url: string) => url.replace(piece, "");
    const logs = [cached(all, bare), cached(all, (url) => url), all].map(nginxLog);
    const found = await Promise.all([
      ...logs.map((log) => inspected(log)),
      inspected(logs[2], { cacheKey: "content" }),
      inspected(logs[0], { cacheKey: "url" }),
    ]);
    const [few, many] = [truth.segments, distinct(all)], name = url(truth.fetches[0]);
    assert.deepEqual(found.map(({ objects }) => objects), [few, many, many, few, many], name);
    assert.deepEqual(
      found.map(({ details }) => /--cache-key content/.test(details.warnings.join())),
      [false, false, true, false, false],
      name,
    );
    assert.deepEqual(
      found.map(({ details }) => details.renditions?.length),
      found.map(() => truth.renditions),
      name,
    );
    const [{ misses }] = await withFile(
      logs[0],
      (file) => simulate(file, { policies: ["lru"], sizes: ["100%"] }),
    );
    assert.equal(misses, few, name);
    if (name.includes(token(truth.fetches[0]))) {
      assert.ok(!JSON.stringify(found).includes(token(truth.fetches[0])));
    }
  }
});

Deno.test("a token is found in a log of far more names than are sampled, and in its manifests", async () => {
  const crowd = audience(6, { viewers: 700, titles: 60, apart: 2 });
  const segments = asked(crowd, (fetch) => ({ url: `/${token(fetch)}${path(fetch)}` }));
  const manifests = asked(
    crowd,
    (fetch) => ({ url: `/${token(fetch)}/vod/t${fetch.title}/a.m3u8`, bytes: 500 + fetch.viewer }),
  ).filter((_, at) => crowd.fetches[at].n === 0);
  const all = cached(
    [...manifests, ...segments].sort((a, b) => a.end! - b.end!),
    (url) => url.slice(11),
  );
  using trace = await withFile(nginxLog(all), (file) => openObjectTrace([file]));
  assert.deepEqual([distinct(all) > 25_000, trace.objects], [true, crowd.segments + 60]);
});

Deno.test("titles of equal sizes are no token, and where the log cannot tell it says so", async () => {
  const named = (viewers: number, titles: number) =>
    asked(
      audience(7, { viewers, titles }),
      (fetch) => ({
        url: `/${randomText(fetch.title, 12)}/r${fetch.rung}/s${fetch.n}.ts`,
        bytes: 100_000 << fetch.rung,
      }),
    );
  const [popular, lone] = [named(12, 3), named(6, 6)];
  const [sure, unsure] = await Promise.all([popular, lone].map((all) => inspected(nginxLog(all))));
  assert.deepEqual([sure.objects, sure.details.warnings], [distinct(popular), []]);
  assert.equal(unsure.objects, distinct(lone));
  assert.match(
    unsure.details.warnings.join(),
    /does not show whether .* is a token or names the content/,
  );
});

Deno.test("statuses say whether hosts share their objects", async () => {
  const all = asked(
    truth,
    (fetch) => ({ url: `http://cdn${fetch.viewer >> 1 & 1}.test${path(fetch)}` }),
  );
  const bare = (url: string) => url.slice(16),
    logs = [cached(all, bare), cached(all, (url) => url), all];
  const found = await Promise.all(logs.map((log) => inspected(nginxLog(log))));
  const apart = distinct(all, (url) => url.replace(/s\d+\.ts/, ""));
  assert.deepEqual(
    found.map((
      { objects, details },
    ) => [objects, details.renditions?.length, /several hosts/.test(details.warnings.join())]),
    [[truth.segments, truth.renditions, false], [distinct(all), apart, false], [
      distinct(all),
      truth.renditions,
      true,
    ]],
  );
});

Deno.test("a 206 is the same object as a 200 only if it carries the whole file", async () => {
  const ranges: [string, number, number][] = [
    ["0-", 1000, 1],
    ["0-999", 1000, 1],
    ["0-4999", 1000, 1],
    ["0-", 400, 2],
    ["0-499", 500, 2],
    ["1-", 999, 2],
  ];
  for (const [range, bytes, objects] of ranges) {
    const text = nginxLog([{ status: 206, range: `bytes=${range}`, bytes }, {
      bytes: 1000,
      end: 1,
    }]);
    assert.equal((await inspected(text)).objects, objects, `${range} ${bytes}`);
  }
});

Deno.test("ranges that overlap without being equal are noticed", async () => {
  const overlapping = async (shift: number) => {
    const all = run(0, 3).flatMap((viewer) =>
      run(viewer * shift, 20, 1000).map((first) => ({
        status: 206,
        range: `bytes=${first}-${first + 999}`,
        bytes: 1000,
      }))
    );
    using trace = await withFile(nginxLog(all), (file) => openObjectTrace([file]));
    return trace.report.overlapping;
  };
  assert.deepEqual([await overlapping(300), await overlapping(0), await overlapping(1000)], [
    true,
    false,
    false,
  ]);
});

Deno.test("a token with slashes is one token", async () => {
  const base64 = ({ viewer }: Fetch) =>
    randomText(viewer, 24, "abcdefghijklmnopABCDEFGHIJKLMNOP0123456789+/");
  const crowd = audience(5, { viewers: 24 });
  const all = asked(crowd, (fetch) => ({ url: `/t/${base64(fetch)}${path(fetch)}` }));
  const found = await inspected(nginxLog(cached(all, (url) => url.slice(27))));
  assert.deepEqual([found.objects, found.details.renditions!.length], [
    crowd.segments,
    crowd.renditions,
  ]);
});

Deno.test("one host may key on a token that another ignores, and any-host joins hosts", async () => {
  const on = (host: string, folder = host) =>
    asked(
      truth,
      (fetch) => ({ url: `http://${host}.example/${folder}${path(fetch)}?token=${token(fetch)}` }),
    );
  const [ignoring, keying] = [cached(on("a"), (url) => url.split("?")[0]), cached(on("b"), String)];
  const { objects } = await inspected(nginxLog([...ignoring, ...keying]));
  assert.equal(objects, truth.segments + distinct(keying));
  const joined = await inspected(nginxLog([...on("a", "v"), ...on("b", "v")]), {
    cacheKey: "any-host",
  });
  assert.deepEqual([joined.objects, /any-host/.test(joined.details.warnings.join())], [
    truth.segments,
    false,
  ]);
});

Deno.test("tokens may count for one extension alone, or the log does not tell", async () => {
  const crowd = audience(5, { viewers: 40 });
  const signed = (name: (fetch: Fetch) => string, bytes?: number) =>
    asked(
      crowd,
      (fetch) => ({ url: `${name(fetch)}?token=${token(fetch)}`, ...bytes && { bytes } }),
    );
  const lists = signed(({ title }) => `/vod/t${title}/a.m3u8`, 900);
  const segments = cached(signed(path), (url) => url.split("?")[0]);
  const read = (some: Asked[]) => inspected(nginxLog([...some, ...segments]));
  const keyed = await read(cached(lists, String));
  assert.deepEqual([keyed.objects, keyed.details.warnings], [crowd.segments + 40, []]);
  const unkept = await read(lists.map((one) => ({ ...one, cache: "MISS" })));
  assert.equal(unkept.objects, crowd.segments + 2);
  assert.match(unkept.details.warnings.join(), /no name like .*m3u8 hits.* 38 objects are missing/);
});

Deno.test("hits that another host brought make no token of a channel's name", async () => {
  const live = audience(5, { viewers: 16, titles: 4, live: true });
  const on = (fetch: Fetch, name: string) =>
    `http://h${fetch.viewer >> 2 & 1}.example/live/ch${fetch.title}/${name}`;
  const all = [
    ...asked(
      live,
      (fetch) => ({ url: on(fetch, `${fetch.rung}.m3u8`), bytes: 600, end: fetch.end - 0.1 }),
    ),
    ...asked(
      live,
      (fetch) => ({ url: on(fetch, `${fetch.rung}_${5000 * fetch.title + fetch.n}.ts`) }),
    ),
  ].sort((a, b) => a.end! - b.end!);
  const bare = (url: string) => url.slice(17), found = await inspected(nginxLog(cached(all, bare)));
  assert.deepEqual([found.objects, found.details.renditions!.length], [
    distinct(all, bare),
    live.renditions,
  ]);
});
