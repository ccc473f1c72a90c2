// Signs that one rendition was read as several, or that its segments were put in the wrong places.
import { percentText } from "../../../figure/numbers.ts";
import type { VideoTrace } from "../../video_trace.ts";
import type { NamedLog } from "../named_log.ts";
import { splitPath } from "../names.ts";
import type { Settled, SettledFiles } from "../settle_files.ts";
import { shown } from "../texts.ts";
import type { Timing } from "../viewing/live.ts";
import type { Run } from "../viewing/runs.ts";
import type { Titles } from "../viewing/titles.ts";

/** Fewer requests show nothing. A habit of players takes the second number of them. */
const LEAST_REQUESTS = 20, LEAST_FOR_HABIT = 200;
const FEW_CONTINUE = 0.1, MANY = 0.2;
/** So many renditions with an `{x}` show whether players go on in them. */
const LEAST_CUT = 12;
/** So many gaps of an odd length, and this share of the segments, are no chance. */
const LEAST_ODD = 12, FEW_ODD = 0.02;
/** No player changes its bit rate for this share of its segments. */
const MANY_HOPS = 0.35;
/** A player fetches no more tracks at once than picture, sound and subtitles. */
const MOST_TRACKS = 3;
/** So many runs before each are looked at. */
const COMPARED = 8;
/** A player turns to parts after at most so many whole segments, and within this time. */
const MOST_WHOLE = 6, TURN_MS = 10_000;

/** By file, how many requests go on where the session's last one for it ended, and how many it has. */
function continuations({ length, session, file, offset, bytes, files }: VideoTrace): Uint32Array[] {
  const ends = new Float64Array(files.length), lastSession = new Int32Array(files.length).fill(-1);
  const [continuing, requests] = [0, 1].map(() => new Uint32Array(files.length));
  for (let row = 0; row < length; row++) {
    const id = file[row];
    continuing[id] += +(lastSession[id] === session[row] && ends[id] === offset[row]);
    requests[id]++;
    lastSession[id] = session[row];
    ends[id] = offset[row] + bytes[row];
  }
  return [continuing, requests];
}

/** Of the requests for segments, the share in the runs that pass a test, given the runs just before. */
function shareOfRuns(clients: Run[][], weigh: (run: Run, before: Run[]) => number): number {
  let found = 0, requests = 0;
  for (const runs of clients) {
    for (const [at, run] of runs.entries()) {
      if (run.first < 0) continue;
      requests += run.rows.length;
      found += weigh(run, runs.slice(Math.max(at - COMPARED, 0), at));
    }
  }
  return requests < LEAST_FOR_HABIT ? 0 : found / requests;
}

/** Players that take the next segment under another name than the last. It needs the log's rows. */
export function hopping(log: NamedLog, clients: Run[][]): string | false {
  const numberAt = ({ rows }: Run, at: number): number => log.numberOf(log.nameOf(rows.at(at)!));
  const share = shareOfRuns(
    clients,
    (run, before) =>
      +before.some((one) =>
        one.file !== run.file && one.endMs <= run.startMs &&
        numberAt(one, -1) + 1 === numberAt(run, 0)
      ),
  );
  return share > MANY_HOPS &&
    `for ${percentText(share)} of the segments, players go on in another rendition. If the ` +
      "names differ in something else, as a watermark or a changing extension, there are too many " +
      "renditions and chains.";
}

/** Players that play more renditions of one title side by side than a title has tracks. */
export function tooManyTracks(clients: Run[][], { nameOf }: Titles): string | false {
  let example: Run | undefined;
  const share = shareOfRuns(clients, (run, before) => {
    const beside = before.filter((one) =>
      nameOf.get(one.file) === nameOf.get(run.file) && one.endMs > run.startMs &&
      one.rows.length > 2 && one.file !== run.file
    );
    if (new Set(beside.map(({ file }) => file)).size < MOST_TRACKS) return 0;
    example = run;
    return (MOST_TRACKS + 1) * run.rows.length;
  });
  return share > MANY &&
    `players fetch more than ${MOST_TRACKS} renditions of one title side by side, such as ` +
      `${shown(example!.file.file.name)}. If those are the parts of one rendition's segments, ` +
      "there are too many renditions and chains.";
}

/** The name of whole segments that lie beside parts with the same numbers and about as many bytes. */
function numberedLikeParts({ files }: SettledFiles): string | undefined {
  const all = files.flatMap(({ laid }) => laid?.candidate ?? []);
  for (const near of Map.groupBy(all, ({ name }) => splitPath(name)[0]).values()) {
    for (const { parts, numbering } of near) {
      if (!parts || parts.inFolders) continue;
      const [low, high] = [0, -1].map((at) => numbering.numbers.at(at)! / parts.most * parts.step);
      const whole = near.find(({ parts: own, numbering: its }) =>
        !own && its.numbers[0] <= high && its.numbers.at(-1)! >= low - 2 * parts.step &&
        Math.abs(Math.log(its.meanBytes() / numbering.meanBytes() / parts.most)) < Math.LN2
      );
      if (whole) return whole.name;
    }
  }
}

