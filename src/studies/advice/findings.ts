// The one screen of findings on caches: the log, the real cache, the best changes, and remarks.
import { formatSize } from "../../core/units.ts";
import { formatDuration, percentText } from "../../figure/numbers.ts";
import { counted } from "../../trace/formats/tally.ts";
import { type Doubt, fewSessions, type Finding, finding, type Tests } from "../finding.ts";
import type { Examined } from "./examine.ts";
import { modelDoubts, neededLife, realCacheFindings } from "./real_cache.ts";
import {
  cacheSize,
  compulsory,
  effectOf,
  hasRevalidations,
  nHit,
  outsized,
  policy,
  segmentPrefetch,
  sizeText,
} from "./remarks.ts";
import { total } from "./server.ts";
import { BATCHES } from "./site.ts";
import { cutOf, whyNotLate, whyUnderstated, WORTHWHILE } from "./tests.ts";

/** With fewer possible hits than this, half of a log is too little to choose on. */
const ENOUGH_HITS = 1000;
const CHANGES_SHOWN = 3;
/** A change that saves hardly a byte is still advised if it saves this share of the requests. */
const MANY_REQUESTS = 0.1;
/** A smaller share of the bytes is rounding. */
const HARMLESS = 1e-3;
/** Misses that the model lacks go on after a change. With more of them, its gain is overstated. */
const FEW_STRAYS = 0.02;
/** The changes with which a cache would still have held objects from before the log. */
const KEEP_MORE = /^(key|size|size-cap|min-uses|idle|(other-)?ttl|parent)$/;

/** What holds back all advice on a log. */
export function sharedTests(found: Examined): Required<Omit<Tests, "hardware">> {
  const { compared: { unlimited }, sessions = Infinity, readingDoubts } = found;
  const hits = total(unlimited, "requests") - total(unlimited, "misses");
  const split = found.fits.reduce((sum, { causes }) => sum + causes.at(-1)!.misses, 0);
  const few = hits + split < ENOUGH_HITS && `only ${counted(hits, "repeated request")}`;
  return {
    reading: readingDoubts,
    model: modelDoubts(found),
    holdOut: [fewSessions(sessions) || few],
  };
}

function contents(
  { requests, bytes, objects, uniqueBytes, spanSeconds, times }: Examined,
): Finding {
  const span = {
    "clock": ` over ${formatDuration(spanSeconds)}`,
    "row numbers": "; its times are row numbers",
    "none": "; it has no times",
  }[times];
  const sizes = bytes === requests
    ? ["", ", without sizes"]
    : [` (${formatSize(bytes)})`, ` (${formatSize(uniqueBytes)})`];
  return finding(
    {
      id: "log",
      output: "cdn/table01",
      values: { requests, objects, bytes, uniqueBytes, spanSeconds },
    },
    `The log holds ${counted(requests, "request")}${sizes[0]} for ${counted(objects, "object")}` +
      `${sizes[1]}${span}.`,
    { reading: [] },
  );
}

/**
 * Misses that the model lacks go on after a change. They also show what share of the hits that it
 * expects are never had, as for pages that may not be kept, and a gain is made of such hits.
 */
function straysOf({ fitted, fits }: Examined, originCut: number): Doubt {
  const [stray, missed, hit] = (["strayBytes", "missBytes", "hitBytes"] as const)
    .map((key) => total(fits, key));
  return fitted &&
    (stray > FEW_STRAYS * missed ||
      stray > FEW_STRAYS / 10 * missed && originCut * stray > WORTHWHILE * (hit + stray)) &&
    `${
        percentText(stray / missed)
      } of the missed bytes have a cause that the model lacks, such as ` +
      "purges, variants or a time to live for some objects, so the gain may be smaller";
}

