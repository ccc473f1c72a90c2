import { policyNamed } from "../../../cache/policies/registry.ts";
import type { Axis, Panel, Series } from "../../../report/output.ts";
import type { Counts, Setup } from "../experiments.ts";
import { type CdnOutput, onPlatforms, type Platform, platformsOf } from "../platform.ts";
import { firstRequestsOnly, hitPercent, whyNoPartitions } from "../results.ts";
import { longLived } from "../sensitivity.ts";
import { paperN, plain, withNHit, withPartitions } from "../setups.ts";
import { byteUnit, ofEach } from "./axes.ts";

export const xLruLfu: CdnOutput = {
  id: "x-lru-lfu",
  title: "LRU against LFU",
  source: import.meta.url,
  build: async (context) => ({
    kind: "figure",
    caption: "Hit ratio of LRU and LFU by cache size" +
      (context.trace ? "" : ", on the first server") +
      ". LFU counts an object's requests since its admission and never ages them.",
    panels: await onPlatforms(context, async (platform): Promise<Panel> => {
      const { capacityBytes, sample, servers: [server] } = platform;
      const sizes = context.params.cacheFactors.toSorted((a, b) => a - b)
        .map((factor) => Math.ceil(factor * capacityBytes));
      const unit = byteUnit(capacityBytes / sample / 10);
      const series = await Promise.all(["lru", "lfu"].map(async (policy): Promise<Series> => ({
        name: policyNamed(policy).label,
        style: "line+points",
        x: sizes.map((bytes) => bytes / sample / unit.size),
        y: (await server.replay(sizes.map((capacityBytes) => ({ policy, capacityBytes }))))
          .map(hitPercent),
      })));
      return {
        title: platform.title,
        x: { label: `Cache size (${unit.name})`, log: true },
        y: { label: "Hit ratio (%)", range: [0, 100] },
        series,
        guides: [{ axis: "x", at: capacityBytes / sample / unit.size, label: "the study's" }],
      };
    }),
  }),
};

/** One row of panels: every policy alone, behind N-hit, partitioned, and with both. */
async function policyPanels(platform: Platform, title: string): Promise<Panel[]> {
  const [server] = platform.servers;
  const kinds = [...new Set([...platform.params.policies, "belady"].map(policyNamed))];
  const variants: Record<string, (setup: Setup) => Setup> = {
    alone: (setup) => setup,
    "N-hit": (setup) => withNHit(platform, setup),
  };
  if (!await whyNoPartitions(platform)) {
    variants["content-aware"] = (setup) => withPartitions(platform, setup);
    variants.both = (setup) => withNHit(platform, withPartitions(platform, setup));
  }
  const [{ all }, ...outcomes] = await Promise.all([
    server.profile(platform.intervalSeconds),
    ...kinds.map(({ name }) =>
      server.replay(Object.values(variants).map((vary) => vary(plain(platform, name))))
    ),
  ]);
  const panel = (y: Axis, value: (counts: Counts) => number): Panel => ({
    title,
    x: { label: "Policy" },
    y,
    series: Object.keys(variants).map((name, variant) => ({
      name,
      style: "bars",
      x: kinds.map(({ label }) => label),
      y: outcomes.map((policy) => value(policy[variant])),
    })),
  });
  const missPercent = (counts: Counts): number => 100 - hitPercent(counts);
  return [
    {
      ...panel({ label: "Miss ratio (%)" }, missPercent),
      guides: [{ axis: "y", at: missPercent(firstRequestsOnly(all)) }],
    },
    panel({ label: "Writes per 100 requests" }, ({ writes, requests }) => 100 * writes / requests),
  ];
}

export const xPolicies: CdnOutput = {
  id: "x-policies",
  title: "N-hit and partitions beside newer policies",
  source: import.meta.url,
  async build(context) {
    const platforms = await platformsOf(context);
    const rows = await Promise.all([
      ...platforms.map((platform) => policyPanels(platform, platform.title)),
      ...platforms.filter(({ synthetic }) => synthetic).map(({ id, title }) =>
        policyPanels(longLived(context, id), `${title}, long-lived`)
      ),
    ]);
    return {
      kind: "figure",
      caption: "Misses and disk writes of each policy alone, behind N-hit, in content-aware " +
        `partitions and with both. N is ${ofEach(platforms, (one) => String(paperN(one)))}. ` +
        "The line marks first requests, which every cache misses. Belady's rule is a yardstick, " +
        "not a bound, where sizes differ." +
        (context.trace ? "" : " One server; the long-lived workloads are the last of x-lifetimes."),
      panels: rows.flat(),
    };
  },
};
