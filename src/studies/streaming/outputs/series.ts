// What the study's figures share: means over seeds with their intervals, and the words for them.
import type { Figure, Output, Panel, Series } from "../../../figure/output.ts";
import { each, panelsOf, type Words } from "../../../figure/readers.ts";
import { estimate } from "../../../stats/interval.ts";
import { counted } from "../../../trace/formats/tally.ts";
import { fewSessions } from "../../finding.ts";
import { factsOf, type Trial } from "../experiments.ts";
import type { StreamingContext } from "../parameters.ts";

/** By how many per cent a figure is below another. */
export function cut(before: number, after: number): number {
  return 100 * (1 - after / before);
}

/** The mean over the trials of a measure at each x, with its 95% interval if there are several. */
export function meanSeries(
  name: string,
  x: number[] | string[],
  trials: Trial[],
  measure: (trial: Trial, index: number) => number,
): Series {
  const points = x.map((_, i) => estimate(trials.map((trial) => measure(trial, i))));
  return {
    name,
    style: typeof x[0] === "string" ? "bars" : "line+points",
    x,
    y: points.map(({ value }) => value),
    ...trials.length > 1 && {
      low: points.map(({ ci }) => ci![0]),
      high: points.map(({ ci }) => ci![1]),
    },
  };
}

/** An axis with a tick at each value that was tried. */
export function triedAxis(label: string, values: number[], log = true): Panel["x"] {
  return { label, log, ticks: values.map((value) => ({ value, label: `${value}` })) };
}

/** What is said of each kind of video, in a figure with a panel for each. */
export function eachKind(output: Output, words: (panel: Panel) => Words): Words {
  return each(
    panelsOf(output).map((panel) => ({
      ...panel,
      title: panel.title?.toLowerCase().replace(" ", "-").concat(" video"),
    })),
    words,
  );
}

/** The sentences that end a caption: what is counted, and how sure that is. */
export async function certainty(context: StreamingContext): Promise<string> {
  const { warmUpPercent, replications, traceRequests } = context.params;
  const warmUp = `The first ${warmUpPercent}% of the requests are not counted.`;
  if (!context.trace) {
    return replications > 1 ? `${warmUp} Intervals are 95%, over ${replications} seeds.` : warmUp;
  }
  const { sessions, sessionless, cutShort } = await factsOf(context), few = fewSessions(sessions);
  const untold = sessionless > 0
    ? ` It tells no session for ${counted(sessionless, "segment request")}.`
    : "";
  const cut = cutShort
    ? `Only the log's first ${counted(traceRequests, "request")} are simulated (traceRequests). `
    : "";
  return `${cut}${warmUp} One log gives no interval${
    few ? `, and this one has ${few}` : ""
  }.${untold}`;
}

/** A figure with a column for each workload, and these rows of panels. */
export async function figureOf(
  context: StreamingContext,
  caption: string,
  ...rows: Panel[][]
): Promise<Figure> {
  return {
    kind: "figure",
    caption: `${caption} ${await certainty(context)}`,
    panels: rows.flat(),
    columns: rows[0].length > 1 ? rows[0].length : rows.length,
  };
}
