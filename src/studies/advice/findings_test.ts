import assert from "node:assert/strict";
import { projectPath } from "../../core/paths.ts";
import { Random } from "../../stats/random.ts";
import { randomText } from "../../trace/testing/audience.ts";
import { nginxLog } from "../../trace/testing/web_logs.ts";
import type { Finding } from "../finding.ts";
import {
  contentBytes,
  findingsOn,
  type Line,
  missedBytes,
  TRAFFIC,
  traffic,
  type Truth,
  withStatuses,
} from "./testing/logs.ts";

const near = (found, truth, share) => Math.abs(found / truth - 1) <= share;
const changesIn = (found: Record<string, Finding>) =>
  Object.values(found).filter(({ id }) => id.startsWith("change-"));

/** The true cache after a change. */
function changed(truth: Truth, { id, values }: Finding): Truth {
  const { sizeBytes, minUses, idleSeconds, capBytes, ttlSeconds } = values;
  const change = {
    "change-size": { sizeBytes, idleSeconds: Infinity },
    "change-min-uses": { minUses },
    "change-idle": { idleSeconds },
    "change-size-cap": { capBytes },
    "change-ttl": { mediaSeconds: ttlSeconds, ...idleSeconds && { idleSeconds } },
    "change-other-ttl": { mediaSeconds: ttlSeconds, ...idleSeconds && { idleSeconds } },
    "change-manifest-ttl": { manifestSeconds: ttlSeconds },
    "change-key": { ignoresTokens: true },
  }[id];
  assert.ok(change, id);
  return { ...truth, ...change };
}

function drawCache(random: Random, kind: string, lines: Line[]): Truth {
  const often = (share, value) => random.next() < share ? value : undefined;
  const span = lines.at(-1)!.end, live = kind === "live";
  const share = live ? 0.004 + 0.01 * random.next() : 0.05 + 0.4 * random.next();
  const sizeBytes = often(0.75, Math.round(share * contentBytes(lines)));
  return {
    sizeBytes,
    minUses: often(0.4, 2 + random.integer(2)),
    manifestSeconds: live ? 1 + random.integer(3) : undefined,
    mediaSeconds: live ? undefined : often(0.2, Math.round(span / 20)),
    idleSeconds: live || sizeBytes ? undefined : often(0.5, 600),
    capBytes: live ? undefined : often(0.15, 90_000),
    fifo: often(0.12, true),
    ignoresTokens: often(0.5, true),
  };
}

// More cases: SEEDS=500 deno test -A src/studies/advice/findings_test.ts
Deno.test("over many logs and caches, no firm finding is wrong, and most are firm", async () => {
  const wrong: string[] = [], firm = { all: 0, fits: 0, changes: 0 }, count = { ...firm };
  // The last ones are hard: a warm cache with minimum uses, or a limit on size that is hardly seen.
  const seeds = Number(Deno.env.get("SEEDS") ?? 32);
  for (const seed of new Set([...Array(seeds).keys(), 139, 183, 200, 204, 211])) {
    const random = new Random(seed, "cache"), kind = TRAFFIC[seed % TRAFFIC.length];
    const lines = traffic(kind, seed), truth = drawCache(random, kind, lines);
    // A third of the logs begin with a warm cache.
    const skipped = random.next() < 1 / 3 ? 2000 : 0;
    const logOf = (cache: Truth) => withStatuses(lines, cache).slice(skipped);
    const log = logOf(truth), found = await findingsOn(log), fit = found["real-cache"];
    const check = ({ firm, id, values }: Finding, right: boolean) => {
      if (firm && !right) wrong.push(JSON.stringify({ seed, kind, skipped, id, truth, values }));
    };
    const { fittedSizeBytes: size, fittedMinUses, fittedManifestTtlSeconds: ttl } = fit.values;
    // No log shows a limit that makes no difference to it.
    const idle = (change: Truth) =>
      near(missedBytes(logOf({ ...truth, ...change })), missedBytes(log), 0.01);
    check(fit, size === null ? idle({ sizeBytes: undefined }) : near(size, truth.sizeBytes, 0.1));
    check(fit, fittedMinUses === (truth.minUses ?? 1));
    check(fit, truth.manifestSeconds ? Math.abs(ttl! - truth.manifestSeconds) <= 1 : ttl === null);
    for (const change of changesIn(found)) {
      const cut = 1 - missedBytes(logOf(changed(truth, change))) / missedBytes(log);
      // A larger cache would also have been warmer, which its log cannot show.
      const { originCut, leastOriginCut } = change.values, most = originCut + (skipped ? 1 : 0.02);
      // A limit may hide behind another, and then only the stated least saving holds.
      const hidden = truth.mediaSeconds || truth.capBytes || truth.sizeBytes && size === null;
      check(
        change,
        cut >= Math.max((hidden ? leastOriginCut : originCut) - 0.02, 0) && cut <= most,
      );
      check(change, !(change.values.sizeBytes > found.log.values.uniqueBytes));
    }
    if (seed >= seeds) continue;
    for (
      const [key, some] of Object.entries({
        all: Object.values(found),
        fits: [fit],
        changes: changesIn(found),
      })
    ) {
      count[key] += some.length;
      firm[key] += some.filter((one) => one.firm).length;
    }
  }
  console.log("firm", firm, "of", count);
  assert.deepEqual(wrong, []);
  for (const key in firm) {
    // Some changes are never firm, such as a longer life for pages. Over 600 seeds, 56% of all are.
    const least = key === "changes" ? 0.5 : 0.6;
    assert.ok(firm[key] > least * count[key], `${key}: ${firm[key]} of ${count[key]}`);
  }
});

