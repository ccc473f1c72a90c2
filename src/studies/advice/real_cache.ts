// The findings on the cache that wrote a log: what it behaves like, and why it missed.
import { formatSize } from "../../core/units.ts";
import { formatDuration, percentText } from "../../figure/numbers.ts";
import { counted } from "../../trace/formats/tally.ts";
import { type Doubt, type Finding, finding } from "../finding.ts";
import type { Examined } from "./examine.ts";
import { CAUSES, type Fit } from "./fit.ts";
import { hasRevalidations, MANY_MISSES, sizeText } from "./remarks.ts";
import { total } from "./server.ts";
import { KINDS, MANIFEST, OTHER, PLAYLIST } from "./site.ts";
import {
  AGREEMENT,
  UNEXPLAINED,
  WARM_SHARE,
  whyUnderstated,
  whyUnexplained,
  WORTHWHILE,
} from "./tests.ts";

/** With fewer repeated requests, too many caches explain a log. */
const LEAST_REPEATED = 100;
/** If more objects never hit where they should, the size may be off by a tenth. */
const FEW_BARREN = 0.04;
/** Few objects stay long enough to expire in a small cache, so even this share of its misses matters. */
const FEW_MISTIMED = 0.002;
/** So many sites are described in words. All have their values. */
const SITES_SHOWN = 3;

const list = new Intl.ListFormat("en-GB");

function describe({ server, vague, warmShare, highestCapBytes, largestHitBytes }: Fit): string {
  const { sizeBytes, minUses, ttlSeconds, idleSeconds, capBytes, restarts, graceSeconds } = server;
  const lives = ttlSeconds.flatMap((seconds, kind) => {
    if (seconds === Infinity) return [];
    const range = vague[kind];
    const time = range
      ? `between ${formatDuration(range.low)} and ${formatDuration(range.high)}`
      : formatDuration(seconds);
    return seconds === 0 ? `never hits on ${KINDS[kind]}` : `keeps ${KINDS[kind]} for ${time}`;
  });
  const habits = [
    ...sizeBytes === Infinity ? ["shows no limit on its size"] : [],
    ...lives,
    ...graceSeconds > 0
      ? [`serves what is stale for ${formatDuration(graceSeconds)} while it fetches it again`]
      : [],
    ...minUses > 1 ? [`keeps an object once it has had ${minUses} requests`] : [],
    ...idleSeconds < Infinity ? [`drops what is idle for ${formatDuration(idleSeconds)}`] : [],
    ...capBytes < Infinity
      ? [
        highestCapBytes > capBytes
          ? `has a limit on an object's size between ${formatSize(largestHitBytes)} and about ${
            formatSize(Number(highestCapBytes.toPrecision(2)))
          }`
          : `keeps nothing of ${formatSize(capBytes)} or more`,
      ]
      : [],
    ...warmShare >= WARM_SHARE ? ["was warm when the log began"] : [],
    ...restarts.length > 0
      ? [`was emptied ${counted(restarts.length, "time")}, as by a restart`]
      : [],
  ];
  const kind = sizeBytes < Infinity
    ? `${server.fifo ? "a FIFO cache" : "an LRU"} of ${formatSize(sizeBytes)}`
    : "one";
  return habits.length > 0 ? `${kind} that ${list.format(habits)}` : kind;
}

/** The kind of manifest whose time to live stands for all. */
const manifestKind = ({ server }: Fit): number =>
  server.ttlSeconds[PLAYLIST] < Infinity ? PLAYLIST : MANIFEST;

function valuesOf(fit: Fit, prefix: string): Record<string, number | null> {
  const { sizeBytes, minUses, ttlSeconds, idleSeconds, capBytes } = fit.server;
  const orNull = (value: number): number | null => value < Infinity ? value : null;
  return {
    [`${prefix}SizeBytes`]: orNull(sizeBytes),
    [`${prefix}MinUses`]: minUses,
    [`${prefix}ManifestTtlSeconds`]: orNull(ttlSeconds[manifestKind(fit)]),
    [`${prefix}MediaTtlSeconds`]: Math.min(...ttlSeconds.slice(MANIFEST + 1, OTHER)),
    [`${prefix}GraceSeconds`]: fit.server.graceSeconds,
    [`${prefix}IdleSeconds`]: idleSeconds,
    [`${prefix}CapBytes`]: capBytes,
  };
}

