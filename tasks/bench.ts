import { join } from "node:path";
import { CASES, FULL_REQUESTS } from "../bench/cases.ts";
import { type CaseResult, reportOf } from "../bench/report.ts";
import { type BenchOptions, runCases } from "../bench/run.ts";
import { defaultCacheFolder } from "../src/run/result_cache.ts";
import { command, main, wholeNumber } from "./_cli.ts";

async function bench(names: string[], flags: Partial<BenchOptions>): Promise<void> {
  const { repeats = 3, requests = FULL_REQUESTS } = flags;
  const { traces = join(defaultCacheFolder(), "bench") } = flags;
  const options = { repeats, requests, traces, cachesim: Deno.env.get("CACHESIM") || undefined };
  const results: CaseResult[] = [];
  try {
    for await (const result of runCases(names, options)) results.push(result);
  } finally {
    // A case that fails late does not take the finished ones with it.
    if (results.length > 0) console.log(reportOf(results, requests, repeats).trimEnd());
  }
}

const cases = CASES.map(({ name, about, optIn }) =>
  `  ${name.padEnd(16)}${about}${optIn ? " (only when named)" : ""}`
);
const about = "Time whole commands; beside libCacheSim if CACHESIM names its cachesim binary.";
const program = command("bench", about)
  .argument("[cases...]", "those to run, or all")
  .option("--repeats <n>", "runs of each command (default: 3)", wholeNumber("--repeats", 1))
  .option(
    "--requests <n>",
    `of the main trace; all else scales with it (default: ${FULL_REQUESTS})`,
    wholeNumber("--requests", 10_000),
  )
  .option("--traces <dir>", "where generated traces are kept (default: .cache/bench)")
  .addHelpText("after", `\nCases:\n${cases.join("\n")}`);
await main(program.action(bench));
