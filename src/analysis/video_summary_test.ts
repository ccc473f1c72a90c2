import assert from "node:assert/strict";
import expected from "../../data/samples/players.expected.json" with { type: "json" };
import { projectPath } from "../core/paths.ts";
import { Random } from "../stats/random.ts";
import { readVideoTrace } from "../trace/read_video.ts";
import { formChains } from "./chains.ts";
import { summariseVideo } from "./video_summary.ts";

const LOG = projectPath("data", "samples", "players.log");

Deno.test("the players' log gives the answers of a separate implementation", async () => {
  const catalog = projectPath("data", "samples", "players-catalog.csv");
  assert.deepEqual(summariseVideo(await readVideoTrace([LOG])), expected);
  assert.deepEqual(summariseVideo(await readVideoTrace([LOG], { catalog })), expected);
});

Deno.test("shuffling the log's lines changes no chain", async () => {
  const lines = (await Deno.readTextFile(LOG)).trimEnd().split("\n");
  const path = await Deno.makeTempFile({ suffix: ".log" });
  try {
    await Deno.writeTextFile(path, new Random(1, "lines").shuffle(lines).join("\n") + "\n");
    assert.deepEqual(
      formChains(await readVideoTrace([path])),
      formChains(await readVideoTrace([LOG])),
    );
  } finally {
    await Deno.remove(path);
  }
});
