// What the project itself has written into a folder, which is never part of a trace.
import { join } from "node:path";

/** The files that a folder's manifest accounts for, if it has one of ours. */
async function outputsIn(folder: string): Promise<string[]> {
  try {
    const { format, files, outputs, pending = [] } = JSON.parse(
      await Deno.readTextFile(join(folder, "manifest.json")),
    );
    if (format !== "video-cache-lab/manifest") return [];
    const derived = Object.keys(outputs)
      .flatMap((name) => [`${name}.png`, `${name}.pdf`, `${name}.plotly.json`]);
    const gallery = ["index.html", "_gallery"];
    return ["manifest.json", ...gallery, ...Object.keys(files), ...derived, ...pending];
  } catch {
    return [];
  }
}

async function isCachedResult(folder: string, name: string): Promise<boolean> {
  if (!/^[0-9a-f]{64}(-unsafe)?$/.test(name)) return false;
  using file = await Deno.open(join(folder, name));
  const head = new Uint8Array(22);
  await file.read(head).catch(() => {});
  return new TextDecoder().decode(head) === "video-cache-lab result";
}

/**
 * The names in a folder, less outputs, cached results and files that are still being written.
 * `outputs` gathers the paths that manifests account for, to be passed on to the folders below.
 */
export async function usersNames(folder: string, outputs: Set<string>): Promise<string[]> {
  for (const path of await outputsIn(folder)) outputs.add(join(folder, path));
  const names: string[] = [];
  for await (const { name } of Deno.readDir(folder)) {
    if (
      name.startsWith(".") || outputs.has(join(folder, name)) ||
      /\.[0-9a-f]{8}\.partial$/.test(name)
    ) continue;
    if (!await isCachedResult(folder, name)) names.push(name);
  }
  return names;
}
