// Each log that may be misread has a twin that is read right, and must get no warning.
import assert from "node:assert/strict";
import { asked, audience, cached, type Fetch, randomText } from "../../testing/audience.ts";
import {
  manifests,
  read,
  segments,
  titlesIn,
  truth,
  url,
  warningsOf,
} from "../../testing/films.ts";
import { type Asked, run } from "../../testing/web_logs.ts";

Deno.test("players whose segments are not recognised get a warning", async () => {
  assert.equal(await warningsOf([...manifests(), ...segments()]), "");
  const ending = (n: number) => ["jpg", "html", "js", "css", "png"][n % 5];
  const disguised = segments((fetch) => ({ url: url(fetch).replace("ts", ending(fetch.n)) }));
  const scrambled = segments((fetch) => ({
    url: `/vod/${randomText(url(fetch), 30, "abcdefgh")}`,
  }));
  assert.notEqual(await warningsOf([...manifests(), ...disguised]), "");
  assert.match(
    await warningsOf([...manifests(), ...scrambled]),
    /^100% .* not recognised as video/,
  );
});

Deno.test("where all sizes are equal, an argument or a host names the title", async () => {
  const flat = (fetch: Fetch) => `/r${fetch.rung}/s${fetch.n}.ts`;
  const equal = (name: (fetch: Fetch) => string) =>
    segments((fetch) => ({ url: name(fetch), bytes: 200_000 << fetch.rung }));
  const byArgument = await read(equal((fetch) => `${flat(fetch)}?film=f${fetch.title}`));
  assert.deepEqual([byArgument.details.renditions!.length, titlesIn(byArgument)], [
    truth.renditions,
    4,
  ]);
  assert.match(byArgument.details.warnings.join(), /"film" is taken to name the content/);

  // Each viewer changes channel at the 20th segment, and all channels count by one clock.
  const host = ({ title, n }: Fetch) => `http://ch${(title + +(n >= 20)) % 4}.example`;
  const turns = asked(
    truth,
    (fetch) => ({ url: `${host(fetch)}/a.mpd`, bytes: 700, end: fetch.end - 0.3 }),
  )
    .filter((_, at) => [0, 20].includes(truth.fetches[at].n));
  const all = [...turns, ...equal((fetch) => host(fetch) + flat(fetch))];
  assert.equal(titlesIn(await read(cached(all.sort((a, b) => a.end! - b.end!), String))), 4);
});

Deno.test("a viewer whose address changes gets a warning", async () => {
  const roaming = segments(({ viewer, n }) =>
    viewer % 3 === 0 && n > 11 ? { client: `10.7.7.${viewer}` } : {}
  );
  assert.match(await warningsOf([...manifests(), ...roaming]), /begin just where another left off/);
});

Deno.test("a feed of clips gets a warning, unless sessions are logged", async () => {
  const feed = (sid: boolean) =>
    run(0, 6).flatMap((viewer) =>
      run(0, 8).flatMap((clip) =>
        ["a.mpd", "0.m4s", "1.m4s", "2.m4s", "3.m4s", "4.m4s"].map((name, at) => ({
          url: `/c/${randomText(clip + viewer, 9)}/${name}`,
          client: `10.0.0.${viewer}`,
          bytes: 100_000 + 100 * (clip + viewer) + at,
          end: 9 * clip + at,
          ...sid && { sid: `viewer${viewer}` },
        }))
      )
    );
  assert.match(await warningsOf(feed(false)), /^6 clients played clips too short/);
  assert.equal(await warningsOf(feed(true)), "");
});

Deno.test("titles are checked against manifests and bit rates", async () => {
  const adverts = segments((fetch) =>
    fetch.n >= 8 && fetch.n < 13
      ? { url: `/ads/a${fetch.viewer % 3}/spot_${fetch.n - 8}.ts`, bytes: 90_000 + fetch.n }
      : {}
  );
  assert.match(
    await warningsOf([...manifests(), ...adverts]),
    /followed only the manifests of others/,
  );
  // Without manifests, one viewer goes on from one film to the next segment of another.
  const ids = (fetch: Fetch) => {
    const title = fetch.viewer === 0 && fetch.n >= 2 ? 1 : fetch.title;
    return { url: `/m/${randomText(`${title} ${fetch.rung}`, 12)}/${fetch.n}.ts` };
  };
  const found = await read(segments(ids));
  assert.equal(titlesIn(found), 3);
  assert.match(found.details.warnings.join(), /two ladders of bit rates/);
});

