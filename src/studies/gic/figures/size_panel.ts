// What all figures of hit ratio by cache size share.
import type { Figure, Panel, Series } from "../../../report/output.ts";
import type { GicContext } from "../parameters.ts";

/** A panel of the curves that have any point. A trace's sizes span decades, hence its log axis. */
export function sizePanel({ trace }: GicContext, series: Series[], title?: string): Panel {
  return {
    title,
    x: { label: "Cache size (MB)", log: trace !== undefined },
    y: { label: "Hit ratio", range: [0, 1] },
    series: series.filter(({ y }) => Array.from(y).some(Number.isFinite)),
  };
}

export function sizeFigure({ trace }: GicContext, caption: string, panels: Panel[]): Figure {
  const bars = trace ? "" : " Bars are 95% batch-means intervals.";
  return { kind: "figure", caption: `${caption} Disk streams are not limited.${bars}`, panels };
}
