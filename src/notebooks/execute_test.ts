import assert from "node:assert/strict";
import { normalise } from "./execute.ts";

Deno.test("two executions that differ only in times, ids and flushing are stored alike", () => {
  const plot = {
    output_type: "display_data",
    data: { "application/vnd.plotly.v1+json": { x: ["$&"] } },
  };
  const run = (id: string, texts: string[]) => {
    const outputs = [
      ...texts.map((text) => ({
        output_type: "stream",
        name: "stdout",
        text: text.split(/(?<=\n)/),
      })),
      plot,
    ];
    return normalise({ cells: [{ source: "", outputs, ...{ id, metadata: { execution: id } } }] });
  };
  assert.equal(run("10:00", ["a\nb\n"]), run("10:05", ["a", "\nb\n"]));
  assert.deepEqual(JSON.parse(run("", [])).cells[0].outputs, [plot]);
});
