import assert from "node:assert/strict";
import { inspectTrace } from "../../analysis/inspect.ts";
import { projectPath } from "../../core/paths.ts";
import { temporaryFolder } from "../../testing/folder.ts";
import { sharedTrace } from "../../testing/shared_traces.ts";
import { REQUEST_ROLES } from "../object_trace.ts";
import { openObjectTrace } from "../read_objects.ts";
import { readVideoTrace } from "../read_video.ts";
import { asked, audience, cached, type Fetch, randomText } from "../testing/audience.ts";
import { fails, inspected, withFile } from "../testing/files.ts";
import { type Asked, nginxLog, run, viewing } from "../testing/web_logs.ts";
import { writeObjectTrace } from "../write.ts";

const LIVE = projectPath("data/samples/live-recorded.log");
const url = ({ title, rung, n }: Fetch) => `/vod/t${title}/r${rung + 1}/s${n}.m4s`;
const renditionsOf = async (all: Asked[]) =>
  (await inspected(nginxLog(all))).details.renditions ?? [];

async function withContent(path: string) {
  using trace = await openObjectTrace([path], {}, { content: true });
  const whole = trace.whole();
  return { ...whole, content: whole.content! };
}

const answers = sharedTrace("expected.json", "logs");
Deno.test(
  "edge logs of many packagers give their true counts",
  { ignore: answers.ignore },
  async () => {
    const expected: Record<string, Record<string, number>> = JSON.parse(
      Deno.readTextFileSync(answers.path),
    );
    for (const [name, truth] of Object.entries(expected)) {
      const { requests, objects, video, details } = await inspectTrace(
        sharedTrace(name, "logs").path,
      );
      const renditions = details.renditions!, live = /live|llhls/.test(name);
      assert.deepEqual(
        [requests, objects, renditions.length, video!.chains, video!.sessions],
        [
          truth.requests,
          truth.objects,
          truth.renditions,
          truth.chainsWithInitSegments ?? truth.chains,
          truth.sessions,
        ],
        name,
      );
      assert.deepEqual(renditions.filter((one) => one.live !== live), [], name);
      assert.equal(details.warnings.length, +name.startsWith("nat"), name);
      if (name === "muxed.log") assert.ok(renditions.every(({ kind }) => kind !== "audio"));
    }
  },
);

Deno.test("the number may stand in the query or first, and a session in the name", async () => {
  const cases = {
    "har_sq_segments.har": [10, 1],
    "segment_number_first.log": [14, 13],
    "session_in_segment_name.log": [14, 13],
  };
  for (const [name, [objects, chains]] of Object.entries(cases)) {
    const path = projectPath("src/trace/testdata/cases", name), signed = name.startsWith("session");
    const found = await inspectTrace(path, signed ? { cacheKey: "content" } : {});
    const { video, details } = found;
    assert.deepEqual([
      found.objects,
      details.renditions?.length,
      video?.chains,
      video?.openEndedRequests,
    ], [objects, 1, chains, 0]);
    assert.equal(
      /--cache-key content/.test((await inspectTrace(path)).details.warnings.join()),
      signed,
    );
  }
});

Deno.test("the object trace and the video trace say the same of every segment", async () => {
  const { length, object, time, size, session, content } = await withContent(LIVE);
  const video = await readVideoTrace(LIVE),
    roles = run(0, length).map((i) => REQUEST_ROLES[content.role[object[i]]]);
  const count = (role: string) => roles.filter((one) => one === role).length;
  assert.deepEqual([content.role.length, count("manifest"), count("segment") + count("init")], [
    311,
    506,
    652,
  ]);
  const ours = run(0, length).filter((i) => roles[i] === "segment").map((i) =>
    `${Math.round(1000 * time[i])} ${session![i]} ${
      content.renditions[content.rendition[object[i]]].name
    } ${size[i]}`
  );
  const theirs = run(0, video.length).filter((i) => !video.files[video.file[i]].initialises).map((
    i,
  ) =>
    `${video.endMs[i]} ${video.session[i]} ${video.files[video.file[i]].name} ${video.bytes[i]}`
  );
  assert.deepEqual(ours.sort(), theirs.sort());
  assert.ok(session!.every((id) => id >= 0));
});

Deno.test("a cache is told each object's title, rendition, place and twin", async () => {
  const truth = audience(1, { sound: true }), token = (viewer: number) => randomText(viewer, 12);
  const text = nginxLog(asked(truth, (fetch) => ({ url: `/${token(fetch.viewer)}${url(fetch)}` })));
  const { object, session, content } = await withFile(text, withContent);
  for (const [i, fetch] of truth.fetches.entries()) {
    const id = object[i], { title, rung, n, viewer } = fetch;
    assert.deepEqual(
      [content.titles[content.title[id]], content.segment[id], content.nameOf(id), session![i]],
      [`/(hidden)/vod/t${title}/`, n, `/(hidden)${url(fetch)}`, viewer],
    );
    assert.equal(
      content.twin[id],
      object[truth.fetches.findIndex((one) => url(one) === url(fetch))],
    );
    const first = truth.fetches.findIndex((one) => one.viewer === viewer && one.rung === rung);
    assert.equal(content.series[id], content.series[object[first]]);
  }
  assert.equal(
    new Set(content.series).size,
    new Set(truth.fetches.map((f) => `${f.viewer} ${f.rung}`)).size,
  );
});

