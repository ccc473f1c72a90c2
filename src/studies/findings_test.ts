import assert from "node:assert/strict";
import { parseCsvRecords } from "../core/csv.ts";
import { Unavailable } from "../core/errors.ts";
import { projectPath } from "../core/paths.ts";
import { percentText } from "../figure/numbers.ts";
import type { RunJob } from "../run/job.ts";
import { hashValue } from "../run/value_hash.ts";
import { checkedOpening } from "../testing/checked_opening.ts";
import { openTraceSource } from "../trace/open_source.ts";
import { withFile } from "../trace/testing/files.ts";
import { type Asked, combinedLog, nginxLog, run } from "../trace/testing/web_logs.ts";
import { contextOf, evaluateFindings, evaluateOutput, SYNTHETIC_ONLY } from "./evaluate.ts";
import { changeText, finding } from "./finding.ts";
import { sessionsOf } from "./netflix/experiments.ts";
import type { Run } from "./netflix/parameters.ts";
import { type Plan, planRun } from "./plan.ts";

const sample = (name: string) => Deno.readTextFileSync(projectPath("data/samples", name));

/** Does something with a study on a log, in this thread. */
function withStudy<T>(
  id: string,
  log: string,
  use: (plan: Plan, run: RunJob) => Promise<T>,
  set = {},
) {
  const results = new Map<string, unknown>();
  const run: RunJob = async (job, params) =>
    await results.getOrInsertComputed(
      hashValue([job.name, params]),
      () => job.compute(params),
    ) as never;
  return withFile(log, async (path) => {
    const [plan] = await planRun(
      [id],
      { scale: "quick", set },
      await openTraceSource([path], {}, () => {}),
    );
    return await use(plan, run);
  });
}

async function findingsOf(id: string, log: string) {
  return Object.fromEntries((await withStudy(id, log, evaluateFindings)).map((f) => [f.id, f]));
}

/** Each output that a trace could feed, or why it is left out. */
async function outputsOf(plan: Plan, run: RunJob) {
  const made = plan.outputs.map(async (spec) => {
    const output = await evaluateOutput(plan, checkedOpening(spec), run).catch((error) => {
      if (error instanceof Unavailable) return error.message;
      throw error;
    });
    return [spec.id, output] as const;
  });
  return (await Promise.all(made)).filter(([, output]) => output !== SYNTHETIC_ONLY);
}

Deno.test("a loop of 100 objects gives the findings that follow on paper", async () => {
  const rows = run(0, 5000).map((n) => `${10 * n},${n % 100},1000,${n >= 100 ? "HIT" : "MISS"}\n`);
  const found = await findingsOf("cdn", `time,object,size,upstream_cache_status\n${rows.join("")}`);
  assert.match(
    found.log.text,
    /5,000 requests \(5 MB\) for 100 objects \(100 KB\) over 13.9 hours/,
  );
  assert.deepEqual(found.compulsory.values, {
    missRatio: 0.02,
    byteMissRatio: 0.02,
    lateMissRatio: 0,
  });
  // LRU hits nothing until the whole loop fits, and any ten objects that stay hit 49 times each.
  assert.deepEqual([found["cache-size"].values.sizeBytes, found["cache-size"].firm], [1e5, true]);
  assert.ok(
    found.policy.firm && found.policy.values.missCut > 0.07 && found.policy.values.missCut <= 0.098,
  );
  const { hitRatio, byteHitRatio, lruHitRatio, bestHitRatio } = found["real-cache"].values;
  assert.deepEqual([hitRatio, byteHitRatio, lruHitRatio, bestHitRatio], [0.98, 0.98, 0, 0.98]);
  // Each of three windows keeps an object's first four requests from being written. In the
  // last two, the ten objects that are cached then stay for four rounds: 80 hits.
  assert.deepEqual([found["n-hit"].values.writeCut, found["n-hit"].values.missCut], [0.24, 0.016]);
});

Deno.test("row numbers, few repeats, tokens and lost ranges each make findings not firm", async () => {
  const counting = await findingsOf("cdn", run(0, 3000).map((n) => `${n} ${n % 50} 10\n`).join(""));
  assert.match(counting.log.text, /its times are row numbers/);
  assert.match(counting["n-hit"].text, /Not firm: its 6-hour window needs real times\.$/);
  const once = await findingsOf("cdn", run(0, 3000).map((n) => `${n >> 1} ${n} 10\n`).join(""));
  assert.match(once["cache-size"].text, /No cache helps much.*only 0 repeated requests/);
  const asked = (one: (n: number) => Asked) =>
    combinedLog(run(0, 99).map((n) => ({ end: n, ...one(n) })));
  const signed = await findingsOf("cdn", asked((n) => ({ url: `/a.mp4?token=${n}` })));
  assert.match(signed.compulsory.text, /Not firm: tokens keep objects apart/);
  const parts = await findingsOf("cdn", asked(() => ({ status: 206 })));
  assert.match(parts.compulsory.text, /Not firm: the log lacks the ranges/);
});

