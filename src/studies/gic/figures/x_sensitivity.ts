import { unlimitedDisks } from "../../../cache/interval/sweep.ts";
import { GB, GiB, KB, KiB, MB, MiB } from "../../../core/units.ts";
import {
  blocksIn,
  type GicOutput,
  longWindow,
  moviesWorkload,
  offering,
  type Params,
} from "../parameters.ts";
import { hitRatio, measure } from "../ratios.ts";
import { serverSweep } from "../synthetic_jobs.ts";

/** Other ways to read the paper, each as a change of parameters. */
function readings(
  { blockMB, streamKBps, cacheMB, movieSkew }: Params,
): [string, Partial<Params>][] {
  return [
    ["As in this study", {}],
    ["Blocks a tenth the size", { blockMB: blockMB / 10 }],
    ["Binary KB, MB and GB", {
      blockMB: blockMB * MiB / MB,
      streamKBps: streamKBps * KiB / KB,
      cacheMB: cacheMB * GiB / GB,
    }],
    ["Movies of exactly 1 GB", { movieMinutes: GB / (streamKBps * KB) / 60 }],
    ["Zipf parameter as the exponent", { movieSkew: 1 - movieSkew }],
  ];
}

export const sensitivity: GicOutput = {
  id: "x-sensitivity",
  title: "The movie hit ratio under other readings",
  source: import.meta.url,
  only: "synthetic",
  async build({ params, seed, run }) {
    // One arrival rate for all, so that every reading sees the same sessions.
    const { interArrivalSeconds } = offering(moviesWorkload(params), params.diskStreams);
    const rows = readings(params).map(async ([name, change]) => {
      const own = { ...params, interArrivalSeconds, ...change };
      const [batches] = await run(serverSweep, {
        workload: moviesWorkload(own),
        seed,
        window: longWindow(own),
        servers: [unlimitedDisks(blocksIn(own.cacheMB, own), true)],
      });
      const { value, ci } = measure(hitRatio, batches);
      return [name, value, ...ci ?? [null, null]];
    });
    return {
      kind: "table",
      caption: "The hit ratio on movies alone, where the paper can be read in more " +
        "than one way. All rows have the same arrivals and no limit on disk streams. Low and high " +
        "are the ends of a 95% batch-means interval.",
      columns: [
        { label: "Reading" },
        ...["Hit ratio", "Low", "High"].map((label) => ({ label, decimals: 3 })),
      ],
      rows: await Promise.all(rows),
    };
  },
};