Deno.test("what objects are survives the project's CSV, and a cut file is refused", async () => {
  using folder = temporaryFolder();
  const path = `${folder.path}/live.csv`, first = await withContent(LIVE);
  await writeObjectTrace(path, first);
  const again = await withContent(path), lines = Deno.readTextFileSync(path).split("\n");
  const facts = ({ object, size, cacheStatus, session, content }: typeof first) => ({
    together: [...session!].map((id) => session!.indexOf(id)),
    columns: [
      object,
      size,
      cacheStatus,
      content.role,
      content.segment,
      content.series,
      content.twin,
    ],
    objects: run(0, 311).map((
      id,
    ) => [content.nameOf(id), content.titles[content.title[id]], {
      ...content.renditions[content.rendition[id]],
      title: 0,
    }]),
  });
  assert.deepEqual(facts(again), facts(first));
  assert.match(lines[0], /version 2$/);
  await fails(withFile(lines.toSpliced(2, 20).join("\n"), withContent), /video_facts is damaged/);
});

Deno.test("a title is live if late viewers begin where the others are, or if its manifest is polled", async () => {
  for (const seed of run(0, 6)) {
    const live = seed % 2 === 0,
      all = asked(audience(seed, { live, sound: true }), (fetch) => ({ url: url(fetch) }));
    assert.deepEqual(new Set((await renditionsOf(all)).map((one) => one.live)), new Set([live]));
  }
  const alone = viewing((n) => `/ch/${n}.ts`, run(500, 20));
  const polls = alone.map(({ end }) => ({ url: "/ch/a.m3u8", bytes: 300, end: end! - 1 }));
  assert.equal((await renditionsOf([...polls, ...alone]))[0].live, true);
  assert.equal((await renditionsOf([polls[0], ...alone]))[0].live, false);
  const switching = viewing((n) => `/ch/${Math.floor(n / 5) % 2}/${n}.ts`, run(500, 20));
  assert.ok((await renditionsOf([...polls, ...switching])).every(({ live }) => live));
});

Deno.test("a rendition has ended only if several viewers stopped at a short segment", async () => {
  for (const [lastBytes, ended] of [[100_000, false], [30_000, true]] as const) {
    const all = run(0, 3).flatMap((viewer) =>
      viewing((n) => `/f/${n}.ts`, run(0, 10), { client: `10.0.0.${viewer}`, end: 100 * viewer })
        .map((one, n) => ({ ...one, bytes: n === 9 ? lastBytes : 100_000 }))
    );
    const { content } = await withFile(nginxLog(all), withContent);
    assert.deepEqual(content.renditions.map((one) => one.ended), [ended]);
  }
});

Deno.test("viewers behind one address are parted, with a warning, and their sound goes with them", async () => {
  for (const seed of run(0, 4)) {
    const truth = audience(seed, { viewers: 10, sound: seed % 2 === 0 });
    const { video, details } = await inspected(
      nginxLog(asked(truth, (fetch) => ({ url: url(fetch), client: "10.0.0.1" }))),
    );
    assert.deepEqual([video?.sessions, Math.abs(video!.chains / truth.chains - 1) <= 0.03], [
      10,
      true,
    ]);
    assert.match(details.warnings.join(), /1 client played in two places at once/);
    assert.equal(
      details.renditions!.filter(({ kind }) => kind === "audio").length,
      seed % 2 === 0 ? 2 : 0,
    );
  }
  const ranges = (file: string, end: number) =>
    run(0, 30).map((n) => ({
      url: file,
      status: 206,
      range: `bytes=${1000 * n}-${1000 * n + 999}`,
      bytes: 1000,
      end: end + 4 * n,
    }));
  const warnings = async (all: Asked[]) => (await inspected(nginxLog(all))).details.warnings.join();
  assert.match(
    await warnings([...ranges("/a/v.mp4", 0), ...ranges("/b/v.mp4", 30)]),
    /two places at once.*Byte ranges/,
  );
  assert.equal(await warnings([...ranges("/a/v.mp4", 0), ...ranges("/a/a.mp4", 1)]), "");
});

Deno.test("a title's renditions are known by switches, wherever the title stands", async () => {
  const truth = audience(3, { sound: true, titles: 3, viewers: 9 }), words = ["ant", "bee", "cow"];
  const urls: ((fetch: Fetch) => string)[] = [
    ({ title, rung, n }) => `/v/${words[title]}_${rung + 1}_${n}.ts`,
    ({ title, rung, n }) => `/q${rung + 1}/${words[title]}/${n}.ts`,
    ({ title, rung, n }) => `/${words[title]}/${rung < 0 ? "a" : `v/${rung}`}/${n}.m4s`,
    ({ title, rung, n }) => `/get?q=${rung + 1}&id=${words[title]}&n=${n}`,
  ];
  for (const url of urls) {
    const found = await renditionsOf(asked(truth, (fetch) => ({ url: url(fetch) })));
    const pairs = found.map(({ title, pattern }) =>
      [words.find((word) => pattern.includes(word)), title].join()
    );
    assert.deepEqual(
      [new Set(pairs).size, new Set(found.map(({ title }) => title)).size],
      [3, 3],
      pairs.join(" "),
    );
  }
});

const titlesOf = async (all: Asked[]) =>
  new Set((await renditionsOf(all)).map(({ title }) => title)).size;

