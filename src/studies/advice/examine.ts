// Measures all that the findings on caches rest on.
import { KB } from "../../core/units.ts";
import { mean } from "../../stats/interval.ts";
import { counted } from "../../trace/formats/tally.ts";
import type { LogReport } from "../../trace/identity/read_log.ts";
import { type OpenObjectTrace, openObjectTrace } from "../../trace/read_objects.ts";
import type { ReadOptions } from "../../trace/read_options.ts";
import type { TraceSource } from "../../trace/source.ts";
import { censusOf } from "./census.ts";
import { compare, withPrefetch } from "./compare.ts";
import { type Fit, fitServer } from "./fit.ts";
import { hasAliases } from "./keys.ts";
import { changingShares } from "./limits.ts";
import { BOUNDLESS } from "./server.ts";
import { LOGGED_PASS, MANIFEST, OTHER, type Site, sitesOf, withWholeSizes } from "./site.ts";
import { whyUnexplained } from "./tests.ts";
import { weighChanges } from "./weigh.ts";

/** The largest requests do not count toward a log's class, or one download could decide it. */
const OUTSIZED_SHARE = 0.02;
/** The statuses must cover this share of a site's requests to be fitted. */
const TOLD_SHARE = 0.9;
/** With more of the content sent to nobody, the sizes are in doubt. */
const UNSEEN_SHARE = 0.03;
/** So they are if this share of the misses may have fetched far more than it sent. */
const UNSIZED_SHARE = 0.005;
/** With errors on more of the repeated requests, the best fit is no better a guess than any. */
const NEAR_FIT = 0.15;
/** With more first requests that hit, a cache may be serving one range from another. */
const FEW_WARM = 0.05;

/** The parameters of the CDN study that the findings take. */
export interface Question {
  /** The size of a cache that the statuses do not give, in percent of its site's unique bytes. */
  traceCachePercent: number;
  tracePolicies: string[];
  /** N-hit's N goes by whether the log is of small or large objects. */
  tracePlatform: string;
  platformLimitKB: number;
  smallN: number;
  largeN: number;
  windowHours: number;
}

function nOf({ size, length }: Site, question: Question): number {
  const step = Math.ceil(length / 50_000), sizes = size.filter((_, i) => i % step === 0).sort();
  const usual = mean([...sizes.subarray(0, Math.ceil((1 - OUTSIZED_SHARE) * sizes.length))]);
  const bySize = usual < question.platformLimitKB * KB ? "small" : "large";
  const platform = question.tracePlatform === "auto" ? bySize : question.tracePlatform;
  return platform === "small" ? question.smallN : question.largeN;
}

/** The number of sessions, if the log is mostly their video. */
function sessionsOf(trace: OpenObjectTrace, { kind }: Site): number | undefined {
  let video = 0, most = -1;
  for (const one of kind) video += +(one > MANIFEST && one < OTHER);
  for (const { session = [] } of trace) for (const id of session) most = Math.max(most, id);
  return 2 * video > kind.length && most >= 0 ? most + 1 : undefined;
}

/** Why the log may not show how much its cache fetched. `rangesApart` says that no range served another. */
function sizeDoubts(report: LogReport, unseenShare: number, rangesApart: boolean): string[] {
  const { requests = 0, hits = 0 } = report.loggedCache ?? {},
    least = UNSIZED_SHARE * (requests - hits);
  const { ranges = 0, bodiless = 0, unchanged = 0 } = report.unsizedMisses ?? {};
  const whole = (count: number, what: string): string =>
    `your cache may have fetched whole files for ${counted(count, "request")} ${what}`;
  return [
    unseenShare > UNSEEN_SHARE &&
    "many answers for one object differ in size, as when viewers break off, so the true sizes are not known",
    ranges > least && !(report.ranged && rangesApart) && whole(ranges, "for a range"),
    bodiless > least && whole(bodiless, "that got no body, as with HEAD"),
    // These are for objects like the others, so it takes more of them to matter.
    unchanged > 10 * least && whole(unchanged, "that it answered with 304"),
  ].filter((doubt) => doubt !== false);
}

async function sitesByFile(files: string[], options: ReadOptions): Promise<Site[]> {
  using trace = await openObjectTrace(files, options, { content: true, byFile: true });
  return sitesOf(trace).sites;
}

/**
 * Examines a log that is open with its content. It is read again only to cut overlapping ranges into
 * slices. `step` is told what comes next, and may give the event loop a turn.
 */
