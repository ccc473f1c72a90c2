import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Unavailable } from "../../../core/errors.ts";
import { ON_DISK, readOwnText } from "../../../core/paths.ts";
import { temporaryFolder } from "../../../trace/input/temporary.ts";
import type { Panel } from "../../../figure/output.ts";
import { last, panelsOf, pointsOf, say, span, type Words } from "../../../figure/readers.ts";
import { sum } from "../../../stats/interval.ts";
import { ignoreWarnings } from "../../../trace/formats/report.ts";
import { openTraceSource } from "../../../trace/open_source.ts";
import { audiencesOf } from "../../../workload/streaming/model.ts";
import { generatedChains } from "../jobs/synthetic.ts";
import { logFacts } from "../jobs/trace.ts";
import { KIND_NAMES, type StreamingContext, type StreamingOutput } from "../parameters.ts";

/** The logs of real players. */
const RECORDED = {
  vod: new URL("../../../../data/samples/segments.log", import.meta.url),
  live: new URL("../../../../data/samples/live-recorded.log", import.meta.url),
};
/** The lengths at which the curves are taken, four to an octave. */
const LENGTHS = [...new Set(Array.from({ length: 65 }, (_, i) => Math.round(2 ** (i / 4))))];

interface Sample {
  name: string;
  group?: string;
  /** In segments, ascending. */
  chains: Uint32Array;
}

async function ownSamples({ params, seed, trace, run }: StreamingContext): Promise<Sample[]> {
  if (!trace) {
    return await Promise.all(
      audiencesOf(params).map(async (audience) => ({
        name: `${KIND_NAMES[audience.kind]}, generated`,
        group: audience.kind,
        chains: await run(generatedChains, { audience, seed }),
      })),
    );
  }
  const { chains } = await run(logFacts, { source: trace, requests: Infinity });
  if (chains.length === 0) throw new Unavailable("The trace tells no sessions, which chains need");
  return [{ name: "The trace", chains }];
}

function recordedSamples({ run }: StreamingContext): Promise<Sample[]> {
  return Promise.all((["vod", "live"] as const).map(async (kind) => {
    // A library that was imported by URL has no file to read.
    using folder = ON_DISK ? undefined : temporaryFolder();
    const path = folder ? join(folder.path, `${kind}.log`) : fileURLToPath(RECORDED[kind]);
    if (folder) await Deno.writeTextFile(path, await readOwnText(RECORDED[kind]));
    const source = await openTraceSource([path], {}, ignoreWarnings, { keep: "nothing" });
    const { chains } = await run(logFacts, { source, requests: Infinity });
    return { name: `${KIND_NAMES[kind]}, recorded (${chains.length} chains)`, group: kind, chains };
  }));
}

export const chains: StreamingOutput = {
  id: "x-chains",
  title: "Chains beside those of recorded players",
  source: import.meta.url,
  shows(output) {
    const panel = panelsOf(output)[1];
    const lengths = (recorded: boolean): Words =>
      span(
        panel.series.filter(({ name }) => name.includes("recorded") === recorded).map(({ name }) =>
          +last(pointsOf(panel, name).filter(({ y }) => y >= 50)).x
        ),
      );
    return say`Half of all segments are played in unbroken runs of at least ${lengths(false)}
      segments here, and of at least ${lengths(true)} in recordings of real players.`;
  },
  async build(context) {
    const samples = [...await ownSamples(context), ...await recordedSamples(context)];
    const panel = (label: string, total: (chains: Uint32Array) => number): Panel => ({
      x: { label: "Length of chain (segments)", log: true },
      y: { label, range: [0, 100] },
      series: samples.map(({ name, group, chains }) => {
        const x = LENGTHS.filter((length) => length <= chains.at(-1)!);
        const y = x.map((least) =>
          100 * total(chains.filter((one) => one >= least)) / total(chains)
        );
        return { name, group, x, y };
      }),
    });
    return {
      kind: "figure",
      caption:
        "The share of chains that are at least so long, and the share of segments played in " +
        "those. A chain is a run of consecutive segments of one rendition in one session. The " +
        "recorded logs, in data/samples, are of real players that followed scripts for some minutes.",
      panels: [panel("Chains (%)", ({ length }) => length), panel("Segments played (%)", sum)],
    };
  },
};
