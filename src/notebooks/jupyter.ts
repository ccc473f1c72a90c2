// Starts Jupyter with a Deno kernel that is registered for this project alone.
import { delimiter, join } from "node:path";
import { writeAtomically } from "../core/atomic.ts";
import { UserError } from "../core/errors.ts";
import { projectPath } from "../core/paths.ts";
import { runProgram, subprocess } from "../core/subprocess.ts";
import { defaultCacheFolder } from "../run/result_cache.ts";

/** The name that Deno's own `deno jupyter --install` gives its kernel. */
export const KERNEL = { name: "deno", display_name: "Deno", language: "typescript" };

/** Writes a kernel for the running Deno and returns the environment in which Jupyter finds it. */
export async function kernelEnvironment(): Promise<Record<string, string>> {
  const folder = join(defaultCacheFolder(), "jupyter");
  const argv = [Deno.execPath(), "jupyter", "--kernel", "--conn", "{connection_file}"];
  const env = { NO_COLOR: "1" };
  await writeAtomically(
    join(folder, "kernels", KERNEL.name, "kernel.json"),
    JSON.stringify({ argv, env, display_name: KERNEL.display_name, language: KERNEL.language }),
  );
  return { JUPYTER_PATH: [folder, Deno.env.get("JUPYTER_PATH")].filter(Boolean).join(delimiter) };
}

/** The first of some Jupyter subcommands that is installed. */
export async function findJupyter(subcommands: string[], debianPackage: string): Promise<string> {
  for (const subcommand of subcommands) {
    if ((await runProgram("jupyter", [subcommand, "--version"]))?.success) return subcommand;
  }
  throw new UserError(
    `This needs "jupyter ${subcommands[0]}", which was not found. Install it with one of:\n` +
      `  sudo apt install ${debianPackage}\n  pip install jupyterlab\n  brew install jupyterlab`,
  );
}

/** Opens the notebooks in JupyterLab or Jupyter Notebook, and resolves with its exit code. */
export async function startLab(jupyterArguments: string[]): Promise<number> {
  const subcommand = await findJupyter(["lab", "notebook"], "jupyter-notebook");
  const server = subprocess("jupyter", {
    args: [subcommand, ...jupyterArguments],
    cwd: projectPath("notebooks"),
    env: await kernelEnvironment(),
  }).spawn();
  // Jupyter gets Ctrl-C from the terminal itself, and asks before it stops.
  Deno.addSignalListener("SIGINT", () => {});
  if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", () => server.kill());
  return (await server.status).code;
}
