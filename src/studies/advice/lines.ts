// Each change as lines of nginx's configuration and of Varnish's VCL or command line.
import { GiB, KiB, MiB } from "../../core/units.ts";
import type { KeyPiece } from "../../trace/identity/keys/places.ts";
import type { Finding } from "../finding.ts";

/** `…` stands for the arguments that a directive or command has already. */
export type Lines = NonNullable<Finding["lines"]>;

const DAY = 86_400;
/** An idle time that drops nothing which a log could show. */
export const NEVER_IDLE = 30 * DAY;

/** A block that has one of these directives no longer inherits those of the blocks around it. */
const INHERITED =
  "# Repeat here any proxy_no_cache and proxy_ignore_headers of outer blocks, or they are lost:";

function sizeText(bytes: number): string {
  const [unit, size] =
    Object.entries({ g: GiB, m: MiB, k: KiB }).find(([, size]) => bytes % size === 0) ??
      ["", 1];
  return `${bytes / size}${unit}`;
}

function timeText(seconds: number): string {
  const whole = Math.ceil(seconds);
  const [unit, size] = Object.entries({ d: DAY, h: 3600, m: 60, s: 1 })
    .find(([, size]) => whole % size === 0)!;
  return `${whole / size}${unit}`;
}

/** nginx drops what has been idle for ten minutes unless it is told otherwise, whatever its size. */
function inactive(seconds: number): string {
  return `inactive=${timeText(seconds < Infinity ? seconds : NEVER_IDLE)}`;
}

export function size(bytes: number): Lines {
  return {
    nginx: [`proxy_cache_path … max_size=${sizeText(bytes)} ${inactive(Infinity)};`],
    varnish: [`varnishd … -s malloc,${sizeText(bytes)}`],
  };
}

export function idle(seconds: number): Lines {
  return { nginx: [`proxy_cache_path … ${inactive(seconds)};`] };
}

/** Some lines with an idle time for nginx after them. */
export function withIdle(given: Lines, seconds: number): Lines {
  return { ...given, nginx: [...given.nginx!, ...idle(seconds).nginx!] };
}

export function minUses(uses: number): Lines {
  return { nginx: [`proxy_cache_min_uses ${uses};`] };
}

/** nginx cannot compare numbers, so a pattern matches those from `bytes`, which has two digits. */
export function cap(bytes: number): Lines {
  const [first, second, ...zeros] = `${bytes}`, rest = zeros.length + +(second !== undefined);
  const numbers = [
    second === undefined ? first : `${first}[${second}-9]\\d{${zeros.length}}`,
    ...first === "9" ? [] : [`[${+first + 1}-9]\\d{${rest}}`],
    `\\d{${rest + 2},}`,
  ];
  return {
    nginx: [
      `map $upstream_http_content_length $too_large { "~^(${numbers.join("|")})$" 1; }`,
      INHERITED,
      "proxy_no_cache $too_large;",
    ],
    varnish: [
      "import std;",
      `sub vcl_backend_response { if (std.integer(beresp.http.content-length, 0) >= ${bytes}) {`,
      "  set beresp.uncacheable = true; set beresp.ttl = 2m; return (deliver); } }",
    ],
  };
}

/** `extensions` are letters and digits. Without them, the operator must tell the objects apart. */
export function timeToLive(seconds: number, what: string, extensions?: string[]): Lines {
  const time = timeText(seconds);
  const pattern = extensions ? `^[^?]*\\.(${extensions.join("|")})(\\?|$)` : "PATTERN";
  return {
    nginx: [
      'map $upstream_http_cache_control $private { "~*private" 1; }',
      `# Only in the location that serves ${what}, in place of its proxy_cache_valid:`,
      `proxy_cache_valid 200 206 ${time};`,
      INHERITED,
      "proxy_ignore_headers Cache-Control Expires; proxy_no_cache $private;",
    ],
    // The built-in VCL would heed Cache-Control, and the default grace would serve old playlists.
    varnish: [
      ...extensions ? [] : [`# PATTERN must match only the URLs of ${what}:`],
      `sub vcl_backend_response { if (bereq.url ~ "${pattern}" && beresp.status == 200`,
      '  && !beresp.http.set-cookie && beresp.http.vary != "*" && beresp.http.surrogate-control !~ "(?i)no-store"',
      `  && beresp.http.cache-control !~ "(?i)private") { set beresp.ttl = ${time};${
        seconds <= 1 ? " set beresp.grace = 0s;" : ""
      } return (deliver); } }`,
    ],
  };
}

/** A pattern in which nothing can end a string, or be unescaped, in either server's language. */
function quoted(pattern: string): string {
  const hex = (text: string): string => `\\x${text.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return pattern.replace(/\\\\|["']|[^!-~]/g, hex);
}

/** What a key has beside the URL: the host as logged, that of the origin where none is, or neither. */
export interface KeyParts {
  host: "$host" | "$proxy_host" | "";
  /** Whether the cache keeps the ranges of a file apart. */
  ranges?: boolean;
  /** Set if manifests lose their tokens too. */
  manifests?: boolean;
}

const NO_MANIFEST = "(?![^?]*(?:\\.m3u8|\\.mpd|/manifest)(?:\\?|$))";

/** A key that lacked its range would answer with the wrong bytes, so that line must be completed. */
function keyLines(url: string, { host, ranges }: KeyParts): string[] {
  return [
    `# ${
      ranges ? "For …, keep the range that" : "Keep whatever else"
    } your key has, such as $slice_range:`,
    `proxy_cache_key $scheme${host}${url}${ranges ? "…" : ""};`,
  ];
}

/** A key without some tokens. One that no pattern can find safely gives no lines. */
export function key(tokens: (KeyPiece | undefined)[], parts: KeyParts): Lines {
  if (!tokens.every((one) => one !== undefined)) return {};
  const patterns = tokens.map(({ before, value }) =>
    quoted(`(?i)^${parts.manifests ? "" : NO_MANIFEST}(${before})${value}(.*)`)
  );
  // A last argument leaves its "?" or "&" behind, and names without any token lack that.
  if (tokens.some(({ before }) => before.includes("&"))) patterns.push("^(.*)[?&]()$");
  const names = ["$request_uri", ...patterns.map((_, i) => `$without_token${i + 1}`)];
  const url = patterns.reduce((inner, one) => `regsub(${inner}, "${one}", "\\1\\2")`, "req.url");
  return {
    nginx: [
      ...patterns.map((pattern, i) =>
        `map ${names[i]} ${names[i + 1]} { default ${names[i]}; "~${pattern}" $1$2; }`
      ),
      ...keyLines(names.at(-1)!, parts),
    ],
    varnish: [
      ...parts.ranges ? ["# After the vcl_hash that adds the range:"] : [],
      `sub vcl_hash { hash_data(${url});`,
      `  ${parts.host ? "hash_data(req.http.host); " : ""}return (lookup); }`,
    ],
  };
}

export function slices(bytes: number, host: KeyParts["host"]): Lines {
  return {
    nginx: [
      `slice ${sizeText(bytes)};`,
      `proxy_cache_key $scheme${host}$request_uri$slice_range;`,
      "proxy_set_header Range $slice_range;",
    ],
  };
}

export function parent(bytes: number): Lines {
  const { nginx, varnish } = size(bytes);
  const alike = "# Give the parent the key and the times to live that the sites have.";
  return {
    nginx: [`${nginx} # on the parent`, "proxy_pass http://PARENT; # on each site", alike],
    varnish: [
      `${varnish} # on the parent`,
      'backend default { .host = "PARENT"; } # on each site',
      alike,
    ],
  };
}
