// Parquet, which DuckDB turns into a temporary CSV of the columns in use.
import { messageOf, UserError } from "../../core/errors.ts";
import { DelimitedSplitter } from "./fields/delimited.ts";
import { layOut, spansOf } from "./fields/lay_out.ts";
import { chunksOf } from "../input/bytes.ts";
import type { Chunks } from "../input/chunk_reader.ts";
import { linkTo } from "../input/piped.ts";
import { linkedFile, temporaryFolderError } from "../input/temporary.ts";
import type { Format } from "./format.ts";

const SETTINGS = {
  autoinstall_known_extensions: "false",
  autoload_known_extensions: "false",
  memory_limit: "1GB",
  temp_directory: "",
};

function literal(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

async function query(sql: string): Promise<string[][]> {
  const { DuckDBInstance } = await import("../../deps/duckdb.ts");
  const instance = await DuckDBInstance.create(":memory:", SETTINGS);
  const connection = await instance.connect();
  try {
    const rows = (await connection.runAndReadAll(sql)).getRows();
    return rows.map((row) => row.map((value) => String(value ?? "")));
  } catch (error) {
    const cause = messageOf(error).split("\n")[0];
    if (/Could not write|No space left/i.test(cause)) {
      throw temporaryFolderError(cause.split(": ").at(-1), "the Parquet file's columns as text");
    }
    throw new UserError(`the Parquet file is cut off, damaged or unreadable (${cause})`);
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

/** A column as text. An instant with a zone is given in UTC, not in the machine's zone. */
function asText(column: number, type: string): string {
  const value = /^TIMESTAMP WITH/.test(type)
    ? `make_timestamp(epoch_us(#${column}))`
    : `#${column}`;
  return `CAST(${value} AS VARCHAR)`;
}

async function* csvOf(select: string): Chunks {
  using csv = linkedFile();
  await query(
    `COPY (${select}) TO ${literal(csv.link)} ` +
      "(FORMAT csv, HEADER false, COMPRESSION none, USE_TMP_FILE false)",
  );
  yield* chunksOf(csv.file);
}

export const parquet: Format = {
  names: ["parquet"],
  binary: "a file that starts with PAR1",

  recognises: ({ bytes }) =>
    String.fromCharCode(...bytes.subarray(0, 4)) === "PAR1" && bytes[4] < 32,

  async plan(_head, options, file) {
    const pattern = (await linkTo(file.path)).replace(/[*?[]/g, "[$&]");
    const source = `FROM read_parquet(${literal(pattern)}, hive_partitioning = false)`;
    const described = await query(`DESCRIBE SELECT * ${source}`);
    const names = described.map(([name]) => name);
    const texts = described.map(([, type], column) => asText(column + 1, type));
    const sample = await query(`SELECT ${texts.join(", ")} ${source} LIMIT 1000`);
    const { layout, mapping } = layOut({ names, sample }, options);
    layout.notes.push("Rows count as lines.");
    const spans = spansOf(mapping, names.length);
    // The constant keeps a row of nulls from being a blank line, which would go uncounted.
    const used = ["0", ...texts.filter((_, column) => spans[column] >= 0)];
    const splitter = new DelimitedSplitter(",", Int32Array.of(-1, ...spans.filter((s) => s >= 0)));
    const text = csvOf(`SELECT ${used.join(", ")} ${source}`);
    return { layout, splitter, skipLines: 0, text };
  },
};
