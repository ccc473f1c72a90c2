// The findings that are no setting of a stock server: what caches can do at all, and other policies.
import { policyNamed } from "../../cache/policies/registry.ts";
import { formatSize } from "../../core/units.ts";
import { percentText } from "../../figure/numbers.ts";
import { counted } from "../../trace/formats/tally.ts";
import { changeText, type Doubt, type Finding, finding, type Tests } from "../finding.ts";
import { type Batch, chosenEarly, ENOUGH, enoughSize } from "./compare.ts";
import type { Examined } from "./examine.ts";
import { type Cost, total } from "./server.ts";
import { BATCHES } from "./site.ts";
import { cutOf, whyNotLate, whyUnderstated, WORTHWHILE } from "./tests.ts";

/** With a smaller share of possible hits, caches cannot be ranked. */
const FEW_HITS = 0.02;
/** A size that differs by this factor is another answer. */
const OTHER_SIZE = 1.9;
/** Outsized objects with this share of the bytes are named. */
const WEIGHTY = 0.05;

/** A kind of request to the origin is named if it comes to this share of the misses. */
export const MANY_MISSES = 0.05;

/** Whether many of the requests that reach the origin are logged as hits. */
export function hasRevalidations({ revalidated, loggedCache: logged }: Examined): boolean {
  return !!logged && revalidated > MANY_MISSES * (logged.requests - logged.hits);
}

const withHoldOut = (tests: Tests, ...doubts: Doubt[]): Tests => (
  { ...tests, holdOut: [...doubts, ...tests.holdOut ?? []] }
);

/** A cache's size, which is a number of objects where each counts as one byte. */
export function sizeText({ bytes, requests }: Examined, size: number): string {
  return bytes === requests ? counted(size, "object") : formatSize(size);
}

/** The start of a sentence on the comparison at one size. */
function where(found: Examined): string {
  const { compared: { site, capacityBytes }, fitted, fits } = found;
  const size = sizeText(found, capacityBytes), at = found.sites > 1 ? ` at ${site}` : "";
  return fitted && fits[0].server.sizeBytes === Infinity
    ? `If your cache${at} had only ${size} (--cache-percent)`
    : `In a cache of ${size}${at}`;
}

/** What a change does to the origin's bytes, with its requests and the disk's writes beside them. */
export function effectOf(found: Examined, base: Cost[], changed: Cost[]) {
  const fetches = hasRevalidations(found)
    ? "to it (revalidations not counted)"
    : found.fitted && found.fits.some(({ hidesPlaylists }) => hidesPlaylists)
    ? "to it (unlogged renewals of playlists not counted)"
    : "to it";
  const text = (key: keyof Cost, noun: string): string =>
    changeText(total(changed, key), total(base, key), noun);
  return {
    values: {
      originCut: cutOf(base, changed, "missBytes"),
      lateOriginCut: cutOf(base, changed, "missBytes", BATCHES / 2),
      missCut: cutOf(base, changed, "misses"),
      writeCut: cutOf(base, changed, "writes"),
      writeByteCut: cutOf(base, changed, "writeBytes"),
    },
    text:
      `${text("missBytes", "bytes")} from the origin, ${
        text("misses", "requests")
      } ${fetches} and ` +
      text("writes", "disk writes"),
  };
}

export function compulsory({ compared, sites }: Examined, { reading }: Tests): Finding {
  const { unlimited, site } = compared;
  const share = (batches: Batch[]): number => total(batches, "misses") / total(batches, "requests");
  const missRatio = share(unlimited), lateMissRatio = share(unlimited.slice(BATCHES / 2));
  const byteMissRatio = total(unlimited, "missBytes") / total(unlimited, "bytes");
  const late = Math.abs(lateMissRatio - missRatio) > 0.03
    ? ` In the log's second half they are ${percentText(lateMissRatio)}.`
    : "";
  return finding(
    {
      id: "compulsory",
      output: "cdn/x-cache-size",
      values: { missRatio, byteMissRatio, lateMissRatio },
    },
    `${percentText(missRatio)} of the requests${sites > 1 ? ` at ${site}` : ""} (${
      percentText(byteMissRatio)
    } of the bytes) are ` +
      `the first for their object: a cache that starts empty misses them at any size.${late}`,
    { reading },
  );
}

