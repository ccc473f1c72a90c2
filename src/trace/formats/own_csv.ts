// The project's own CSV: a table under a line that gives its kind and version.
import { UserError } from "../../core/errors.ts";
import type { Format } from "./format.ts";
import { gridOf, planGrid } from "./table.ts";

const VERSION = 1;
const SIGNATURE = /^"?# video-cache-lab (object trace|video trace|catalogue), version (\d+)/;

export type OwnKind = "object trace" | "video trace" | "catalogue";

/** The first line of a file that the project writes. */
export function signature(kind: OwnKind): string {
  return `# video-cache-lab ${kind}, version ${VERSION}\n`;
}

/** The kind of file that a first line announces, if any. Throws for a version from the future. */
export function ownKind(line = ""): OwnKind | undefined {
  const [, kind, version] = SIGNATURE.exec(line) ?? [];
  if (kind === undefined || Number(version) === VERSION) return kind as OwnKind | undefined;
  throw new UserError(
    `this ${kind} has version ${version}, and this release reads version ${VERSION}`,
  );
}

export const ownCsv: Format = {
  names: ["video-cache-lab"],

  recognises: (head) => /trace$/.test(SIGNATURE.exec(head.lines[0] ?? "")?.[1] ?? ""),

  plan(head, options) {
    const grid = gridOf(head, options);
    if (!ownKind(head.lines[0]) || !grid.names) {
      throw new UserError(`expected "${signature("object trace").trim()}" and a header`);
    }
    const plan = planGrid(grid, grid.names, options);
    plan.layout.own = true;
    return plan;
  },
};
