import { policyLabel, policyNamed } from "../../../cache/policies/registry.ts";
import { Unavailable } from "../../../core/errors.ts";
import type { Panel } from "../../../figure/output.ts";
import { change, panelsOf, type Point, pointsOf, say, span } from "../../../figure/readers.ts";
import { factsOf, onEachKind } from "../experiments.ts";
import type { Outcome } from "../jobs/measure.ts";
import type { StreamingOutput } from "../parameters.ts";
import { cut, figureOf, meanSeries, triedAxis } from "./series.ts";

const RULES = { next: "Fixed depth", grow: "Growing with the chain" };

/** With less than this share of a log's bytes prefetched, every curve would be flat. */
const LEAST_PREFETCHED = 0.001;

const waits = ({ misses, collapsed }: Outcome): number => misses + collapsed;

export const prefetch: StreamingOutput = {
  id: "x-prefetch",
  title: "What prefetching segments gains and wastes",
  source: import.meta.url,
  shows(output) {
    const of = (label: string): Point[] => pointsOf(panelsOf(output, label));
    return say`When the next segments are fetched ahead, ${change(of("Waits"))} requests wait for
      the origin, and ${span(of("Prefetch wasted"))}% of the prefetched bytes serve nobody.`;
  },
  async build(context) {
    const { policy, cachePercent, prefetchDepths: depths, prefetchFetchSeconds: fetchTime } =
      context.params;
    const cache = { policies: [policy], sizes: [`${cachePercent}%`], fetchTime };
    const kinds = await onEachKind(context, [
      cache,
      ...Object.keys(RULES).map((rule) => ({
        ...cache,
        prefetch: depths.map((k) => `${rule}:${k}`),
      })),
    ]);
    const log = context.trace && await factsOf(context);
    if (
      log &&
      kinds[0].trials.flat(2).every((one) => one.prefetchBytes < LEAST_PREFETCHED * one.bytes)
    ) {
      throw new Unavailable(
        "The trace leaves almost nothing to prefetch: next segments are cached, or past a live edge",
      );
    }
    const row = (label: string, measure: (none: Outcome, one: Outcome) => number): Panel[] =>
      kinds.map(({ title, trials }) => ({
        title,
        height: 0.85,
        x: triedAxis("Greatest depth (segments)", depths),
        y: { label },
        series: Object.values(RULES).map((name, rule) =>
          meanSeries(name, depths, trials, (trial, i) => measure(trial[0][0], trial[rule + 1][i]))
        ),
      }));
    return await figureOf(
      context,
      "The rows show, by how far an edge fetches ahead, the fall in requests that wait in whole " +
        "or in part, the bytes wasted, and the rise in bytes from the origin. " +
        `${policyLabel(policyNamed(policy).name)} with ${cachePercent}% of the unique bytes. ` +
        `A fetch takes ${fetchTime} s, and nothing is fetched past a live edge.` +
        (log?.wholeSeconds ? " The trace's times are in whole seconds, so waits are rough." : ""),
      row("Waits avoided (%)", (none, one) => cut(waits(none), waits(one))),
      row(
        "Prefetch wasted (%)",
        (_, one) => 100 * one.wastedPrefetchBytes / (one.prefetchBytes || 1),
      ),
      row("Origin bytes added (%)", (none, one) => -cut(none.originBytes, one.originBytes)),
    );
  },
};
