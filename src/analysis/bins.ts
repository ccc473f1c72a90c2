// The fixed grids of the video analyses. They never depend on the data, so tallies can be added.
import { KiB, MB } from "../core/units.ts";

/** The index of the first edge that is at least `value`, or the number of edges. */
export function firstAtLeast(edges: Float64Array | Uint32Array, value: number): number {
  let low = 0;
  for (let high = edges.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (edges[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

function ascending(values: number[]): Float64Array {
  return Float64Array.from(new Set(values)).sort();
}

/** Whole numbers from 1, evenly spaced on a logarithmic axis. */
export function logGrid(decades: number, perDecade: number): Float64Array {
  return ascending(
    Array.from({ length: decades * perDecade + 1 }, (_, i) => Math.round(10 ** (i / perDecade))),
  );
}

/** The lengths at which distributions are drawn and fitted: 1 byte to 1 TB. */
export const LENGTH_GRID = logGrid(12, 40);

/** The first prefetch sizes to choose from: whole KiB from 4 KiB to 124 MiB, 3 to 6% apart. */
export const PREFETCH_GRID = ascending(
  Array.from({ length: 15 * 16 }, (_, i) => Math.floor((16 + i % 16) * 2 ** ((i >> 4) - 2)) * KiB),
);

/** Bin `i` holds lengths above edge `i - 1` up to edge `i`. The paper's landmarks are edges. */
export const LENGTH_EDGES = ascending([
  ...LENGTH_GRID,
  ...PREFETCH_GRID,
  ...[16, 128, 768].map((size) => size * KiB - 1),
  ...[20, 200, 450].map((size) => size * MB),
  Infinity,
]);

/** Elapsed times from here on, about 12 days, are left out of the curves over a session. */
export const LAST_SECOND = 1 << 20;

/** Bin `i` holds whole seconds from edge `i` up to edge `i + 1`, and is 1% as wide as it is late (V-B). */
export const SECOND_EDGES: Float64Array = (() => {
  const edges = [0];
  for (let at = 0; at < LAST_SECOND;) {
    edges.push(at = Math.min(at + Math.max(1, Math.floor(at / 100)), LAST_SECOND));
  }
  return Float64Array.from(edges);
})();

/** The bins of {@link SECOND_EDGES}, and a last one for all that is later. */
export const SECOND_BINS = SECOND_EDGES.length;

const BIN_OF_SECOND = new Uint16Array(LAST_SECOND + 1);
SECOND_EDGES.forEach((edge, bin) => BIN_OF_SECOND.fill(bin, edge, SECOND_EDGES[bin + 1]));

/** The bin of a whole second. */
export function secondBin(second: number): number {
  return BIN_OF_SECOND[second < LAST_SECOND ? second : LAST_SECOND];
}

/** Counts each whole second from `from` up to `to` in its bin. */
export function countSeconds(bins: Float64Array, from: number, to: number): void {
  for (let at = from, bin = secondBin(from); at < to && at < LAST_SECOND; bin++) {
    const next = Math.min(to, SECOND_EDGES[bin + 1]);
    bins[bin] += next - at;
    at = next;
  }
}