/** The second test. It is passed, or not possible, if this gives no reason. */
export function modelDoubts({ fits, fitted, staleBytes, bytes, likeVarnish }: Examined): Doubt[] {
  const repeated = total(fits, "repeated");
  const barren = Math.max(
    ...fits.map((fit) => fit.server.sizeBytes < Infinity ? fit.barrenShare : 0),
  );
  return fits.length === 0 ? [] : [
    !fitted && UNEXPLAINED,
    fits[0].otherRoom,
    fitted && total(fits, "mistimedBytes") > FEW_MISTIMED * total(fits, "missBytes") &&
    "objects of one kind expire at different ages, as by host or path, and a larger cache would meet more of those expiries",
    staleBytes > WORTHWHILE * total(fits, "missBytes") &&
    `${
      percentText(staleBytes / bytes)
    } of the bytes were served stale, and the log does not show what was fetched to renew them`,
    repeated < LEAST_REPEATED && `only ${counted(repeated, "repeated request")}`,
    fitted && fits.some(({ blurred }) => blurred) &&
    "many objects miss before the fitted time is up, as they do in a separate cache zone or under a grace that was not found",
    fitted && barren > FEW_BARREN &&
    `${percentText(barren)} of the objects that should hit never do, as if they may not be kept, ` +
      "so the cache may be smaller than it seems",
    fitted && fits.some(({ lateErrors }) => lateErrors > 1 - AGREEMENT) &&
    "the end of the log is not explained, as when a setting is changed",
    fitted && likeVarnish && fits.some(({ server }) => server.idleSeconds < Infinity) &&
    "Varnish has no idle time, so this may be a long grace, whose hits hide fetches",
    fitted && fits[0].rivalled &&
    `a cache with another ${fits[0].rivalled} explains the statuses as well`,
  ];
}

/**
 * Varnish logs a plain hit where it serves a stale object and fetches it again. No log shows that
 * while objects leave before their grace ends, so what rests on hits says which setting it needs.
 */
export function neededLife(
  { fitted, fits, revalidated, staleBytes }: Examined,
  what: string,
): string | false {
  const seconds = Math.max(...fits.map(({ untimedSeconds }) => untimedSeconds));
  return fitted && revalidated + staleBytes === 0 && seconds > 0 &&
    `If this is Varnish, ${what} needs a beresp.ttl of over ${
      formatDuration(seconds)
    }, since a hit during its grace is also a fetch.`;
}

function whyVague({ fitted, fits: [first] }: Examined): Doubt {
  const kind = manifestKind(first);
  return fitted && first.vague[kind] && first.server.ttlSeconds[kind] < Infinity &&
    `the time to live of ${KINDS[kind]} is known only roughly`;
}

