import { defineJob } from "../../../run/job.ts";
import type { TraceSource } from "../../../trace/source.ts";
import { examine, type Question } from "../../advice/examine.ts";
import { objectsWithContentOf } from "../../readings.ts";

/** What an operator can choose for a trace's cache. */
export const choices = defineJob(
  import.meta.url,
  "choices",
  async ({ source, question }: { source: TraceSource; question: Question }) =>
    examine(await objectsWithContentOf(source), source, question),
);
