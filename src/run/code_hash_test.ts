import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { temporaryFolder } from "../testing/folder.ts";
import { CodeHashes } from "./code_hash.ts";

const REACHED = {
  "job.ts": `import {\n  a,\n} from "./a.ts";\nimport type { T } from "./types.ts";
/** import { x } from "./example.ts"; */\nconst table = new URL("./table.csv", import.meta.url);`,
  "a.ts":
    `export * from './b.ts';\nimport d from "./d.json" with { type: "json" };\nimport("./lazy.ts");`,
  "b.ts": `import "./job.ts";`,
  "d.json": "{}",
  "lazy.ts": "",
  "table.csv": "",
};
const UNREACHED = { "types.ts": "", "example.ts": "", "theme.ts": "" };

function hashAfter(edits: Record<string, string>) {
  using folder = temporaryFolder();
  for (const [name, text] of Object.entries({ ...REACHED, ...UNREACHED })) {
    Deno.writeTextFileSync(`${folder.path}/${name}`, text + (edits[name] ?? ""));
  }
  return new CodeHashes().of(pathToFileURL(`${folder.path}/job.ts`).href);
}

Deno.test("an edit to any file that a job can reach changes its hash", () => {
  for (const name in REACHED) assert.notEqual(hashAfter({ [name]: " " }), hashAfter({}), name);
});

Deno.test("other files and the folder's name do not", () => {
  for (const name in UNREACHED) assert.equal(hashAfter({ [name]: " " }), hashAfter({}), name);
});

Deno.test("an import that cannot be followed is refused", () => {
  assert.throws(() => hashAfter({ "b.ts": "await import(name);" }), /computed path/);
});
