// Whether a title is live: its segments appear with the clock, for all viewers alike.
import { median } from "../segments/estimates.ts";
import type { Settled } from "../settle_files.ts";
import type { Run } from "./runs.ts";
import type { Titles } from "./titles.ts";

/** Viewers of a live title lag behind each other by at most this time, or so many segments. */
const LAG_MS = 30_000, LAG_SEGMENTS = 5;
/** Shorter runs show no pace and no polling. */
const LEAST_REQUESTS = 8, LEAST_POLLS = 4;
const BURST_MS = 10_000;
/** Some viewers of a live title watch what is past. */
const AT_THE_EDGE = 0.6;
/** So many of the first viewers are tried for one who is at the edge. */
const ANCHORS = 6;
/** More viewers than this show by their places whether a title is live. */
const FEW_VIEWERS = 4;
/** A segment below this share of the usual size may be what was left at the end. */
const LAST_SHARE = 0.6;

/** What the viewers of a rendition show. */
export interface Timing {
  /** From what it is known to be live, if it is. */
  liveFrom?: "late joiners" | "polling";
  /** One more than the highest place that exists, and whether it is known that none follows. */
  places: number;
  ended: boolean;
  /** For a live one, the time from each segment to the next, if its viewers are far enough apart. */
  appearSeconds?: number;
  /** Whether a live one's viewers went from its highest number to its lowest, which was new. */
  restarts?: boolean;
  /** Whether nothing shows it to be live, but all viewers came in midway as those of live titles do. */
  mayBeLive?: boolean;
}

type Point = [ms: number, place: number];

/** Where a client came in, its steps from there, and its requests for manifests between them. */
interface Join {
  start: Point;
  steps: number;
  polls: number;
}

/** The runs of the renditions of one title that are cut alike. */
interface Clock {
  earliest: Point;
  latest: Point;
  /** Where each client first came in. */
  joins: Join[];
  longest: Run;
  /** The places between which clients went straight back. */
  leaps: [from: number, to: number][];
  /** When runs ended at the latest place. */
  stops: number[];
  /** Whether the log holds the start of some viewing. */
  opened: boolean;
  /** Whether one began with an HLS playlist. */
  listed: boolean;
  /** Whether no run is near the numbers with which a film begins. */
  midway: boolean;
}

const stepsOf = (joins: Join[]): number => joins.reduce((sum, { steps }) => sum + steps, 0);

