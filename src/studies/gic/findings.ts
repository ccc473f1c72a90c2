// What the study concludes from a user's trace.
import { formatSize, MB } from "../../core/units.ts";
import { percentText } from "../../figure/numbers.ts";
import { type Finding, finding } from "../finding.ts";
import { viewers } from "../viewers.ts";
import { bySize } from "./experiments.ts";
import { type GicContext, mixedWorkload } from "./parameters.ts";
import { hitRatio } from "./ratios.ts";

/** The policies are compared at the size nearest to this share of the largest. */
const SHARE = 0.1;
/** A lead of fewer points of the hit ratio is not worth a change. */
const WORTHWHILE = 0.02;

/** The findings on the user's trace. */
export async function findings(context: GicContext): Promise<Finding[]> {
  const workload = mixedWorkload(context.params);
  const [{ doubts }, gic, lru] = await Promise.all([
    context.run(viewers, context.trace!),
    bySize(context, workload, "gic"),
    bySize(context, workload, "lru"),
  ]);
  const distances = gic.x.map((size) => Math.abs(Math.log(size / SHARE / Math.max(...gic.x))));
  const at = distances.indexOf(Math.min(...distances)), sizeBytes = gic.x[at] * MB;
  const [own, plain] = [gic, lru].map(({ runs }) => hitRatio(runs[at]));
  const verdict = own - plain >= WORTHWHILE ? "would help" : "would gain little or nothing";
  return [finding(
    {
      id: "interval",
      output: "gic/x-baselines",
      values: { sizeBytes, hitRatio: own, lruHitRatio: plain },
    },
    `Interval caching ${verdict}: in ${formatSize(sizeBytes)} of memory it serves ` +
      `${percentText(own)} of the video blocks, and LRU ${percentText(plain)}.`,
    { reading: doubts },
  )];
}