function realCache(found: Examined): Finding {
  const { fits, fitted, loggedCache: logged, compared, readingDoubts: reading } = found;
  const place = { id: "real-cache", output: "cdn/x-cache-size" };
  const hitRatioOf = (batches: typeof compared.lru): number =>
    1 - total(batches, "misses") / total(batches, "requests");
  const ratios = logged && {
    hitRatio: logged.hits / logged.requests,
    byteHitRatio: logged.hitBytes / logged.bytes,
    lruHitRatio: hitRatioOf(compared.lru),
    bestHitRatio: hitRatioOf(compared.unlimited),
  };
  if (!ratios || fits.length === 0) {
    const lack = logged
      ? `only ${percentText(logged.requests / found.requests)} of the requests have a cache status`
      : "the log has no cache statuses";
    return finding(
      { ...place, values: { ...ratios } },
      `The test of the model against your cache was not possible, so what follows assumes an LRU of ` +
        `${
          sizeText(found, compared.capacityBytes)
        }. Log $upstream_cache_status, or Varnish:handling.`,
      { reading: [], model: [lack] },
    );
  }
  const agreement = 1 - total(fits, "wrong") / total(fits, "repeated"), [first] = fits;
  const values = {
    ...ratios,
    agreement,
    explained: +fitted,
    ...valuesOf(first, "fitted"),
    ...fits.length > 1 &&
      Object.assign({ sites: fits.length }, ...fits.map((fit, i) => valuesOf(fit, `site${i + 1}`))),
  };
  const at = (fit: Fit): string => fits.length > 1 ? `At ${fit.name}, it` : "It";
  const more = fits.length - SITES_SHOWN, worst = fits.find(whyUnexplained)!;
  const story = fitted
    ? fits.slice(0, SITES_SHOWN).map((fit) => `${at(fit)} behaves like ${describe(fit)}. `).join(
      "",
    ) +
      (more > 0 ? `The JSON has ${counted(more, "more site")}. ` : "") +
      (Number.isNaN(agreement)
        ? "No request is repeated, so nothing tests this."
        : `This explains ${percentText(agreement)} of the hits and misses of repeated requests.`)
    : `${at(worst)} behaves like no cache that was tried: the best is ${describe(worst)}, and it ${
      whyUnexplained(worst)
    }. ` +
      (worst.herded > MANY_MISSES * worst.misses
        ? `${
          percentText(worst.herded / worst.misses)
        } of its misses were for a segment or file that had missed within the second before; proxy_cache_lock makes those wait for one fetch. `
        : "") +
      (worst.coarse ? "Times in milliseconds, with durations, may explain more. " : "") +
      `What follows assumes an LRU of ${sizeText(found, compared.capacityBytes)}.`;
  const life = neededLife(found, "that");
  return finding(
    { ...place, values },
    `Your cache logged ${percentText(ratios.hitRatio)} hits (${percentText(ratios.byteHitRatio)} ` +
      `by bytes). ${story}${
        fitted && fits.some(({ mayHoldGrace }) => mayHoldGrace)
          ? " In Varnish, those times include any grace."
          : ""
      }${life ? ` Hits are taken to cost the origin nothing. ${life}` : ""}${
        hasRevalidations(found)
          ? ` ${
            counted(found.revalidated, "hit")
          } asked the origin whether the object had changed, which a longer time to live would spare.`
          : ""
      }${
        found.staleBytes > 0
          ? " Some hits were stale, and the requests that renewed them are not counted below."
          : ""
      }`,
    {
      reading,
      model: [...modelDoubts(found), whyVague(found)],
    },
  );
}

const CAUSE_TEXTS = {
  first: "first requests",
  expired: "expired",
  notAdmitted: "passed by or not admitted",
  unexplained: "unexplained",
};

function misses(found: Examined): Finding[] {
  const { fits, fitted, readingDoubts: reading } = found, all = total(fits, "misses");
  if (!fitted || all === 0) return [];
  const causes = CAUSES.map((name, i) => {
    const each = fits.map(({ causes }) => causes[i]);
    return {
      name,
      count: total(each, "misses"),
      share: total(each, "bytes") / total(fits, "missBytes"),
    };
  });
  const values = Object.fromEntries(
    causes.flatMap((
      { name, count, share },
    ) => [[`${name}Misses`, count], [`${name}ByteShare`, share]]),
  );
  const leaving = [
    ...fits.some(({ server }) => server.sizeBytes < Infinity) ? ["evicted"] : [],
    ...fits.some(({ server }) => server.idleSeconds < Infinity) ? ["dropped as idle"] : [],
    ...fits.some(({ server }) => server.restarts.length > 0) ? ["lost in a restart"] : [],
  ];
  const texts = {
    ...CAUSE_TEXTS,
    evicted: leaving.join(" or "),
    token: `split by a token${found.aliases ? " or a host" : ""}`,
  };
  const parts = causes.filter(({ count }) => count > 0).sort((a, b) => b.share - a.share)
    .map(({ name, count, share }, i) =>
      `${percentText(count / all)} were ${texts[name]} (${percentText(share)}${
        i === 0 ? " of the missed bytes" : ""
      })`
    );
  const text = `Of its ${all.toLocaleString("en-GB")} misses, ${list.format(parts)}.` +
    (whyUnderstated(fits)
      ? " The cache was warm, so some first requests may in truth have been evicted or not admitted earlier."
      : "") +
    (found.passed > MANY_MISSES * all
      ? ` ${
        percentText(found.passed / all)
      } bypassed the cache. No change below tries to cache those, so see whether they must.`
      : "");
  return [
    finding({ id: "misses", output: null, values }, text, {
      reading,
      model: [...modelDoubts(found), whyVague(found)],
    }),
  ];
}

/** What the statuses say. */
export function realCacheFindings(found: Examined): Finding[] {
  return [realCache(found), ...misses(found)];
}
