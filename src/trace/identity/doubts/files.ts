// Signs that files were wrongly joined into renditions, wrongly left apart, or not seen as video.
import { KB } from "../../../core/units.ts";
import { percentText } from "../../../figure/numbers.ts";
import { withoutSecrets } from "../../formats/fields/secrets.ts";
import { counted } from "../../formats/tally.ts";
import { MANIFEST } from "../../store/video_rows.ts";
import type { NamedLog } from "../named_log.ts";
import { endsLikeSegment, splitPath } from "../names.ts";
import { parsePatterns } from "../segments/patterns.ts";
import type { SettledFiles } from "../settle_files.ts";
import { readable, shown } from "../texts.ts";
import type { Links } from "../viewing/links.ts";

/** Fewer files, or fewer of one client's requests, show nothing. */
const LEAST_FILES = 12;
/** What a page loads beside its player is mostly smaller. */
const LEAST_SEGMENT_BYTES = 32 * KB;
const MANY_PLAYERS = 0.05;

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
    const pattern = patternOf(stem, found);
    return `the files ${shown(stem)} are fetched in order, but without a manifest and not at a ` +
      "player's even pace, so they count as separate files." +
      (pattern ? ` If they are segments, give --segment-pattern '${pattern}'.` : "");
  }
  const apart = found.files.filter(({ file, laid, init, ranged }) =>
    !laid && !init && !ranged && endsLikeSegment(file.name)
  );
  return apart.length < LEAST_FILES
    ? undefined
    : `${counted(apart.length, "file")} named like segments were not joined, since no client ` +
      "is seen to fetch them whole and in the order of a number.";
}

/** Files that were joined on their order alone. Only players switch rungs, or fetch sound beside them. */
export function thinlyJoined({ files, unsure }: SettledFiles, { links }: Links): string | false {
  const [stem] = unsure?.unlikely ?? [];
  return stem !== undefined && 2 * links.size < files.filter(({ laid }) => laid).length &&
    `the files ${shown(stem)} count as segments because they are fetched in order, but no ` +
      "manifest or content type shows that they are video. If they are not, give --separate-segments.";
}

/** Clients that go on from a manifest to many large files, none of which was taken for media. */
export function unseenPlayers(log: NamedLog, { fileOf }: SettledFiles): string | false {
  const { rows, marks, nameOf } = log;
  let players = 0, unseen = 0, example = 0;
  for (const own of rows.ofEachClient(log.order)) {
    const opened = own.findIndex((row) => (marks[nameOf(row)] & MANIFEST) > 0);
    if (opened < 0) continue;
    players++;
    if (own.some((row) => fileOf[rows.key[row]] >= 0)) continue;
    const large = own.subarray(opened).filter((row) =>
      rows.bytes[row] >= LEAST_SEGMENT_BYTES && !(marks[nameOf(row)] & MANIFEST)
    );
    if (large.length >= LEAST_FILES) unseen++, example = large.at(-1)!;
  }
  return unseen > MANY_PLAYERS * players &&
    `${
        percentText(unseen / players)
      } of the clients that fetch a manifest go on to files such as ` +
      `${
        shown(readable(log.textOf(nameOf(example))))
      }, which were not recognised as video. If they are ` +
      "segments, those viewers and their renditions are missing.";
}
