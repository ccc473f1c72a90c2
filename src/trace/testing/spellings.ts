// For tests: the same requests as each server and tool would write them.
import { fc } from "../../deps/fast_check.ts";
import type { ReadOptions } from "../read_options.ts";
import type { Content } from "./files.ts";

export interface Logged {
  /** A whole second, which every format can carry. */
  endMs: number;
  durationMs: number;
  file: number;
  offset: number;
  bytes: number;
  session: number;
}

export const START_SECONDS = 1_709_251_100; // 29 February 2024, just before midnight.

/** Requests in no order of time, with repeats, ties and runs of adjacent ranges. */
export function loggedRequests(count: number, seed: number): Logged[] {
  const record = fc.record({
    second: fc.nat(300),
    durationMs: fc.nat(2500),
    file: fc.nat(3),
    chunk: fc.nat(5),
    session: fc.nat(2),
  });
  return fc.sample(record, { numRuns: count, seed, unbiased: true }).map((
    { second, chunk, ...rest },
  ) => (
    { ...rest, endMs: (START_SECONDS + second) * 1000, offset: 5000 * chunk, bytes: 5000 }
  )).map((r) => r.file === 3 ? { ...r, offset: r.offset / 10, bytes: 500 } : r);
}

const url = (r: Logged): string => `/v/${r.file}.mp4`;
const last = (r: Logged): number => r.offset + r.bytes - 1;
const range = (r: Logged): string => `bytes=${r.offset}-${last(r)}`;
const iso = (ms: number): string => new Date(ms).toISOString();
const seconds = (ms: number): string => (ms / 1000).toFixed(3);
/** An id above 2^53 that differs from its neighbours only in the last digits. */
export const wideId = (r: Logged): bigint => 2n ** 63n + BigInt(r.offset * 4 + r.file);
const chunkUrl = (r: Logged): string => `/v/${r.file}.mp4?from=${r.offset}`;

/** As nginx writes it two and a half hours west of Greenwich. */
function local(ms: number): string {
  const [, day, month, year, clock] = new Date(ms - 9e6).toUTCString().split(" ");
  return `${day}/${month}/${year}:${clock} -0230`;
}

function common(r: Logged, target: string): string {
  return `2001:db8::${r.session} - - [${local(r.endMs)}] "GET ${target} HTTP/1.1" 206 ${r.bytes}`;
}

function lines(header: string[], line: (r: Logged) => string): (all: Logged[]) => string {
  return (all) => [...header, ...all.map(line), ""].join("\n");
}

export function oracleRecords(all: Logged[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(24 * all.length));
  for (const [i, r] of all.entries()) {
    view.setUint32(24 * i, r.endMs / 1000, true);
    view.setBigUint64(24 * i + 4, wideId(r), true);
    view.setUint32(24 * i + 12, r.bytes, true);
    view.setBigInt64(24 * i + 16, -1n, true);
  }
  return new Uint8Array(view.buffer);
}

function harEntry(r: Logged): unknown {
  const headers = [{ name: "Range", value: range(r) }, {
    name: "cookie",
    value: `a=b; sid=s${r.session}`,
  }];
  const content = { size: r.bytes, mimeType: "video/mp4" };
  return {
    startedDateTime: iso(r.endMs - r.durationMs),
    time: r.durationMs,
    request: { method: "GET", url: `https://cdn.example${url(r)}`, headers },
    response: { status: 206, bodySize: -1, _transferSize: r.bytes + 312, content },
  };
}

export interface Spelling {
  /** What `inspect` calls it. */
  format: string;
  write(requests: Logged[]): Content;
  options?: ReadOptions;
  /** Whether it carries a video trace. */
  video?: true;
}

