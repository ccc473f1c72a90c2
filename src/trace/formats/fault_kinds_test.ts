// Each kind of misreading, on the sample that showed it and on others of its kind.
import assert from "node:assert/strict";
import { simulate } from "../../cache/mod.ts";
import { Random } from "../../stats/random.ts";
import { projectPath } from "../../core/paths.ts";
import { readObjectTrace } from "../read_objects.ts";
import { fails, inspected, triples, video, withFile } from "../testing/files.ts";

const pathOf = (name: string) => projectPath("src/trace/testdata/cases", name);
const textOf = (name: string) => Deno.readTextFileSync(pathOf(name));
const warningsOf = async (text: string) => (await inspected(text)).details.warnings.join("\n");
const errorOf = (text: string, columns?: string) =>
  inspected(text, { columns }).then(() => "no error", (error) => error.message as string);
const adviceIn = (message: string) => /--columns '?([\w=,.]*\w)/.exec(message)?.[1];
const webLog = (...requests: string[]) =>
  requests.map((request) => `::1 - - [14/Mar/2024:10:00:00 +0000] ${request}\n`).join("");

Deno.test("the samples have their logged hits, sessions, files and chains", async () => {
  const hits = {
    "google_fill.jsonl": 6,
    "google_media_cdn.jsonl": 5,
    "azure_shield.jsonl": 5,
    "cache_column_unused.csv": 9,
    "tag_before_client.log": 16,
  };
  for (const [name, count] of Object.entries(hits)) {
    assert.equal((await inspected(textOf(name))).details.loggedCache?.hits, count, name);
  }
  const videos = {
    "google_media_cdn.jsonl": [2, 1, 2],
    "har_post_media.har": [1, 2, 2],
    "tag_before_client.log": [3, 1, 3],
  };
  for (const [name, counts] of Object.entries(videos)) {
    const found = (await inspected(textOf(name))).video!;
    assert.deepEqual(
      [found.sessions, (await video(textOf(name))).files.length, found.chains],
      counts,
      name,
    );
  }
  assert.equal((await inspected(textOf("ibm_ragged.txt"))).details.spanSeconds[0], 1.731);
  assert.match(await warningsOf(textOf("wowza_cumulative.log")), /viewings, not requests/);
});

Deno.test("a fill is known by either of its marks, also if the first comes late", async () => {
  const text = textOf("google_fill.jsonl"), [viewer, fill] = text.split("\n");
  for (const mark of [/parentInsertId/g, /Cloud-CDN-Google/g]) {
    assert.equal((await inspected(text.replace(mark, "x"))).requests, 10);
  }
  const late = `${viewer}\n`.repeat(1100) + fill.replace("Cloud-CDN-Google", "x");
  assert.equal((await inspected(late)).requests, 1100);
  const media = textOf("google_media_cdn.jsonl").replace('"latency"', '"backendLatency":"1s",$&');
  assert.equal((await inspected(media)).requests, 9);
});

