// Signs that a log's video was not read as it should be.
import { withoutAddresses } from "../formats/fields/names.ts";
import { withoutSecrets } from "../formats/fields/secrets.ts";
import { counted } from "../formats/tally.ts";
import type { VideoTrace } from "../video_trace.ts";
import type { NamedLog } from "./named_log.ts";
import { endsLikeSegment, splitPath } from "./names.ts";
import { parsePatterns } from "./segments/patterns.ts";
import type { SettledFiles } from "./settle_files.ts";
import type { Links } from "./viewing/links.ts";
import type { Crowds } from "./viewing/viewers.ts";

/** Fewer requests, or fewer files, show nothing. */
const LEAST_REQUESTS = 20, LEAST_FILES = 12;
const FEW_CONTINUE = 0.1, MANY_SHORT = 0.2, FEW_ODD = 0.02;
/** No player changes its bit rate for this share of so many segments. */
const MANY_HOPS = 0.35, LEAST_HOPPING = 200;

const percent = (share: number): string => `${Math.round(100 * share)}%`;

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

/** What to tell the user if the next segment often comes under another name than the last. */
export function hopping(log: NamedLog): string[] {
  let hops = 0, requests = 0;
  for (const own of log.rows.ofEachClient(log.order)) {
    const lastOf = new Map<number, number>();
    let before = NaN;
    for (const row of own) {
      const name = log.nameOf(row), stem = log.stemOf(name), number = log.numberOf(name);
      if (stem < 0) continue;
      requests++;
      hops += +(number === before + 1 && !(lastOf.get(stem)! >= before));
      lastOf.set(stem, before = number);
    }
  }
  return requests < LEAST_HOPPING || hops <= MANY_HOPS * requests ? [] : [
    `for ${percent(hops / requests)} of the segments, players go on in another rendition. If the ` +
    "names differ in something else, as a watermark or a changing extension, there are too many " +
    "renditions and chains.",
  ];
}

