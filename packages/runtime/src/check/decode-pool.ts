import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { type Decoded, decodeBlock, type Task } from "./decode.ts";

/** A thread takes longer to start than this many rows take to decode. */
const rowsWorthAThread = 12_000;
const mostThreads = 3;
const queuedPerThread = 4;

const workerFile = "./decode-worker.js";

/** None in a bundle, which leaves the worker's file behind, and in CommonJS has no `import.meta` either. */
function threadCount(): number {
  const hasFile = URL.canParse(workerFile, import.meta.url) && existsSync(new URL(workerFile, import.meta.url));
  return hasFile ? Math.min(mostThreads, availableParallelism() - 1) : 0;
}

interface Queued {
  readonly task: Task;
  result?: Decoded;
}

/** Decodes blocks on the other cores, and on this one while those are busy. Results come in the order of the tasks. */
export class DecodePool {
  #threads: { worker: Worker; waiting: Queued[] }[] | undefined;
  #rows = 0;
  #wake = () => {};

  async *run(tasks: AsyncIterable<Task>): AsyncGenerator<Decoded> {
    const queue: Queued[] = [];
    let fault: { error: unknown } | undefined;
    try {
      for await (const task of tasks) {
        queue.push(await this.#start(task));
        for (; queue[0]?.result; queue.shift()) yield queue[0].result;
      }
    } catch (error) {
      fault = { error };
    }
    for (const queued of queue) {
      while (!queued.result) await new Promise<void>((resolve) => (this.#wake = resolve));
      yield queued.result;
    }
    if (fault) throw fault.error;
  }

  close(): void {
    for (const { worker } of this.#threads ?? []) void worker.terminate();
    this.#threads = [];
  }

  async #start(task: Task): Promise<Queued> {
    if ("texts" in task.block) {
      this.#rows += task.block.texts.length;
      if (this.#rows > rowsWorthAThread) {
        this.#threads ??= Array.from({ length: threadCount() }, () => this.#spawn());
        await setImmediate();
        const thread = this.#threads.find(({ waiting }) => waiting.length < queuedPerThread);
        if (thread) {
          const queued = { task };
          thread.waiting.push(queued);
          thread.worker.postMessage(task);
          return queued;
        }
      }
    }
    return { task, result: decodeBlock(task) };
  }

  #spawn() {
    const resourceLimits = { maxYoungGenerationSizeMb: 24 };
    const worker = new Worker(new URL(workerFile, import.meta.url), { execArgv: [], resourceLimits });
    const thread = { worker, waiting: [] as Queued[] };
    worker.on("message", (result: Decoded) => {
      // A thread answers in the order in which it was asked.
      for (const queued of thread.waiting.splice(0, 1)) queued.result = result;
      this.#wake();
    });
    // This thread takes over the work of one that dies.
    worker.on("error", () => {
      this.#threads = this.#threads?.filter((each) => each !== thread);
      for (const queued of thread.waiting) queued.result = decodeBlock(queued.task);
      this.#wake();
    });
    return thread;
  }
}
