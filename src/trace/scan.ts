// The one way in: every reader takes its requests from here.
import { UserError } from "../core/errors.ts";
import { parseColumns } from "./fields/columns.ts";
import { TIME_UNITS } from "./fields/layout.ts";
import { MALFORMED, Request, TAKEN } from "./fields/request.ts";
import { ABSENT, IGNORED } from "./fields/row.ts";
import { nextLine } from "./fields/search.ts";
import { type BinaryPlan, NotATrace, type Sink, type TextPlan } from "./formats/format.ts";
import { FORMATS } from "./formats/registry.ts";
import { readBytes } from "./input/bytes.ts";
import { findFiles, type TraceFile } from "./input/files.ts";
import { readHead } from "./input/head.ts";
import { TextWindow } from "./input/text.ts";
import type { ReadOptions } from "./read_options.ts";
import type { FileReport, ReadReport } from "./report.ts";
import { Tally } from "./tally.ts";

function checkOptions(options: ReadOptions): void {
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
}

function formatNamed(name: string): (typeof FORMATS)[number] | undefined {
  return FORMATS.find(({ names }) => names.some((n) => n.toLowerCase() === name.toLowerCase()));
}

/** Puts a file's name before a user's error. */
export function located(error: unknown, label: string): unknown {
  if (error instanceof UserError && !error.message.startsWith(`${label}:`)) {
    error.message = `${label}: ${error.message}`;
  }
  return error;
}

async function planFile(
  file: TraceFile,
  options: ReadOptions,
): Promise<(TextPlan | BinaryPlan) & { name: string }> {
  const head = await readHead(readBytes(file.path, file.label));
  if (head.whole && head.lines.every((line) => line.trim() === "")) {
    throw new NotATrace("the file is empty");
  }
  const format = options.format !== undefined && options.logFormat === undefined
    ? formatNamed(options.format)
    : FORMATS.find((format) => format.recognises(head, options));
  if (!format) {
    throw new NotATrace(
      "expected text, Parquet or oracleGeneral records of 24 bytes, found other binary data " +
        "or a cut-off file. --format overrides this test.",
    );
  }
  return { name: format.names[0], ...await format.plan(head, options, file) };
}

async function onlyIds(files: TraceFile[], options: ReadOptions): Promise<boolean> {
  for (const file of files) {
    if (await planFile(file, options).then(({ name }) => name !== "ids", () => false)) return false;
  }
  return true;
}

/** Reads the lines of one file. */
class LineReader {
  line = 1;

  constructor(
    readonly plan: TextPlan,
    readonly label: string,
    readonly request: Request,
    readonly sink: Sink,
    readonly tally: Tally,
  ) {}

  /** Reads the window's lines, and returns where the next one starts. */
  read(text: TextWindow): number {
    const { request, sink, tally } = this, { row } = request, { splitter, skipLines } = this.plan;
    const end = text.safeEnd;
    row.load(text.bytes, text.end);
    let at = 0, line = this.line, taken = 0;
    for (; line <= skipLines && at < end; line++) at = nextLine(row.view, at);
    for (; at < end; line += 1 + row.extraLines) {
      const start = at;
      row.fault = undefined;
      row.extraLines = 0;
      at = splitter.split(row, start);
      const fate = row.fault === undefined ? request.read() : MALFORMED;
      if (fate === TAKEN) {
        sink.add(request);
        taken++;
      } else if (fate !== MALFORMED) tally.leftOut[fate]++;
      else {
        tally.taken += taken;
        taken = 0;
        this.#reject(row.slice(start, at), line);
      }
    }
    tally.taken += taken;
    this.line = line;
    return at;
  }

  #reject(whole: string, line: number): void {
    const { plan, request } = this, fault = request.row.fault!, text = whole.trim();

    if (fault === IGNORED || /^#|^[\s,;|"]*$/.test(text) || text === plan.header?.trim()) return;
    this.tally.fault(this.label, line, fault);
  }
}

async function readLines(file: TraceFile, reader: LineReader): Promise<void> {
  const { plan, request } = reader;
  await using text = new TextWindow(plan.text ?? readBytes(file.path, file.label), file.label);
  request.layout = plan.layout;
  request.row.spans.fill(ABSENT);
  for (let at = 0; await text.advance(at, reader.line);) at = reader.read(text);
}

/** Gives every request of a trace to `sink`, file by file. It prints nothing. */
export async function scanTrace(
  paths: string[],
  options: ReadOptions,
  sink: Sink,
): Promise<ReadReport> {
  checkOptions(options);
  const tally = new Tally(options.strict ?? false), request = new Request();
  const files: FileReport[] = [], warnings = new Map<string, string>(), strangers: string[] = [];
  const found = await findFiles(paths, options.catalog);
  let allIds: Promise<boolean> | undefined;
  for (const file of found) {
    try {
      const plan = await planFile(file, options);
      // Almost any small file passes for a list of ids, so among other files that is no evidence.
      if (
        plan.name === "ids" && file.found && !options.format &&
        !await (allIds ??= onlyIds(found, options))
      ) {
        throw new NotATrace("it has one word a line, unlike the other files");
      }
      if ("read" in plan) await plan.read(sink, tally);
      else await readLines(file, new LineReader(plan, file.label, request, sink, tally));
      const { columns, notes } = plan.layout;
      files.push({ path: file.path, format: plan.name, columns, notes });
      for (const text of plan.layout.warnings) warnings.getOrInsert(text, `${file.label}: ${text}`);
    } catch (error) {
      if (!(file.found && error instanceof NotATrace)) throw located(error, file.label);
      strangers.push(`${file.label} is left out: ${error.message}`);
    }
  }
  if (files.length === 0) throw new UserError(["Found no trace.", ...strangers].join("\n"));
  tally.check(found.length === 1 ? found[0].label : paths.join(", "));
  return {
    files,
    requests: tally.taken,
    malformed: tally.malformed,
    leftOut: tally.reasons(),
    warnings: [...strangers, ...warnings.values(), ...tally.warnings()],
  };
}