/** The name of whole segments that lie beside parts with the same numbers and about as many bytes. */
function wholeBesideParts({ files }: SettledFiles): string | undefined {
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

/** A pattern that can be pasted into a shell, if it cuts the log's names as their stem does. */
function patternOf(stem: string, { files }: SettledFiles): string | undefined {
  const pattern = withoutSecrets(splitPath(stem)[1]).replace(
    /\(hidden\)|\d+(?![^.]*$)|[^\w.,=?~%+*{}-]+/g,
    "*",
  );
  if (pattern.split("{n}").length !== 2) return undefined;
  const cut = parsePatterns(pattern), numbers = new Set<string>();
  for (const { file } of files) {
    const found = cut(file.name);
    if (
      found && `${found.before}{n}${found.after}` === stem && numbers.add(found.digits).size > 1
    ) return pattern;
  }
}

/** What to tell the user of numbered files that stayed apart, if there are many. */
export function unjoined(found: SettledFiles): string | undefined {
  const [stem] = found.unsure?.unproven ?? [];
  if (stem !== undefined) {
    const pattern = patternOf(stem, found), [name] = withoutAddresses([withoutSecrets(stem)]);
    return `the files ${name} are fetched in order, but without a manifest and not at a player's ` +
      "even pace, so they count as separate files." +
      (pattern ? ` If they are segments, give --segment-pattern '${pattern}'.` : "");
  }
  const apart = found.files.filter(({ file, laid, init }) =>
    !laid && !init && endsLikeSegment(file.name)
  );
  return apart.length < LEAST_FILES
    ? undefined
    : `${counted(apart.length, "file")} named like segments were not joined, since no number in ` +
      "their names rises as a client fetches them.";
}

/** What to tell the user of live renditions whose numbers start again. */
export function restarted(renditions: { pattern: string; restarts?: boolean }[]): string[] {
  return renditions.filter((one) => one.restarts).slice(0, 1).map(({ pattern }) =>
    `the numbers of the live ${pattern} start again, as when an encoder restarts. Chains end there, ` +
    "and from then on a prefetch may fetch a segment that did not exist yet. Cut the log at that moment."
  );
}

/** What to tell the user of a trace. */
export function doubtsOf(
  trace: VideoTrace,
  found: SettledFiles,
  crowds: Crowds,
  { links }: Links,
): string[] {
  const doubts: string[] = [];
  const joined = found.files.reduce((sum, { laid, requests }) => sum + (laid ? requests : 0), 0);
  const [unlikely] = withoutAddresses(found.unsure?.unlikely.slice(0, 1) ?? [], withoutSecrets);
  // Only players go on in another rendition, or fetch sound beside it.
  if (unlikely && 2 * links.size < found.files.filter(({ laid }) => laid).length) {
    doubts.push(
      `the files ${unlikely} count as segments because they are fetched in order, but no manifest ` +
        "or content type shows that they are video. If they are not, give --separate-segments.",
    );
  }
  const [goingOn, requests] = continuations(trace);
  const continuing = goingOn.reduce((sum, count) => sum + count, 0) / trace.length;
  const broken = requests.reduce(
    (sum, count, id) =>
      sum +
      (trace.files[id].name.includes("{n}") && goingOn[id] < FEW_CONTINUE * count ? count : 0),
    0,
  );
  if (trace.length >= LEAST_REQUESTS && continuing < FEW_CONTINUE) {
    doubts.push(
      `nearly every chain is one request: ${percent(continuing)} of the requests for media go on ` +
        "where another ended. Unless viewers fetch whole films or clips, the log does not tell viewers " +
        "apart, as behind a CDN, or the segments' names were misread. Chains, phases and prefetch " +
        "sizes are then wrong.",
    );
  } else if (joined >= LEAST_HOPPING && broken > MANY_SHORT * joined) {
    doubts.push(
      `${
        percent(broken / joined)
      } of the requests for segments are for renditions that no player goes on in, so some ` +
        "names were probably misread, and there are too many renditions and chains.",
    );
  }
  if (joined >= LEAST_REQUESTS && found.shortSegments > MANY_SHORT * joined) {
    doubts.push(
      `${percent(found.shortSegments / joined)} of the requests for segments sent less than ` +
        "another for the same name, and each ends a chain. Unless they were broken off, one name " +
        "has several contents.",
    );
  }
  const mixed = wholeBesideParts(found);
  if (mixed) {
    doubts.push(
      `players fetch both parts and whole segments, such as ${
        withoutAddresses([withoutSecrets(mixed)])
      }. Those count as ` +
        "separate renditions, so there are too many renditions and chains.",
    );
  }
  const numberings = found.files.flatMap(({ laid }) => laid?.candidate.numbering ?? []);
  const odd = numberings.reduce((sum, one) => sum + one.doubtfulHoles(), 0);
  const segments = numberings.reduce((sum, { numbers }) => sum + numbers.length, 0);
  if (odd >= LEAST_FILES && odd > FEW_ODD * segments) {
    doubts.push(
      `the segments' numbers are times that lie unevenly apart, and ${
        percent(odd / segments)
      } of the ` +
        "gaps count as segments that nobody fetched. If those are only longer segments, there are too many chains.",
    );
  }
  const twice = (clients: number): string =>
    `${counted(clients, "client")} played in two places at once, as viewers behind one address do`;
  if (crowds.clients > 0) {
    doubts.push(
      `${twice(crowds.clients)}. Their requests were parted into ${
        counted(crowds.viewers, "session")
      } ` +
        "by where each was in its title. That is an estimate, and so are the titles: a logged session id would settle both.",
    );
  }
  if (crowds.unparted > 0) {
    doubts.push(
      `${twice(crowds.unparted)}. Byte ranges do not show who is who, so there are too few ` +
        "sessions, and their phases are wrong. A logged session id would settle it.",
    );
  }
  return doubts;
}
