// The findings against real caches: hidden settings come back, and the printed lines do as predicted.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { MiB } from "../../src/core/units.ts";
import { Random } from "../../src/stats/random.ts";
import { cap, idle, key, type Lines, parent, timeToLive } from "../../src/studies/advice/lines.ts";
import {
  contentBytes,
  findingsOn,
  type Line,
  traffic,
} from "../../src/studies/advice/testing/logs.ts";
import type { Finding } from "../../src/studies/finding.ts";
import { installed, type RealCache, startNginx, startVarnish } from "./testing/real_caches.ts";

function check(program: string, name: string, fn: () => Promise<void>): void {
  const ignore = !installed(program);
  Deno.test(ignore ? `${name} (${program} is not installed)` : name, { ignore }, fn);
}

/** Sends the requests over at least `seconds`, and returns them with Varnish's statuses and the clock. */
async function play(cache: RealCache, lines: Line[], seconds = 0): Promise<Line[]> {
  const log: Line[] = [], start = performance.now();
  for (const [i, line] of lines.entries()) {
    const early = start + 1000 * seconds * i / lines.length - performance.now();
    if (early > 0) await sleep(early);
    const hit = await cache.get(line.url, line.bytes, line.range?.slice("bytes=".length));
    const end = seconds > 0 ? performance.now() / 1000 : line.end;
    log.push({ ...line, end, cache: hit ? "HIT" : "MISS" });
  }
  return log;
}

/** The same with nginx's statuses. They are logged after the answer has gone. */
async function playNginx(nginx: RealCache, lines: Line[]): Promise<Line[]> {
  await play(nginx, lines);
  await sleep(200);
  const logged = Deno.readTextFileSync(nginx.log).trimEnd().split("\n");
  return lines.map((line, i) => ({ ...line, cache: logged[i].split(" ").at(-1) }));
}

/** Pictures, and between them three playlists that one viewer polls. */
const POLLED = traffic("web", 1, 1800).flatMap((line, i) =>
  i % 4 ? [line] : [line, { ...line, client: "10.9.9.9", url: `/live/${i % 12}.m3u8`, bytes: 600 }]
);

check("varnishd", "Varnish's size and time to live come back from its statuses", async () => {
  const vcl = 'sub vcl_backend_response { if (bereq.url ~ "m3u8") { set beresp.ttl = 2s; } }';
  await using varnish = await startVarnish(4 * MiB, "1d", "0s", undefined, vcl);
  const { text, firm, values } = (await findingsOn(await play(varnish, POLLED, 9)))["real-cache"];
  console.log(text);
  assert.ok(firm && Math.abs(values.fittedSizeBytes! / (4 * MiB) - 1) <= 0.1);
  assert.ok(values.fittedMinUses === 1 && Math.abs(values.fittedManifestTtlSeconds! - 2) <= 1);
});

check("nginx", "nginx's minimum uses and time to live come back from its own log", async () => {
  await using nginx = await startNginx(
    "proxy_cache_min_uses 3; location ~ m3u8 { proxy_pass http://origin; proxy_cache_valid 200 2s; }",
  );
  await play(nginx, POLLED, 9);
  const { text, firm, values } = (await findingsOn(Deno.readTextFileSync(nginx.log)))["real-cache"];
  console.log(text);
  assert.ok(firm && values.fittedSizeBytes === null && values.fittedMinUses === 3);
  assert.ok(Math.abs(values.fittedManifestTtlSeconds! - 2) <= 1);
});

/** Replays a log on a changed server. The change must matter more than the tolerance does. */
async function assertPredicted(
  cache: RealCache,
  lines: Line[],
  { id, values }: Finding,
  replay: () => Promise<unknown> = () => play(cache, lines),
) {
  await replay();
  const { bytes } = cache.fetched;
  console.log(
    `${id}: from ${values.baseOriginBytes} to ${bytes} bytes, predicted ${values.originBytes}`,
  );
  assert.ok(Math.abs(bytes / values.originBytes - 1) <= 0.02 && values.originCut > 0.04);
}

/** Starts Varnish with a finding's lines. A line for its command line gives the size. */
function varnishWith({ lines }: Finding, bytes: number): Promise<RealCache> {
  const text = lines!.varnish!.join("\n"),
    [, size, unit] = /^varnishd … -s malloc,(\d+)([km])$/.exec(text) ?? [];
  return size
    ? startVarnish(+size * (unit === "m" ? MiB : 1024))
    : startVarnish(bytes, "1d", "0s", undefined, text);
}