Deno.test("shuffled statuses give no firm advice, also where nearly all are hits or misses", async () => {
  const few = traffic("web", 1).map((one, i) => ({
    ...one,
    url: `/${"abcdefghij"[i % 10]}${i % 13}x.jpg`,
    bytes: 900,
  }));
  const logs = TRAFFIC.map((kind) => traffic(kind, 1, 4000))
    .map((lines) =>
      withStatuses(lines, { sizeBytes: contentBytes(lines) / 5, ignoresTokens: true })
    );
  logs.push(withStatuses(few, {}), withStatuses(traffic("web", 2), { sizeBytes: 150_000 }));
  for (const log of logs) {
    const random = new Random(1, "shuffle");
    const statuses = log.map(({ cache }) => ({ cache, at: random.next() })).sort((a, b) =>
      a.at - b.at
    );
    const found = await findingsOn(log.map((one, i) => ({ ...one, cache: statuses[i].cache })));
    assert.match(found["real-cache"].text, /behaves like no cache that was tried/);
    for (const { id, firm } of Object.values(found)) {
      assert.ok(!firm || ["log", "compulsory", "segment-prefetch"].includes(id), id);
    }
  }
});

Deno.test("a size is found behind lasting counts, dropped stale objects, whole seconds and stray misses", async () => {
  const lines = traffic("web", 5), sizeBytes = 12e6, random = new Random(1, "stray");
  const plain = withStatuses(lines, { sizeBytes });
  for (
    const log of [
      withStatuses(lines, { sizeBytes, minUses: 2, remembers: true }),
      withStatuses(lines, { sizeBytes, mediaSeconds: 4000, dropsStale: true }),
      plain.map((one) => ({ ...one, end: Math.floor(one.end) })),
      plain.map((one) => random.next() < 0.01 ? { ...one, cache: "MISS" } : one),
    ]
  ) {
    const { firm, values, text } = (await findingsOn(log))["real-cache"];
    assert.ok(
      firm && values.agreement > 0.98 && near(values.fittedSizeBytes, sizeBytes, 0.02),
      text,
    );
  }
});

Deno.test("a time to live is found though some stale playlists are served", async () => {
  const log = withStatuses(traffic("live", 1, 4000), { manifestSeconds: 1 });
  // Stale ones, from a viewer who asks long after the others have left.
  const late = Array.from(
    { length: 40 },
    (_, n) => ({ ...log[0], end: log.at(-1)!.end + 9 * n + 9, cache: "HIT" }),
  );
  const { values } = (await findingsOn([...log, ...late]))["real-cache"];
  assert.deepEqual([values.explained, values.fittedManifestTtlSeconds], [1, 1]);
});

Deno.test("a size or an idle time shows behind a time to live, where expiry is logged", async () => {
  const lines = traffic("web", 5), limits = { mediaSeconds: 600, expired: "EXPIRED" } as const;
  for (
    const [more, size, idle] of [[{ sizeBytes: 30e6 }, 30e6, Infinity], [
      { idleSeconds: 1800 },
      null,
      1800,
    ]] as const
  ) {
    const { values, text } =
      (await findingsOn(withStatuses(lines, { ...limits, ...more })))["real-cache"];
    assert.ok(
      size ? near(values.fittedSizeBytes, size, 0.02) : values.fittedSizeBytes === null,
      text,
    );
    assert.equal(values.fittedIdleSeconds ?? Infinity, idle);
  }
});

Deno.test("no advice is firm where much was served stale", async () => {
  const log = withStatuses(traffic("web", 5), {
    sizeBytes: 30e6,
    mediaSeconds: 600,
    expired: "STALE",
  });
  const advice = Object.values(await findingsOn(log)).filter(({ id }) => /^(change|real)/.test(id));
  assert.ok(advice.length > 1);
  for (const { firm, text } of advice) assert.ok(!firm && /served stale/.test(text), text);
});

Deno.test("a restart is found, with the size behind it", async () => {
  const lines = traffic("web", 5), restartLine = lines.length >> 1;
  for (const sizeBytes of [30e6, Infinity]) {
    const { firm, values, text } =
      (await findingsOn(withStatuses(lines, { sizeBytes, restartLine })))["real-cache"];
    assert.ok(firm && values.agreement > 0.995 && /emptied 1 time/.test(text), text);
    assert.ok(
      sizeBytes < Infinity
        ? near(values.fittedSizeBytes, sizeBytes, 0.02)
        : !values.fittedSizeBytes,
      text,
    );
  }
});

Deno.test("on a warm cache, no size is firmly enough, and a gain from more room may be larger", async () => {
  const all = withStatuses(traffic("web", 5), { sizeBytes: 8e6 });
  const found = await findingsOn(all.slice(all.length >> 1));
  assert.match(found["cache-size"].text, /Not firm:.*was warm/);
  assert.match(found["change-size"].text, /may be larger/);
});