Deno.test("titles stay apart where renditions have ids, viewers share an address, or change channel", async () => {
  const truth = audience(3, { sound: true, titles: 3, viewers: 9 });
  const byId = asked(truth, ({ title, rung, n }) => (
    { url: `/media/${randomText(`${title} ${rung}`, 12)}/s${n}.m4s` }
  ));
  const manifests = run(0, 9).map((viewer) => (
    {
      url: `/m/${viewer % 3}.mpd`,
      bytes: 900 + viewer % 3,
      client: `10.0.0.${viewer}`,
      end: 37 * viewer,
    }
  ));
  assert.equal(await titlesOf(byId), 3);
  assert.equal(await titlesOf([...manifests, ...byId]), 3);
  assert.equal(await titlesOf(asked(truth, (one) => ({ url: url(one), client: "10.0.0.1" }))), 3);

  const zapping = run(0, 4).flatMap((viewer) =>
    run(0, 2).flatMap((turn) => {
      const folder = `/live/${"abcd"[(viewer + turn) % 4]}x`, client = `10.0.0.${viewer}`;
      return [
        { url: `${folder}/master.m3u8`, bytes: 500, client, end: 40 * turn },
        ...viewing((n) => `${folder}/hd/${n}.ts`, run(10 * turn, 10), {
          client,
          end: 40 * turn + 1,
        })
          .map((one) => ({ ...one, bytes: 1e5 + parseInt(randomText(one.url!, 4), 16) })),
      ];
    })
  );
  assert.equal(await titlesOf(zapping), 4);
});

Deno.test("a moment may number segments, a title may be called init, and thin evidence is warned of", async () => {
  const moment = (n: number) => new Date(1.79e12 + 4000 * n).toISOString().slice(0, 19);
  const urls = [
    (n: number) => `/c/${moment(n).replace(/\D/g, "/")}-04000.ts`,
    (n: number) => `/c/s_${moment(n)}.m4s`,
    (n: number) => `/the_init_story_${n}.ts`,
    (n: number) => `/api/orders?page=${n}`,
  ];
  for (const name of urls) {
    const { video, details } = await inspected(nginxLog(viewing(name, run(0, 40))));
    assert.deepEqual(
      [
        details.renditions?.length,
        video?.chains,
        /--separate-segments/.test(details.warnings.join()),
      ],
      [1, 1, name(0).startsWith("/api")],
      name(0),
    );
  }
});

Deno.test("a playlist's name parts a rung from the number after it, and inits are known by name and size", async () => {
  const truth = audience(4, { titles: 1 });
  const first = (url: (rung: number) => string, bytes: number) =>
    run(0, 3).map((rung) => ({
      url: url(rung),
      bytes: bytes + rung,
      client: "10.0.0.0",
      end: rung - 3,
    }));
  const cases: [(fetch: Fetch) => string, Asked[], number][] = [
    [
      ({ rung, n }) => `/v/stream_${rung}${n}.ts`,
      first((rung) => `/v/stream_${rung}.m3u8`, 500),
      0,
    ],
    [
      ({ rung, n }) => `/v/f_${360 << rung}p_${n}.cmfv`,
      first((rung) => `/v/f_${360 << rung}pinit.cmfv`, 800),
      3,
    ],
    [
      ({ rung, n }) => `/v/f-video=${rung}-${n}.m4s`,
      first((rung) => `/v/f-video=${rung}.dash`, 800),
      3,
    ],
  ];
  for (const [name, others, inits] of cases) {
    const log = nginxLog([...others, ...asked(truth, (fetch) => ({ url: name(fetch) }))]);
    const { content } = await withFile(log, withContent);
    assert.deepEqual(
      [
        content.renditions.length,
        content.role.filter((role) => REQUEST_ROLES[role] === "init").length,
      ],
      [truth.renditions, inits],
    );
  }
});

Deno.test("segments that each have one host of several follow each other", async () => {
  const truth = audience(4);
  const log = nginxLog(
    asked(truth, (one) => ({ url: `http://cdn${one.n % 3}.example${url(one)}` })),
  );
  const { content } = await withFile(log, withContent);
  assert.equal(new Set(content.series).size, truth.renditions);
});

Deno.test("sound whose steps are uneven keeps its place beside the picture", async () => {
  const truth = audience(6, { sound: true, live: true, titles: 3, viewers: 12 });
  const { video, details } = await inspected(nginxLog(asked(truth, ({ title, rung, n }) => {
    const time = 4e7 * (n + 1e6) + (rung < 0 ? n % 3 * 106_667 : 0);
    return {
      url: `/t${title}/Levels(${rung + 1})/Fragments(${rung < 0 ? "audio" : "video"}=${time})`,
    };
  })));
  assert.deepEqual(
    [video?.sessions, video?.chains, new Set(details.renditions!.map(({ title }) => title)).size],
    [12, truth.chains, 3],
  );
});

Deno.test("whole segments beside their parts keep their own playing time", async () => {
  const all = run(0, 8).flatMap((viewer) => {
    const client = `10.0.0.${viewer}`, first = 100 + 15 * viewer, end = 4 * first;
    return [
      ...run(0, 3).map((n) => ({
        url: `/ll/s${first - 3 + n}.m4s`,
        bytes: 4e5,
        client,
        end: end - 1 + n / 4,
      })),
      ...run(0, 80).map((n) => ({ url: "/ll/a.m3u8", bytes: 500, client, end: end + n - 0.1 })),
      ...run(0, 80).map((n) => ({
        url: `/ll/s${first + (n >> 2)}.${n & 3}.m4s`,
        client,
        end: end + n,
      })),
    ];
  });
  assert.deepEqual(
    (await renditionsOf(all)).map(({ bitrateKbps, numbers }) => [bitrateKbps, numbers]),
    [[800, [97, 204]], [800, [100, 224]]],
  );
});

