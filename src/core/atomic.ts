import { dirname } from "node:path";

/** The ending of files that are still being written. */
export const PARTIAL_SUFFIX = ".partial";

/**
 * Lets `fill` write a temporary file beside `path`, then renames it into place. Whatever fails or
 * is killed, `path` holds either its old content or all of the new.
 */
export async function replaceFile(
  path: string,
  fill: (temporaryPath: string) => Promise<void>,
): Promise<void> {
  await Deno.mkdir(dirname(path), { recursive: true });
  const temporary = `${path}.${crypto.randomUUID().slice(0, 8)}${PARTIAL_SUFFIX}`;
  try {
    await fill(temporary);
    await Deno.rename(temporary, path);
  } catch (error) {
    await Deno.remove(temporary).catch(() => {});
    throw error;
  }
}

/** Writes a whole file through {@link replaceFile}. */
export function writeAtomically(path: string, content: string | Uint8Array): Promise<void> {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return replaceFile(path, (temporary) => Deno.writeFile(temporary, bytes));
}