Deno.test("each miss has its cause, in a case worked out on paper", async () => {
  // Three objects fit. Each round has two first requests, and asks again for one that has left.
  const names = Array.from(
    { length: 200 },
    (_, n) => [`a${n}`, `b${n}`, `b${n}`, `a${n}`, `a${Math.max(n - 5, 0)}`],
  );
  const lines = names.flat().map((name, end) => ({
    url: `/${name}x.jpg`,
    content: name,
    bytes: 1000,
    end,
  }));
  const { misses } = await findingsOn(withStatuses(lines, { sizeBytes: 3000 }));
  // The first six rounds all end with `a0`, which so stays.
  assert.deepEqual([misses.values.firstMisses, misses.values.evictedMisses], [400, 194]);
  // In traffic so regular, an age explains the same misses.
  assert.equal(misses.firm, false);
  const signed = withStatuses(traffic("tokens", 1, 3000), {}), found = await findingsOn(signed);
  const contents = new Set(signed.map(({ content }) => content)).size;
  assert.equal(found.misses.values.firstMisses, contents);
  assert.equal(
    found.misses.values.tokenMisses,
    signed.filter(({ cache }) => cache === "MISS").length - contents,
  );
  assert.equal(found["change-key"].values.originBytes, contentBytes(signed));
});

Deno.test("a recording of nginx gives its second for playlists, and nothing to prefetch", async () => {
  const found = await findingsOn(
    Deno.readTextFileSync(projectPath("data/samples/live-recorded.log")),
  );
  const { fittedSizeBytes, fittedMinUses, fittedManifestTtlSeconds } = found["real-cache"].values;
  assert.deepEqual([fittedSizeBytes, fittedMinUses, fittedManifestTtlSeconds], [null, 1, 1]);
  assert.deepEqual([found.misses.values.firstMisses, found.misses.values.expiredMisses], [
    311,
    218,
  ]);
  assert.match(found["segment-prefetch"].text, /nothing to prefetch/);
  assert.deepEqual(changesIn(found), []);
});

Deno.test("each site has a cache of its own, and a parent gets their misses", async () => {
  const lines = traffic("web", 3, 12_000),
    truths = [{ sizeBytes: 9e6 }, { sizeBytes: 4e6, minUses: 2 }];
  const log = truths.flatMap((truth, site) =>
    withStatuses(lines.filter((_, i) => +(i % 3 === 0) === site), truth).map((one) => ({
      ...one,
      site,
    }))
  ).sort((a, b) => a.end - b.end);
  const rows = log.map(({ end, url, bytes, cache, site }) =>
    `${end},${url},${bytes},${cache},${["AMS", "FRA"][site]}\n`
  );
  const found = await findingsOn(`time,object,size,upstream_cache_status,site\n${rows.join("")}`);
  const { values, text } = found["real-cache"], parent = found["change-parent"].values;
  assert.ok(near(values.site1SizeBytes, 9e6, 0.02) && near(values.site2SizeBytes, 4e6, 0.02), text);
  assert.deepEqual([values.site1MinUses, values.site2MinUses], [1, 2]);
  assert.match(text, /At AMS, .* At FRA, /);
  const behind = withStatuses(log.filter(({ cache }) => cache === "MISS"), {
    sizeBytes: parent.sizeBytes,
  });
  assert.ok(near(parent.originBytes, missedBytes(behind), 0.01));
});

Deno.test("slices are advised where ranges overlap", async () => {
  const random = new Random(1, "ranges"), MiB = 2 ** 20;
  const found = await findingsOn(Array.from({ length: 2000 }, (_, end) => {
    const first = end === 0 ? 9 * MiB : random.integer(9 * MiB),
      range = `bytes=${first}-${first + MiB - 1}`;
    return { status: 206, range, bytes: MiB, end, client: `10.0.0.${end % 200}`, cache: "MISS" };
  }));
  assert.equal(found["change-slices"].values.originBytes, 10 * MiB);
});

Deno.test("a log without statuses says that the model could not be tested", async () => {
  const found = await findingsOn(traffic("web", 1));
  assert.match(
    found["real-cache"].text,
    /was not possible.*Not firm: the log has no cache statuses/,
  );
  assert.ok(changesIn(found).length > 0);
  for (const { id, text } of changesIn(found)) {
    assert.ok(id !== "change-size" && text.startsWith("In an LRU of"));
  }
});

Deno.test("advice that only the first half bears out is not given", async () => {
  // Single-use objects flush the popular ones at first. Later, every object is asked for twice.
  const random = new Random(1, "halves");
  const lines = Array.from({ length: 12_000 }, (_, end) => {
    const name = end >= 6000
      ? `late${end >> 1}`
      : end % 2
      ? `once${end}`
      : `hot${random.integer(60)}`;
    return { url: `/${name}x.jpg`, content: name, bytes: 1000, end };
  });
  const advises = async (some) =>
    "change-min-uses" in await findingsOn(withStatuses(some, { sizeBytes: 50_000 }));
  assert.deepEqual([await advises(lines.slice(0, 6000)), await advises(lines)], [true, false]);
});

Deno.test("answers that are broken off neither shrink the fitted cache nor call for a size cap", async () => {
  const whole = withStatuses(traffic("web", 5), { sizeBytes: 15e6 });
  const cut = (share) => {
    const random = new Random(1, "aborts");
    return whole.map((line) =>
      random.next() < share ? { ...line, bytes: Math.ceil(line.bytes * random.next()) } : line
    );
  };
  const [control, few, many] = [
    await findingsOn(whole),
    await findingsOn(cut(0.1)),
    await findingsOn(cut(0.6)),
  ];
  assert.ok(few["real-cache"].firm && near(few["real-cache"].values.fittedSizeBytes, 15e6, 0.03));
  assert.deepEqual(changesIn(few).map(({ id }) => id), changesIn(control).map(({ id }) => id));
  for (const { firm, text } of [many["real-cache"], ...changesIn(many)]) {
    assert.ok(!firm && /break off/.test(text), text);
  }
});