Deno.test("an outsized object is named, and so is what a size cap gains", async () => {
  // The archive fills a cache of a tenth of all bytes, and so flushes the twenty pages.
  const asked = run(0, 4000).map((n): Asked =>
    n % 40 === 39
      ? { url: "/get/token=SECRET/all.zip?key=SECRET", bytes: 99_000, end: n }
      : { url: n % 4 === 0 ? `/once/${n}.html` : `/${n % 20}.html`, bytes: 900, end: n }
  );
  const { outsized, policy } = await findingsOf("cdn", combinedLog(asked));
  assert.match(
    outsized.text,
    /1 outsized object .* \/get\/token=\(hidden\)\/all.zip \(99 KB, 100 requests\)/,
  );
  assert.ok(policy.values.sizeCapMissCut > 0.4);
});

Deno.test("the sessions of segments.log show their scripted pauses and seeks, also in a combined log", async () => {
  const events = parseCsvRecords(sample("segments-events.csv"));
  const combined = sample("segments.log").replace(/ "[^"]*" [\d.]+ [\d.]+ \d+ "[^"]*"$/gm, "");
  for (const log of [sample("segments.log"), combined, combined.replace(/\?CMCD=\S*/g, "")]) {
    const sessions = await withStudy(
      "netflix",
      log,
      (plan, run) => sessionsOf(contextOf(plan, run) as Run),
    );
    assert.equal(sessions.length, 6);
    for (const [at, { pauses, seeks }] of sessions.entries()) {
      const own = events.filter(({ session }) => session === `a${at + 1}`);
      const times = (name: string) =>
        own.filter(({ event }) => event === name).map(({ time }) => +time - +own[0].time);
      const close = (found: number[], scripted: number[], seconds: number) =>
        found.length === scripted.length &&
        found.every((t, i) => Math.abs(t - scripted[i]) < seconds);
      assert.ok(close(seeks, times("seek"), 3), `a${at + 1}: seeks at ${seeks}`);
      assert.ok(
        close(pauses.map(([, to]) => to), times("play"), 8),
        `a${at + 1}: pauses ${pauses}`,
      );
    }
  }
  const missing = (await withStudy("netflix", combined, outputsOf)).filter(([, o]) =>
    typeof o === "string"
  );
  assert.deepEqual(missing.map(([id]) => id).sort(), ["fig07", "table03"]);
  for (const [, reason] of missing) assert.match(reason as string, /needs each request's duration/);
});

Deno.test("six sessions carry no advice", async () => {
  const { viewing } = await findingsOf("netflix", sample("segments.log"));
  assert.match(
    viewing.text,
    /^6 sessions read 11 renditions .* 69 .* Not firm: only 6 sessions\.$/,
  );
  assert.equal((await findingsOf("gic", sample("segments.log"))).interval.firm, false);
  assert.match((await findingsOf("cdn", sample("players.log"))).policy.text, /only 6 sessions/);
  assert.deepEqual(await findingsOf("netflix", "1 2 3\n"), {});
});

Deno.test("a disk is a model until the user describes it, and live segments get no prefetch", async () => {
  const { prefetch } = await findingsOf("prefetch", sample("live-recorded.log"));
  assert.match(prefetch.text, /^No disk prefetch is advised/);
  assert.equal(prefetch.values.sizeBytes, undefined);
  const on = async (set) =>
    (await withStudy("prefetch", sample("segments.log"), evaluateFindings, {
      traceSizesMB: [2],
      ...set,
    }))[0].text;
  assert.match(await on({}), /^With one file a segment, a modelled disk .* the drive is a model/);
  assert.doesNotMatch(await on({ averageSeekMs: 8 }), /the drive is a model/);
});

Deno.test("a share above 100% is never firm", () => {
  const { text } = finding(
    { id: "viewing", output: null, values: { stableShare: 1.35 } },
    "Steady.",
    { reading: [] },
  );
  assert.equal(text, "Steady. Not firm: a share is above 100%.");
});

Deno.test("no logged session id, cookie or token reaches an output or a finding", async () => {
  const log = nginxLog(
    run(0, 40).map((n) => ({
      url: `/auth=SECRET/s${n >> 1}.ts?sig=SECRET${n % 2 ? "&CMCD=sid%3D%22SECRET%22" : ""}`,
      sid: "SECRET1",
      end: 2 * n,
    })),
  );
  for (const id of ["netflix", "gic"]) {
    const all = await withStudy(
      id,
      log,
      (plan, run) => Promise.all([outputsOf(plan, run), evaluateFindings(plan, run)]),
    );
    assert.ok(all[0].length > 3 && all[1].length > 0);
    assert.doesNotMatch(JSON.stringify(all), /SECRET/);
  }
});

Deno.test("a share is never rounded to nothing or to all", () => {
  assert.deepEqual(
    [0, 1e-5, 0.034, 0.456, 0.996, 0.99999, 1].map(percentText),
    ["0%", "under 0.1%", "3.4%", "46%", "99.6%", "over 99.9%", "100%"],
  );
  assert.deepEqual([50, 100, 300].map((count) => changeText(count, 100, "misses")), [
    "50% fewer misses",
    "as many misses",
    "200% more misses",
  ]);
});
