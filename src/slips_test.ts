// Slips that would give a wrong number or figure with no error.
import assert from "node:assert/strict";
import { projectPath } from "./core/paths.ts";
import * as lab from "./mod.ts";
import { warningsOf } from "./testing/warnings.ts";

const LOG = projectPath("data/samples/segments.log"), CACHES = { policies: ["lru"], sizes: ["5%"] };

function queue(more: object) {
  return lab.definePolicy("Mine", () => {
    const cached: number[] = [];
    return { onAdmit: ({ object }) => cached.push(object), evict: () => cached.shift()!, ...more };
  });
}
const told = (options: object) =>
  warningsOf(() => lab.simulate(LOG, { ...CACHES, sizes: ["5%", "10%"], ...options }));

Deno.test("a misnamed hook is warned of once, in every kind of rule", async () => {
  const said = await told({ policies: [queue({ onhit() {} })] });
  assert.equal(said.match(/Policy "Mine": "onhit" is no hook.* Did you mean "onHit"/g)?.length, 1);
  const admissions = [lab.defineAdmission("A", () => ({ admits: () => true, onMiss() {} }))];
  assert.match(await told({ admissions }), /Admission "A": "onMiss" is no hook/);
  const prefetch = lab.defineSegmentPrefetcher("P", () => ({ depth: () => 1, onHit() {} }));
  const rows = [{ time: 0, object: "a", size: 100, rendition: "r", segment: 0, session: 1 }];
  const ahead = () => lab.simulate(rows, { ...CACHES, prefetch });
  assert.match(await warningsOf(ahead), /Prefetcher "P": "onHit" is no hook/);
  assert.doesNotMatch(await told({ policies: [queue({ report() {} })] }), /Mine|a rule/);
});

Deno.test("a rule that reads a field which is not there, or gives no answer, is warned of", async () => {
  const admissions = [lab.defineAdmission("A", () => ({ admits: ({ bytes }) => !(bytes > 9) }))];
  assert.match(await told({ admissions }), /reads "bytes" of a request.* There are object, size/);
  assert.match(await told({ policies: [queue({ admits() {} })] }), /admits\(\) returned nothing/);
  const prefetchers = [lab.definePrefetcher("P", ({ read }) => read ? 2e6 : 1e6)];
  assert.match(
    await warningsOf(() => lab.simulateChainPrefetch(LOG, { prefetchers, sizes: ["2MB"] })),
    /reads "read" of a chain.* Did you mean "readBytes"/,
  );
});

/** Two seeds, whose miss ratios are 0.4 and 0.42. Student's t for them is 12.706. */
function swept(over: Record<string, number[]>) {
  const cache = (_: unknown, { seed, mb = 1, zipf = 1 }) => {
    const missRatio = 0.38 + 0.02 * seed, size = mb * 1e6;
    const counts = { requests: 9, bytes: 9 * zipf, missBytes: 1 };
    return {
      policy: "lru",
      size,
      admission: "none",
      missRatio,
      byteMissRatio: zipf / 4,
      ...counts,
    };
  };
  return lab.sweep(cache, { trace: LOG, seeds: 2, over });
}

Deno.test("a sweep keeps its intervals and its points in the figure and the table", async () => {
  const rows = await swept({ mb: [1, 2] }), [misses, bytes] = lab.missRatioFigure(rows).panels;
  const rounded = (values) => values.map((value) => +value.toFixed(4));
  const [{ name, low, high }] = misses.series;
  assert.deepEqual([name, rounded(low), rounded(high)], ["LRU", [0.2829, 0.2829], [
    0.5371,
    0.5371,
  ]]);
  assert.equal(bytes.series[0].low, undefined);
  assert.equal(lab.figureRows(lab.simulationTable(rows))[1]["Miss ratio, high"], high[1]);

  for (const mb of [[1], [1, 2]]) {
    const grid = await swept({ mb, zipf: [1, 2] }),
      { series } = lab.missRatioFigure(grid).panels[1];
    assert.deepEqual(series.map(({ name, y }) => [name, y]), [
      ["LRU, zipf = 1", mb.map(() => 0.25)],
      ["LRU, zipf = 2", mb.map(() => 0.5)],
    ]);
    assert.equal(lab.figureRows(lab.simulationTable(grid))[1].zipf, 2);
  }
  const twice = [rows[0], { ...rows[0], missRatio: 0.9 }];
  assert.match(await warningsOf(() => lab.missRatioFigure(twice)), /several results at one size/);
});

Deno.test("the sizes that simulate returns are plotted with their units", async () => {
  const rows = await lab.simulate(LOG, { ...CACHES, sizes: ["1MiB", "20MB"] });
  const { ticks } = lab.lineFigure(rows, { x: "size", y: "missRatio" }).panels[0].x;
  assert.deepEqual(ticks?.map(({ label }) => label), ["1 MiB", "20 MB"]);
});

Deno.test("settings given to a study's method are warned of", async () => {
  const study = await lab.openStudy("gic");
  const said = await warningsOf(() => study.parameters({ seed: 2 }));
  assert.match(said, /parameters takes no argument, so a further one is ignored: \{ seed \}/);
});

Deno.test("a sweep warns of a name that hides a result and of an unused seed, and lets a rule read late", async () => {
  const rows = () => [1, 2, 1].map((object, time) => ({ time, object, size: 100 }));
  const options = ({ size }) => ({ policies: ["lru"], sizes: [`${size}%`] });
  const said = await warningsOf(() =>
    lab.sweep(lab.simulate, { trace: rows, over: { size: [50] }, options })
  );
  assert.match(said, /all seeds gave the same results[^]*"size" in over replaces/);
  const capped = (point) =>
    lab.defineAdmission("Cap", () => ({ admits: ({ size }) => size <= point.cap }));
  const results = await lab.sweep(lab.simulate, {
    trace: rows(),
    over: { cap: [99, 100] },
    options: (point) => ({ policies: ["lru"], sizes: ["1KB"], admissions: [capped(point)] }),
  });
  assert.deepEqual(results.map(({ misses }) => misses), [3, 2]);
  const misread = () =>
    lab.sweep((_, point) => ({ n: point.capB + point.capb }), {
      trace: rows(),
      over: { capB: [1] },
    });
  assert.match(await warningsOf(misread), /no "capb". Did you mean "capB"/);
});
