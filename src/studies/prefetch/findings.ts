// What the study concludes from a user's trace.
import { MB } from "../../core/units.ts";
import { formatNumber, percentText } from "../../figure/numbers.ts";
import { assumedDrive, type Finding, finding } from "../finding.ts";
import { viewers } from "../viewers.ts";
import { adviceOf, ifScattered } from "./advice.ts";
import type { PrefetchContext } from "./parameters.ts";
import { isOwnDrive } from "./setup.ts";

/** Equally good sizes that span more than this factor leave the size open. */
const FLAT = 4;
/** From this share of live requests on, a log gets no prefetch size; from the other, no firm one. */
const MOSTLY_LIVE = 0.5, PARTLY_LIVE = 0.05;

/** The findings on the user's trace. */
export async function findings(context: PrefetchContext): Promise<Finding[]> {
  const { doubts, liveShare } = await context.run(viewers, context.trace!);
  const live = `${percentText(liveShare)} of the requests for media are for live segments`;
  if (liveShare >= MOSTLY_LIVE) {
    const text = `No disk prefetch is advised: ${live}, and the next of those does not exist yet.`;
    return [
      finding({ id: "prefetch", output: null, values: { liveShare } }, text, { reading: doubts }),
    ];
  }
  const { best, top, alike, atEdge, overVanilla } = await adviceOf(context, "HD");
  const sizeMB = Number(best.policy), low = Math.min(...alike), high = Math.max(...alike);
  const scattered = await ifScattered(context, sizeMB);
  const values = {
    sizeBytes: sizeMB * MB,
    lowBytes: low * MB,
    highBytes: high * MB,
    bytesPerSecond: Math.round(top * MB),
    ...scattered && {
      scatteredBytesPerSecond: Math.round(scattered.same * MB),
      scatteredSizeBytes: scattered.bestMB * MB,
    },
    overVanilla,
  };
  const range = low < high ? ` (${low} to ${high} MB are as good)` : "";
  const whole = `${formatNumber(top, 2)} MB/s with prefetches of ${sizeMB} MB at the highest bit ` +
    `rate${range}, ${formatNumber(overVanilla, 2)} times as much as with plain read-ahead`;
  const text = scattered
    ? `With one file a segment, a modelled disk serves ${formatNumber(scattered.top, 2)} MB/s at ` +
      `best, with prefetches of ${scattered.bestMB} MB. If each rendition were stored in one ` +
      `piece, it would serve ${whole}.`
    : `A modelled disk serves ${whole}.`;
  return [finding({ id: "prefetch", output: "prefetch/x-recommendation", values }, text, {
    reading: [...doubts, liveShare >= PARTLY_LIVE && `${live}, which cannot be prefetched`],
    holdOut: [
      high > FLAT * low && "the curve is flat within its noise",
      atEdge && "the best size is at the edge of those tried (traceSizesMB)",
      doubts.length === 0 && best.runs.length < 2 && "one run shows no noise",
    ],
    hardware: assumedDrive(isOwnDrive(context.params), "averageSeekMs"),
  })];
}