Deno.test("leaving out most bytes, most reads or all media is warned of", async () => {
  const page = '"GET /a.html HTTP/1.1" 200 1000';
  const cases: [string, RegExp][] = [
    [webLog(page, '"POST /play HTTP/1.1" 200 9000'), /90% of the logged bytes \(not a GET\)/],
    [webLog(page, '"GET /b HTTP/1.1" 404 3000'), /75% of the logged bytes \(status other/],
    [webLog(page, '"GET /a.mp4?x HTTP/1.1" 302 10'), /every request for audio or video \(status/],
    [webLog(page, '"GET /a.ts HTTP/1.1" 200 -'), /every request for audio or video \(no bytes/],
    ["time_s,id,size\n1,1,5\n2,2,0\n3,3,0\n4,4,0\n", /75% of the reads \(no bytes sent\)/],
    [textOf("har_post_media.har").replace(/(video|audio)\/mp4/g, "x/y"), /99% of the logged bytes/],
  ];
  for (const [text, warning] of cases) assert.match(await warningsOf(text), warning);
  for (
    const text of [
      webLog(page, '"POST /form HTTP/1.1" 200 900', '"GET /a.mp4 HTTP/1.1" 404 10'),
      webLog('"HEAD /a.mp4 HTTP/1.1" 200 0', '"GET /a.mp4 HTTP/1.1" 200 10'),
      textOf("wowza_cumulative.log"),
    ]
  ) assert.doesNotMatch(await warningsOf(text), /leave out/);
});

Deno.test("a bad optional field is lost alone, with a warning", async () => {
  const text = textOf("bad_optional_field.csv");
  assert.match(await warningsOf(text), /:7: expected a duration.*read 2 lines .*\(lines 7, 13\)/);
  await fails(triples(text), /:7: expected a duration/);
  const ends = "start_s,time_s,key,size,offset,open_ended\n" +
    "1,2,a,5,0,0\nsoon,3,a,5,5,0\n9,4,a,5,10,0\n4,5,a,5,15,?\n";
  assert.equal((await inspected(ends)).objects, 4);
  assert.match(await warningsOf(ends), /:3: expected a time, found "soon"; read 3 lines/);
  const starts = "start_s,key,size,duration_s\n1,a,5,2\n7,a,5,-3\n";
  assert.deepEqual((await inspected(starts)).details.spanSeconds, [3, 7]);
});

Deno.test("a size is in the unit that its name gives, and nothing else is", async () => {
  const units = {
    size_kb: 1e3,
    sizeKiB: 1024,
    "Size (Ki B)": 1024,
    "Size in MB": 1e6,
    "size (kB)": 1e3,
    len_sectors: 512,
  };
  for (const [name, bytes] of Object.entries(units)) {
    const sizes = (await triples(`time_s,id,${name}\n1,1,2\n2,2,3\n3,3,0.5\n`)).map((row) =>
      row[2]
    );
    assert.deepEqual(sizes, [2 * bytes, 3 * bytes, bytes / 2], name);
  }
  assert.equal((await inspected(textOf("size_in_kb.csv"), { columns: "size=3" })).bytes, 3490816);
  await fails(triples("time_s,id,size,at_kb\n1,1,1,1\n", { columns: "offset=at_kb" }), /in bytes/);
});

Deno.test("a column of hits under any name, or of unknown statuses, is used or warned of", async () => {
  const text = textOf("cache_column_unused.csv");
  const flags = text.replace(/,(hit|miss)$/gm, (word) => `,${+(word === ",hit")}`);
  for (const other of [text.replace("hit", "outcome"), flags.replace("size,1", "size,edge_hit")]) {
    const columns = adviceIn(await warningsOf(other));
    assert.equal((await inspected(other, { columns })).details.loggedCache?.hits, 9);
  }
  assert.match(await warningsOf("time_s,id,size,cache_status\n1,1,1,WARM\n"), /no known cache/);
});

Deno.test("times that are starts are read as such, or warned of where the order shows it", async () => {
  const ats = await readObjectTrace(pathOf("ats_start_stamp.log"), { format: "ats" });
  assert.equal(new Date(1000 * ats.time[0]).toISOString(), "2026-06-08T06:27:40.000Z");
  assert.equal(ats.serviceSeconds![0], 60);
  const log = (stampsEnd: boolean) =>
    Array.from({ length: 30 }, (_, n) => {
      const took = 1 + n % 3 * 2, stamp = 1780900000 + n - (stampsEnd ? 0 : took);
      return `${stamp}.000 ${took}000 ::1 TCP_MISS/200 5 GET http://a/b - DIRECT/o a/b\n`;
    }).join("");
  assert.doesNotMatch(await warningsOf(log(true)), /to be the start/);
  const columns = adviceIn(await warningsOf(log(false)));
  assert.deepEqual(await triples(log(false), { columns }), await triples(log(true)));
});

Deno.test("slices of a block trace are the pages of its disks", async () => {
  const counts = (text: string) =>
    withFile(text, async (path) => {
      const [run] = await simulate(path, { policies: ["lru"], sizes: ["100%"], slice: "4KiB" });
      return [run.requests, run.misses, run.bytes];
    });
  assert.deepEqual(await counts(textOf("block_slices.csv")), [32, 10, 131072]);
  const random = new Random(1, "pages"), pages: string[] = [];
  const reads = Array.from({ length: 200 }, () => {
    const [disk, far, near, more] = [2, 2, 300, 40].map((n) => random.integer(n));
    const sector = far * 2 ** 36 + near;
    const touched = Array.from(
      { length: more + 1 },
      (_, n) => `${disk} ${Math.floor((sector + n) / 8)}`,
    );
    pages.push(...new Set(touched));
    return { disk, sector, bytes: 512 * (more + 1) };
  });
  const spellings = [
    reads.map((r) => `133000000000000000,h,${r.disk},Read,${512 * r.sector},${r.bytes},1`),
    ["time_s,host,lba,size", ...reads.map((r) => `1,h${r.disk},${r.sector},${r.bytes}`)],
    ["time_s,lbn,size", ...reads.map((r) => `1,${r.disk * 2 ** 40 + r.sector},${r.bytes}`)],
  ];
  for (const lines of spellings) {
    const expected = [pages.length, new Set(pages).size, 4096 * pages.length];
    assert.deepEqual(await counts(lines.join("\n")), expected, lines[0]);
  }
});

Deno.test("a log reads alike behind any prefix, and within a collector's JSON", async () => {
  const wrappings: ((line: string, n: number) => string)[] = [
    (line, n) => `web-${n % 2}  | ${line}`,
    (line, n) => `2026-06-08T06:26:40.${n}Z ${line}`,
    (line, n) => `2026-06-08T06:26:40.${n}Z stdout F ${line}`,
    (line) => `Jun  8 06:26:40 10.0.0.9 edge: ${line}`,
    (line) => `<134>Jun 18 06:26:40 lb1 edge[77]: ${line}`,
    (line) => `\x1b[36mweb_1  |\x1b[0m ${line}`,
    (line) => `[pod/web-1/edge] ${line}`,
    (line) => JSON.stringify({ log: `${line}\n`, stream: "stdout", time: "2026-06-08T06:26:40Z" }),
  ];
  const summary = async (text: string) => {
    const { format, requests, objects, bytes, video } = await inspected(text, { strict: true });
    return { format, requests, objects, bytes, video };
  };
  for (const name of ["caddy.jsonl", "squid.log", "envoy.log", "cmcd-query.log"]) {
    const expected = await summary(textOf(name));
    for (const wrap of wrappings) {
      const text = textOf(name).trimEnd().split("\n").map(wrap).join("\n");
      assert.deepEqual(await summary(text), expected, wrap(name, 0));
    }
  }
});

Deno.test("the advice for a tagged log's last fields reads them", async () => {
  const text = textOf("tag_before_client.log").replaceAll("\n", ' "a.example" "bytes=0-"\n');
  const [, logFormat] = /--log-format '(.*)'/.exec(await warningsOf(text))!;
  const { requests, video, details } = await inspected(text, { logFormat });
  assert.deepEqual([requests, video?.sessions], [24, 3]);
  assert.equal(details.readings[0].columns.range, "$http_range");
});

Deno.test("following an error's advice reads the log", async () => {
  const bars = textOf("bars_with_semicolons.log");
  const spaced = bars.replace(/ \+0000/g, "").replaceAll("|", " ");
  const cases: [text: string, ...counts: number[]][] = [
    [bars, 8, 3, 1206076],
    [spaced, 8, 3, 1206076],
    [
      "when,what,octets,x\n1773500000,/a,500,1\n1773500001,/b,700,2\n1773500002,/a,500,3\n",
      3,
      2,
      1700,
    ],
    [
      "1 read k1 500 a b\n2 write k2 700\n3 read k1 500\n4 read k3 900 a b\n5 read k2 700\n",
      4,
      3,
      2600,
    ],
  ];
  for (const [text, ...counts] of cases) {
    const columns = adviceIn(await errorOf(text));
    const { requests, objects, bytes } = await inspected(text, { columns, strict: true });
    assert.deepEqual([requests, objects, bytes], counts, columns);
  }
  const columns = "time=2,object=6,size=8,method=5,status=7,cache=4";
  assert.equal((await inspected(bars, { columns })).details.loggedCache?.hits, 5);
  const zeek = await inspected(textOf("zeek_http.log"), { columns: "size=response_body_len" });
  assert.equal(zeek.bytes, 2394592);
});

Deno.test("advice that would not read the log is not given", async () => {
  assert.match(await errorOf("time_s,key,size,bytes\n1,a,big,5\n"), /with --columns size=4\.$/);
  assert.equal(adviceIn(await errorOf("99:99:99,/a,5,x\n99:99:98,/b,5,x\n")), undefined);
});

Deno.test("no message quotes an address, a cookie or a user agent", async () => {
  const headerless = textOf("headerless.csv");
  const messages = [
    await errorOf(headerless),
    ...await Promise.all([1, 2, 3].map((n) => errorOf(headerless, `time=${n},object=4,size=5`))),
    await errorOf(headerless, "time=none,object=4,size=2"),
    await warningsOf(textOf("shifted.csv")),
    await warningsOf("time_s,key,size,cache\n1,a,1,HIT\n1,a,1,SECRETcookie1\n1,a,1,203.0.113.9\n"),
    await errorOf('{"203.0.113.9":1}\n{"2001:db8::203":2}\n'),
  ];
  for (const message of messages) {
    assert.match(message, /expected|known|no column/);
    // A message starts with its file's path, whose random hexadecimal digits are no quotation.
    assert.doesNotMatch(message.replaceAll(/\S*\/trace\b/g, "trace"), /SECRET|203\.0|db8/);
  }
});