Deno.test("a warm cache with minimum uses gets no idle time that it lacks", async () => {
  for (let seed = 1; seed <= 6; seed++) {
    const lines = traffic("on demand", seed, 30_000);
    const sizeBytes = (seed % 2 ? 0.2 : 0.45) * contentBytes(lines);
    const all = withStatuses(lines, { sizeBytes, minUses: 2 });
    const { text, firm, values } =
      (await findingsOn(all.slice(all.length * (seed % 2 ? 0.5 : 0.8))))["real-cache"];
    assert.doesNotMatch(text, /idle/);
    // A log may be shorter than the time that objects stay, and then shows no size.
    const unseen = values.fittedSizeBytes === null &&
      /shows no limit on its size/.test(text);
    assert.ok(!firm || unseen || near(values.fittedSizeBytes, sizeBytes, 0.1), text);
  }
});

Deno.test("revalidations, bypasses and herds of misses are named as what they are", async () => {
  const log = withStatuses(traffic("web", 5), { sizeBytes: 15e6 });
  const asking = log.map((line, i) =>
    line.cache === "HIT" && i % 2 ? { ...line, cache: "REVALIDATED" } : line
  );
  const found = await findingsOn(asking),
    count = asking.filter(({ cache }) => cache[0] === "R").length;
  assert.match(
    found["real-cache"].text,
    RegExp(`${count.toLocaleString("en-GB")} hits asked the origin`),
  );
  assert.match(found["change-size"].text, /revalidations not counted/);

  const signed = withStatuses(traffic("tokens", 1, 3000), {});
  const { values } = (await findingsOn(
    signed.map((line) => line.url.includes("?") ? { ...line, cache: "BYPASS" } : line),
  )).misses;
  assert.deepEqual([values.tokenMisses, values.notAdmittedMisses], [
    0,
    signed.filter(({ url }) => url.includes("?")).length,
  ]);

  const passing = log.map((line, i) => i % 4 ? line : { ...line, url: "/api", cache: "BYPASS" });
  assert.match((await findingsOn(passing)).misses.text, /bypassed the cache/);

  const herds = log.flatMap((line, i) => Array(line.cache === "MISS" ? 1 + i % 4 : 1).fill(line));
  assert.match(
    (await findingsOn(herds))["real-cache"].text,
    /within the second.*proxy_cache_lock.*Not firm/,
  );
});

Deno.test("fetches whose size the log hides, and changes that may not be allowed, are not firm", async () => {
  const lines = traffic("web", 5), log = withStatuses(lines, { sizeBytes: 15e6 });
  const among = (more) =>
    log.flatMap((line, i) =>
      i % 80 ? line : [line, { ...line, url: `/film${i}x.mp4`, cache: "MISS", ...more }]
    );
  assert.ok((await findingsOn(among({})))["change-size"].firm);
  for (
    const more of [{ bytes: 0 }, {
      status: 206,
      range: "bytes=0-9999",
      bytes: 10_000,
    }]
  ) {
    assert.match(
      (await findingsOn(among(more)))["change-size"].text,
      /Not firm:.* your cache may have fetched whole files for 100 /,
    );
  }
  const heads = nginxLog(among({ bytes: 0 })).replaceAll("GET /film", "HEAD /film");
  assert.match((await findingsOn(heads))["real-cache"].text, /100 requests that got no body/);
  const capped = await findingsOn(withStatuses(lines, { capBytes: 60_000 }));
  assert.match(capped["change-size-cap"].text, /Lift.*Not firm: the origin may forbid/);
  const { values, firm } =
    (await findingsOn(withStatuses(lines, { mediaSeconds: 300 })))["change-other-ttl"];
  assert.ok(
    !firm &&
      near(
        values.originBytes,
        missedBytes(withStatuses(lines, { mediaSeconds: values.ttlSeconds })),
        0.02,
      ),
  );
});

Deno.test("keeping playlists that were never stored costs disk writes", async () => {
  const found = await findingsOn(withStatuses(traffic("live", 1), { manifestSeconds: 0 }));
  assert.ok(found["change-manifest-ttl"].values.writeCut < 0, found["change-manifest-ttl"].text);
});

Deno.test("eviction from a second cache zone is no firm time to live", async () => {
  const [video, web] = [traffic("on demand", 2, 12_000), traffic("web", 2, 6000)];
  const zones = [video, web].flatMap((lines) =>
    withStatuses(lines, { sizeBytes: 0.3 * contentBytes(lines) })
  );
  const found = await findingsOn(zones.sort((a, b) => a.end - b.end));
  assert.deepEqual(changesIn(found).filter(({ id, firm }) => firm && /ttl|idle/.test(id)), []);
  const aged = await findingsOn(withStatuses(video, { mediaSeconds: 900 }));
  assert.ok(aged["change-ttl"].firm, "A real time to live stays firm");
});

Deno.test("on-demand manifests get a longer life also beside live ones", async () => {
  const live = traffic("live", 1, 3000).map((line) => ({
    ...line,
    url: `/tv${line.url}`,
    client: `1${line.client}`,
  }));
  const films = traffic("on demand", 1).filter(({ url }) => !/seg\d\d/.test(url));
  const log = withStatuses([...live, ...films].sort((a, b) => a.end - b.end), {
    manifestSeconds: 2,
  });
  assert.match((await findingsOn(log))["change-manifest-ttl"].text, /^Keep on-demand manifests/);
});

