import type { Format } from "./format.ts";
import { oracleGeneral } from "./oracle_general.ts";
import { ownCsv } from "./own_csv.ts";
import { table } from "./table.ts";
import { webLog } from "./web_log.ts";

/** Every format. The first that recognises a file reads it. */
export const FORMATS: Format[] = [
  oracleGeneral,
  ownCsv,
  webLog,
  table,
];
