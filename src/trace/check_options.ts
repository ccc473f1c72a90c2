import { UserError } from "../core/errors.ts";
import { parseColumns } from "./fields/columns.ts";
import { TIME_UNITS } from "./fields/layout.ts";
import { formatNamed, FORMATS } from "./formats/registry.ts";
import type { ReadOptions } from "./read_options.ts";

/** Throws for options that no trace could satisfy. */
export function checkOptions(options: ReadOptions): void {
  const units = [...TIME_UNITS.keys()];
  const choices: [string, string | undefined, string[]][] = [
    ["--time-unit", options.timeUnit, units],
    ["--duration-unit", options.durationUnit, units],
    ["--date-order", options.dateOrder, ["dmy", "mdy"]],
    ["--decimal", options.decimal, ["point", "comma"]],
  ];
  if (options.format !== undefined && !formatNamed(options.format)) {
    choices.push(["--format", options.format, FORMATS.flatMap((format) => format.names)]);
  }
  for (const [flag, value, allowed] of choices) {
    if (value === undefined || allowed.includes(value)) continue;
    throw new UserError(`${flag}: expected one of ${allowed.join(", ")}; found "${value}"`);
  }
  if (!((options.sessionIdleMinutes ?? 1) > 0)) {
    throw new UserError("--session-idle-minutes: expected a number above 0");
  }
  parseColumns(options.columns);
  try {
    new TextDecoder(options.encoding);
  } catch {
    throw new UserError(
      `--encoding: expected a name such as windows-1251, gbk or shift_jis; found "${options.encoding}"`,
    );
  }
}
