// A race counts only if both sides did the same work.
import type { SimulationResult } from "../src/cache/simulation/options.ts";
import { UserError } from "../src/core/errors.ts";

const PEER_LINE = /^.* (\S+) cache size .*?(\d+) req, miss ratio ([\d.]+)/gm;
/** libCacheSim prints four digits. S3-FIFO's paper leaves choices open. */
const ROUNDING = 0.00005 + 1e-9, OPEN_CHOICES = 0.01;

/**
 * The largest difference between the miss ratios that `simulate --json` and `cachesim` printed, for
 * caches in the same order. Throws if they disagree.
 */
export function checkAgreement(oursJson: string, peerText: string): number {
  const ours: SimulationResult[] = JSON.parse(oursJson), theirs = [...peerText.matchAll(PEER_LINE)];
  if (theirs.length !== ours.length) {
    throw new UserError(`Expected ${ours.length} results from libCacheSim, found ${theirs.length}`);
  }
  const gaps = ours.map(({ policy, size, requests, missRatio }, i) => {
    const [line, name, theirRequests, theirRatio] = theirs[i];
    const gap = Math.abs(missRatio - Number(theirRatio));
    const same = name.toLowerCase().startsWith(policy) && Number(theirRequests) === requests;
    if (same && gap <= (policy === "s3fifo" ? OPEN_CHOICES : ROUNDING)) return gap;
    throw new UserError(
      `libCacheSim disagrees on ${policy} at ${size} bytes: we have a miss ratio of ` +
        `${missRatio.toFixed(4)} over ${requests} requests, and it printed\n${line}`,
    );
  });
  return Math.max(...gaps);
}
