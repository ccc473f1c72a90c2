const paths = new Set<string>();
let watching = false;

function remove(path: string): void {
  paths.delete(path);
  try {
    Deno.removeSync(path);
  } catch { /* Someone else has removed it. */ }
}

/** An empty file that goes when it is disposed of, or else when the program exits. */
export function temporaryFile(): { path: string } & Disposable {
  if (!watching) globalThis.addEventListener("unload", () => paths.forEach(remove));
  watching = true;
  const path = Deno.makeTempFileSync({ prefix: "video-cache-lab-" });
  paths.add(path);
  return { path, [Symbol.dispose]: () => remove(path) };
}
