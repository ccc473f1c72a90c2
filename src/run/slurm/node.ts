// What a compute node runs: one index of a batch.
import { runIndex } from "./batch.ts";

const outcome = await runIndex(Deno.args[0], Deno.args[1]);
if ("failure" in outcome) console.error(outcome.failure.stack ?? outcome.failure.message);
Deno.exit("failure" in outcome && outcome.failure.kind === "Error" ? 1 : 0);
