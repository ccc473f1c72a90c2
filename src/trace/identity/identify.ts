// The one decision of what a log's requests are for. Both kinds of trace are views of it.
import { addressHider, withoutAddresses } from "../formats/fields/names.ts";
import { withoutSecrets } from "../formats/fields/secrets.ts";
import { counted } from "../formats/tally.ts";
import { NGINX_LINE } from "../formats/web_log.ts";
import { MANIFEST } from "../store/video_rows.ts";
import type { VideoTrace } from "../video_trace.ts";
import { describeFiles, type Rendition } from "./describe_files.ts";
import {
  brokenChains,
  hopping,
  restarted,
  tooManyTracks,
  wholeBesideParts,
} from "./doubts/chains.ts";
import { thinlyJoined, unjoined, unseenPlayers } from "./doubts/files.ts";
import { crowded, feeds, handedOver } from "./doubts/sessions.ts";
import { titleDoubts } from "./doubts/titles.ts";
import type { NamedLog } from "./named_log.ts";
import {
  NO_DURATION,
  NO_RANGE,
  type Settled,
  type SettledFiles,
  settleFiles,
  toldTitle,
} from "./settle_files.ts";
import { NO_SESSION, NOT_MEDIA, type VideoCollector } from "./video_collector.ts";
import { findTimings, type Timing } from "./viewing/live.ts";
import { type Run, runsOf } from "./viewing/runs.ts";
import { assemble } from "./viewing/sessions.ts";
import { findTitles, type Titles } from "./viewing/titles.ts";
import { partViewers } from "./viewing/viewers.ts";

/** The video trace of a log, and what else its reading found. */
export interface VideoReading {
  trace?: VideoTrace;
  /** Why there is no trace. Manifests carry this, so it names no client. */
  whyNot?: string;
  renditions: Rendition[];
  /** Requests of the object trace that are not in the video trace, by reason. */
  leftOut: Record<string, number>;
  /** Those of them that are for media files. */
  skipped: number;
  /** Whether there are signs that segments or sessions were misread. */
  misread?: boolean;
  /** What was inferred, and from what. */
  inferred: string[];
  /** What the user must know. */
  warnings: string[];
}

/** All that was decided. */
export interface Identity extends SettledFiles {
  reading: VideoReading;
  renditions: Map<Settled, Rendition & Timing>;
  /** By row: its session, or -1. */
  sessionOf: Int32Array;
}

/** The reading of a log that has no video trace. */
export function noVideo({ logsRanges, leftOut }: VideoCollector, apart?: string): VideoReading {
  const whyNot = leftOut[NO_SESSION]
    ? `The trace names neither sessions nor clients. ${NGINX_LINE}`
    : apart
    ? `The trace has no byte ranges and no segments: ${apart}`
    : !logsRanges
    ? `The trace has no byte ranges and no segments. ${NGINX_LINE}`
    : leftOut[NO_DURATION]
    ? `The trace does not say how long requests took. ${NGINX_LINE}`
    : leftOut[NO_RANGE]
    ? `The trace has no byte ranges for its media files. ${NGINX_LINE}`
    : Object.keys(leftOut).some((reason) => reason !== NOT_MEDIA)
    ? "The trace has only suffix and multi-part ranges. A catalogue with sizes places the former."
    : "The trace has no requests for media files. List files with other endings in a --catalog.";
  return { whyNot, renditions: [], leftOut, skipped: 0, inferred: [], warnings: [] };
}

/** Takes addresses out of the files' names, and tokens out of those that the user did not write. */
function hideSecrets(files: Settled[], { collector: { catalog, options }, own }: NamedLog): void {
  const listed = own || options.showIds ? files.length : catalog.files.length;
  const [ofListed, ofOthers] = [addressHider(), addressHider(withoutSecrets)];
  files.forEach(({ file }, id) => file.name = (id < listed ? ofListed : ofOthers)(file.name));
}

/** What a user who gave a catalogue or a pattern would not expect. */
function unmet(files: Settled[], { catalog, options }: VideoCollector): string[] {
  const unlisted = files.reduce((sum, f) => sum + (f.entry || f.init ? 0 : f.requests), 0);
  const matched = files.some(({ laid }) => laid?.candidate.given);
  return [
    !catalog.isEmpty && unlisted > 0 &&
    `the catalogue lacks the files of ${counted(unlisted, "request")}`,
    options.segmentPattern !== undefined && !matched && "no name ends like the --segment-pattern",
  ].filter((warning) => warning !== false);
}

/** What the catalogue or CMCD calls one rendition's title holds for those that belong with it. */
function titleNames({ nameOf }: Titles, showIds?: boolean): Map<Settled, string> {
  const groups = [...Map.groupBy(nameOf.keys(), (one) => nameOf.get(one)!)];
  const hidden = withoutAddresses(
    groups.map(([name]) => name),
    showIds ? undefined : withoutSecrets,
  );
  return new Map(groups.flatMap(([, all], at) => {
    const told = new Set(all.flatMap((one) => toldTitle(one) ?? []));
    return all.map((one) => [one, toldTitle(one) ?? (told.size === 1 ? [...told][0] : hidden[at])]);
  }));
}