Deno.test("parts count through their segments, however many each has, and tracks do not", async () => {
  const parts = run(100, 12).flatMap((n) =>
    run(0, n % 5 === 0 ? 3 : 4).map((part) => `/ll/s${n}.${part}.m4s`)
  );
  const found = await inspected(nginxLog(parts.map((url, at) => ({ url, end: at / 2 }))));
  assert.deepEqual([found.details.renditions!.map((one) => one.pattern), found.video?.chains], [[
    "/ll/s{n}.{part}.m4s",
  ], 1]);
  const tracks = run(100, 12).flatMap((n) =>
    run(0, 3).map((track) => ({ url: `/ll/s${n}.${track}.m4s`, end: 2 * n + track / 20 }))
  );
  assert.equal((await renditionsOf(tracks)).length, 3);
});

Deno.test("a hash or a signature in each name keeps no segments apart", async () => {
  const truth = audience(2, { sound: true });
  const urls: ((fetch: Fetch) => string)[] = [
    (fetch) => url(fetch).replace(".m4s", `-${randomText(url(fetch), 8)}.m4s`),
    (fetch) => `${url(fetch)}?h=${randomText(url(fetch) + fetch.viewer, 20)}`,
    (fetch) =>
      `/get?t=${fetch.title}&r=${fetch.rung + 1}&n=${fetch.n}&h=${randomText(url(fetch), 20)}`,
  ];
  for (const url of urls) {
    const { video, details } = await inspected(
      nginxLog(asked(truth, (fetch) => ({ url: url(fetch) }))),
    );
    assert.deepEqual(
      [details.renditions?.length, video?.chains],
      [truth.renditions, truth.chains],
      url(truth.fetches[0]),
    );
  }
});

Deno.test("pictures are segments if a manifest leads to them, but not beside real ones", async () => {
  const manifest = { url: "/f/a.m3u8", bytes: 900 },
    pictures = viewing((n) => `/f/p${n}.jpg`, run(0, 12), { end: 1 });
  assert.equal((await renditionsOf(pictures)).length, 0);
  assert.equal((await renditionsOf([manifest, ...pictures])).length, 1);
  const segments = viewing((n) => `/f/s${n}.ts`, run(0, 12), { end: 1 });
  assert.deepEqual(
    (await renditionsOf([manifest, ...pictures, ...segments])).map((one) => one.pattern),
    ["/f/s{n}.ts"],
  );
});

/** A viewer who asks for a segment every 4 s from `start`, and if live for the playlist before each. */
function watching(viewer: number, start: number, numbers: number[], live: boolean): Asked[] {
  return numbers.flatMap((n, at) => {
    const own = { client: `192.0.2.${viewer + 1}`, end: start + 4 * at };
    const playlist = live || at === 0 ? [{ ...own, url: "/e/index.m3u8", bytes: 500 }] : [];
    return [...playlist, { ...own, url: `/e/s${n}.ts`, end: own.end + 0.5 }];
  });
}

const inOrder = (all: Asked[]) => all.sort((a, b) => a.end! - b.end!);

Deno.test("an event is live, however many replay it afterwards", async () => {
  const during = run(0, 3).flatMap((v) => watching(v, 36 * v, run(9 * v, 60 - 9 * v), true));
  const after = run(3, 9).flatMap((v) => watching(v, 800 + 80 * v, run(0, 40), false));
  assert.equal((await renditionsOf(inOrder([...during, ...after])))[0].live, true);
  assert.equal((await renditionsOf(inOrder(after)))[0].live, false);
});

Deno.test("a live channel whose numbers start again gets a warning", async () => {
  for (const [first, warnings] of [[0, 1], [7060, 0]]) {
    const numbers = [...run(7000, 60), ...run(first, 60)];
    const all = run(0, 6).flatMap((v) =>
      watching(v, 44 * v, numbers.slice(11 * v, 11 * v + 45), true)
    );
    const { details } = await inspected(nginxLog(inOrder(all)));
    assert.equal(details.warnings.filter((text) => /start again/.test(text)).length, warnings);
  }
});

Deno.test("a clip that a feed loads ahead is no sound of the one that plays", async () => {
  const all = run(0, 4).flatMap((viewer) => {
    let end = 50 * viewer;
    const ask = (clip: number, name: string, seconds: number): Asked => ({
      client: `192.0.2.${viewer + 1}`,
      url: `/clips/c${2 * viewer + clip}/${name}`,
      bytes: name.endsWith(".ts") ? 1e6 / (1 + clip % 2) : 500,
      end: end += seconds,
    });
    const load = (clip: number) =>
      ["master.m3u8", "hd/index.m3u8", "hd/s0.ts", "hd/s1.ts"].map((name) => ask(clip, name, 0.2));
    const play = (clip: number) => run(2, 7).map((n) => ask(clip, `hd/s${n}.ts`, 4));
    return [...load(0), ...load(1), ...play(0), ...play(1)];
  });
  const found = await renditionsOf(inOrder(all));
  assert.equal(new Set(found.map((one) => one.title)).size, 8);
  assert.deepEqual(found.filter((one) => one.kind === "audio" || one.live), []);
});

