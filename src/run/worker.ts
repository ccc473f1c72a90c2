import { reportLeftovers } from "../core/cleanup.ts";
import { fetchPiecesBy, type PieceWanted } from "../trace/input/piped.ts";
import { fetchReadingsBy, type ReadingWanted } from "../trace/identity/first_reading.ts";
import { type Outcome, performTask, type Task } from "./task.ts";

/**
 * What a worker tells its pool: a task's outcome, that it has made or removed a temporary file, or
 * that it needs a piece of what was piped in, or what was read of a trace.
 */
export type Message = Outcome | { path: string; held: boolean } | PieceWanted | ReadingWanted;

const port = self as unknown as Worker;
const send = (message: Message): void => port.postMessage(message);
reportLeftovers((path, held) => send({ path, held }));
const waiting: ((answer: never) => void)[] = [];
const ask = <T>(wanted: Message): Promise<T> =>
  new Promise((take) => (waiting.push(take), send(wanted)));
fetchPiecesBy(ask);
fetchReadingsBy(ask);
port.onmessage = async ({ data }: MessageEvent<Task | { answer: never }>) =>
  "answer" in data ? waiting.shift()!(data.answer) : send(await performTask(data));