Deno.test("purges and misses that were answered with 304 keep a gain from being firm", async () => {
  const log = withStatuses(traffic("web", 5), { sizeBytes: 15e6 }),
    random = new Random(1, "purges");
  const purged = log.map((line) => random.next() < 0.015 ? { ...line, cache: "MISS" } : line);
  assert.match((await findingsOn(purged))["change-size"].text, /Not firm:.*purges/);
  const unchanged = log.map((line, i) => i % 12 ? line : { ...line, status: 304, bytes: 0 });
  assert.match((await findingsOn(unchanged))["real-cache"].text, /Not firm:.*answered with 304/);
});

Deno.test("advice that makes objects stay longer lifts nginx's idle time, which the log cannot show", async () => {
  const lines = traffic("web", 5), truth = { sizeBytes: 1.5e6, idleSeconds: 600 };
  const { values, lines: printed } =
    (await findingsOn(withStatuses(lines, truth)))["change-min-uses"];
  assert.match(printed.nginx.join(), /min_uses.*inactive=30d/);
  const { minUses } = values,
    after = (idleSeconds) => missedBytes(withStatuses(lines, { ...truth, minUses, idleSeconds }));
  assert.ok(
    near(after(Infinity), values.originBytes, 0.02) && !near(after(600), values.originBytes, 0.02),
  );
});

Deno.test("a longer time to live lifts the idle time that would undo it", async () => {
  const lines = traffic("on demand", 3, 20_000);
  const truth = { mediaSeconds: 300, idleSeconds: 600, expired: "EXPIRED" } as const;
  const change = (await findingsOn(withStatuses(lines, truth)))["change-ttl"];
  const after = (cache) => missedBytes(withStatuses(lines, cache));
  assert.match(change.lines.nginx.join(), /proxy_cache_valid.*inactive=/);
  assert.ok(near(after(changed(truth, change)), change.values.originBytes, 0.02));
  const alone = after({ ...truth, mediaSeconds: change.values.ttlSeconds });
  assert.ok(alone > 2 * change.values.originBytes);
});

Deno.test("a second for playlists has one gain for nginx and one for Varnish", async () => {
  const lines = traffic("live", 1);
  const { values } =
    (await findingsOn(withStatuses(lines, { manifestSeconds: 0 })))["change-manifest-ttl"];
  const misses = (some, manifestSeconds) =>
    withStatuses(some, { manifestSeconds }).filter(({ cache }) => cache !== "HIT").length;
  // On a clock of whole seconds, an object is fresh for the second of its fetch and the next.
  const floored = lines.map((line) => ({ ...line, end: Math.floor(line.end) }));
  assert.ok(near(1 - values.varnishMissCut, misses(lines, 1) / misses(lines, 0), 0.005));
  assert.ok(near(1 - values.missCut, misses(floored, 2) / misses(lines, 0), 0.005));
});

Deno.test("an argument for each click is found also where no request may be for video", async () => {
  const lines = traffic("web", 5).map((line, i) =>
    i % 5 ? line : { ...line, url: `${line.url}?click=${randomText(i, 24)}` }
  );
  const { values } = (await findingsOn(withStatuses(lines, {})))["change-key"];
  assert.equal(values.originBytes, contentBytes(lines));
});

Deno.test("objects that are never kept make no firm size or gain that is wrong", async () => {
  const lines = traffic("web", 5, 20_000), rank = ({ url }) => parseInt(/p(\w+)x/.exec(url)[1], 36);
  const firm = [];
  for (
    const [share, from, every] of [[0.02, 200, 3], [0.05, 300, 2], [0.15, 40, 8], [0.05, 40, 200]]
  ) {
    const unkept = (line) => rank(line) > from && rank(line) % every === 0;
    const passed = lines.filter(unkept).map((line) => ({ ...line, cache: "MISS" }));
    const logOf = (cache) =>
      [...withStatuses(lines.filter((line) => !unkept(line)), cache), ...passed]
        .sort((a, b) => a.end - b.end);
    const truth = { sizeBytes: share * contentBytes(lines) }, log = logOf(truth);
    const found = await findingsOn(log), fit = found["real-cache"];
    firm.push(fit.firm);
    assert.ok(!fit.firm || near(fit.values.fittedSizeBytes, truth.sizeBytes, 0.1), fit.text);
    for (const change of changesIn(found).filter(({ firm }) => firm)) {
      const cut = 1 - missedBytes(logOf(changed(truth, change))) / missedBytes(log);
      assert.ok(Math.abs(cut - change.values.originCut) < 0.02, change.text);
    }
  }
  assert.ok(firm.at(-1));
});

Deno.test("a kind of object that is never kept takes no room", async () => {
  const video = traffic("on demand", 2, 12_000), sizeBytes = 0.2 * contentBytes(video);
  const pages = traffic("web", 2, 6000).map((line) => ({ ...line, cache: "MISS" }));
  const log = [...withStatuses(video, { sizeBytes }), ...pages].sort((a, b) => a.end - b.end);
  const { values, text } = (await findingsOn(log))["real-cache"];
  assert.ok(near(values.fittedSizeBytes, sizeBytes, 0.02), text);
});