Deno.test("an advert before a film is no rung of it", async () => {
  const all = run(0, 8).flatMap((viewer) => {
    let end = 300 * viewer;
    const film = `/vod/f${viewer % 4}`;
    const ask = (url: string, bytes: number, seconds: number): Asked => ({
      client: `192.0.2.${viewer + 1}`,
      url,
      bytes,
      end: end += seconds,
    });
    return [
      ask(`${film}/master.m3u8`, 500, 0),
      ...run(0, 4).map((n) => ask(`/ads/car/low/s${n}.ts`, 4e5, 3)),
      ...run(0, 4).map((n) => ask(`${film}/low/s${n}.ts`, 5e5, 1)),
      ...run(4, 12).map((n) => ask(`${film}/high/s${n}.ts`, 2e6, 4)),
    ];
  });
  const titles = Map.groupBy(await renditionsOf(all), (one) => one.title);
  assert.deepEqual(titles.values().map((own) => own.length).toArray().sort(), [1, 2, 2, 2, 2]);
});

Deno.test("Azure's fragment i is an initialisation segment", async () => {
  const name = (at) => `/a.ism/QualityLevels(128000)/Fragments(aac_eng=${at},format=mpd-time-csf)`;
  const { content } = await withFile(
    nginxLog([
      { url: "/a.ism/manifest(format=mpd-time-csf)", bytes: 900 },
      { url: name("i"), bytes: 700, end: 0.5 },
      ...viewing(name, run(0, 12, 4e7), { end: 1 }),
    ]),
    withContent,
  );
  assert.equal(REQUEST_ROLES[content.role[1]], "init");
});

Deno.test("among many films, one viewer who seeks to where another is makes none live", async () => {
  const watch = (film: number, viewer: number, from: number, start: number) =>
    run(from, 40).map((n) => ({
      client: `10.0.${film}.${viewer}`,
      url: `/films/${film}/s${n}.ts`,
      end: start + 4 * (n - from),
      bytes: 300_000 + 50 * film + n,
    }));
  // Only in film 0 does the second viewer come in where the first would be by then.
  const all = run(0, 30).flatMap((
    film,
  ) => [...watch(film, 0, 0, 0), ...watch(film, 1, film ? 0 : 100, 400)]);
  const live = async (some) => (await renditionsOf(some)).filter((one) => one.live).length;
  assert.equal(await live(all), 0);
  assert.equal(await live([...all, ...watch(0, 2, 200, 800)]), 1);
});

Deno.test("names of real packagers that once misled give their true renditions and chains", async () => {
  const truth = audience(3),
    plain = async (name: (fetch: Fetch) => string, more: Asked[] = []) => {
      const { video, details } = await inspected(
        nginxLog([...more, ...asked(truth, (fetch) => ({ url: name(fetch) }))]),
      );
      return [details.renditions?.length, video?.chains, details.warnings];
    };
  const clock = (n: number) =>
    new Date(18e11 + 4000 * n).toISOString().slice(0, 19).replaceAll(":", "%3A");
  const stem = ({ title, rung }: Fetch) => `/tv/${title}/r${rung}`;
  for (
    const name of [
      (one) => `${stem(one)}/${clock(one.n)}.ts`,
      (one) => `${stem(one)}/${randomText(Math.floor(one.n / 27), 8)}/s${one.n}.ts`,
    ]
  ) {
    assert.deepEqual(
      await plain(name),
      [truth.renditions, truth.chains, []],
      name(truth.fetches[0]),
    );
  }

  const parts = run(0, 80).map((n) => (
    { url: `/ll/part${5000 + (n >> 2)}.${"abcd"[n % 4]}.mp4`, end: n / 2, bytes: 90_000 + n }
  ));
  const listed = [{ url: "/ll/index.m3u8", end: 0, bytes: 900 }, ...parts];
  assert.deepEqual((await renditionsOf(listed)).map(({ pattern }) => pattern), [
    "/ll/part{n}.{part}.mp4",
  ]);

  const last = { url: "/m/18446744073709551615.m4s", end: 0, bytes: 700 };
  const counted = run(0, 30).map((n) => ({
    url: `/m/${n}.m4s`,
    end: 1 + 2 * n,
    bytes: 70_000 + n,
  }));
  assert.equal((await renditionsOf([last, ...counted])).length, 1);

  const init = { url: "/u/film-audio=128000.dash", end: 0, bytes: 700 };
  const timed = run(0, 30).map((n) => (
    { url: `/u/film-audio=128000-${96_000 * n}.dash`, end: 1 + 2 * n, bytes: 70_000 + n }
  ));
  assert.equal(
    (await renditionsOf([{ url: "/u/.mpd", end: 0, bytes: 900 }, init, ...timed])).length,
    1,
  );
});

Deno.test("short episodes that play one after another are not each other's segments", async () => {
  const all = run(0, 3).flatMap((viewer) =>
    run(1, 20).flatMap((episode) => {
      const client = `10.0.0.${viewer}`,
        start = 900 * viewer + 24 * episode,
        folder = `/drama/ep${episode}`;
      return [
        { client, end: start, url: `${folder}/index.m3u8`, bytes: 900 },
        ...run(0, 6).map((n) => ({
          client,
          end: start + 1 + 4 * n,
          url: `${folder}/hd/s${n}.ts`,
          bytes: 3e5 + 9 * episode + n,
        })),
      ];
    })
  );
  assert.deepEqual((await renditionsOf(all)).map(({ segments }) => segments), Array(20).fill(6));
});

