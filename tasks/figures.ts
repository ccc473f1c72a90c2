import { join } from "node:path";
import { checkFolderWritable } from "../src/core/atomic.ts";
import { UserError } from "../src/core/errors.ts";
import { tableText } from "../src/figure/table.ts";
import { destination } from "../src/publish/destination.ts";
import { GALLERY_FILE } from "../src/publish/manifest.ts";
import { runFigures } from "../src/publish/run.ts";
import { WIDTH_MM } from "../src/render/print.ts";
import { outputsTable, parametersTable } from "../src/studies/listing.ts";
import { planRun, type Settings } from "../src/studies/plan.ts";
import { openTraceSource } from "../src/trace/open_source.ts";
import type { ReadOptions } from "../src/trace/read_options.ts";
import { command, main } from "./_cli.ts";
import { readOptionsOf, withReadFlags } from "./_read_flags.ts";
import { type RunFlags, withRunFlags } from "./_run_flags.ts";
import { runnerOf } from "./_runner.ts";
import { withStudyFlags } from "./_study_flags.ts";

interface Flags extends Settings, ReadOptions, RunFlags {
  trace?: string[];
  out?: string;
  width?: number;
  force?: boolean;
  list?: boolean;
  parameters?: boolean;
}

function millimetres(text: string): number {
  const width = Number(/^([\d.]+)( ?mm)?$/.exec(text)?.[1]);
  if (WIDTH_MM.accepts(width)) return width;
  throw new UserError(`--width: expected millimetres, ${WIDTH_MM.expected}, found "${text}"`);
}

async function figures(names: string[], flags: Flags): Promise<void> {
  const read = readOptionsOf(flags);
  if (!flags.trace && Object.values(read).some((value) => value !== undefined)) {
    throw new UserError("--catalog and the flags that say how to read a trace need --trace");
  }
  const changed = [flags.trace, flags.seed, flags.scale, flags.set, flags.width]
    .some((flag) => flag !== undefined);
  const folder = destination(flags.out, !changed);
  const listing = flags.list || flags.parameters;
  if (!listing) checkFolderWritable(folder);
  const settings = { seed: flags.seed, scale: flags.scale, set: flags.set };
  const keep = listing ? "nothing" : "both";
  const trace = flags.trace && await openTraceSource(flags.trace, read, undefined, { keep });
  if (listing) {
    const plans = await planRun(names, settings, trace);
    return console.log(tableText((flags.parameters ? parametersTable : outputsTable)(plans)));
  }
  await using runner = runnerOf(flags, { force: flags.force });
  const request = { names, settings, trace, folder, force: flags.force, widthMm: flags.width };
  const { summary, computed, cached } = await runFigures(
    { ...request, announce: console.log },
    runner,
  );
  console.log(`${summary}\n${computed} jobs computed, ${cached} from the cache.`);
  console.log(`Gallery: ${join(folder, GALLERY_FILE)}`);
}

const program = command("figures", "Rebuild figures, tables and the claims ledger.")
  .argument("[names...]", "STUDY or STUDY/ID; all of them by default")
  .option("--trace <files...>", "use these logs or folders in place of synthetic data; - is stdin")
  .option("--out <dir>", "where to write (default: figures/, or out/ if any setting is given)")
  .option("--width <mm>", "lay figures out for this width on paper, such as 84", millimetres)
  .option("--force", "recompute results that are cached")
  .option("--list", "list the outputs and stop")
  .option("--parameters", "list the parameters that --set takes and stop");
await main(withRunFlags(withReadFlags(withStudyFlags(program))).action(figures));