/** `witnesses` is how many late viewers must keep time. */
function liveFrom(
  { earliest, latest, joins, longest, listed, opened, midway }: Clock,
  witnesses: number,
): Timing["liveFrom"] {
  const startMs = joins.reduce((least, { start }) => Math.min(least, start[0]), Infinity);
  // The burst with which a player fills its buffer shows no pace.
  const short = longest.rows.length < LEAST_REQUESTS || longest.endMs - longest.startMs < BURST_MS;
  /** Whether enough late viewers begin on the line from one viewer's start to the latest segment. */
  const lineFrom = (anchor: Point, least: number, share: number) => {
    const segmentMs = (latest[0] - anchor[0]) / (latest[1] - anchor[1]);
    const lagMs = Math.max(LAG_MS, LAG_SEGMENTS * segmentMs);
    const keepsTime = ([ms, place]: Point): boolean =>
      Math.abs(ms - anchor[0] - (place - anchor[1]) * segmentMs) <= lagMs;
    const lateOf = (some: Join[]): Point[] =>
      some.map(({ start }) => start).filter(([ms]) => ms - startMs > 2 * lagMs);
    // The viewer through whom the line is drawn keeps its time in any case.
    const late = lateOf(joins).filter((start) => start !== anchor);
    // The line is drawn through two viewers, so it must also have the pace of one.
    const paced = !short && segmentMs > 0 &&
      Math.abs(longest.endMs - longest.startMs - (longest.last - longest.first) * segmentMs) <=
        Math.min(lagMs, 0.5 * (longest.endMs - longest.startMs));
    // Short viewings show no pace, and more of them must make up for that.
    const brief = short && segmentMs > 0 && segmentMs < LAG_MS / 2;
    const holds = (paced || brief) &&
      late.filter(keepsTime).length >= Math.max(brief ? least + 3 : least, share * late.length);
    return { holds, keepsTime, lateOf };
  };
  // Live HLS needs polling, and a film is played from its start. So without polls those take one more.
  if ((listed || opened && !midway) && joins.every(({ polls }) => polls === 0)) witnesses++;
  const { holds, keepsTime, lateOf } = lineFrom(earliest, witnesses, AT_THE_EDGE);
  // The lowest segment may be that of a viewer who is behind. Trying others takes more witnesses.
  const fromStart = (some: Join[]): number =>
    lateOf(some).filter(([, place]) => place - earliest[1] <= LAG_SEGMENTS).length;
  const anchors = 5 * fromStart(joins) > lateOf(joins).length
    ? []
    : joins.map(({ start }) => start).sort((a, b) => a[0] - b[0]).slice(0, ANCHORS);
  if (holds || anchors.some((one) => lineFrom(one, witnesses + 2, AT_THE_EDGE / 2).holds)) {
    return "late joiners";
  }
  const polling = (some: Join[]): boolean => {
    // A short viewing shows it only by a poll at every step, and so does an advert in a channel.
    const long = some.filter(({ steps, polls }) =>
      steps >= (midway && polls >= steps ? LEAST_POLLS : LEAST_REQUESTS - 1)
    );
    const late = lateOf(some);
    return 2 * stepsOf(long.filter(({ steps, polls }) => 4 * polls > steps)) > stepsOf(long) &&
      (late.length < 2 || 2 * fromStart(some) <= late.length || late.filter(keepsTime).length >= 2);
  };
  // An event was live, however many watch it again after its last segment has appeared.
  const during = joins.filter(({ start }) => start[0] <= latest[0]);
  return polling(joins) || during.length > 1 && polling(during) ? "polling" : undefined;
}

/** Whether the lowest segment is no place at which viewers begin at different times. */
function hasNoStart({ earliest, joins }: Clock): boolean {
  return joins.every(({ start: [ms, place] }) =>
    place - earliest[1] > LAG_SEGMENTS || Math.abs(ms - earliest[0]) <= LAG_MS
  );
}

function restarts({ earliest, latest, leaps }: Clock): boolean {
  return earliest[0] > latest[0] &&
    leaps.some(([from, to]) => latest[1] - from + to - earliest[1] <= LAG_SEGMENTS);
}

/** The usual seconds for each place, between runs that start far apart. */
function secondsApart(starts: Point[]): number | undefined {
  const half = starts.sort((a, b) => a[0] - b[0]).length >> 1;
  return median(
    starts.slice(half).flatMap(([ms, place], at) => {
      const [took, places] = [ms - starts[at][0], place - starts[at][1]];
      return took > LAG_MS && places > 0 ? took / places / 1000 : [];
    }),
  );
}

