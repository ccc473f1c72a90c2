// What a paper needs in order to cite one output.
import { isAbsolute, join, relative } from "node:path";
import { UserError } from "../core/errors.ts";
import { sha256OfFile } from "../core/hash.ts";
import { projectPath } from "../core/paths.ts";
import { suggestion } from "../core/suggestion.ts";
import { printable } from "../figure/escape.ts";
import { loadStudy } from "../studies/registry.ts";
import { statedAddress, webAddress } from "./address.ts";
import { latexBlock, outputEntry, paperEntry, typstBlock } from "./citation.ts";
import { runningCode } from "./code.ts";
import { engineWarnings, type Manifest, pinnedFiles, provenanceIn } from "./manifest.ts";
import { findPlaces, grown } from "./places.ts";
import { commandLine, flagsOf } from "./provenance.ts";
import { confirmedAt } from "./rebuild.ts";
import {
  commitOfCode,
  git,
  likelyRelease,
  packagedRevision,
  type Revision,
  revisionOf,
  uncommitted,
} from "./revision.ts";
import { commitOfScript } from "./script.ts";

/** How the commit is sought. */
export interface Search {
  /** The commit to look back from; the present one by default. */
  from?: string;
  /** Where no commit holds the recorded code, rebuild the output at the likely ones. */
  rebuild: boolean;
}

/** Throws unless a manifest has an output. `place` says where the manifest is from. */
export function requireOutput(name: string, manifest: Manifest, place: string): void {
  if (Object.hasOwn(manifest.outputs, name)) return;
  const all = Object.keys(manifest.outputs), group = (one: string): string => one.split("/")[0];
  const near = all.filter((other) => group(other) === group(name));
  const known = near.length > 0 ? near : [...new Set(all.map((other) => `${group(other)}/…`))];
  const hint = near.length > 0 ? undefined : suggestion(name, all);
  throw new UserError(
    `No output "${name}" in ${place}: it has ${known.join(", ") || "none"}. ${hint ?? ""}`.trim(),
  );
}

/** A commit at which an output's command gives its bytes, or the reason why none can be named. */
async function findCommit(
  name: string,
  manifest: Manifest,
  paths: string[] | undefined,
  { from = "HEAD", rebuild }: Search,
): Promise<Revision | string> {
  const { madeBy, own } = manifest.outputs[name], provenance = provenanceIn(manifest, name);
  const holder = await commitOfCode(madeBy.code, from);
  if (holder) return holder;
  const packaged = await packagedRevision(), head = packaged ?? await revisionOf(from);
  if (!head) return "this copy is neither a git checkout nor a package";
  const unheld = madeBy.code
    ? "the code that made it is in no commit here"
    : `the code that made it is not recorded (version ${madeBy.version})`;
  if (own) return unheld;
  if (packaged && packaged.code !== runningCode()) {
    return packaged.code
      ? `${unheld}, and this package has been edited`
      : "this archive cannot show that it is unedited: cite from a clone or a package";
  }
  if (!rebuild) return `${unheld}, and it was not rebuilt`;
  if (!paths || grown(provenance.inputs, paths).length > 0) {
    return `${unheld}, and its inputs are not at hand, as they were, to rebuild it`;
  }
  const release = await likelyRelease(madeBy);
  const tried = release && release.commit !== head.commit ? [head, release] : [head];
  for (const revision of from === "HEAD" ? tried.toReversed() : tried) {
    const same = await confirmedAt(revision.commit, manifest, { names: [name], provenance, paths });
    if (same.length > 0) return revision;
  }
  const commits = tried.map(({ commit }) => commit.slice(0, 12)).join(" or ");
  return `${unheld}, and rebuilding it at ${commits} does not give these bytes`;
}

async function versionAt(commit: string): Promise<string | undefined> {
  const config = await packagedRevision()
    ? await Deno.readTextFile(projectPath("deno.json"))
    : await git("show", `${commit}:deno.json`);
  return /"version": "([^"]+)"/.exec(config ?? "")?.[1];
}

/** The rebuild command as it works where the user stands, on this machine. */
function localCommand(name: string, manifest: Manifest, paths?: string[]): string {
  const way = relative(projectPath(), Deno.cwd()), outside = /^\.\./.test(way) || isAbsolute(way);
  const config = outside ? ["--config", projectPath("deno.json")] : [];
  const flags = flagsOf(provenanceIn(manifest, name), paths);
  return commandLine(["deno", "task", ...config, "figures", name, ...flags]);
}

