import assert from "node:assert/strict";
import { mean } from "../../stats/interval.ts";
import { generateYouTubeTrace, segmentsOf, type YouTubeWorkload } from "./youtube.ts";

const workload: YouTubeWorkload = {
  sets: [
    { name: "sd", videos: 100, segmentBytes: 500, share: 0.75 },
    { name: "hd", videos: 100, segmentBytes: 2500, share: 0.25 },
  ],
  sessions: 8000,
  alpha: 1,
  videoSeconds: 267,
  lengthShape: 3,
  finishShare: 0.2,
  segmentSeconds: 10,
  burstSegments: 3,
};

const near = (found: number, expected: number, within: number): void =>
  assert.ok(Math.abs(found / expected - 1) < within, `expected ${expected}, found ${found}`);

Deno.test("the library's videos have the mean length asked for", () => {
  near(
    mean(Array.from({ length: 20_000 }, (_, rank) => 10 * segmentsOf(rank, workload))),
    267,
    0.01,
  );
});

Deno.test("a session reads one file in order: three segments at once, then one each 10 s", () => {
  const trace = generateYouTubeTrace({ ...workload, sessions: 200 }, 1);
  for (let i = 0; i < trace.length; i++) {
    const segment = trace.offset[i] / trace.bytes[i];
    assert.ok(trace.offset[i] + trace.bytes[i] <= trace.files[trace.file[i]].sizeBytes!);
    assert.equal(segment === 0, trace.session[i] !== trace.session[i - 1]);
    if (segment === 0) continue;
    assert.equal(trace.file[i], trace.file[i - 1]);
    assert.equal(trace.offset[i], trace.offset[i - 1] + trace.bytes[i - 1]);
    assert.equal(
      trace.startMs[i],
      segment < 3 ? trace.endMs[i - 1] : trace.startMs[i - 1] + 10_000,
    );
  }
});

Deno.test("the mix, the top video's share and the viewing time match their formulas", () => {
  const trace = generateYouTubeTrace({ ...workload, lengthShape: 1000 }, 1);
  const titles = [...trace.file.filter((_, i) => trace.offset[i] === 0)]
    .map((file) => trace.files[file].title!);
  near(titles.filter((title) => title.startsWith("hd")).length, 2000, 0.06);
  // The 100th harmonic number is 5.187. All videos have 27 segments, and quitters see 14.
  near(titles.filter((title) => title === "sd-1").length, 6000 / 5.187, 0.08);
  near(trace.length / 8000, 0.2 * 27 + 0.8 * 14, 0.02);
});

Deno.test("a seed decides the trace", () => {
  const [a, b, c] = [1, 1, 2].map((seed) =>
    generateYouTubeTrace({ ...workload, sessions: 20 }, seed)
  );
  assert.deepEqual(a, b);
  assert.notDeepEqual(a.offset, c.offset);
});
