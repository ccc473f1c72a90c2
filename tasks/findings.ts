import { setTimeout as sleep } from "node:timers/promises";
import parameters from "../data/cdn/parameters.json" with { type: "json" };
import { resolveParameters } from "../src/core/parameters.ts";
import { findingsJson, findingsText, type StoredFinding } from "../src/publish/findings.ts";
import { checkPageFolder, writeFindingsPage } from "../src/publish/findings_page.ts";
import { Progress } from "../src/run/progress.ts";
import { examine, type Examined } from "../src/studies/advice/examine.ts";
import { cacheFindings } from "../src/studies/advice/findings.ts";
import { printWarnings } from "../src/trace/formats/report.ts";
import { openObjectTrace } from "../src/trace/read_objects.ts";
import type { ReadOptions } from "../src/trace/read_options.ts";
import { command, main } from "./_cli.ts";
import { readOptionsOf, withReadFlags } from "./_read_flags.ts";

interface Flags extends ReadOptions {
  json?: boolean;
  out?: string;
  cachePercent?: string;
}

async function findings(files: string[], flags: Flags): Promise<void> {
  const set = flags.cachePercent === undefined
    ? undefined
    : { traceCachePercent: flags.cachePercent };
  const question = resolveParameters(parameters, "default", set);
  if (flags.out !== undefined) checkPageFolder(flags.out);
  const options = readOptionsOf(flags);
  let examined: Examined, warnings: string[], status = "Reading the trace";
  {
    using _progress = new Progress(() => status);
    using trace = await openObjectTrace(files, options, { content: true });
    warnings = trace.report.warnings;
    examined = await examine(trace, { files, options }, question, (next) => {
      status = next;
      return sleep(0);
    });
  }
  printWarnings(warnings);
  const found = cacheFindings(examined).map((one): StoredFinding => ({
    ...one,
    output: null,
    version: 1,
  }));
  console.log(flags.json ? findingsJson(found).trimEnd() : findingsText(found));
  if (flags.out !== undefined) console.error(`Page: ${await writeFindingsPage(flags.out, found)}`);
}

const program = command("findings", "Say what a log's cache behaves like, and what to change.")
  .argument("<traces...>", "logs or folders, which are merged by time; - is standard input")
  .option("--json", "print what findings.json holds")
  .option("--out <dir>", "also write index.html and findings.json there")
  .option(
    "--cache-percent <n>",
    "the cache's size in percent of the unique bytes, if the statuses do not give it (default: 10)",
  );
await main(withReadFlags(program).action(findings));
