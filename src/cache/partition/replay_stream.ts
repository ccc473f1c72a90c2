import { UserError } from "../../core/errors.ts";
import type { ObjectStream } from "../../trace/object_trace.ts";
import type { ReplayMetrics } from "../metrics.ts";
import { NextUses } from "../next_use.ts";
import { type Contender, Replay, type ReplayOptions } from "../replay.ts";

/** Replays a stream through caches of any kind. Clairvoyant ones need a pass beforehand. */
export async function replayStream(
  open: () => ObjectStream,
  contenders: readonly Contender[],
  options: ReplayOptions,
  clairvoyant: boolean,
): Promise<ReplayMetrics[]> {
  const uses = clairvoyant ? new NextUses() : undefined;
  if (uses) { for await (const block of open()) uses.add(block); }
  const replay = new Replay(contenders, options);
  let position = 0;
  for await (const block of open()) {
    replay.feed(block, uses?.column.subarray(position));
    position += block.length;
  }
  if (position === 0) {
    throw new UserError("The trace holds no requests, or is a generator that has been used up");
  }
  return replay.results();
}