Deno.test("a grace is found, and what it fetches unseen is counted", async () => {
  for (const [seed, kind] of (["web", "on demand"] as const).entries()) {
    const lines = traffic(kind, seed, 20_000).map((line) => ({ ...line, end: line.end / 8 }));
    const truth = { manifestSeconds: 120, mediaSeconds: 120, graceSeconds: 10 };
    const log = withStatuses(lines, truth), found = await findingsOn(log);
    const { values, text } = found["real-cache"], [change] = changesIn(found);
    assert.deepEqual([values.fittedGraceSeconds, values.fittedSizeBytes], [10, null], text);
    assert.match(text, /for 2 minutes/);
    assert.ok(near(change.values.baseOriginBytes, missedBytes(log), 0.002));
    const plain = await findingsOn(withStatuses(lines, { ...truth, graceSeconds: 0 }));
    assert.equal(plain["real-cache"].values.fittedGraceSeconds, 0);
  }
});

Deno.test("whole seconds in a log make no size of a time to live", async () => {
  for (let seed = 0; seed < 4; seed++) {
    const lines = traffic("on demand", seed, 20_000).map((line) => ({
      ...line,
      end: line.end / 8,
    }));
    const log = withStatuses(lines, { manifestSeconds: 120, mediaSeconds: 120 });
    const { values, text } =
      (await findingsOn(log.map((line) => ({ ...line, end: Math.floor(line.end) }))))["real-cache"];
    assert.deepEqual([values.fittedSizeBytes, values.agreement], [null, 1], text);
  }
});

Deno.test("live segments that give up their room unseen make no firm size that is wrong", async () => {
  const films = traffic("on demand", 2, 12_000).map((line) => ({ ...line, end: line.end / 8 }));
  const live = traffic("live", 2, 40_000).map((line) => ({ ...line, url: `/tv${line.url}` }))
    .filter(({ end, url }) => end < films.at(-1)!.end && url.endsWith(".ts"));
  const sizeBytes = 0.3 * contentBytes(films);
  const log = [...withStatuses(films, { sizeBytes }), ...withStatuses(live, {})];
  const { firm, values, text } =
    (await findingsOn(log.sort((a, b) => a.end - b.end)))["real-cache"];
  assert.ok(!near(values.fittedSizeBytes, sizeBytes, 0.1) && !firm, text);
});

Deno.test("hosts that are aliases are advised out of the key, with or without tokens", async () => {
  const onHosts = (lines) =>
    lines.map((line) => ({ ...line, url: `http://h${line.client.at(-1) % 3}.example${line.url}` }));
  for (const kind of ["web", "tokens"] as const) {
    const lines = onHosts(traffic(kind, 1)).filter(({ url }) => !url.endsWith("m3u8"));
    const { values, lines: printed } = (await findingsOn(withStatuses(lines, {})))["change-key"];
    assert.deepEqual([values.originBytes, values.withoutHost], [contentBytes(lines), 1]);
    assert.doesNotMatch(JSON.stringify(printed), /host/);
  }
});

Deno.test("a slow viewer's miss that is logged after its hits is put back where it began", async () => {
  const random = new Random(1, "slow");
  const log = withStatuses(traffic("live", 1), { manifestSeconds: 1 }).map((line) => {
    const took = line.url.endsWith(".ts") ? Math.round(3000 * random.next()) / 1000 : 0;
    return { ...line, took, end: line.end + took };
  });
  const { firm, text, values } =
    (await findingsOn(log.sort((a, b) => a.end - b.end)))["real-cache"];
  assert.ok(firm && values.agreement > 0.999 && !/warm/.test(text), text);
});

Deno.test("a printed key keeps the range, and adds no host that the log lacks", async () => {
  const signed = traffic("tokens", 1, 3000);
  const keyOf = async (log) => (await findingsOn(log))["change-key"].lines.nginx.at(-1);
  assert.match(await keyOf(withStatuses(signed, {})), /\$proxy_host\$without_token\d;$/);
  const ranged = withStatuses(signed, {}).map((line) =>
    line.url.includes("?") ? { ...line, status: 206, range: `bytes=9-${8 + line.bytes}` } : line
  );
  assert.match(await keyOf(ranged), /…;$/);
});

Deno.test("a size is not firm where headers and disk blocks are much of it", async () => {
  const lines = traffic("web", 5).map((line) => ({ ...line, bytes: Math.ceil(line.bytes / 8) }));
  const { text } = (await findingsOn(withStatuses(lines, { sizeBytes: 2e6 })))["change-size"];
  assert.match(text, /Not firm: headers and disk blocks .* by 2\.\d/);
});

Deno.test("pages have a time to live apart from pictures", async () => {
  const lines = traffic("web", 5).map((line) =>
    /[0-7]x/.test(line.url) ? { ...line, url: line.url.replace(".jpg", ".m3u8") } : line
  );
  const log = withStatuses(lines, { sizeBytes: 15e6, manifestSeconds: 60, expired: "EXPIRED" })
    .map((line) => ({ ...line, url: line.url.replace(".m3u8", ".html") }));
  const { firm, values, text } = (await findingsOn(log))["real-cache"];
  assert.ok(
    firm && near(values.fittedSizeBytes, 15e6, 0.02) && /keeps pages for 60 s/.test(text),
    text,
  );
});

