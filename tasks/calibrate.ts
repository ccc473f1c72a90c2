import { writeAtomically } from "../src/core/atomic.ts";
import { UserError } from "../src/core/errors.ts";
import { projectPath } from "../src/core/paths.ts";
import { Option } from "../src/deps/commander.ts";
import { tableText } from "../src/figure/table.ts";
import { Progress } from "../src/run/progress.ts";
import { calibrate, type Searched, SEARCHES } from "../src/studies/cdn/calibration.ts";
import { ledgerTable } from "../src/studies/ledger.ts";
import { command, main } from "./_cli.ts";
import { type RunFlags, withJobsFlag } from "./_run_flags.ts";
import { runnerOf } from "./_runner.ts";

type Flags = RunFlags & { workload: Searched; write?: boolean };

async function search(flags: Flags): ReturnType<typeof calibrate> {
  await using runner = runnerOf(flags);
  using _progress = new Progress(() => runner.status());
  return await calibrate(runner.run, flags.workload);
}

async function calibrateStudy(study: string, flags: Flags): Promise<void> {
  if (study !== "cdn") throw new UserError(`No search for "${study}": expected cdn`);
  const { tuned, rows } = await search(flags);
  // The default workload's values stand in the parameter table, and another's in a bare list.
  const inTable = flags.workload === "crowded";
  const file = `data/cdn/${inTable ? "parameters" : flags.workload}.json`;
  const content = JSON.parse(await Deno.readTextFile(projectPath(file)));
  let changed = false;
  for (const [key, value] of Object.entries(tuned)) {
    const [holder, field] = inTable ? [content[key], "value"] : [content, key];
    const differs = `${holder[field]}` !== `${value}`;
    console.log(`${key}=${value}${differs ? `  (was ${holder[field]})` : ""}`);
    holder[field] = value;
    changed ||= differs;
  }
  console.log(`\n${tableText(ledgerTable(rows))}`);
  if (!changed) return console.log(`${file} holds these values.`);
  if (!flags.write) throw new UserError(`${file} holds other values: --write replaces them`);
  await writeAtomically(projectPath(file), `${JSON.stringify(content, null, 2)}\n`);
  console.log(`Wrote ${file}`);
}

const program = command("calibrate", "Search for a workload's parameters, and compare them.")
  .argument("<study>", "cdn")
  .addOption(
    new Option("--workload <name>", "which one").choices(Object.keys(SEARCHES)).default("crowded"),
  )
  .option("--write", "put what is found into data/cdn/");
await main(withJobsFlag(program).action(calibrateStudy));
