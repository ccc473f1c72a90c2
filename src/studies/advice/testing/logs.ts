// For tests: traffic of several kinds, and a naive cache that gives it statuses.
import { DiscreteSampler, zipfProbabilities } from "../../../stats/discrete.ts";
import { Random } from "../../../stats/random.ts";
import { withFile } from "../../../trace/testing/files.ts";
import { type Asked, nginxLog } from "../../../trace/testing/web_logs.ts";
import type { Finding } from "../../finding.ts";
import { openObjectTrace } from "../../../trace/read_objects.ts";
import { examine } from "../examine.ts";
import { cacheFindings } from "../findings.ts";

/** A request. `content` is its URL without a token. */
export type Line = Asked & {
  url: string;
  content: string;
  bytes: number;
  end: number;
  unseen?: boolean;
};

/** The kinds of traffic. */
export const TRAFFIC = ["web", "on demand", "live", "tokens"] as const;

/** About so many requests, in order of time. */
export function traffic(kind: (typeof TRAFFIC)[number], seed: number, requests = 8000): Line[] {
  const random = new Random(seed, kind), sizes = new Map<string, number>(), lines: Line[] = [];
  const add = (content: string, mean: number, end: number, more: Asked = {}): void => {
    const bytes = sizes.getOrInsertComputed(content, () => Math.ceil(mean * (0.5 + random.next())));
    lines.push({ url: content, content, bytes, end: Math.round(1000 * end) / 1000, ...more });
  };
  const items = Math.ceil(requests / (kind === "web" ? 5 : kind === "live" ? 4000 : 200));
  const zipf = new DiscreteSampler(zipfProbabilities(items, 0.7 + 0.4 * random.next()));
  for (let viewer = 0, start = 0; lines.length < requests; viewer++) {
    const item = zipf.sample(random),
      client = `10.${viewer >> 16}.${viewer >> 8 & 255}.${viewer & 255}`;
    start += -Math.log(1 - random.next()) * (kind === "web" ? 4 : kind === "live" ? 3 : 40);
    if (kind === "web") {
      add(`/pictures/p${item.toString(36)}x.jpg`, 10_000 << item % 4, start, { client });
      continue;
    }
    const token = kind === "tokens" ? `?token=${random.integer(2 ** 31).toString(16)}` : "";
    const first = kind === "live" ? Math.floor(start / 4) : 0;
    for (let n = 0, count = 8 + random.integer(25); n < count; n++) {
      const at = start + 4 * n + 0.2 * random.next(), folder = `/show${item}`;
      if (kind === "live" || n === 0) add(`${folder}/index.m3u8`, 600, at, { client });
      const content = `${folder}/seg${first + n}.ts`;
      add(content, 40_000 << item % 3, at + 0.05, { client, url: content + token });
    }
  }
  return lines.sort((a, b) => a.end - b.end);
}

/** A cache's true settings. */
export interface Truth {
  sizeBytes?: number;
  minUses?: number;
  manifestSeconds?: number;
  mediaSeconds?: number;
  /** For so long a stale object hits, and is fetched again unseen. */
  graceSeconds?: number;
  idleSeconds?: number;
  capBytes?: number;
  fifo?: boolean;
  /** Whether it never forgets an object's uses. */
  remembers?: boolean;
  /** Whether stale media give up their room at once. */
  dropsStale?: boolean;
  ignoresTokens?: boolean;
  /** The line before which it is emptied. */
  restartLine?: number;
  /** The status for an object that it holds too long. */
  expired?: "EXPIRED" | "STALE";
}

/** The lines with the statuses of a cache that is written for clarity alone. */
export function withStatuses(lines: Line[], truth: Truth): Line[] {
  const { sizeBytes = Infinity, minUses = 1, idleSeconds = Infinity, capBytes = Infinity } = truth;
  const known = new Map<string, { bytes: number; uses: number; asked: number; fetched: number }>();
  const allUses = new Map<string, number>();
  let used = 0;
  return lines.map((line, at) => {
    if (at === truth.restartLine) known.clear(), used = 0;
    const { end: now, bytes } = line, key = truth.ignoresTokens ? line.content : line.url;
    for (const [name, oldest] of known) {
      if (used <= sizeBytes && now - oldest.asked <= idleSeconds) break;
      used -= oldest.bytes;
      known.delete(name);
    }
    for (const one of truth.dropsStale ? known.values() : []) {
      if (now - one.fetched >= truth.mediaSeconds!) used -= one.bytes, one.bytes = 0;
    }
    allUses.set(key, (allUses.get(key) ?? 0) + 1);
    const entry = known.get(key) ?? { bytes: 0, uses: 0, asked: now, fetched: now };
    if (!truth.fifo) known.delete(key);
    known.set(
      key,
      Object.assign(entry, {
        uses: truth.remembers ? allUses.get(key) : entry.uses + 1,
        asked: now,
      }),
    );
    const life = (key.includes(".m3u8") ? truth.manifestSeconds : truth.mediaSeconds) ?? Infinity;
    if (entry.bytes > 0 && now - entry.fetched < life) return { ...line, cache: "HIT" };
    if (entry.bytes > 0 && now - entry.fetched < life + (truth.graceSeconds ?? 0)) {
      entry.fetched = now;
      return { ...line, cache: "HIT", unseen: true };
    }
    const cache = entry.bytes > 0 && truth.expired || "MISS";
    entry.fetched = now;
    if (entry.bytes === 0 && entry.uses >= minUses && bytes < capBytes) used += entry.bytes = bytes;
    return { ...line, cache };
  });
}

/** The bytes of the lines that were fetched. */
export function missedBytes(lines: Line[]): number {
  return lines.reduce(
    (sum, { cache, bytes, unseen }) => sum + (cache === "HIT" && !unseen ? 0 : bytes),
    0,
  );
}

/** The bytes of all content, once each. */
export function contentBytes(lines: Line[]): number {
  return new Map(lines.map((one) => [one.content, one.bytes])).values().reduce((a, b) => a + b);
}

/** The findings on a log, by id. */
export function findingsOn(
  log: Asked[] | string,
  tracePolicies = ["sieve"],
): Promise<Record<string, Finding>> {
  return withFile(typeof log === "string" ? log : nginxLog(log), async (path) => {
    using trace = await openObjectTrace([path], {}, { content: true });
    const found = cacheFindings(
      await examine(trace, { files: [path], options: {} }, {
        ...{ traceCachePercent: 10, tracePolicies, tracePlatform: "small", platformLimitKB: 0 },
        ...{ smallN: 2, largeN: 2, windowHours: 6 },
      }),
    );
    return Object.fromEntries(found.map((one) => [one.id, one]));
  });
}
