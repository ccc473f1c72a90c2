/** An empty folder that is removed when its `using` block ends. */
export function temporaryFolder(): { path: string } & Disposable {
  const path = Deno.makeTempDirSync({ prefix: "video-cache-lab-" });
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}

/** The bytes of every file below a folder, by relative path. */
export function snapshot(folder: string, prefix: string = ""): Record<string, Uint8Array> {
  const files: Record<string, Uint8Array> = {};
  for (const { name, isDirectory } of Deno.readDirSync(`${folder}/${prefix}`)) {
    if (isDirectory) Object.assign(files, snapshot(folder, `${prefix}${name}/`));
    else files[prefix + name] = Deno.readFileSync(`${folder}/${prefix}${name}`);
  }
  return files;
}
