import { performTask, type Task } from "./task.ts";

const port = self as unknown as Worker;
port.onmessage = async ({ data }: MessageEvent<Task>) => port.postMessage(await performTask(data));
