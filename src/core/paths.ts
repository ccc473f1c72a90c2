import { join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A path inside this project, found from the module and never from the working folder. */
export function projectPath(...parts: string[]): string {
  return join(ROOT, ...parts);
}

/** A module's path from the project's root, with forward slashes on every system. */
export function projectRelative(moduleUrl: string): string {
  return relative(ROOT, fileURLToPath(moduleUrl)).split(sep).join("/");
}