Deno.test("a query that changes no size may leave the key, but a host with other content not firmly", async () => {
  const lines = traffic("web", 5);
  const tagged = lines.map((line, i) => ({ ...line, url: `${line.url}?from=${"abc"[i % 3]}` }));
  const { values, firm } = (await findingsOn(withStatuses(tagged, {})))["change-key"];
  assert.deepEqual([values.originBytes, values.withoutQuery, firm], [
    contentBytes(lines),
    1,
    false,
  ]);
  const hosted = lines.map((line, i) => ({
    ...line,
    url: `http://h${i % 3}.example${line.url}`,
    bytes: line.bytes + (i % 3 === 0 && line.url.endsWith("/p0x.jpg") ? 5000 : 0),
  }));
  assert.match(
    (await findingsOn(withStatuses(hosted, {})))["change-key"].text,
    /Not firm: \d names? would share/,
  );
});

Deno.test("a key without the host brings back no token that the cache ignores", async () => {
  const lines = traffic("tokens", 1).map((line) => {
    const host = `http://h${+line.client.at(-1)! % 2}.example`;
    return { ...line, url: host + line.url, content: host + line.content };
  });
  const [map] =
    (await findingsOn(withStatuses(lines, { ignoresTokens: true })))["change-key"].lines.nginx;
  assert.ok(/token=/.test(map) && !/m3u8/.test(map), map);
});

Deno.test("a cache that was enlarged near the end of its log gives nothing firm", async () => {
  const lines = traffic("web", 5, 20_000), at = 0.88 * lines.length;
  const [small, large] = [30e6, 60e6].map((sizeBytes) => withStatuses(lines, { sizeBytes }));
  const { text } = (await findingsOn([...small.slice(0, at), ...large.slice(at)]))["real-cache"];
  assert.match(text, /Not firm:.*the end of the log/);
});

Deno.test("a version that many clients share is no firm token to leave out", async () => {
  const lines = traffic("web", 5).map((line) => ({
    ...line,
    url: `${line.url}?v=${randomText(line.url + Math.floor(line.end / 8000), 12)}`,
  }));
  const found = await findingsOn(withStatuses(lines, {}));
  assert.deepEqual([found["real-cache"].firm, found["change-key"].firm], [true, false]);
});

Deno.test("a full cache with a grace gives its size and both of its times to live", async () => {
  for (const seed of [1, 2, 3]) {
    const lines = traffic("on demand", seed, 30_000).map((line) => ({
      ...line,
      end: line.end / 4,
    }));
    const sizeBytes = 0.25 * contentBytes(lines);
    const truth = { sizeBytes, manifestSeconds: 60, mediaSeconds: 3600, graceSeconds: 10 };
    const { values, text } = (await findingsOn(withStatuses(lines, truth)))["real-cache"];
    assert.ok(near(values.fittedSizeBytes, sizeBytes, 0.03), text);
    assert.ok(near(values.fittedMediaTtlSeconds, 3600, 0.03) && values.agreement > 0.995, text);
  }
});

Deno.test("an idle time is not firm in a log of Varnish, which has none", async () => {
  const log = withStatuses(traffic("web", 5), { idleSeconds: 1800 });
  const spelt = log.map((line) => ({ ...line, cache: line.cache!.toLowerCase() }));
  assert.ok((await findingsOn(log))["real-cache"].firm);
  assert.match((await findingsOn(spelt))["real-cache"].text, /Not firm:.*long grace/);
});

Deno.test("a gain that a hidden grace would undo names the time to live that it needs", async () => {
  const lines = traffic("on demand", 3), sizeBytes = 0.1 * contentBytes(lines);
  const logOf = (more) => withStatuses(lines, { sizeBytes, graceSeconds: 1e9, ...more });
  const { text, values } = (await findingsOn(logOf({ mediaSeconds: 10 })))["change-size"];
  const cutAt = (mediaSeconds) =>
    1 -
    missedBytes(logOf({ mediaSeconds, sizeBytes: values.sizeBytes })) /
      missedBytes(logOf({ mediaSeconds }));
  const [, minutes] = /beresp.ttl of over ([\d.]+) minutes/.exec(text);
  assert.ok(cutAt(10) < values.leastOriginCut / 4, text);
  assert.ok(cutAt(60 * minutes) > values.leastOriginCut - 0.02, text);
  const told = withStatuses(lines, { sizeBytes, manifestSeconds: 5, expired: "EXPIRED" });
  assert.doesNotMatch((await findingsOn(told))["change-size"].text, /beresp.ttl of/);
});

Deno.test("an idle time in whole seconds, or one that runs late, is no size", async () => {
  const lines = traffic("on demand", 4, 20_000).map((line) => ({ ...line, end: line.end / 4 }));
  for (const every of [1, 8]) {
    // The cache sees a clock that moves only every so many seconds.
    const coarse = lines.map((line) => ({ ...line, end: every * Math.floor(line.end / every) }));
    const log = withStatuses(coarse, { idleSeconds: 200 }).map((line, i) => ({
      ...line,
      end: lines[i].end,
    }));
    const { values, text } = (await findingsOn(log))["real-cache"];
    assert.ok(values.fittedSizeBytes === null && near(values.fittedIdleSeconds, 200, 0.03), text);
  }
});

