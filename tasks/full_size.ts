import { writeAtomically } from "../src/core/atomic.ts";
import { UserError } from "../src/core/errors.ts";
import { projectPath } from "../src/core/paths.ts";
import { Option } from "../src/deps/commander.ts";
import { Progress } from "../src/run/progress.ts";
import { type FullSize, lead, measureFullSize } from "../src/studies/cdn/full_size.ts";
import { type PlatformId, PLATFORMS } from "../src/studies/cdn/parameters.ts";
import { command, main } from "./_cli.ts";
import { type RunFlags, withJobsFlag } from "./_run_flags.ts";
import { runnerOf } from "./_runner.ts";

const FILE = "data/cdn/full-size.json";

type Flags = RunFlags & { platform?: PlatformId; write?: boolean };

async function measure(ids: readonly PlatformId[], flags: Flags): Promise<FullSize[]> {
  await using runner = runnerOf(flags);
  using _progress = new Progress(() => runner.status());
  return await Promise.all(ids.map((id) => measureFullSize(runner.run, id)));
}

async function fullSize(flags: Flags): Promise<void> {
  const ids = flags.platform ? [flags.platform] : PLATFORMS, found = await measure(ids, flags);
  const content = JSON.parse(await Deno.readTextFile(projectPath(FILE)));
  const before = JSON.stringify(content);
  ids.forEach((id, i) => {
    const leads = found[i].servers.map((server) => lead(server).toFixed(2));
    console.log(`${id} objects: LRU leads LFU by ${leads.join(", ")} points`);
    content.platforms[id] = found[i];
  });
  if (JSON.stringify(content) === before) return console.log(`${FILE} holds these counts.`);
  if (!flags.write) throw new UserError(`${FILE} holds other counts: --write replaces them`);
  await writeAtomically(projectPath(FILE), `${JSON.stringify(content, null, 2)}\n`);
  console.log(`Wrote ${FILE}`);
}

const program = command(
  "full-size",
  "Run LRU and LFU on whole CDN servers, and compare the counts.",
)
  .addOption(new Option("--platform <name>", "only this one").choices(PLATFORMS))
  .option("--write", `put the counts into ${FILE}`);
await main(withJobsFlag(program).action(fullSize));
