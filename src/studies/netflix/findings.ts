// What the study concludes from a user's trace.
import { formatSize } from "../../core/units.ts";
import { percentText } from "../../figure/numbers.ts";
import { counted } from "../../trace/formats/tally.ts";
import { type Finding, finding } from "../finding.ts";
import { viewers } from "../viewers.ts";
import { knowsKinds, tallyOf } from "./experiments.ts";
import type { Run } from "./parameters.ts";
import { total } from "./statistics.ts";

/** The findings on the user's trace. */
export async function findings(run: Run): Promise<Finding[]> {
  const [seen, tally] = await Promise.all([run.run(viewers, run.trace!), tallyOf(run)]);
  const { sessions, renditions, files, bytes, doubts } = seen, { phases } = tally;
  const chains = total(tally.chains.chains), inactiveShare = phases.inactive.ms / phases.sessionMs;
  const stableShare = knowsKinds(tally) ? phases.stable.ms / phases.sessionMs : NaN;
  const what = renditions === 0
    ? counted(files, "file")
    : `${counted(renditions, "rendition")} of segments` +
      (files > renditions ? ` and ${counted(files - renditions, "other file")}` : "");
  const time = [
    stableShare >= 0 && `play steadily for ${percentText(stableShare)}`,
    inactiveShare >= 0 && `are silent for ${percentText(inactiveShare)}`,
  ].filter(Boolean).join(" and ");
  return [finding(
    {
      id: "viewing",
      output: "netflix/fig01",
      values: { sessions, renditions, chains, stableShare, inactiveShare },
    },
    `${counted(sessions, "session")} read ${what}, in ${counted(chains, "sequential run")} of ` +
      `${formatSize(Math.round(bytes / chains))} on average.` +
      (time && ` They ${time} of their time.`),
    { reading: doubts },
  )];
}