Deno.test("statuses that the key cannot account for, and uneven segments, get a warning", async () => {
  const truth = audience(3, { viewers: 24 });
  const warningsOf = async (name: (fetch: Fetch) => string, keyOf = (url: string) => url) =>
    (await inspected(nginxLog(cached(asked(truth, (fetch) => ({ url: name(fetch) })), keyOf))))
      .details.warnings.join();
  const signed = (fetch: Fetch) => `/${randomText(fetch.viewer, 24)}${url(fetch)}`,
    bare = (name: string) => name.slice(name.indexOf("/vod"));
  assert.equal(await warningsOf(signed, bare), "");
  assert.match(
    await warningsOf((fetch) => fetch.viewer % 4 < 2 ? signed(fetch) : url(fetch), bare),
    /takes them for one/,
  );
  assert.match(
    await warningsOf(signed, (name) => name.includes("/t1/") ? name : bare(name)),
    /never hit/,
  );
  const ticks = (n: number) =>
    run(0, n).reduce((sum, at) => sum + [4, 3, 4, 8, 4, 5, 4][at % 7], 0);
  assert.match(
    await warningsOf((fetch) => url({ ...fetch, n: 90_000 * ticks(fetch.n) })),
    /unevenly/,
  );
});

Deno.test("where all segments are as large and only a sample is weighed, their number is no token", async () => {
  const truth = audience(4, { viewers: 500, titles: 5, live: true, apart: 2 });
  const all = asked(
    truth,
    ({ viewer, title, n }) => ({
      url: `/${randomText(viewer, 32)}/ch${title}/${n}.ts`,
      bytes: 300_000,
    }),
  );
  const log = cached(all, (name) => name.slice(33));
  assert.equal(
    (await inspected(nginxLog(log))).objects,
    log.filter(({ cache }) => cache === "MISS").length,
  );
});

Deno.test("a watermark gets a warning, and two codecs below one manifest are one title", async () => {
  const truth = audience(3),
    marked = asked(
      truth,
      (one) => ({
        url: url(one).replace("/s", `/${randomText(`${one.viewer} ${one.n}`, 1, "ab")}.`),
      }),
    );
  assert.match((await inspected(nginxLog(marked))).details.warnings.join(), /watermark/);
  const coded = asked(
    truth,
    (one) => ({ url: url(one).replace("/r", one.viewer < 4 ? "/avc/r" : "/hevc/r") }),
  );
  const manifests = run(0, 8).map((viewer) => ({
    client: `10.0.0.${viewer}`,
    end: 37 * viewer,
    url: `/vod/t${viewer % 2}/m.mpd`,
    bytes: 900,
  }));
  assert.deepEqual(
    new Set((await renditionsOf([...manifests, ...coded])).map(({ title }) => title)),
    new Set(["/vod/t0/", "/vod/t1/"]),
  );
});

Deno.test("playlists named by a number, and parts of sound that come in bursts, are read", async () => {
  const truth = audience(3), heights = ["360", "480", "720"];
  const playlists = run(0, 6).map((at) => ({
    client: "10.9.9.9",
    end: at,
    url: `/t${at % 2}/${heights[at >> 1]}.m3u8`,
    bytes: 900,
  }));
  const touching = asked(
    truth,
    ({ title, rung, n }) => ({ url: `/t${title}/${heights[rung]}${n}.ts` }),
  );
  assert.equal((await renditionsOf([...playlists, ...touching])).length, truth.renditions);

  const parts = run(0, 80).flatMap((n) => [
    { url: `/ll/video/p${n >> 2}.${n % 4}.m4s`, end: n / 2, bytes: 90_000 + n },
    {
      url: `/ll/audio/p${n >> 2}.${n % 4}.m4s`,
      end: 2 * (n >> 2) + 1.9 + n % 4 / 100,
      bytes: 9000 + n,
    },
  ]);
  assert.equal((await renditionsOf(parts)).length, 2);
  const wholes = run(0, 4).map((n) => ({
    client: "10.9.9.9",
    url: `/ll/video/p${n}.m4s`,
    end: 2 * n,
    bytes: 360_000 + n,
  }));
  assert.match(
    (await inspected(nginxLog([...parts, ...wholes]))).details.warnings.join(),
    /both parts and whole/,
  );
});

Deno.test("a rung that nobody switches to belongs to the title that it is named like", async () => {
  const truth = audience(3), names = ["amber", "birch"];
  const all = asked(
    truth,
    ({ title, rung, n }) => ({ url: `/hls/${names[title]}_${rung}/${n}.ts` }),
  );
  const lone = run(0, 9).map((n) => ({
    client: "10.9.9.9",
    end: 4 * n,
    url: `/hls/birch_9/${n}.ts`,
    bytes: 5e6 + n,
  }));
  assert.equal(new Set((await renditionsOf([...all, ...lone])).map(({ title }) => title)).size, 2);
});

