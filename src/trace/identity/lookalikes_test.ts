// Names and requests that look like a token, a rung or a title, and are none.
import assert from "node:assert/strict";
import { asked, audience, cached, type Fetch, randomText } from "../testing/audience.ts";
import { inspected } from "../testing/files.ts";
import { manifests, read, segments, titlesIn, truth, url } from "../testing/films.ts";
import { run } from "../testing/web_logs.ts";

Deno.test("a short viewing with a poll at every step is live", async () => {
  const log = run(700, 6).flatMap((n) => [
    { url: "/tv/a.m3u8", bytes: 600, end: 4 * n },
    { url: `/tv/s${n}.ts`, end: 4 * n + 0.5 },
  ]);
  assert.deepEqual((await read(log)).details.renditions!.map(({ live }) => live), [true]);
});

Deno.test("small files of one size that a warm cache holds make no channel or rung a token", async () => {
  const live = audience(4, { viewers: 16, titles: 4, live: true });
  const name = ({ title, rung }: Fetch) =>
    `/tv/${["news", "kids", "sport", "arts"][title]}/r${rung}`;
  const media = asked(
    live,
    (fetch) => ({ url: `${name(fetch)}/s${fetch.n + 500 * fetch.title}.m4s` }),
  );
  for (const file of ["a.m3u8", "init.mp4", "a.m3u8?_="]) {
    const small = asked(live, (fetch) => ({
      url: `${name(fetch)}/${file.replace("=", `=${1.7e12 + Math.round(1000 * fetch.end)}`)}`,
      bytes: 600 + (file.endsWith("=") ? fetch.n % 4 : 0),
      end: fetch.end - 0.3,
      cache: file.endsWith("=") ? "MISS" : "HIT",
    }));
    const all = [...small, ...cached(media, String)], found = await read(all);
    assert.deepEqual([found.objects, found.details.renditions!.length, titlesIn(found)], [
      new Set(all.map(({ url }) => url)).size,
      live.renditions,
      4,
    ]);
  }
});

Deno.test("a page of an API is no rung of segments without an extension", async () => {
  const bare = segments((fetch) => ({ url: url(fetch).replace(".ts", "") }));
  const pages = segments(({ n, viewer }) => (
    { url: `/api/items?page=${n === 3 ? 4 : 40 + viewer}`, bytes: 90_000 }
  )).filter((_, at) => [3, 9].includes(truth.fetches[at].n));
  const found = await read([...manifests(), ...bare, ...pages]);
  assert.equal(found.details.renditions!.length, truth.renditions);
});

Deno.test("without master playlists, the playlists of rungs make no titles", async () => {
  const fetches = truth.fetches.map((fetch) => ({
    ...fetch,
    rung: (fetch.rung + fetch.viewer) % 3,
  }));
  const firsts = Map.groupBy(fetches, ({ viewer, rung }) => `${viewer} ${rung}`).values().map((
    [one],
  ) => one);
  const size = ({ rung, title, n }: Fetch) => (200_000 << rung) + 1000 * title + 37 * n;
  const found = await read([
    ...asked({ ...truth, fetches: [...firsts] }, ({ title, rung, end }) => (
      { url: `/vod/t${title}/r${rung}/a.m3u8`, bytes: 700 + 9 * title + rung, end: end - 0.3 }
    )),
    ...asked({ ...truth, fetches }, (fetch) => ({ url: url(fetch), bytes: size(fetch) })),
  ]);
  assert.equal(titlesIn(found), 4);
  assert.match(found.details.inferred.join(), /12 pairs of renditions/);
});

Deno.test("a switch at nearly every segment makes no rung part of the number", async () => {
  const brief = (folder: string, rungs: number[]) =>
    rungs.map((rung, n) => (
      {
        url: `/vod/${folder}/r${rung}/s${n}.ts`,
        client: "10.9.9.9",
        bytes: 1e5 * (rung + 1) + n,
        end: 4 * n,
      }
    ));
  const renditions = async (log) => (await read(log)).details.renditions!.length;
  assert.equal(await renditions(brief("lone", [0, 1, 1, 2, 3, 2, 2])), 4);
  const named = segments((fetch) => ({ url: url(fetch).replace(/t\d/, "abcd"[fetch.title]) }));
  assert.equal(await renditions([...named, ...brief("lone", [0, 1, 2, 3])]), truth.renditions + 4);
});