Deno.test("beside live titles, one with a single viewer who comes in midway may be live", async () => {
  const live = audience(4, { viewers: 12, titles: 1, live: true });
  const log = (first: number) => [
    ...manifests(undefined, live),
    ...asked(live, (fetch) => ({ url: url(fetch) })),
    { url: "/vod/t9/a.m3u8", bytes: 800, end: 99 },
    ...run(0, 20).map((n) => ({ url: `/vod/t9/r0/s${first + n}.ts`, end: 100 + 4 * n })),
  ];
  assert.match(await warningsOf(log(700)), /^1 title.*came in midway/);
  assert.equal(await warningsOf(log(0)), "");
});

/** Live viewers of four parts a segment. `lead` whole segments come first. */
function lowLatency(name: (n: number, part: number) => string, lead = 0, burst = false): Asked[] {
  return run(0, 8).flatMap((viewer) => {
    const client = `10.0.0.${viewer}`, first = 100 + 15 * viewer, end = 4 * first;
    return [
      { url: "/ll/a.mpd", bytes: 500, client, end: end - 2 },
      ...run(0, lead).map((n) => (
        { url: `/ll/whole${first - lead + n}.m4s`, bytes: 4e5, client, end: end - 1 + n / 4 }
      )),
      ...run(0, 80).map((n) => ({
        url: name(first + (n >> 2), n & 3),
        client,
        end: end + (burst ? n - 0.99 * (n & 3) : n),
      })),
    ];
  });
}

Deno.test("parts are read though they come in bursts, and whole segments beside them are noticed", async () => {
  const bursts = await read(lowLatency((n, part) => `/ll/p${n}_${part}_a.m4s`, 0, true));
  assert.deepEqual([bursts.details.renditions!.length, bursts.video!.chains], [1, 8]);
  const counted = (n: number, part: number) => `/ll/part${4 * n + part}.m4s`;
  assert.equal(await warningsOf(lowLatency(counted)), "");
  assert.match(await warningsOf(lowLatency(counted, 3)), /both parts and whole segments/);
  const named = (n: number, part: number) =>
    `/ll/${["north", "east", "south", "west"][part]}${n}.m4s`;
  assert.match(await warningsOf(lowLatency(named)), /more than 3 renditions/);
});

Deno.test("names that no two viewers share may hold tokens", async () => {
  const lone = audience(3, { viewers: 8, titles: 8 });
  const log = asked(lone, (fetch) => ({ url: `/${randomText(fetch.viewer, 8)}${url(fetch)}` }));
  assert.match(await warningsOf(log), /no two viewers share a rendition/);
});

Deno.test("a viewer who seeks away and back is not in two places", async () => {
  const numbers = [...run(0, 10), ...run(50, 7), ...run(10, 10)];
  const log = numbers.map((n, at) => ({ url: `/vod/s${n}.ts`, end: 4 * at }));
  assert.equal(await warningsOf(log), "");
});

Deno.test("a few viewers with signed folders and no rendition in common get a warning", async () => {
  const few = audience(3, { viewers: 3, titles: 3 });
  const signed = asked(few, (fetch) => ({ url: `/${randomText(fetch.viewer, 12)}${url(fetch)}` }));
  assert.match(await warningsOf(signed), /no two viewers share a rendition/);
  assert.equal(await warningsOf(asked(few, (fetch) => ({ url: url(fetch) }))), "");
});

Deno.test("a channel whose viewers all watch at other delays may be live, and a film may not", async () => {
  const log = (firsts: number[]) =>
    firsts.flatMap((first, viewer) =>
      ["a.mpd", ...run(first, 20).map((n) => `s${n}.m4s`)].map((name, at) => (
        { url: `/tv/${name}`, client: `10.0.0.${viewer}`, bytes: 9e4, end: 200 * viewer + 4 * at }
      ))
    );
  assert.match(await warningsOf(log([5000, 4700, 5100, 4400, 4950, 5020])), /came in midway/);
  assert.equal(await warningsOf(log([5000, 5000, 5100, 5000, 5400, 5020])), "");
});

Deno.test("a doubt about one title of many is no warning, but is told", async () => {
  const many = audience(3, { viewers: 60, titles: 30 });
  const advert = run(0, 6).map((n) => ({
    url: `/ads/a/r/s${n}.ts`,
    client: "10.0.0.0",
    end: 300 + 4 * n,
  }));
  const { details } = await read([
    ...manifests(undefined, many),
    ...asked(many, (fetch) => ({ url: url(fetch) })),
    ...advert,
  ]);
  assert.deepEqual(details.warnings, []);
  assert.match(details.inferred.join("\n"), /^1 title.*as adverts do/m);
});