export async function examine(
  trace: OpenObjectTrace,
  { files, options }: Pick<TraceSource, "files" | "options">,
  question: Question,
  step: (what: string) => unknown = () => {},
) {
  const { report, tokenPieces: tokens, shorterKeys } = trace, { content, ...sent } = sitesOf(trace);
  const { all, sites, unseenShare } = withWholeSizes(sent.all, sent.sites, trace.objects);
  await step("Fitting a cache to the statuses");
  const twin = shorterKeys.findLast(({ query }) => !query)?.twin ?? content.twin;
  const toldShare = (report.loggedCache?.requests ?? 0) / trace.requests;
  const fits = toldShare >= TOLD_SHARE ? sites.map((site) => fitServer(site, twin)) : [];
  // A site with a handful of requests decides nothing.
  const unexplained = fits.filter(whyUnexplained).reduce((n, fit) => n + fit.hits + fit.misses, 0);
  const fitted = fits.length > 0 && unexplained <= 0.01 * all.length;
  const assumedBytes = ({ uniqueBytes }: Site): number =>
    Math.max(1, Math.floor(uniqueBytes * question.traceCachePercent / 100));
  const nearBytes = (fit?: Fit): number | undefined =>
    fit && fit.wrong <= NEAR_FIT * fit.repeated && fit.server.sizeBytes < Infinity
      ? fit.server.sizeBytes
      : undefined;
  const servers = sent.sites.map((site, i) =>
    fitted ? fits[i].server : { ...BOUNDLESS, sizeBytes: nearBytes(fits[i]) ?? assumedBytes(site) }
  );
  const rivals = fitted
    ? [fits.map(({ tightest }) => tightest)]
    : [1 / 4, 4].map((by) => servers.map((one) => ({ ...one, sizeBytes: by * one.sizeBytes })));
  // An assumed cache owes nothing to the statuses, such as a warm start.
  if (!fitted) { for (const site of [all, ...sites]) site.status.fill(0); }

  await step("Weighing changes");
  const byFile = report.overlapping ? await sitesByFile(files, options) : undefined;
  const weighed = await weighChanges({
    all,
    sites,
    servers,
    rivals,
    fitted,
    content,
    tokens,
    shorterKeys,
    keyParts: { host: trace.publisherNames ? "$host" : "$proxy_host", ranges: report.ranged },
    byFile,
    changing: changingShares(sent.all),
  });

  await step("Comparing policies and sizes");
  const [site] = sent.sites, { sizeBytes } = servers[0];
  const capacityBytes = sizeBytes < Infinity ? sizeBytes : assumedBytes(site);
  const nHit = { n: nOf(site, question), windowSeconds: 3600 * question.windowHours, exact: true };
  const { outsized, ...census } = censusOf(trace, capacityBytes);
  // Objects that a cache took for one would hit at their first requests, also after it has evicted.
  const keyHolds = fitted &&
    fits.every(({ warmShare, server, falseMisses, hits }) =>
      warmShare < FEW_WARM || server.sizeBytes < Infinity && falseMisses < FEW_WARM / 5 * hits
    );
  return {
    ...census,
    outsized: outsized.map((one) => ({ ...one, name: content.nameOf(one.id).split("?")[0] })),
    readingDoubts: [
      ...report.keyDoubts.filter(({ ofSharing }) => !(keyHolds && ofSharing)).map(({ text }) =>
        text
      ),
      ...sizeDoubts(report, unseenShare, keyHolds),
      ...all.length < trace.requests
        ? [`only the first ${counted(all.length, "request")} were replayed`]
        : [],
    ],
    sessions: sessionsOf(trace, all),
    liveOnly: content.renditions.length > 0 && content.renditions.every(({ live }) => live),
    loggedCache: report.loggedCache,
    staleBytes: report.staleBytes ?? 0,
    passed: all.status.reduce((count, one) => count + +(one === LOGGED_PASS), 0),
    likeVarnish: report.likeVarnish ?? false,
    revalidated: report.revalidated ?? 0,
    aliases: hasAliases(shorterKeys),
    sites: sites.length,
    windowHours: question.windowHours,
    fits,
    fitted,
    ...weighed,
    compared: compare(site, capacityBytes, question.tracePolicies, nHit),
    prefetch: withPrefetch(site, content, capacityBytes),
  };
}

/** What {@link examine} measured. */
export type Examined = Awaited<ReturnType<typeof examine>>;

/** The question among a study's parameters, so that no other of them is part of a job's key. */
export function questionOf(params: Question): Question {
  const { traceCachePercent, tracePolicies, tracePlatform, platformLimitKB } = params;
  const { smallN, largeN, windowHours } = params;
  return {
    traceCachePercent,
    tracePolicies,
    tracePlatform,
    platformLimitKB,
    smallN,
    largeN,
    windowHours,
  };
}