export const SPELLINGS: Record<string, Spelling> = {
  common: { format: "common", write: lines([], (r) => common(r, chunkUrl(r))) },
  combined: {
    format: "combined",
    write: lines([], (r) => `${common(r, chunkUrl(r))} "-" "A \\"quoted\\" agent" "203.0.113.9"`),
  },
  nginx: {
    format: "nginx",
    video: true,
    write: lines(
      [],
      (r) =>
        `${common(r, url(r))} "-" "Agent \\x22x\\x22" "${range(r)}" ${seconds(r.durationMs)} ` +
        `${seconds(r.endMs)} 7 "s${r.session}"`,
    ),
  },
  logFormat: {
    format: "log-format",
    video: true,
    options: {
      logFormat: `log_format mine '$time_local $host$uri$is_args$args|$status ' ` +
        `'$upstream_addr rt=\${request_time}s "$http_range"\\t$body_bytes_sent $cookie_sid';`,
    },
    write: lines(
      [],
      (r) =>
        `${local(r.endMs)} cdn.example${url(r)}|206 10.0.0.1:80, 10.0.0.2:80 : 10.0.0.3:80 ` +
        `rt=${seconds(r.durationMs)}s "${range(r)}"\t${r.bytes} s${r.session}`,
    ),
  },
  jsonLines: {
    format: "jsonl",
    video: true,
    write: lines([], (r) =>
      JSON.stringify({
        time_iso8601: iso(r.endMs),
        request_uri: url(r),
        tags: [{ size: 1 }, "}"],
        status: "206",
        bytes_sent: r.bytes + 300,
        body_bytes_sent: r.bytes,
        http_range: range(r),
        request_time: r.durationMs / 1000,
        cookie_sid: `s${r.session}`,
      }).replaceAll("/", "\\/")),
  },
  cloudFront: {
    format: "w3c",
    video: true,
    write: lines(
      [
        "#Version: 1.0",
        "#Fields: date time x-edge-location sc-bytes c-ip cs-method cs(Host) cs-uri-stem sc-status " +
        "cs(User-Agent) cs-uri-query cs(Cookie) time-taken sc-content-len sc-range-start sc-range-end",
      ],
      (r) =>
        [
          ...iso(r.endMs).slice(0, 19).split("T"),
          "LHR3",
          r.bytes + 431,
          "192.0.2.1",
          "GET",
          "d1.example",
          url(r),
          206,
          "A%20B",
          "-",
          `a=b;%20sid=s${r.session}`,
          seconds(r.durationMs),
          r.bytes,
          r.offset,
          last(r),
        ].join("\t"),
    ),
  },
  iis: {
    format: "w3c",
    video: true,
    write: lines(
      [
        "#Software: Microsoft Internet Information Services 10.0",
        "#Date: 2024-02-29 23:58:20",
        "#Fields: date time cs-method cs-uri-stem c-ip cs(Cookie) sc-status sc-bytes time-taken cs(Range)",
      ],
      (r) =>
        `${iso(r.endMs).slice(0, 19).replace("T", " ")} GET ${
          url(r)
        } ::1 sid=s${r.session};+b=c 206 ` +
        `${r.bytes + 280} ${r.durationMs} ${range(r)}`,
    ),
  },
  har: {
    format: "har",
    video: true,
    write: (all) =>
      JSON.stringify({ log: { version: "1.2", entries: all.map(harEntry) } }, null, 1),
  },
  own: {
    format: "video-cache-lab",
    video: true,
    write: lines(
      [
        "# video-cache-lab video trace, version 1",
        "session,file,offset,bytes,start_ms,end_ms,open_ended",
      ],
      (r) =>
        `s${r.session},${url(r)},${r.offset},${r.bytes},${r.endMs - r.durationMs},${r.endMs},0`,
    ),
  },
  videoTable: {
    format: "csv",
    video: true,
    write: lines(
      ["Session ID;URL;Range;Bytes;Timestamp;Duration (s)"],
      (r) =>
        `s${r.session};"${url(r)}";${range(r)};${r.bytes};${r.endMs}000;${
          seconds(r.durationMs).replace(".", ",")
        }`,
    ),
  },
  wikimedia: {
    format: "wikimedia",
    write: lines(
      ["relative_unix\thashed_path_query\timage_type\tresponse_size\ttime_firstbyte"],
      (r) => `${r.endMs / 1000}\t${wideId(r) - 2n ** 64n}\tsvg+xml\t${r.bytes}\t2.8E-4`,
    ),
  },
  twitter: {
    format: "twitter",
    write: lines(
      [],
      (r) => `${r.endMs / 1000},nz:u:${wideId(r).toString(36)},20,${r.bytes - 20},3,get,0`,
    ),
  },
  text: { format: "text", write: lines([], (r) => `${r.endMs / 1000} ${wideId(r)}  ${r.bytes}`) },
  numbered: {
    format: "tsv",
    options: { columns: "time=4,object=1,size=2" },
    write: lines([], (r) => `${wideId(r)}\t${r.bytes}\tx\t${r.endMs}`),
  },
  oracleGeneral: { format: "oracleGeneral", write: oracleRecords },
};

/** The object trace of the rules, worked out naively. */
export function expectedTriples(all: Logged[]): number[][] {
  const ids = new Map<bigint, number>();
  return all.toSorted((a, b) => a.endMs - b.endMs)
    .map((r) => [r.endMs / 1000, ids.getOrInsert(wideId(r), ids.size), r.bytes]);
}