Deno.test("a warm cache with a size and an idle time has no grace, and more room lifts that time", async () => {
  const lines = traffic("on demand", 5, 30_000);
  const truth = { sizeBytes: 0.08 * contentBytes(lines), idleSeconds: 600 };
  const logOf = (cache) => withStatuses(lines, cache).slice(4000), log = logOf(truth);
  const found = await findingsOn(log),
    { values, text } = found["real-cache"],
    change = found["change-size"];
  assert.ok(
    near(values.fittedSizeBytes, truth.sizeBytes, 0.03) &&
      near(values.fittedIdleSeconds, 600, 0.02),
    text,
  );
  assert.deepEqual([values.fittedGraceSeconds, "change-ttl" in found], [0, false]);
  // A larger cache would also have been warmer.
  assert.ok(missedBytes(logOf(changed(truth, change))) <= change.values.originBytes);
  const alone = missedBytes(logOf({ ...truth, sizeBytes: change.values.sizeBytes }));
  assert.ok(alone > 1.1 * change.values.originBytes);
});

Deno.test("a limit on size with no object near it is a range", async () => {
  const lines = traffic("web", 5).map((line) =>
    line.bytes > 60_000 ? { ...line, bytes: 9 * line.bytes } : line
  );
  const { text } = (await findingsOn(withStatuses(lines, { capBytes: 500_000 })))["real-cache"];
  assert.match(text, /limit on an object's size between .* and about 5\d0 KB/);
});

Deno.test("live playlists that never miss are renewed unseen, and the count of requests says so", async () => {
  const lines = traffic("live", 1), truth = { minUses: 3, manifestSeconds: 2 };
  const textOf = async (more) =>
    (await findingsOn(withStatuses(lines, { ...truth, ...more })))["change-min-uses"].text;
  assert.match(await textOf({ graceSeconds: 600 }), /renewals of playlists not counted/);
  assert.doesNotMatch(await textOf({}), /renewals/);
});

Deno.test("a full zone of keys, or a second zone, is named and is no firm time", async () => {
  const web = traffic("web", 5, 20_000),
    video = traffic("on demand", 2, 20_000).map((line) => ({ ...line, end: 1.5 * line.end }));
  const byCount = withStatuses(web.map((line) => ({ ...line, bytes: 1 })), { sizeBytes: 1000 })
    .map((line, i) => ({ ...line, bytes: web[i].bytes }));
  assert.match((await findingsOn(byCount))["real-cache"].text, /Not firm:.* about 1,000 keys/);
  const zones = [
    ...withStatuses(video, { sizeBytes: 60e6 }),
    ...withStatuses(web, { sizeBytes: 5e6 }),
  ];
  const mixed = zones.sort((a, b) => a.end - b.end);
  assert.match(
    (await findingsOn(mixed))["real-cache"].text,
    /Not firm:.* zone of about 5 MB for pages/,
  );
  assert.ok((await findingsOn(withStatuses(mixed, { sizeBytes: 65e6 })))["real-cache"].firm);
});

Deno.test("a grace that hides the time to live of live playlists gives no firm number for it", async () => {
  const web = traffic("web", 5, 12_000).map((line) => ({ ...line, end: line.end / 8 }));
  // Every minute the audience leaves for a while, so that a playlist misses.
  const live = traffic("live", 1).map((line) => ({
    ...line,
    end: line.end + 200 * Math.floor(line.end / 60),
  }));
  const log = withStatuses([...web, ...live].sort((a, b) => a.end - b.end), {
    manifestSeconds: 1,
    mediaSeconds: 120,
    graceSeconds: 10,
  });
  const { firm, values, text } = (await findingsOn(log))["real-cache"];
  assert.ok(
    values.fittedGraceSeconds === 10 && (!firm || values.fittedManifestTtlSeconds <= 2),
    text,
  );
});

Deno.test("a cold cache is not warm where whole seconds put a hit before its miss", async () => {
  const random = new Random(1, "slow");
  const log = withStatuses(traffic("live", 1), { manifestSeconds: 0 }).map((line) => (
    {
      ...line,
      end: Math.floor(line.end + (line.url.endsWith(".ts") ? 2 * random.next() : 0)),
      took: 0,
    }
  ));
  const { text, values } = (await findingsOn(log.sort((a, b) => a.end - b.end)))["real-cache"];
  assert.ok(values.agreement === 1 && !/warm/.test(text), text);
});

Deno.test("a time to live for only some media gives nothing firm, though few of them expire", async () => {
  const lines = traffic("on demand", 3, 20_000), sizeBytes = 0.1 * contentBytes(lines);
  const timed = (mediaSeconds) =>
    withStatuses(lines, { sizeBytes, mediaSeconds, expired: "EXPIRED" });
  const [brief, long] = [timed(2000), timed(1e9)];
  const mixed = lines.map(({ url }, i) => /show\d*[02468]\//.test(url) ? brief[i] : long[i]);
  assert.ok((await findingsOn(brief))["change-size"].firm);
  assert.match(
    (await findingsOn(mixed))["change-size"].text,
    /Not firm:.*expire at different ages/,
  );
});

Deno.test("a cache with a short time to live is seen to be warm", async () => {
  const log = withStatuses(traffic("on demand", 3, 20_000), {
    mediaSeconds: 60,
    expired: "EXPIRED",
  });
  assert.match((await findingsOn(log.slice(5000)))["change-ttl"].text, /was warm/);
});

Deno.test("one restart of a small cache is counted once", async () => {
  for (const seed of [1, 2, 3]) {
    const lines = traffic("on demand", seed, 20_000).map((line) => ({
      ...line,
      end: line.end / 4,
    }));
    const log = withStatuses(lines, { sizeBytes: 0.03 * contentBytes(lines), restartLine: 9000 });
    assert.doesNotMatch((await findingsOn(log))["real-cache"].text, /emptied \d+ times/);
  }
});
