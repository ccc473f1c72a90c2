import { leftover } from "../core/cleanup.ts";
import { pieceOf } from "../trace/input/piped.ts";
import { keptReading } from "../trace/identity/first_reading.ts";
import { nextTask } from "./next_task.ts";
import { type Executor, kindOf, type Outcome, type Task } from "./task.ts";
import type { Message } from "./worker.ts";

interface Waiting {
  task: Task;
  started?: () => void;
  settle(outcome: Outcome): void;
}

/** Runs tasks on threads that start when they are first needed. */
export class WorkerPool implements Executor {
  #size: number;
  /** Each with the modules whose jobs it has run. */
  #workers = new Map<Worker, Set<string>>();
  #tried = new Map<string, number>();
  #idle: Worker[] = [];
  #waiting: Waiting[] = [];
  #leftovers = new Map<string, Disposable>();
  #closed = false;

  constructor(size: number) {
    this.#size = size;
  }

  execute(task: Task, started?: () => void): Promise<Outcome> {
    return new Promise((settle) => {
      this.#waiting.push({ task, started, settle });
      this.#dispatch();
    });
  }

  close(): void {
    this.#closed = true;
    for (const worker of this.#workers.keys()) worker.terminate();
    for (const path of this.#leftovers.keys()) this.#track(path, false);
  }

  #track(path: string, held: boolean): void {
    if (held) return void this.#leftovers.set(path, leftover(path));
    this.#leftovers.get(path)?.[Symbol.dispose]();
    this.#leftovers.delete(path);
  }

  /** Offers the queue to each idle worker, and then to new ones. */
  #dispatch(): void {
    if (this.#closed) return;
    const queue = this.#waiting.map(({ task }) => task);
    const loaded = new Set(this.#workers.values().flatMap((modules) => modules));
    for (const idle of [...this.#idle, ...this.#workers.size < this.#size ? [undefined] : []]) {
      const own = idle ? this.#workers.get(idle)! : new Set<string>();
      const next = nextTask(queue, { tried: this.#tried, own, loaded });
      if (next < 0) continue;
      const worker = idle ??
        new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
      this.#idle = this.#idle.filter((other) => other !== worker);
      this.#workers.set(worker, own.add(queue[next].module));
      this.#start(worker, this.#waiting.splice(next, 1)[0]);
      return this.#dispatch();
    }
  }

  #start(worker: Worker, { task, started, settle }: Waiting): void {
    this.#tried.set(kindOf(task), (this.#tried.get(kindOf(task)) ?? 0) + 1);
    started?.();
    worker.onmessage = ({ data }: MessageEvent<Message>) => {
      if ("copy" in data) return worker.postMessage({ answer: pieceOf(data) });
      if ("readingOf" in data) return worker.postMessage({ answer: keptReading(data) });
      if ("path" in data) return this.#track(data.path, data.held);
      this.#idle.unshift(worker);
      settle(data);
      this.#dispatch();
    };
    worker.onerror = (event) => {
      event.preventDefault();
      worker.terminate();
      this.#workers.delete(worker);
      this.#idle = this.#idle.filter((other) => other !== worker);
      settle({ failure: { kind: "Error", message: `Job ${task.name} died: ${event.message}` } });
      this.#dispatch();
    };
    worker.postMessage(task);
  }
}
