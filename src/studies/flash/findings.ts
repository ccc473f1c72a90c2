// What the study concludes from a user's trace.
import type { Overrides } from "../../core/parameters.ts";
import { formatSize, GB } from "../../core/units.ts";
import { formatNumber, percentText } from "../../figure/numbers.ts";
import { estimate, mean } from "../../stats/interval.ts";
import { assumedDrive, type Finding, finding } from "../finding.ts";
import { viewers } from "../viewers.ts";
import { type FlashContext, replicate } from "./experiments.ts";
import { parameters } from "./parameters.ts";
import { fitToTrace } from "./jobs/trace.ts";

/** A smaller gain in the sustainable rate would not pay for the flash. */
const WORTHWHILE = 1.1;
/** The parameters that give the disks' speed. */
const SPEEDS = ["diskRpm", "diskSeekMs", "diskOuterMBps", "diskInnerMBps"] as const;

/** Whether some settings give the disks another speed than the model's. */
export function describesDisks(set: Overrides): boolean {
  return SPEEDS.some((key) => key in set && Number(set[key]) !== parameters[key].value);
}

/** The findings on the user's trace. */
export async function findings(context: FlashContext): Promise<Finding[]> {
  const { params, seed, run, trace } = context;
  const [{ doubts }, fit, disks, tiered] = await Promise.all([
    run(viewers, trace!),
    run(fitToTrace, { source: trace!, params, seed }),
    replicate(context, "disks", "warm"),
    replicate(context, "recommended", "warm"),
  ]);
  const gains = tiered.map((one, i) => one.sustainableRate / disks[i].sustainableRate);
  const { value: gain, ci } = estimate(gains);
  if (!Number.isFinite(gain)) return [];
  const byteHitRatio = mean(tiered.map(({ runs }) => runs[0].hitRatio));
  const flashShare = params.cacheGB * GB * fit.sizeFactor / fit.libraryBytes;
  const size = formatSize(Number((flashShare * fit.libraryBytes / fit.copies).toPrecision(2)));
  const described = describesDisks(params);
  return [finding(
    { id: "flash", output: "flash/x-recommended", values: { gain, byteHitRatio, flashShare } },
    `In a model of disks, a flash tier would ${
      gain >= WORTHWHILE ? "help" : "not help much"
    }: ${size} of it serves ` +
      `${percentText(byteHitRatio)} of the bytes, and the disks sustain ` +
      `${formatNumber(gain, 2)} times the requests.`,
    {
      reading: doubts,
      hardware: assumedDrive(described, "diskSeekMs"),
      holdOut: [
        fit.copies > 1 &&
        `the log is so short that ${formatNumber(fit.copies)} copies of it were played`,
        described && ci === null && "one run shows no noise",
        ci !== null && ci[0] < WORTHWHILE && ci[1] > WORTHWHILE &&
        `over seeds it is ${ci.map((end) => formatNumber(end, 2)).join(" to ")} times`,
      ],
    },
  )];
}