/** The best changes, each on its own. None raises the origin's bytes, in the whole log or its second half. */
function changes(found: Examined, tests: ReturnType<typeof sharedTests>): Finding[] {
  const { base, fitted, compared, jointCut } = found;
  const start = fitted ? "" : `In an LRU of ${sizeText(found, compared.capacityBytes)}: `;
  const rival = fitted
    ? "If its size and times to live are the lowest that the log allows"
    : "In a cache of a quarter or four times the size";
  const understated = fitted && whyUnderstated(found.fits);
  const impossible = ({ lines }: Finding): boolean =>
    found.likeVarnish && !!lines && !lines.varnish;
  const advised = found.changes.flatMap((change) => {
    const { id, action, caution, doubt, lines, costs, leastOriginCut, exactCosts } = change;
    const { values, text } = effectOf(found, base, costs), { originCut, lateOriginCut } = values;
    const forBytes = Math.min(originCut, lateOriginCut) >= WORTHWHILE;
    const forRequests = !hasRevalidations(found) && Math.min(originCut, lateOriginCut) >= 0 &&
      Math.min(values.missCut, cutOf(base, costs, "misses", BATCHES / 2)) >= MANY_REQUESTS;
    if (!forBytes && !forRequests) return [];
    const bounded = leastOriginCut < originCut - 0.02, low = KEEP_MORE.test(id) && understated;
    const exact = exactCosts && effectOf(found, base, exactCosts);
    const more = [
      caution,
      !("idleSeconds" in change.values) && lines.nginx?.some((line) =>
        line.includes("inactive=")
      ) &&
      "The lines set inactive too, since nginx's default of 10 minutes could undo the gain.",
      lines.nginx && !lines.varnish && "Varnish has no such setting.",
      exact && `That is in nginx, whose second lasts up to two. In Varnish it gives ${exact.text}.`,
      low &&
      `The log's second half saves ${
        percentText(lateOriginCut)
      } of its bytes, and the gain may be larger, since ${low}.`,
      leastOriginCut >= -HARMLESS && bounded &&
      `${rival}, it would save ${
        leastOriginCut < WORTHWHILE ? "nothing" : `${percentText(leastOriginCut)} of the bytes`
      }.`,
      !id.endsWith("ttl") && lines.varnish && neededLife(found, "the gain"),
    ];
    const amounts = {
      leastOriginCut,
      ...exact && {
        varnishOriginCut: exact.values.originCut,
        varnishMissCut: exact.values.missCut,
        varnishOriginBytes: total(exactCosts, "missBytes"),
      },
      originBytes: total(costs, "missBytes"),
      baseOriginBytes: total(base, "missBytes"),
    };
    return finding(
      {
        id: `change-${id}`,
        output: null,
        lines,
        values: { ...change.values, ...values, ...amounts },
      },
      [
        `${start}${action}, for ${fitted && bounded && !low ? "up to " : ""}${text}.`,
        ...more.filter(Boolean),
      ].join(" "),
      {
        ...tests,
        reading: [...tests.reading, doubt],
        model: [...tests.model, straysOf(found, originCut)],
        holdOut: [
          ...tests.holdOut,
          whyNotLate(base, costs, forBytes ? "missBytes" : "misses"),
          leastOriginCut < -HARMLESS
            ? `i${rival.slice(1)}, it would do harm`
            : fitted && (forBytes ? leastOriginCut < WORTHWHILE : leastOriginCut < 0) &&
              "it may save nothing",
        ],
      },
    );
  }).sort((a, b) => +impossible(a) - +impossible(b) || b.values.originCut - a.values.originCut)
    .slice(0, CHANGES_SHOWN);
  if (advised.length > 0) return advised;
  const text =
    `${start}No single change of the key, ${fitted ? "size, " : ""}admission or times to live ` +
    `that was tried saves ${
      percentText(WORTHWHILE)
    } of the bytes from the origin in both halves of the log.` +
    (jointCut < 5 * WORTHWHILE
      ? ""
      : ` Four times the size, with no idle time and no expiry of any media, would save ${
        percentText(jointCut)
      }.`);
  return [
    finding({ id: "change", output: null, values: { jointCut } }, text, {
      ...tests,
      model: [...tests.model, understated],
      holdOut: [
        ...tests.holdOut,
        found.late.length > 0 &&
        `a change of the ${
          found.late[0]
        } setting gains in the second half alone, so give a longer log`,
      ],
    }),
  ];
}

/** The findings on a log's caches, the most important first. */
export function cacheFindings(found: Examined): Finding[] {
  const tests = sharedTests(found);
  return [
    contents(found),
    ...realCacheFindings(found),
    ...changes(found, tests),
    ...[cacheSize, compulsory, outsized, policy, nHit, segmentPrefetch].flatMap((one) =>
      one(found, tests)
    ),
  ];
}
