// Varnish and nginx on loopback, in front of an origin that counts what reaches it.
import { existsSync } from "node:fs";
import { userInfo } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { subprocess } from "../../../src/core/subprocess.ts";
import { temporaryFolder } from "../../../src/testing/folder.ts";
import { RECOMMENDED_LOG_FORMAT } from "../../../src/trace/formats/web_log.ts";

const LOOPBACK = "127.0.0.1", START_MS = 60_000;

/** A running cache. */
export interface RealCache extends AsyncDisposable {
  /** What the origin has sent. */
  fetched: { requests: number; bytes: number };
  port: number;
  /** Where nginx writes its access log. */
  log: string;
  /**
   * Asks for an object of `size` bytes, by number or URL, or for a range of it, and reads the whole
   * answer. It tells whether Varnish had it.
   */
  get(object: number | string, size: number, range?: string): Promise<boolean>;
}

/** What a cache fetches from: another cache, or an origin that answers after so many seconds. */
export type Upstream = RealCache | { delaySeconds: number };

interface Place {
  folder: string;
  port: number;
  originPort: number;
}

/** A program's path, if it is installed. Debian keeps servers off a user's `PATH`. */
export function installed(program: string): string | undefined {
  const folders = [...(Deno.env.get("PATH") ?? "").split(":"), "/usr/sbin"];
  return folders.map((folder) => `${folder}/${program}`).find((path) => existsSync(path));
}

function serveOrigin(
  fetched: RealCache["fetched"],
  delaySeconds: number,
): Deno.HttpServer<Deno.NetAddr> {
  return Deno.serve({ hostname: LOOPBACK, port: 0, onListen() {} }, async ({ headers, url }) => {
    const size = Number(headers.get("x-size")), range = headers.get("range")?.match(/\d+/g);
    const first = Number(range?.[0] ?? 0), last = Math.min(Number(range?.[1] ?? size), size - 1);
    fetched.requests++;
    fetched.bytes += last + 1 - first;
    if (delaySeconds > 0) await sleep(1000 * delaySeconds);
    const part = { status: 206, headers: { "content-range": `bytes ${first}-${last}/${size}` } };
    const whole = url.includes(".private") ? { headers: { "cache-control": "Private" } } : {};
    return new Response(new Uint8Array(last + 1 - first), range ? part : whole);
  });
}

function freePort(): number {
  using listener = Deno.listen({ hostname: LOOPBACK, port: 0 });
  return listener.addr.port;
}

async function start(
  program: string,
  upstream: Upstream = { delaySeconds: 0 },
  argsFor: (place: Place) => string[],
): Promise<RealCache> {
  await using stack = new AsyncDisposableStack();
  const folder = stack.use(temporaryFolder()).path;
  const fetched = "fetched" in upstream ? upstream.fetched : { requests: 0, bytes: 0 };
  const originPort = "port" in upstream
    ? upstream.port
    : stack.use(serveOrigin(fetched, upstream.delaySeconds)).addr.port;
  const port = freePort(), args = argsFor({ folder, port, originPort });
  const child = subprocess(installed(program)!, { args, stdout: "null", stderr: "piped" }).spawn();
  let said: string | undefined;
  const ended = child.output().then(({ stderr }) => said = new TextDecoder().decode(stderr));
  stack.defer(async () => {
    if (said === undefined) child.kill();
    await ended;
  });
  const client = stack.use(Deno.createHttpClient({}));
  async function get(object: number | string, size: number, range?: string): Promise<boolean> {
    const headers = {
      "accept-encoding": "identity",
      "x-size": `${size}`,
      ...range && { range: `bytes=${range}` },
    };
    const path = typeof object === "string" ? object : `/${object}`;
    const answer = await fetch(`http://${LOOPBACK}:${port}${path}`, { client, headers });
    await answer.bytes();
    if (!answer.ok) throw new Error(`${program} answered ${answer.status}`);
    // A hit names two requests: this one, and the one that fetched the object.
    return answer.headers.get("x-varnish")?.includes(" ") ?? false;
  }
  for (const deadline = Date.now() + START_MS;; await sleep(50)) {
    if (said !== undefined || Date.now() > deadline) throw new Error(`No ${program}: ${said}`);
    const connection = await Deno.connect({ hostname: LOOPBACK, port }).catch(() => {});
    connection?.close();
    if (connection) break;
  }
  const kept = stack.move();
  return {
    fetched,
    port,
    log: `${folder}/access.log`,
    get,
    [Symbol.asyncDispose]: () => kept.disposeAsync(),
  };
}

/** Varnish with exact LRU. `keep` is how long it leaves a stale object in place, and `vcl` comes last. */
export function startVarnish(
  bytes: number,
  ttl = "1d",
  keep = "0s",
  upstream?: Upstream,
  vcl = "",
): Promise<RealCache> {
  return start("varnishd", upstream, ({ folder, port, originPort }) => {
    Deno.writeTextFileSync(
      `${folder}/default.vcl`,
      `vcl 4.1;
      backend origin { .host = "${LOOPBACK}"; .port = "${originPort}"; }
      # The host is part of the key, and each edge has a port of its own.
      sub vcl_recv { set req.http.host = "site"; }
      sub vcl_backend_response {
        set beresp.ttl = ${ttl};
        set beresp.grace = 0s;
        set beresp.keep = ${keep};
        set beresp.do_stream = false;
      }
      ${vcl}`,
    );
    // Objects that live less than `shortlived` would go to a second store, which has no limit.
    const parameters = ["lru_interval=0", "shortlived=0", "nuke_limit=1000", "thread_pool_min=10"];
    return [
      ...["-F", "-j", "none", "-T", "none", "-n", `${folder}/work`, "-f", `${folder}/default.vcl`],
      ...["-a", `${LOOPBACK}:${port}`, "-s", `malloc,${bytes}`],
      ...parameters.flatMap((parameter) => ["-p", parameter]),
    ];
  });
}

/**
 * nginx with some more directives, and `outer` ones for the whole of `http`. Its cache never fills,
 * unless there are `limits`. Its manager enforces those when it wakes: every ten seconds, or about
 * every second while `/tick` is asked for, since that has a cache of its own that drops it so soon.
 */
export function startNginx(
  directives: string,
  ttl = "1d",
  upstream?: Upstream,
  outer = "",
  limits?: string,
): Promise<RealCache> {
  return start("nginx", upstream, ({ folder, port, originPort }) => {
    const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
    Deno.writeTextFileSync(
      `${folder}/nginx.conf`,
      `daemon off; ${limits ? `user ${userInfo().username};` : "master_process off;"} pid nginx.pid;
      events {}
      http {
        ${temporary.map((kind) => `${kind}_temp_path ${kind};`).join(" ")}
        log_format video '${RECOMMENDED_LOG_FORMAT} $upstream_cache_status';
        ${outer}
        access_log access.log video;
        proxy_cache_path cache keys_zone=all:8m ${limits ?? "inactive=1d"};
        proxy_cache_path ticks keys_zone=ticks:1m inactive=1s;
        upstream origin { server ${LOOPBACK}:${originPort}; }
        server {
          listen ${LOOPBACK}:${port};
          location /tick {
            proxy_pass http://origin;
            proxy_cache ticks;
            proxy_cache_valid 1d;
            access_log off;
          }
          location / {
            proxy_pass http://origin;
            proxy_cache all;
            proxy_cache_valid 200 206 ${ttl};
            ${directives}
          }
        }
      }`,
    );
    return ["-p", folder, "-c", "nginx.conf", "-e", "stderr"];
  });
}