function inferences(renditions: (Rendition & Timing)[], { links, nameOf }: Titles): string[] {
  if (renditions.length === 0) return [];
  const count = (test: (one: Rendition & Timing) => unknown): number =>
    renditions.filter(test).length;
  const titles = new Set(renditions.map(({ title }) => title)).size;
  const [joined, polled] = [
    count(({ liveFrom }) => liveFrom === "late joiners"),
    count(({ liveFrom }) => liveFrom === "polling"),
  ];
  const all = [...nameOf.keys()], pairs = links.values().reduce((n, { size }) => n + size, 0) / 2;
  const segments = renditions.reduce((sum, one) => sum + one.segments, 0);
  return [
    `${counted(segments, "segment")} are ${counted(renditions.length, "rendition")}, ` +
    (all.every(({ laid }) => laid!.candidate.given)
      ? "as the catalogue or the pattern says."
      : "since their names differ in a number that rises as a client fetches them."),
    `They are ${counted(titles, "title")}, ` +
    (all.every(toldTitle)
      ? "as the catalogue or CMCD says."
      : pairs > 0
      ? `by the part of the name that stays the same in the ${
        counted(pairs, "pair")
      } of renditions that players switched between or played together.`
      : "by their paths alone, since no player switched between any."),
    joined > 0 &&
    `Live: ${
      counted(joined, "rendition")
    }, since viewers who came later began where the others were.`,
    polled > 0 &&
    `Live: ${
      counted(polled, "rendition")
    }, since players fetched the manifest again between segments.`,
  ].filter((line) => line !== false);
}

const said = (some: (string | false | undefined)[]): string[] => some.flatMap((one) => one || []);

/** Decides files, titles and sessions. It uses up the log's rows. `atLeast` says that more follow. */
export function identify(log: NamedLog, atLeast = ""): Identity {
  const { collector, rows, own } = log, { leftOut, options } = collector, found = settleFiles(log);
  const endMs = rows.endMs.subarray(0, rows.length).reduce((a, b) => Math.max(a, b), -Infinity);
  const laid = found.files.filter(({ laid, requests }) => laid && requests > 0);
  // Without renditions the runs are gone through once, and a million clips' need not be held.
  const heldRuns = (): Run[][] => laid.length > 0 ? [...runsOf(log, found)] : [];
  let runs = heldRuns();
  const titles = findTitles(laid, runs), names = titleNames(titles, options.showIds);
  const named = { ...titles, nameOf: names };
  const toPart = laid.length > 0 ? runs : runsOf(log, found);
  const crowds = partViewers(log, named, found.anonymous ? [] : toPart);
  if (crowds.clients > 0) runs = heldRuns();
  const timings = findTimings(named, runs, endMs);
  const apart = own || options.separateSegments ? undefined : unjoined(found);
  // Without a sign of players, files that stay apart are only the reason why there is no video trace.
  const played = laid.length > 0 || collector.logsRanges || log.marks.some((one) => one & MANIFEST);
  const ofFiles = said(
    own ? [] : [played && apart, unseenPlayers(log, found), log.unsureArguments],
  );
  const ofRuns = said(
    own ? [] : [
      thinlyJoined(found, titles),
      hopping(log, runs),
      tooManyTracks(runs, named),
      wholeBesideParts(log, found, runs, titles),
      restarted(timings),
      ...crowded(crowds),
      feeds(log, runs, named),
      handedOver(runs),
    ],
  );
  const ofTitles = own ? undefined : titleDoubts(log, runs, named, timings);

  const { trace, files, sessionOf } = assemble(collector, found);
  for (const [{ file }, title] of names) file.title ??= title;
  const described = own
    ? new Map<Settled, Rendition>()
    : describeFiles(trace, files, named, timings);
  hideSecrets(files, log);
  const renditions = new Map(
    described.entries().filter(([one]) => timings.has(one)).map(([one, rendition]) => {
      const { name: pattern, title } = one.file, timing = timings.get(one)!;
      return [one, {
        ...rendition,
        pattern,
        title,
        live: timing.liveFrom !== undefined,
        ...timing,
      }];
    }),
  );
  const identity = { ...found, renditions, sessionOf };
  if (found.anonymous && trace.length > 0) {
    leftOut[NO_SESSION] = (leftOut[NO_SESSION] ?? 0) + trace.length;
  }
  if (found.anonymous || trace.length === 0) {
    return {
      ...identity,
      reading: {
        ...noVideo(collector, apart),
        misread: ofFiles.length > 0,
        warnings: [...unmet(files, collector), ...ofFiles],
      },
    };
  }
  const skips = Object.entries(leftOut).filter(([reason]) => reason !== NOT_MEDIA).sort();
  const doubts = [...ofFiles, ...ofRuns, ...said(own ? [] : brokenChains(trace, found))];
  const reading = {
    trace,
    misread: doubts.length > 0,
    renditions: [...renditions.values()].map((
      {
        liveFrom: _l,
        places: _p,
        ended: _e,
        appearSeconds: _a,
        restarts: _r,
        mayBeLive: _m,
        ...rest
      },
    ) => rest),
    leftOut,
    skipped: skips.reduce((sum, [, count]) => sum + count, 0),
    inferred: [...inferences([...renditions.values()], titles), ...ofTitles?.minor ?? []],
    warnings: [
      ...skips.map(([why, n]) =>
        `the video trace skips ${atLeast}${counted(n, "request")}: ${why}`
      ),
      ...unmet(files, collector),
      ...doubts,
      ...ofTitles?.warnings ?? [],
    ],
  };
  return { ...identity, reading };
}