/** For each rendition. `endMs` is the end of the log. */
export function findTimings(
  { nameOf: titleOf, sides }: Titles,
  clients: Iterable<Run[]>,
  endMs: number,
): Map<Settled, Timing> {
  const clocks = new Map<string, Clock>(), starts = new Map<Settled, Point[]>();
  const clockIds = new Map(
    titleOf.entries().map((
      [one, title],
    ) => [one, `${title} ${one.laid!.beat}`]),
  );
  for (const runs of clients) {
    const joined = new Map<Clock, Join>(), before = new Map<Clock, Run>();
    for (const run of runs.filter(({ first }) => first >= 0)) {
      const start: Point = [run.startMs, run.first],
        end: Point = [run.endMs, run.last],
        { length } = run.rows;
      const clock = clocks.getOrInsertComputed(clockIds.get(run.file)!, () => (
        {
          earliest: start,
          latest: end,
          joins: [],
          longest: run,
          leaps: [],
          stops: [],
          opened: false,
          listed: false,
          midway: true,
        }
      ));
      const own = joined.getOrInsert(clock, { start, steps: 0, polls: 0 }),
        last = before.get(clock);
      if (!last) clock.joins.push(own);
      else if (run.first < last.last && run.startMs - last.endMs <= LAG_MS) {
        clock.leaps.push([last.last, run.first]);
      }
      before.set(clock, run);
      clock.opened ||= !last && run.manifest !== undefined;
      clock.listed ||= run.manifest?.includes(".m3u8") ?? false;
      const { places: [least], candidate: { numbering } } = run.file.laid!;
      clock.midway &&= numbering.numbers[0] / numbering.step - least + run.first > LAG_SEGMENTS;
      starts.getOrInsert(run.file, []).push(start);
      if ((start[1] - clock.earliest[1] || start[0] - clock.earliest[0]) < 0) {
        clock.earliest = start;
      }
      if (end[1] > clock.latest[1]) clock.stops = [];
      if ((end[1] - clock.latest[1] || clock.latest[0] - end[0]) > 0) clock.latest = end;
      if (end[1] === clock.latest[1]) clock.stops.push(run.endMs);
      if (length > clock.longest.rows.length) clock.longest = run;
      // The sound plays on while a switch of picture fetches a manifest.
      if (sides.has(run.file)) continue;
      own.steps += length - 1;
      own.polls += run.polls;
    }
  }
  // A film's last segment is seldom a whole one.
  const endShort = new Set(
    clockIds.entries().filter(([{ laid }, id]) => {
      const { numbering } = laid!.candidate;
      return laid!.places.at(-1) === clocks.get(id)?.latest[1] &&
        numbering.bytes.at(-1)! < LAST_SHARE * numbering.wholeBytes();
    }).map(([, id]) => id),
  );
  // About one film in twenty has a viewer who seeks to where another is. So many films need more.
  const verdicts = new Map(clocks.entries().map(([id, clock]) => [id, liveFrom(clock, 1)]));
  const films = [...clocks].filter(([id, { joins }]) => joins.length > 1 && !verdicts.get(id));
  const witnesses = Math.max(1, Math.ceil(Math.log(films.length) / Math.log(20)));
  for (const [id, clock] of witnesses > 1 ? clocks : []) {
    if (verdicts.get(id) === "late joiners") verdicts.set(id, liveFrom(clock, witnesses));
  }
  const liveTitles = new Map<string | undefined, Timing["liveFrom"]>();
  for (const [one, title] of titleOf) {
    if (verdicts.get(clockIds.get(one)!)) {
      liveTitles.getOrInsert(title, verdicts.get(clockIds.get(one)!));
    }
  }
  return new Map(
    titleOf.entries().map(([one, title]): [Settled, Timing] => {
      const { laid, entry } = one,
        clock = clocks.get(clockIds.get(one)!),
        listed = entry?.segments !== undefined;
      const live = listed ? undefined : liveTitles.get(title),
        own = Math.min(laid!.segments, 2 ** 31 - 1);
      if (live || listed || !clock) {
        const appearSeconds = live && secondsApart(starts.get(one) ?? []);
        return [one, {
          liveFrom: live,
          places: own,
          ended: listed,
          appearSeconds,
          restarts: live && clock && restarts(clock),
        }];
      }
      // Viewers who came to one short segment at different times, and went no further, saw its end.
      const stops = clock.stops.filter((ms) => endMs - ms > LAG_MS).sort((a, b) => a - b);
      return [one, {
        mayBeLive: clock.opened &&
          clock.midway &&
          (clock.joins.length <= FEW_VIEWERS ? liveTitles.size > 0 : hasNoStart(clock)),
        places: Math.max(own, clock.latest[1] + 1),
        ended: endShort.has(clockIds.get(one)!) && stops.at(-1)! - stops[0] > LAG_MS,
      }];
    }),
  );
}