Deno.test("two layouts of one shape, of which one is misread, get a warning", async () => {
  const all = asked(
    audience(3, { viewers: 16 }),
    ({ title, rung, n }) => ({ url: `/v/f${title}/${title ? `${n}/${rung}` : `${rung}/${n}`}.ts` }),
  );
  assert.match((await inspected(nginxLog(all))).details.warnings.join(), /no player goes on in/);
});

Deno.test("a seek in the next film to the number at which the last one stopped links no titles", async () => {
  const play = (film: string, rung: number, from: number, count: number, start: number) =>
    run(from, count).map((n) => ({
      url: `/${film}/r${rung}/${n}.ts`,
      end: start + 4 * (n - from),
      bytes: 2e5 * rung + n,
    }));
  const opening = (film: string, end: number) => ({ url: `/${film}/m.mpd`, end, bytes: 900 });
  const all = [
    ...[opening("amber", 0), ...play("amber", 1, 0, 20, 1)],
    ...[opening("birch", 78), ...play("birch", 2, 0, 2, 79), ...play("birch", 2, 20, 20, 86)],
  ];
  assert.equal(new Set((await renditionsOf(all)).map(({ title }) => title)).size, 2);
  assert.match((await inspected(nginxLog(all))).details.inferred.join(), /no player switched/);
});

const countsOf = async (all: Asked[]) => {
  const { objects, details } = await inspected(nginxLog(all)), { renditions = [] } = details;
  const titles = new Set(renditions.map(({ title }) => title)).size;
  return { objects, renditions: renditions.length, titles, warnings: details.warnings };
};

Deno.test("parameters after an extension hide neither segments nor manifests", async () => {
  const truth = audience(3),
    signed = (name: (fetch: Fetch) => string, more = {}) =>
      asked(
        truth,
        (fetch) => ({ url: `${name(fetch)};jsessionid=${randomText(fetch.viewer, 32)}`, ...more }),
      );
  const lists = signed(({ title, rung }) => `/vod/t${title}/r${rung + 1}/i.m3u8`, { bytes: 900 });
  const { renditions, warnings } = await countsOf(
    cached(
      [...lists, ...signed(url)].sort((a, b) => a.end! - b.end!),
      (name) => name.split(";")[0],
    ),
  );
  assert.deepEqual([renditions, warnings], [truth.renditions, []]);
});

Deno.test("an object that had expired shows a shared key as a hit does", async () => {
  const truth = audience(3, { viewers: 30 }),
    segments = cached(asked(truth, (fetch) => ({ url: url(fetch) })), String);
  const masters = (later: string) =>
    run(0, 30).map((viewer) => ({
      url: `/vod/t${viewer % 2}/a.m3u8?hdnts=${randomText(viewer, 30)}`,
      client: `10.0.0.${viewer}`,
      bytes: 900,
      end: 37 * viewer,
      cache: viewer < 2 ? "MISS" : later,
    }));
  const told = await countsOf([...masters("EXPIRED"), ...segments]);
  assert.deepEqual([told.objects, told.warnings], [truth.segments + 2, []]);
  const untold = await countsOf([...masters("MISS"), ...segments]);
  assert.equal(untold.objects, truth.segments + 30);
  assert.match(untold.warnings.join(), /token of manifests alone/);
});

Deno.test("tiny files beside segments are their inits, whatever number their names hold", async () => {
  const truth = audience(3, { sound: true });
  const name = ({ title, rung }: Fetch, end: string) =>
    `/t${title}/c_${rung < 0 ? "audio" : "video"}_br${128_000 << rung + 1}_c${end}_mpd.m4s`;
  const opened = new Set<string>();
  const inits = asked(
    truth,
    (fetch) => ({ url: name(fetch, "init"), bytes: 801, end: fetch.end - 0.02 }),
  )
    .filter(({ client, url }) => opened.size < opened.add(client + url!).size);
  const found = await countsOf([
    ...inits,
    ...asked(truth, (fetch) => ({ url: name(fetch, `s${360_000 * fetch.n}`) })),
  ]);
  assert.deepEqual([found.renditions, found.warnings], [truth.renditions, []]);
});

Deno.test("within a logged second, the master playlist comes first however long each took", async () => {
  const truth = audience(3, { viewers: 6, titles: 3 }), opened = new Set<string>();
  const lists = (name: (fetch: Fetch) => string, took: number) =>
    asked(truth, (fetch) => ({ url: name(fetch), bytes: 900, took, end: Math.floor(fetch.end) }))
      .filter(({ client, url }) => opened.size < opened.add(client + url!).size);
  const found = await countsOf([
    ...lists(({ title, rung }) => `/vod/t${title}/r${rung + 1}/index.m3u8`, 0.03),
    ...lists(({ title }) => `/vod/t${title}/master.m3u8`, 0.02),
    ...asked(truth, (fetch) => ({ url: url(fetch), end: Math.floor(fetch.end) })),
  ]);
  assert.deepEqual([found.titles, found.warnings], [3, []]);
});

Deno.test("an advert that is fetched in a burst joins no films, though both have sound", async () => {
  const all = run(0, 8).flatMap((viewer) => {
    const client = `10.0.0.${viewer}`, start = 300 * viewer, film = `/m/film${viewer % 2}`;
    const tracks = (folder: string, n: number, end: number) => [
      { url: `${folder}/video/${n}.m4s`, bytes: 200_000 + n, end, client },
      { url: `${folder}/sound/${n}.m4s`, bytes: 60_000 + n, end: end + 0.07, client },
    ];
    return [
      { url: `${film}/a.mpd`, bytes: 900, end: start, client },
      ...run(1, 4).flatMap((n) => tracks("/ads/spot", n, start + 0.2 * n)),
      ...run(1, 20).flatMap((n) => tracks(film, n, start + 4 * n - 3)),
    ];
  });
  assert.equal((await countsOf(all)).titles, 3);
});

