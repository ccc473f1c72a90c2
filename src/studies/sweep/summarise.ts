// From the rows of each seed to rows of means with their intervals.
import { samplingColumns } from "../../cache/simulation/swept.ts";
import { describe, isRecord } from "../../core/arguments.ts";
import { UserError } from "../../core/errors.ts";
import { warnOnce } from "../../core/warn.ts";
import type { Row } from "../../figure/rows.ts";
import { estimate } from "../../stats/interval.ts";

/** One run's results as rows of numbers and text. Nested fields are dropped, but for `sampling`. */
export function flatRows(results: unknown): Row[] {
  return [results].flat().map((row) => {
    if (!isRecord(row)) {
      throw new UserError(
        `sweep: expected the function to return a row such as { hits: 3 }, or a list of rows, ` +
          `found ${describe(row)}`,
      );
    }
    return Object.fromEntries(
      Object.entries({ ...row, ...samplingColumns(row) }).flatMap((
        [name, value],
      ): [string, string | number][] =>
        typeof value === "number"
          ? [[name, value]]
          : /^(string|boolean)$/.test(typeof value)
          ? [[name, String(value)]]
          : []
      ),
    );
  });
}

function labelsOf(rows: Row[]): string {
  return JSON.stringify(
    rows.map((row) => Object.entries(row).filter(([, value]) => typeof value === "string")),
  );
}

/**
 * A column that has the same values for every seed, but in another order. It shows that rows have
 * changed places, unless the columns that stay put already tell them apart.
 */
function reorderedColumn(bySeed: Row[][]): string | undefined {
  const [rows] = bySeed, names = Object.keys(rows[0] ?? {});
  const agree = (name: string, arrange = (values: unknown[]) => values): boolean =>
    new Set(bySeed.map((rows) => arrange(rows.map((row) => row[name])).join())).size === 1;
  const fixed = names.filter((name) => agree(name));
  const keys = new Set(rows.map((row) => fixed.map((name) => row[name]).join("\0")));
  if (keys.size === rows.length) return undefined;
  return names.find((name) => !fixed.includes(name) && agree(name, (values) => values.sort()));
}

/** The rows that one point of a sweep gave, for each seed. */
export interface Measured {
  point: Row;
  bySeed: Row[][];
}

/**
 * A row for each point and each row of its runs, which are matched across seeds by position. A number
 * that differs between seeds anywhere gets the columns `…Low` and `…High` throughout.
 */
export function summarise(measured: Measured[]): Row[] {
  const groups = measured.flatMap(({ point, bySeed }) => {
    if (new Set(bySeed.map(labelsOf)).size > 1) {
      throw new UserError(
        `sweep: the seeds gave rows that differ in number, in order or in their text${
          Object.keys(point).length > 0 ? ` at ${Deno.inspect(point)}` : ""
        }, ` +
          "so no mean can be taken. Return them in one order, leave such text out, or give seeds: 1",
      );
    }
    const reordered = reorderedColumn(bySeed);
    if (reordered) {
      warnOnce(
        `sweep: the seeds gave the values of "${reordered}" in different orders. Rows are matched ` +
          "by position, so the means mix unrelated rows. Return them in one order",
      );
    }
    return bySeed[0].map((_, i) => ({ point, runs: bySeed.map((rows) => rows[i]) }));
  });
  const varies = (runs: Row[], name: string): boolean =>
    runs.some((run) => !Object.is(run[name], runs[0][name]));
  const uncertain = new Set(
    groups.flatMap(({ runs }) => Object.keys(runs[0]).filter((name) => varies(runs, name))),
  );
  return groups.map(({ point, runs }) => {
    const row = { ...point };
    for (const [name, first] of Object.entries(runs[0])) {
      if (Object.hasOwn(point, name)) {
        if (point[name] !== first) {
          warnOnce(
            `sweep: "${name}" in over replaces the results' column of that name, which has other values, so tables and figures may mislabel it. Give yours another name`,
          );
        }
        continue;
      }
      const { value, ci } = varies(runs, name)
        ? estimate(runs.map((run) => Number(run[name])))
        : { value: first, ci: [first, first] };
      row[name] = value;
      if (uncertain.has(name)) [row[`${name}Low`], row[`${name}High`]] = ci!;
    }
    return row;
  });
}