export function cacheSize(found: Examined, tests: Tests): Finding {
  const { compared } = found, { sizes, unlimited } = compared;
  const place = { id: "cache-size", output: "cdn/x-cache-size" };
  const possible = 1 - total(unlimited, "misses") / total(unlimited, "requests");
  if (possible < FEW_HITS) {
    const text = `No cache helps much with the present key: one of any size hits at most ${
      percentText(possible)
    }.`;
    return finding({ ...place, values: { bestHitRatio: possible } }, text, tests);
  }
  const { bytes, alike: [lowBytes, highBytes] } = enoughSize(compared, "requests");
  const forBytes = enoughSize(compared, "bytes").bytes;
  const early = (["bytes", "requests"] as const).map((by) =>
    enoughSize(compared, by, BATCHES / 2).bytes
  );
  const moved = early.find((size, i) =>
    Math.abs(Math.log(size / [forBytes, bytes][i])) > Math.log(OTHER_SIZE)
  );
  const split = found.changes.some(({ id }) => id === "key");
  const byRequests = bytes === forBytes
    ? ""
    : `; for ${100 * ENOUGH}% of the possible hits it needs ${sizeText(found, bytes)}`;
  return finding(
    { ...place, values: { sizeBytes: bytes, lowBytes, highBytes, byBytesSizeBytes: forBytes } },
    `${split ? "With the present key, little" : "Little"} is gained${
      found.sites > 1 ? ` at ${compared.site}` : ""
    } past a cache of ${sizeText(found, forBytes)}` +
      `${forBytes === sizes[0] ? ", or less" : ""}: there LRU saves the origin ${100 * ENOUGH}% ` +
      `of the bytes that any cache can${byRequests}.`,
    withHoldOut(
      tests,
      moved !== undefined &&
        `the log's first half gives ${sizeText(found, moved)}${
          moved === early[0] ? "" : " for the hits"
        }`,
      whyUnderstated(found.fits),
    ),
  );
}

export function policy(found: Examined, tests: Tests): Finding[] {
  const { policies, capped, lru, capacityBytes } = found.compared;
  const best = chosenEarly(policies), cap = chosenEarly(capped)?.batches ?? lru;
  if (!best) return [];
  const { values, text } = effectOf(found, lru, best.batches);
  const place = {
    id: "policy",
    output: "cdn/x-choices",
    values: {
      capacityBytes,
      ...values,
      sizeCapMissCut: cutOf(lru, cap, "misses"),
      sizeCapOriginCut: cutOf(lru, cap, "missBytes"),
    },
  };
  if (values.originCut < WORTHWHILE) {
    const late = policies.some(({ batches }) => cutOf(lru, batches, "missBytes") >= WORTHWHILE);
    return [finding(
      place,
      `${where(found)}, none of ${policies.length} other policies was found to save ` +
        `${percentText(WORTHWHILE)} of LRU's bytes from the origin.`,
      withHoldOut(tests, late && "one does so in the log's second half"),
    )];
  }
  return [finding(
    place,
    `${where(found)}, ${
      policyNamed(best.policy).label
    } in place of plain LRU would give ${text}. ` +
      "Stock nginx and Varnish do not have it.",
    withHoldOut(tests, whyNotLate(lru, best.batches)),
  )];
}

export function nHit(found: Examined, tests: Tests): Finding {
  const { compared: { lru, nHit, n }, times, spanSeconds, windowHours } = found;
  const { values, text } = effectOf(found, lru, nHit), harms = values.originCut < 0;
  return finding(
    { id: "n-hit", output: "cdn/x-choices", values: { n, ...values } },
    `At that size, admitting an object only after ${
      counted(n, "earlier request")
    } in the same ${windowHours} hours (N-hit) ` +
      `${harms ? "is not advised: it " : ""}gives ${text}.`,
    withHoldOut(
      tests,
      times !== "clock" && `its ${windowHours}-hour window needs real times`,
      times === "clock" && spanSeconds < 3600 * windowHours &&
        `the log is shorter than N-hit's ${windowHours}-hour window`,
      whyNotLate(lru, nHit),
    ),
  );
}

/** A prefetch fetches no less, so it is a trade and never among the changes. */
export function segmentPrefetch({ prefetch, liveOnly }: Examined, tests: Tests): Finding[] {
  const place = { id: "segment-prefetch", output: null };
  if (liveOnly) {
    const text =
      "All segments are live, so for viewers at the edge there is nothing to prefetch: the next does not exist yet.";
    return [finding({ ...place, values: {} }, text, { reading: tests.reading })];
  }
  if (!prefetch) return [];
  const { plain, ahead } = prefetch;
  const values = {
    viewerMissCut: 1 - ahead.misses / plain.misses,
    extraOriginBytes: ahead.originBytes - plain.originBytes,
  };
  return [finding(
    { ...place, values },
    `Prefetching the next segment is for viewers' waits, and not advised for the origin's sake: at ` +
      `that size it gives ${changeText(ahead.misses, plain.misses, "misses")}, with ` +
      `${changeText(ahead.originBytes, plain.originBytes, "bytes")} from the origin and ` +
      `${changeText(ahead.originRequests, plain.originRequests, "requests and disk writes")}.`,
    tests,
  )];
}

export function outsized({ outsized, bytes }: Examined): Finding[] {
  const byteShare = total(outsized, "bytes") / bytes, count = outsized.length;
  if (!(byteShare >= WEIGHTY)) return [];
  const [{ name, sizeBytes, requests }] = outsized;
  const shown = name.length > 60 ? `…${name.slice(-59).toWellFormed()}` : name;
  return [finding(
    { id: "outsized", output: "cdn/x-outsized", values: { objects: count, byteShare } },
    `${counted(count, "outsized object")} make${count > 1 ? "" : "s"} up ${
      percentText(byteShare)
    } ` +
      `of the bytes sent${count > 1 ? ", above all" : ":"} ${shown} (${formatSize(sizeBytes)}, ` +
      `${counted(requests, "request")}).`,
    { reading: [] },
  )];
}