function nginxWith({ lines }: Finding): Promise<RealCache> {
  const { outer = [], inner = [] } = Object.groupBy(
    lines!.nginx!,
    (line) => line.startsWith("map ") ? "outer" : "inner",
  );
  return startNginx(inner.join("\n"), "1d", undefined, outer.join("\n"));
}

/** Pictures, with large files that are asked for once. */
const FLUSHED = traffic("web", 2, 1500).map((line, i) =>
  i % 30 ? line : { ...line, url: `/files/f${i.toString(36)}x.zip`, bytes: 400_000 + i }
);
/** Tokens in the query, and in the path beside characters that end a string in a configuration. */
const SIGNED = traffic("tokens", 1, 1000).map((line) => ({
  ...line,
  // Every other viewer of one show has no token.
  url: line.url.replace(/^(\/show1\/.*)\?token=.*[0-7]$/, "$1").replace(
    /^\/show(0\/.*)\?token=(.*)/,
    "/a;b'$$c=$2/show$1",
  ),
}));

check("varnishd", "Varnish fetches what was predicted for a size, a cap and a key", async () => {
  for (
    const [lines, bytes, ids] of [[FLUSHED, 3 * MiB, ["size", "size-cap"]], [SIGNED, 256 * MiB, [
      "key",
    ]]] as const
  ) {
    await using before = await startVarnish(bytes);
    const found = await findingsOn(await play(before, lines));
    for (const id of ids) {
      await using after = await varnishWith(found[`change-${id}`], bytes);
      await assertPredicted(after, lines, found[`change-${id}`]);
    }
  }
});

check("nginx", "nginx fetches what was predicted for minimum uses, a key and slices", async () => {
  const random = new Random(1, "ranges"), FILE = 6 * MiB;
  const ranges = traffic("web", 3, 150).map((line, i) => {
    const first = i === 0 ? FILE - 200_000 : random.integer(FILE - 200_000);
    return {
      ...line,
      url: "/film.mp4",
      status: 206,
      range: `bytes=${first}-${first + 199_999}`,
      bytes: FILE,
    };
  });
  const cases: [string, string, Line[]][] = [
    ["min-uses", "proxy_cache_min_uses 3;", traffic("web", 4, 1000)],
    ["key", "", SIGNED],
    ["slices", "proxy_cache_key $uri$http_range; proxy_set_header Range $http_range;", ranges],
  ];
  for (const [id, directives, lines] of cases) {
    await using before = await startNginx(directives);
    const log = await playNginx(before, lines);
    const found = await findingsOn(
      log.map((line) => line.range ? { ...line, bytes: 200_000 } : line),
    );
    await using after = await nginxWith(found[`change-${id}`]);
    await assertPredicted(after, lines, found[`change-${id}`]);
  }
});

/** The arguments that a printed `proxy_cache_path` adds. */
const limitsOf = (line: string): string => /… (.*);/.exec(line)![1];

/** Plays on an nginx whose manager is kept awake. Its first sleep is one of ten seconds. */
async function playManaged(nginx: RealCache, lines: Line[], seconds: number): Promise<void> {
  const half = lines.length >> 1;
  const ticks = Array.from(
    { length: 4 * (seconds + 10) },
    (_, i) => ({ url: `/tick${i}`, bytes: 1 }) as Line,
  );
  await Promise.all([
    play(nginx, ticks, seconds + 10),
    // At an even pace, a size evicts at one age and cannot be told from an idle time.
    sleep(10_000).then(() => play(nginx, lines.slice(0, half), 0.4 * seconds))
      .then(() => play(nginx, lines.slice(half), 0.6 * seconds)),
  ]);
  nginx.fetched.bytes -= ticks.length;
}

check(
  "nginx",
  "nginx's size comes back, and it fetches what was predicted for a larger one",
  async () => {
    const lines = traffic("web", 6, 4000).map((line) => ({ ...line, bytes: 8 * line.bytes })),
      size = 100 * MiB;
    await using before = await startNginx("", "1d", undefined, "", `max_size=${size} inactive=1d`);
    await playManaged(before, lines, 50);
    const found = await findingsOn(Deno.readTextFileSync(before.log)),
      { text, firm, values } = found["real-cache"];
    console.log(text);
    assert.ok(firm && Math.abs(values.fittedSizeBytes! / size - 1) <= 0.1);
    const change = found["change-size"], limits = limitsOf(change.lines!.nginx![0]);
    await using after = await startNginx("", "1d", undefined, "", limits);
    await assertPredicted(after, lines, change, () => playManaged(after, lines, 20));
  },
);

