import { closeSync, openSync } from "node:fs";
import { tmpdir } from "node:os";
import { leftover } from "../../core/cleanup.ts";
import { messageOf, UserError } from "../../core/errors.ts";

const NAMED = { prefix: "video-cache-lab-" };

/** The error for a temporary folder that is missing, full or closed to the user. */
export function temporaryFolderError(cause: unknown, content: string): UserError {
  return new UserError(
    `Cannot write to the temporary folder ${tmpdir()} (${messageOf(cause).split(": ")[0]}). ` +
      `Set TMPDIR to a folder that exists and has room for ${content}.`,
  );
}

function made(make: (options: Deno.MakeTempOptions) => string): { path: string } & Disposable {
  try {
    const path = make(NAMED);
    return { path, ...leftover(path) };
  } catch (error) {
    throw temporaryFolderError(error, "temporary files");
  }
}

/** An empty file that goes when it is disposed of, or else when the program ends. */
export function temporaryFile(): { path: string } & Disposable {
  return made(Deno.makeTempFileSync);
}

/** Likewise an empty folder. */
export function temporaryFolder(): { path: string } & Disposable {
  return made(Deno.makeTempDirSync);
}

/** An open file that no longer has its `path`, and so goes with the process, however that ends. */
export function namelessFile(): { path: string; file: Deno.FsFile } {
  const path = Deno.makeTempFileSync(NAMED);
  const file = Deno.openSync(path, { read: true, write: true });
  // Windows keeps the name of an open file.
  if (Deno.build.os === "windows") leftover(path);
  else Deno.removeSync(path);
  return { path, file };
}

/** As {@link namelessFile}, with a `link` by which a native library opens it. Only Linux has such links. */
export function linkedFile(): { file: Deno.FsFile; link: string } & Disposable {
  const named = temporaryFile(), { path } = named;
  const file = Deno.openSync(path, { read: true, write: true });
  const descriptor = Deno.build.os === "linux" ? openSync(path, "r+") : undefined;
  if (descriptor !== undefined) named[Symbol.dispose]();
  return {
    file,
    link: descriptor === undefined ? path : `/proc/self/fd/${descriptor}`,
    [Symbol.dispose]() {
      file.close();
      if (descriptor === undefined) named[Symbol.dispose]();
      else closeSync(descriptor);
    },
  };
}