async function fileWarnings(folder: string, manifest: Manifest, name: string): Promise<string[]> {
  const warnings: string[] = [];
  for (const path of pinnedFiles(name, manifest.outputs[name].kind)) {
    const found = await sha256OfFile(join(folder, path)).catch(() => undefined);
    if (found && found === manifest.files[path]?.sha256) continue;
    warnings.push(`${path} ${found ? "differs from its pin" : "is missing"}`);
  }
  return warnings;
}

/** The citation of `GROUP/ID`, and warnings of whatever it cannot vouch for. */
export async function cite(
  name: string,
  folder: string,
  manifest: Manifest,
  search: Search,
): Promise<{ text: string; warnings: string[] }> {
  requireOutput(name, manifest, folder);
  const { kind, own, command, madeBy, script } = manifest.outputs[name];
  const { inputs, widthMm } = provenanceIn(manifest, name), paths = await findPlaces(inputs);
  const warnings = await fileWarnings(folder, manifest, name);
  warnings.push(...engineWarnings(manifest, [name]));
  if (!paths && !own) warnings.push("its inputs were not found, so the command gives their names");
  for (const path of grown(inputs, paths ?? [])) {
    warnings.push(`${path} has grown: only the length given below was read, so cut a copy to it`);
  }
  const found = await findCommit(name, manifest, paths, search);
  const revision = typeof found === "string" ? undefined : found;
  if (!revision) warnings.push(`no commit can be cited: ${found}`);
  const scriptCommit = script && await commitOfScript(script, folder);
  const imports = Object.keys(script?.imports ?? {}).join(", ");
  const program = script
    ? `${script.name}, as it then was, is in ${
      scriptCommit ? `commit ${scriptCommit}` : "no commit"
    }${imports && ` together with what it imports (${imports})`}${
      script.imports ? "" : "; what it imports is not recorded"
    }`
    : "is not recorded, as a notebook's is not, so it may be in no commit";
  if (own && !scriptCommit) {
    warnings.push(
      `its script ${program}. No commit of video-cache-lab alone rebuilds it: commit your files, pin again and cite`,
    );
  }
  const changed = search.from ? [] : await uncommitted();
  if (changed.length > 0) {
    const some = changed.slice(0, 3).join(", ") + (changed.length > 3 ? ", …" : "");
    warnings.push(`the tree has uncommitted changes (${some}), which no citation covers`);
  }

  const address = await statedAddress();
  address.url ??= webAddress(await git("config", "--get", "remote.origin.url"));
  const version = revision && await versionAt(revision.commit) || madeBy.version;
  const paper = own ? undefined : (await loadStudy(name.split("/")[0])).citation;
  const here = localCommand(name, manifest, paths);
  const unsized = "for a screen or a whole page. For a column, make it with " +
    (own ? "widthMm: 84" : "--width 84");
  const facts = [
    ...pinnedFiles(name, kind).map((path) =>
      `SHA-256 ${manifest.files[path]?.sha256 ?? "unknown"}  ${path}`
    ),
    ...inputs.map(({ sha256, name, bytes }) =>
      `Input   ${sha256}  ${name}${bytes === undefined ? "" : ` (${bytes} bytes)`}`
    ),
    ...kind === "table" ? [] : [`Width   ${widthMm ? `${widthMm} mm` : unsized}`],
    `Version ${version}`,
    `Commit  ${revision?.commit ?? `unknown: ${found}`}`,
    ...own ? [`Script  ${program}`] : [],
    ...madeBy.unsafeEngine ? ["Engine  unsafe: a fault of V8 may have changed its numbers"] : [],
    own && !command
      ? "It was made by the author's own program, so no task of this project rebuilds it."
      : `Rebuild ${own || inputs.length === 0 ? command : here}`,
  ];
  const parts = [
    `% BibTeX\n${outputEntry(name, manifest, { ...address, ...revision, version })}`,
    ...paper ? [paperEntry(paper)] : [],
    `// Typst\n${typstBlock(name, manifest, paper)}`,
    `% LaTeX\n${latexBlock(name, manifest, paper)}`,
    facts.map((fact) => `% ${printable(fact).replaceAll("\n", " ")}`).join("\n"),
  ];
  return { text: parts.join("\n\n"), warnings };
}
