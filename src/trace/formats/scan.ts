// The one way in: every reader takes its requests from here.
import { UserError } from "../../core/errors.ts";
import { Request } from "./fields/request.ts";
import { NotATrace } from "./format.ts";
import type { Sink } from "./sink.ts";
import { type Plan, planOf } from "./registry.ts";
import { FurtherFields } from "./further_fields.ts";
import { readBytes } from "../input/bytes.ts";
import { findFiles, type TraceFile } from "../input/files.ts";
import { isEmpty, readHead } from "../input/head.ts";
import { TextWindow } from "../input/text.ts";
import { LineReader } from "./lines.ts";
import { Pages } from "./pages.ts";
import { producerNamed } from "./producers/choose.ts";
import { withDescriptionRead } from "./producers/description.ts";
import { PRODUCERS } from "./producers/known.ts";
import type { ReadOptions } from "../read_options.ts";
import type { FileReport, ReadReport } from "./report.ts";
import { Tally } from "./tally.ts";

/** Puts a file's name before a user's error. */
export function located(error: unknown, label: string): unknown {
  if (error instanceof UserError && !error.message.startsWith(`${label}:`)) {
    error.message = `${label}: ${error.message}`;
  }
  return error;
}

async function planFile(file: TraceFile, options: ReadOptions): Promise<Plan> {
  const head = await readHead(readBytes(file.path, file.label), options.encoding);
  if (isEmpty(head)) throw new NotATrace("the file is empty");
  return await planOf(head, options, file);
}

/** The format's name, once the file has been read: a W3C log names its fields on the way. */
function formatName({ name, layout }: Plan, options: ReadOptions): string {
  const { producer, warnings } = layout, read = producer?.name ?? name;
  if (options.description !== undefined && (!producer || PRODUCERS.includes(producer))) {
    warnings.push(`the description does not fit this file, which is read as ${read}`);
  } else if (!producer && producerNamed(options.format)) {
    throw new UserError(`--format ${options.format}: found a trace in the ${name} format`);
  }
  return read;
}

async function onlyIds(files: TraceFile[], options: ReadOptions): Promise<boolean> {
  for (const file of files) {
    if (await planFile(file, options).then(({ name }) => name !== "ids", () => false)) return false;
  }
  return true;
}

/** Gives every request of a trace to `sink`, file by file. It prints nothing. */
export async function scanTrace(
  paths: string[],
  given: ReadOptions,
  sink: Sink,
): Promise<ReadReport> {
  const pages = sink.sliceBytes ? sink = new Pages(sink, sink.sliceBytes) : undefined;
  const options = withDescriptionRead(given);
  const tally = new Tally(options.strict ?? false), request = new Request();
  const files: FileReport[] = [], warnings = new Map<string, string>(), strangers: string[] = [];
  const found = await findFiles(paths, options.catalog);
  const further = new FurtherFields(sink, tally);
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
      if (pages) pages.layout = plan.layout;
      if ("read" in plan) await plan.read(sink, tally);
      else {
        await using text = plan.text
          ? new TextWindow(plan.text, file.label)
          : new TextWindow(readBytes(file.path, file.label), file.label, options.encoding);
        await new LineReader(plan, file.label, request, sink, tally, further).read(text);
      }
      const { columns, notes } = plan.layout, format = formatName(plan, options);
      files.push({ path: file.path, label: file.label, format, columns, notes });
      for (const text of plan.layout.warnings) warnings.getOrInsert(text, `${file.label}: ${text}`);
    } catch (error) {
      if (!(file.found && error instanceof NotATrace)) throw located(error, file.label);
      strangers.push(`${file.label} is left out: ${error.message}`);
    }
  }
  if (files.length === 0) throw new UserError(["Found no trace.", ...strangers].join("\n"));
  tally.check(found.length === 1 ? found[0].label : paths.join(", "));
  const omitted = tally.omissions.warnings(tally.taken, tally.leftOut);
  return {
    files,
    requests: tally.taken,
    malformed: tally.malformed,
    leftOut: tally.reasons(),
    ...omitted.length > 0 && { leftOutMatters: true },
    ...tally.cache.requests > 0 && { loggedCache: tally.cache },
    ...Object.values(tally.unsizedMisses).some(Boolean) &&
      { unsizedMisses: tally.unsizedMisses },
    ...tally.likeVarnish && { likeVarnish: true as const },
    ...tally.revalidated > 0 && { revalidated: tally.revalidated },
    ...tally.staleBytes > 0 && { staleBytes: tally.staleBytes },
    warnings: [
      ...strangers,
      ...warnings.values(),
      ...tally.warnings(),
      ...omitted,
    ],
  };
}
