import { formatSize, MB } from "../../../core/units.ts";
import type { Panel, Series } from "../../../report/output.ts";
import { erlangB } from "../../../stats/erlang.ts";
import { type Admission, byArrivalRate } from "../experiments.ts";
import type { GicOutput } from "../parameters.ts";
import { curve, hitRatio, rejection } from "../ratios.ts";

function paper(name: string, x: number[], y: number): Series {
  return { name, style: "points", x, y: x.map(() => y), published: true };
}

export const fig04: GicOutput = {
  id: "fig04",
  title: "Rejection and hit ratio by arrival rate",
  source: import.meta.url,
  only: "synthetic",
  async build(context) {
    const { params, published } = context;
    const [movies, mixed] = await Promise.all(
      (["movies", "mixed"] as const).map((kind) => byArrivalRate(context, kind)),
    );
    const cache = `${formatSize(params.cacheMB * MB)} cache`;
    const x = { label: "Arrival rate (sessions/s)" };
    const channels = params.diskStreams - params.contingencyChannels;
    const rejections = (title: string, { offered, bare, cached }: Admission): Panel => ({
      title,
      x,
      y: { label: "Rejection probability" },
      series: [
        curve(cache, rejection, cached),
        { ...curve("No cache", rejection, bare), style: "points" },
        { name: "Erlang B", x: bare.x, y: offered.map((load) => erlangB(channels, load)) },
      ],
    });
    const hits = (title: string, { cached }: Admission): Panel => (
      { title, x, y: { label: "Hit ratio" }, series: [curve(cache, hitRatio, cached)] }
    );
    const panels = [rejections, hits]
      .flatMap((panel) => [panel("Movies only", movies), panel("Mixed workload", mixed)]);
    const onsets = [published("gic.onset"), published("gic.onset-cached")];
    panels[0].series.push(paper("Paper", onsets, 0));
    panels[2].series.push(paper("Paper", onsets.slice(1), published("gic.hit-ratio")));
    return {
      kind: "figure",
      caption: `Sessions rejected, and reads served from the cache, on disks that carry ` +
        `${params.diskStreams} streams. The paper's points are the two rates at which it sees ` +
        "rejection begin, and its hit ratio. Bars are 95% batch-means intervals, over " +
        `${params.movieBatches * params.hours} hours for movies and ${params.hours} for the mix.`,
      panels,
    };
  },
};
