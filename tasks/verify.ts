import { UserError } from "../src/core/errors.ts";
import { warn } from "../src/core/warn.ts";
import { printable } from "../src/figure/escape.ts";
import { checkHashes, inScope } from "../src/publish/check_hashes.ts";
import { PINS } from "../src/publish/destination.ts";
import { engineWarnings, outputOf, readManifest } from "../src/publish/manifest.ts";
import { type Inputs, recompute } from "../src/publish/verify.ts";
import { command, main } from "./_cli.ts";
import { type RunFlags, withJobsFlag } from "./_run_flags.ts";
import { runnerOf } from "./_runner.ts";

interface Flags extends Inputs, RunFlags {
  dir?: string;
  hashesOnly?: boolean;
}

async function verify(studies: string[], flags: Flags): Promise<void> {
  const folder = flags.dir ?? PINS, manifest = await readManifest(folder);
  const groups = [...new Set(Object.keys(manifest.outputs).map((name) => name.split("/")[0]))];
  for (const study of studies.filter((study) => !groups.includes(study))) {
    throw new UserError(`${folder} has no output of "${study}": it has ${groups.join(", ")}`);
  }
  const problems = await checkHashes(folder, manifest, studies);
  await using runner = runnerOf(flags, { cache: false });
  const fresh = flags.hashesOnly ? null : await recompute(folder, manifest, studies, flags, runner);
  problems.push(...fresh?.problems ?? []);
  for (const line of [...fresh?.notes ?? [], ...problems]) console.log(printable(line));
  const names = Object.keys(manifest.outputs).filter((name) => inScope(name, studies));
  engineWarnings(manifest, names).forEach(warn);
  if (problems.length > 0) throw new UserError(`${folder} did not pass: see the lines above`);

  const paths = Object.keys(manifest.files).filter((path) => inScope(path, studies));
  const recomputed = (path: string): boolean =>
    fresh !== null &&
    (/^claims\./.test(path) || (path.includes("/") && !manifest.outputs[outputOf(path)]?.own));
  const again = paths.filter(recomputed), rest = paths.filter((path) => !recomputed(path));
  if (again.length > 0) {
    console.log(`${again.length} files match the manifest and a fresh computation.`);
  }
  if (rest.length === 0) return;
  const why = fresh
    ? `, and no study recomputes them: ${[...new Set(rest.map(outputOf))].join(", ")}`
    : "";
  console.log(`${rest.length} files match the manifest${why}.`);
}

const program = command("verify", "Recompute outputs from nothing and compare them with the pins.")
  .argument("[studies...]", "the studies to check; all by default")
  .option("--dir <dir>", "the folder to check (default: figures/)")
  .option("--hashes-only", "only check the files against the manifest")
  .option("--trace <files...>", "the logs from which the folder was made, if they have moved")
  .option("--catalog <file>", "their catalogue, if any");
await main(withJobsFlag(program).action(verify));