Deno.test("where sizes count headers, no channel or counter rides along with a token", async () => {
  const live = audience(5, { viewers: 18, titles: 3, live: true, sound: true, apart: 9 });
  const lines = live.fetches.flatMap(({ viewer, title, rung, n, end, bytes }) => {
    const folder = `/${["news", "kids", "sport"][title]}/${rung < 0 ? "audio" : `v${rung}`}`;
    return [
      {
        viewer,
        end: end - 0.2,
        name: `${folder}/a.m3u8?msn=${n + 900 * title}`,
        bytes: 900 + n % 3,
      },
      {
        viewer,
        end,
        name: `${folder}/part${n + 900 * title}.m4s`,
        bytes: rung < 0 ? 16_000 + bytes % 40 : bytes,
      },
    ];
  }).sort((a, b) => a.end - b.end);
  const held = new Set<string>();
  const log = lines.map(({ viewer, end, name, bytes }, at) => {
    const status = held.size < held.add(name).size ? "TCP_MISS" : "TCP_HIT";
    return `${(1.79e9 + end).toFixed(3)} 20 10.0.0.${viewer} ${status}/200 ${bytes + at % 3} GET ` +
      `http://cdn.example/${randomText(viewer, 24)}${name} - HIER_NONE/- -\n`;
  });
  const found = await inspected(log.join(""));
  assert.deepEqual([found.objects, found.details.renditions!.length, titlesIn(found)], [
    held.size,
    live.renditions,
    3,
  ]);
});

Deno.test("a token that viewers share leaves the names of small files too", async () => {
  const signed = (fetch: Fetch) => `/${randomText(`${fetch.title} ${fetch.viewer >> 3}`, 32)}`;
  const subtitles = segments((fetch) => (
    { url: `${signed(fetch)}/vod/t${fetch.title}/subs/en/${fetch.n}.vtt`, bytes: 300 }
  )).filter((_, at) => truth.fetches[at].viewer & 4);
  const all = [...segments((fetch) => ({ url: signed(fetch) + url(fetch) })), ...subtitles]
    .sort((a, b) => a.end! - b.end!);
  const found = await read(cached(all, (name) => name.slice(33)));
  assert.equal(found.objects, new Set(all.map(({ url }) => url!.slice(33))).size);
});

Deno.test("a viewing that begins with a rung's playlist, as the log cuts into it, is no title", async () => {
  const name = ({ title, rung }: Fetch) => `/vod/t${title}/r${rung}/list.m3u8`;
  const lists = manifests(name).map((one) => ({ ...one, end: one.end! + 0.1 }));
  const cut = [
    { url: "/vod/t0/r7/list.m3u8", bytes: 900, end: 0 },
    ...run(5, 12).map((n) => ({ url: `/vod/t0/r7/s${n}.ts`, bytes: 9e6 + n, end: 4 * n - 19 })),
  ].map((one) => ({ ...one, client: "10.9.9.9" }));
  assert.equal(titlesIn(await read([...manifests(), ...lists, ...segments(), ...cut])), 4);
});

Deno.test("pages or manifests of one size, which a warm cache partly holds, are not one object", async () => {
  for (const ending of ["", ".m3u8"]) {
    const log = run(0, 30).map((n) => ({
      url: `/watch/${randomText(n, 24)}${ending}`,
      client: `10.0.0.${n}`,
      bytes: 9000,
      end: 60 * n,
      cache: n % 2 ? "HIT" : "MISS",
    }));
    assert.equal((await read(log)).objects, 30);
  }
});

Deno.test("a few hits show that live playlists are not keyed by a password, unless the log cut in", async () => {
  const log = (hit: (viewer: number) => boolean, end: (viewer: number) => number) =>
    run(0, 30).map((viewer) => ({
      url: `/live/${randomText(viewer, 12)}/${"ab"[viewer % 2]}.m3u8`,
      client: `10.0.0.${viewer}`,
      bytes: 600,
      end: end(viewer),
      cache: hit(viewer) ? "HIT" : "MISS",
    })).flatMap((
      one,
    ) => [one, ...[4, 8].map((later) => ({ ...one, end: one.end + later, cache: "MISS" }))]);
  assert.equal((await read(log((n) => n % 5 === 4, (n) => 30 * n))).objects, 2);
  assert.equal((await read(log(() => true, (n) => 30 * n))).objects, 2);
  assert.equal((await read(log((n) => n > 1 && n < 14, (n) => n < 14 ? n : 30 * n))).objects, 30);
});