/** The name of large files with which viewers begin, before smaller ones that are counted otherwise. */
function leadingToParts(
  { rows: { bytes } }: NamedLog,
  clients: Run[][],
  { sides }: Titles,
): string | undefined {
  const meanBytes = ({ rows }: Run): number =>
    rows.reduce((sum, row) => sum + bytes[row], 0) / rows.length;
  const folderOf = ({ file }: Run): string => splitPath(file.file.name)[0];
  const wholes: Run[] = [];
  let viewers = 0;
  for (const runs of clients) {
    const at = runs.findIndex(({ file, first, rows }) =>
      first >= 0 && !sides.has(file) && rows.length > MOST_WHOLE
    );
    if (at < 0) continue;
    viewers++;
    const parts = runs[at],
      whole = runs.slice(Math.max(at - COMPARED, 0), at).find((one) =>
        one.file !== parts.file && one.endMs <= parts.startMs && one.rows.length <= MOST_WHOLE &&
        parts.startMs - one.endMs <= TURN_MS && folderOf(one) === folderOf(parts) &&
        (one.first < 0 || Math.abs(parts.first - one.last) > 2) &&
        one.entry === parts.entry && meanBytes(one) > 1.7 * meanBytes(parts)
      );
    if (whole) wholes.push(whole);
  }
  return wholes.length > Math.max(1, MANY * viewers) ? wholes[0].file.file.name : undefined;
}

/** Whole segments that are fetched beside their parts. */
export function wholeBesideParts(
  log: NamedLog,
  found: SettledFiles,
  clients: Run[][],
  titles: Titles,
): string | false {
  const name = numberedLikeParts(found) ?? leadingToParts(log, clients, titles);
  return name !== undefined &&
    `players fetch both parts and whole segments, such as ${shown(name)}. Those count apart, so ` +
      "there are too many renditions or chains.";
}

/** Live renditions whose numbers start again. */
export function restarted(timings: Map<Settled, Timing>): string | false {
  const [one] = timings.entries().find(([, { restarts }]) => restarts) ?? [];
  return one !== undefined &&
    `the numbers of the live ${shown(one.file.name)} start again, as when an encoder restarts. ` +
      "Chains end there, and from then on a prefetch may fetch a segment that did not exist yet. " +
      "Cut the log at that moment.";
}

/** Chains that are shorter than those of any player. */
export function brokenChains(trace: VideoTrace, found: SettledFiles): (string | false)[] {
  const joined = found.files.reduce((sum, { laid, requests }) => sum + (laid ? requests : 0), 0);
  const [goingOn, requests] = continuations(trace);
  const continuing = goingOn.reduce((sum, count) => sum + count, 0) / trace.length;
  const broken = requests.reduce(
    (sum, count, id) =>
      sum +
      (trace.files[id].name.includes("{n}") && goingOn[id] < FEW_CONTINUE * count ? count : 0),
    0,
  );
  const cut = trace.files.keys().filter((id) =>
    trace.files[id].segments && trace.files[id].name.includes("{x}")
  ).toArray();
  const scattered = cut.length >= LEAST_CUT &&
    2 * cut.filter((id) => goingOn[id] === 0).length > cut.length;
  const numberings = found.files.flatMap(({ laid }) => laid?.candidate.numbering ?? []);
  const odd = numberings.reduce((sum, one) => sum + one.doubtfulHoles(), 0);
  const segments = numberings.reduce((sum, { numbers }) => sum + numbers.length, 0);
  return [
    trace.length >= LEAST_REQUESTS && continuing < FEW_CONTINUE
      ? `nearly every chain is one request: ${percentText(continuing)} of the requests for media ` +
        "go on where another ended. Unless viewers fetch whole films or clips, the log does not tell " +
        "viewers apart, as behind a CDN, or the segments' names were misread. Chains, phases and " +
        "prefetch sizes are then wrong."
      : (scattered || joined >= LEAST_FOR_HABIT && broken > MANY * joined) &&
        `${percentText(broken / joined)} of the requests for segments are for renditions that no ` +
          "player goes on in, so some names were probably misread, and there are too many " +
          "renditions and chains.",
    joined >= LEAST_REQUESTS && found.shortSegments > MANY * joined &&
    `${percentText(found.shortSegments / joined)} of the requests for segments sent less than ` +
      "another for the same name, and each ends a chain. Unless they were broken off, one name " +
      "has several contents.",
    odd >= LEAST_ODD && odd > FEW_ODD * segments &&
    `the segments' numbers are times that lie unevenly apart, and ${
        percentText(odd / segments)
      } of the gaps count as segments that nobody fetched. If those are only longer segments, ` +
      "there are too many chains.",
  ];
}
