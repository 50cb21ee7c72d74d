import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { type Decoded, decodeBlock, type Task } from "./decode.ts";

/** A thread takes longer to start than this many rows take to decode. */
const rowsWorthAThread = 12_000;
const mostThreads = 3;
const queuedPerThread = 4;

interface Job {
  readonly task: Task;
  result?: Decoded;
}

/** Decodes blocks on the other cores, and on this one while those are busy. Results come in the order of the tasks. */
export class DecodePool {
  #threads: { worker: Worker; jobs: Job[] }[] | undefined;
  #rows = 0;
  #wake = () => {};

  async *run(tasks: AsyncIterable<Task>): AsyncGenerator<Decoded> {
    const queue: Job[] = [];
    let fault: { error: unknown } | undefined;
    try {
      for await (const task of tasks) {
        queue.push(await this.#start(task));
        while (queue[0]?.result) yield queue.shift()!.result!;
      }
    } catch (error) {
      fault = { error };
    }
    for (const job of queue) {
      while (!job.result) await new Promise<void>((resolve) => (this.#wake = resolve));
      yield job.result;
    }
    if (fault) throw fault.error;
  }

  close(): void {
    for (const { worker } of this.#threads ?? []) void worker.terminate();
    this.#threads = [];
  }

  async #start(task: Task): Promise<Job> {
    if ("texts" in task.block) {
      this.#rows += task.block.texts.length;
      if (this.#rows > rowsWorthAThread) {
        this.#threads ??= Array.from({ length: Math.min(mostThreads, availableParallelism() - 1) }, () =>
          this.#spawn(),
        );
        await setImmediate();
        const thread = this.#threads.find(({ jobs }) => jobs.length < queuedPerThread);
        thread?.worker.postMessage(task);
        if (thread) return thread.jobs[thread.jobs.push({ task }) - 1]!;
      }
    }
    return { task, result: decodeBlock(task) };
  }

  #spawn() {
    const resourceLimits = { maxYoungGenerationSizeMb: 24 };
    const worker = new Worker(new URL("./decode-worker.js", import.meta.url), { execArgv: [], resourceLimits });
    const thread = { worker, jobs: [] as Job[] };
    worker.on("message", (result: Decoded) => {
      thread.jobs.shift()!.result = result;
      this.#wake();
    });
    // Where a bundler has left the worker's file behind, this thread does the work.
    worker.on("error", () => {
      this.#threads = this.#threads?.filter((each) => each !== thread);
      for (const job of thread.jobs) job.result = decodeBlock(job.task);
      this.#wake();
    });
    return thread;
  }
}