Deno.test("a brief title in a top folder of its own is read like the others", async () => {
  const name = (title: string, rung: number, n: number) =>
    `/${title}/${title}.ism/${title}-${randomText(title, 12)}-video=${rung}-${n}.dash`;
  const names = ["north", "east", "south", "west"];
  const found = await read([
    ...manifests(({ title }) => `/${names[title]}/a.mpd`),
    ...segments(({ title, rung, n }) => ({ url: name(names[title], rung, n) })),
    ...run(50, 3).map((n) => ({ url: name("brief", 1, n), client: "10.9.9.9", end: n })),
  ]);
  assert.equal(found.details.renditions!.length, truth.renditions + 1);
});

Deno.test("renditions with ids of their own and no manifest are not one title", async () => {
  const name = (id: string, n: number) => `/chunk/${randomText(id, 12)}/${n}.ts`;
  const found = await read([
    ...manifests(({ title }) => `/${randomText(title, 12)}.m3u8`),
    ...segments(({ title, rung, n }) => ({ url: name(`${title} ${rung}`, n) })),
    ...run(0, 3).flatMap((viewer) =>
      run(50, 9).map((n) => ({
        url: name(`cut${viewer}`, n),
        client: `10.9.9.${viewer}`,
        bytes: 9e5 + n + 99 * viewer,
        end: 4 * n,
      }))
    ),
  ]);
  assert.equal(titlesIn(found), 7);
  assert.match(found.details.warnings.join(), /3 titles.*had no manifest/);
});

Deno.test("a quick change between channels of one rung makes no title of both", async () => {
  const viewing = (name: string, from: number, count: number, start: number) =>
    run(from, count).flatMap((n, at) => [
      { url: `/live/${name}.m3u8`, bytes: 600, end: start + 3 * at },
      { url: `/live/${name}-${n}.ts`, bytes: 9e5 + n, end: start + 3 * at + 0.2 },
    ]);
  const other = viewing("east", 700, 9, 100).map((one) => ({ ...one, client: "10.9.9.9" })).filter((
    _,
    at,
  ) => at % 2);
  assert.equal(
    titlesIn(await read([...viewing("east", 680, 1, 0), ...viewing("west", 300, 9, 3), ...other])),
    2,
  );
});

Deno.test("a signature for each URL leaves names of another depth too, on a warm cache", async () => {
  const sign = (all) =>
    all.map((one) => ({ ...one, url: `/${randomText(one.client + one.url, 32)}${one.url}` }));
  const lists = manifests(({ title }) => `/vod/t${title}/a.json`).map((one) => ({
    ...one,
    cache: "HIT",
  }));
  const found = await read([...sign(lists), ...sign(cached(segments(), String))]);
  assert.equal(found.objects, truth.segments + 4);
});

Deno.test("a signature that viewers share until it expires names no title", async () => {
  const live = audience(4, { viewers: 12, titles: 1, live: true, apart: 70 });
  const log = asked(live, (fetch) => {
    const turn = Math.floor(fetch.n / 60);
    return { url: `${url(fetch)}?e=${1_790_000_000 + 240 * turn}&h=${randomText(turn, 32)}` };
  });
  assert.equal((await read(log)).details.renditions!.length, live.renditions);
});

Deno.test("manifests that a page fetches ahead make no adverts of films", async () => {
  const ahead = manifests(() => "/vod/t0/a.m3u8").map((one) => ({ ...one, end: one.end! + 0.1 }));
  assert.deepEqual((await read([...manifests(), ...ahead, ...segments()])).details.warnings, []);
});

Deno.test("a viewer who resumes a film where a burst would have led makes it not live", async () => {
  const viewing = (client: string, first: number, count: number, start: number) => [
    { url: "/vod/a.mpd", client, bytes: 900, end: start },
    ...run(first, count).map((n, at) => ({
      url: `/vod/s${n}.m4s`,
      client,
      end: start + 0.2 + 1.3 * at,
    })),
  ];
  const { details } = await read([
    ...viewing("10.0.0.1", 1, 7, 0),
    ...viewing("10.0.0.2", 122, 20, 155),
  ]);
  assert.deepEqual(details.renditions!.map(({ live }) => live), [false]);
});

Deno.test("hosts are not merged for hits that a warm cache gives on both", async () => {
  const paths = (host: string, count: number, start: number, hit: (n: number) => boolean) =>
    run(0, count).map((n) => (
      {
        url: `http://${host}.example/p/${randomText(n, 6)}.jpg`,
        bytes: 9000 + n,
        end: start + n,
        cache: hit(n) ? "HIT" : "MISS",
      }
    ));
  const popular = (n: number) => n < 100 && n % 3 > 0;
  assert.equal(
    (await read([...paths("a", 400, 0, popular), ...paths("b", 100, 500, popular)])).objects,
    500,
  );
});