check("nginx", "nginx takes a printed time to live", async () => {
  const [map, ...inner] = timeToLive(3600, "segments").nginx!;
  await using nginx = await startNginx(
    `location /a { proxy_pass http://origin; ${inner.join("\n")} }`,
    "1s",
    undefined,
    map,
  );
  const lines = ["/a.ts", "/b.ts", "/a.private"].map((url) => ({ url, bytes: 9 }) as Line);
  await play(nginx, lines);
  await sleep(2100);
  const log = await playNginx(nginx, [...lines, ...lines]);
  assert.deepEqual(log.slice(3).map(({ cache }) => cache), ["HIT", "EXPIRED", "MISS"]);
});

check("nginx", "nginx keeps the objects below a printed cap, and no others", async () => {
  await using nginx = await nginxWith({ lines: cap(72_000) } as Finding);
  const sizes = [9_999, 71_999, 72_000, 80_000, 100_000];
  const log = await playNginx(
    nginx,
    [...sizes, ...sizes].map((bytes) => ({ url: `/${bytes}`, bytes }) as Line),
  );
  assert.deepEqual(log.slice(5).map(({ cache }) => cache), ["HIT", "HIT", "MISS", "MISS", "MISS"]);
});

check("varnishd", "Varnish takes a printed time to live for the segments alone", async () => {
  const { varnish: lines } = timeToLive(3600, "segments", ["m4s", "ts"]);
  await using varnish = await startVarnish(4 * MiB, "0s", "0s", undefined, lines!.join("\n"));
  const urls = ["/a.ts?b", "/a.m3u8?b.ts", "/a.private.ts"];
  const log = await play(varnish, [...urls, ...urls].map((url) => ({ url, bytes: 9 }) as Line));
  assert.deepEqual(log.slice(3).map(({ cache }) => cache), ["HIT", "MISS", "MISS"]);
});

check(
  "nginx",
  "nginx drops what is idle for a printed time, and keeps it for a longer one",
  async () => {
    const lines = [{ url: "/a.ts", bytes: 9 } as Line];
    const statuses = await Promise.all([1, 3600].map(async (seconds) => {
      await using nginx = await startNginx(
        "",
        "1d",
        undefined,
        "",
        limitsOf(idle(seconds).nginx![0]),
      );
      await play(nginx, lines);
      await playManaged(nginx, [], 2);
      return (await playNginx(nginx, [...lines, ...lines]))[1].cache;
    }));
    assert.deepEqual(statuses, ["MISS", "HIT"]);
  },
);

check("nginx", "two sites fetch each object once through a printed parent", async () => {
  const [size, pass] = parent(64 * MiB).nginx!, lines = traffic("web", 7, 200);
  await using above = await startNginx("", "1d", undefined, "", limitsOf(size));
  const through = `location /p { ${pass.replace("PARENT", `127.0.0.1:${above.port}`)}\n}`;
  for (let site = 0; site < 2; site++) {
    await using edge = await startNginx(through);
    await play(edge, lines);
    assert.equal(edge.fetched.bytes, 0);
  }
  assert.equal(above.fetched.bytes, contentBytes(lines));
});

for (const program of ["nginx", "varnishd"]) {
  check(program, `${program} shares objects between hosts under a printed key`, async () => {
    const fetches = async ({ nginx, varnish }: Lines): Promise<number> => {
      const byHeader = "sub vcl_recv { set req.http.host = req.http.x-size; }";
      await using cache = program === "nginx"
        ? await startNginx(nginx!.join("\n"))
        : await startVarnish(4 * MiB, "1d", "0s", undefined, [byHeader, ...varnish!].join("\n"));
      // The header that gives the size stands in for the host.
      for (const bytes of [8, 9]) await cache.get("/a.ts", bytes);
      return cache.fetched.requests;
    };
    assert.equal(await fetches({ nginx: ["proxy_cache_key $http_x_size$uri;"], varnish: [] }), 2);
    assert.equal(await fetches(key([], { host: "" })), 1);
  });
}

check(
  "varnishd",
  "Varnish keeps a playlist for a printed second, whatever the origin says",
  async () => {
    const origin = `sub vcl_backend_response {
    set beresp.http.cache-control = "no-cache"; set beresp.grace = 10s; }`;
    const vcl = [origin, ...timeToLive(1, "live playlists", ["m3u8"]).varnish!].join("\n");
    await using varnish = await startVarnish(4 * MiB, "0s", "0s", undefined, vcl);
    const hits = [];
    while (!hits.at(-1) && hits.length < 10) hits.push(await varnish.get("/a.m3u8", 9));
    await sleep(1500);
    assert.deepEqual([hits.at(-1), await varnish.get("/a.m3u8", 9)], [true, false]);
  },
);