Deno.test("a time of 17 digits counts on where its leading digits change", async () => {
  const truth = audience(3, { live: true, titles: 1 });
  const { video, details } = await inspected(nginxLog(asked(truth, ({ rung, n }) => (
    { url: `/s/q${rung}/t${18n * 10n ** 15n + BigInt(n - 50) * 40_000_000n}.m4s` }
  ))));
  assert.deepEqual([details.renditions!.length, video!.chains], [truth.renditions, truth.chains]);
});

Deno.test("the playlist of another rung does not break a row of segments", async () => {
  const all = run(0, 8).flatMap((n) => [
    ...n % 2
      ? []
      : [{ url: `/f/m/${n === 0 ? "video" : `rung_${"abcdefg"[n]}`}.m3u8`, bytes: 900, end: n }],
    { url: `/f/sound/seg_${n + 1}.mp4`, bytes: 60_000 + n, end: n + 0.3 },
  ]);
  assert.equal((await countsOf(all)).renditions, 1);
});

Deno.test("a hash in base64 is one piece, whatever signs it holds", async () => {
  const truth = audience(3),
    alphabet = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";
  for (const length of [4, 16]) {
    const found = await countsOf(asked(truth, (fetch) => (
      { url: url(fetch).replace(".m4s", `-${randomText(url(fetch), length, alphabet)}.ts`) }
    )));
    assert.deepEqual([found.renditions, found.warnings], [truth.renditions, []], `${length}`);
  }
});

Deno.test("an argument that turns between sound and picture tells files of ranges apart", async () => {
  const all = run(0, 30).flatMap((n) =>
    [[134, 90_000], [140, 20_000]].map(([itag, bytes]) => (
      { url: `/v.mp4?itag=${itag}&range=${n * bytes}-${(n + 1) * bytes - 1}`, bytes, end: 4 * n }
    ))
  );
  const { files } = await withFile(nginxLog(all), (path) => readVideoTrace([path], {}, () => {}));
  assert.deepEqual(files.map(({ name }) => name), ["/v.mp4?itag=134", "/v.mp4?itag=140"]);
});

Deno.test("a segment that is broken off and asked for again makes no second viewer", async () => {
  const truth = audience(3, { viewers: 12, sound: true });
  const all = asked(truth, (fetch) => ({ url: url(fetch) })).flatMap((one, at) =>
    at % 23 === 5 ? [{ ...one, bytes: one.bytes! >> 1, end: one.end! - 0.02 }, one] : one
  );
  const { video, details } = await inspected(nginxLog(all));
  assert.deepEqual([video!.sessions, details.warnings], [12, []]);
});

Deno.test("live channels that only an argument names stay apart, though their numbers never meet", async () => {
  const truth = audience(3, { live: true });
  const found = await countsOf(asked(truth, ({ title, rung, n }) => (
    { url: `/play/r${rung}_${5000 * title + n}.ts?channel=${["news", "sport"][title]}` }
  )));
  assert.deepEqual([found.renditions, found.titles], [truth.renditions, 2]);
});

Deno.test("a channel is live though half of its viewers are behind", async () => {
  const truth = audience(3, { live: true, titles: 1, viewers: 16 });
  const behind = ({ viewer }: Fetch) => viewer % 2 * (100 + 37 * viewer);
  const found = await renditionsOf(
    asked(truth, (fetch) => ({ url: url({ ...fetch, n: 2000 + fetch.n - behind(fetch) }) })),
  );
  assert.ok(found.length > 0 && found.every(({ live }) => live));
});

Deno.test("a channel is live though nobody stays for long, and a film is not", async () => {
  for (const live of [true, false]) {
    const all = run(0, 20).flatMap((viewer) =>
      viewing((n) => `/tv/s${n}.ts`, run(live ? 500 + 10 * viewer : 0, 6), {
        client: `10.0.0.${viewer}`,
        end: 40 * viewer,
      })
    );
    assert.deepEqual((await renditionsOf(all)).map((one) => one.live), [live]);
  }
});

Deno.test("an address in a path is hidden whole, though only its end differs between viewers", async () => {
  const all = asked(
    audience(3),
    (fetch) => ({ url: `/ip/203.0.113.${fetch.viewer + 10}${url(fetch)}` }),
  );
  const found = await inspected(nginxLog(cached(all, (name) => name.slice(16))));
  assert.doesNotMatch(JSON.stringify([found.details.inferred, found.details.renditions]), /203\.0/);
});

Deno.test("thumbnails are no segments beside segments of an unknown extension", async () => {
  const all = [
    { url: "/v/a.mpd", bytes: 900 },
    ...viewing((n) => `/v/video-${n}.dash`, run(1, 20), { end: 1 }),
    ...viewing((n) => `/v/thumbs/tile_${n}.jpg`, run(1, 20), { end: 2, bytes: 30_000 }),
  ];
  assert.deepEqual((await renditionsOf(all)).map(({ pattern }) => pattern), ["/v/video-{n}.dash"]);
});
