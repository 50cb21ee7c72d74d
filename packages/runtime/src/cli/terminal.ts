import { createInterface } from "node:readline";
import { messageOf } from "../diagnostics/diagnostic.ts";
import { colored, type Paint, plain } from "../diagnostics/render.ts";
import { printable, withoutPasswords } from "../diagnostics/wording.ts";
import { forLog, withoutWorkflowCommands } from "../diagnostics/workflow-commands.ts";
import type { LastWords } from "../run/last-words.ts";
import type { Observer, RunOptions } from "../run/options.ts";
import { tightenHeap } from "./heap.ts";
import { Progress } from "./progress.ts";
import { isClosedPipe, writeOutput } from "./standard-output.ts";

export const formats = ["pretty", "json", "github", "markdown"] as const;

export type Format = (typeof formats)[number];

export function paintFor(stream: NodeJS.WriteStream): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR || FORCE_COLOR === "0") return plain;
  return FORCE_COLOR !== undefined || (stream.isTTY && TERM !== "dumb") ? colored : plain;
}

/** The process's streams and signals. The result goes to standard output, and all else to standard error. */
export class Terminal {
  readonly format: Format;
  readonly paint = paintFor(process.stdout);
  #progress = new Progress(process.stderr);
  #isReserved = false;
  #output: "open" | "closed" | "failed" = "open";

  constructor(format: Format) {
    this.format = format;
    if (format === "json" || format === "markdown") this.reserveOutput();
  }

  /** Some of the result could not be written. Standard error has been told. */
  get outputFailed(): boolean {
    return this.#output === "failed";
  }

  /** Sends whatever the user's config and hooks print to standard error, where it cannot spoil the result. */
  reserveOutput(): void {
    this.#isReserved = true;
    process.stdout.write = process.stderr.write.bind(process.stderr);
  }

  /** Writes the data as it is. Resolves once the stream has taken it, or has failed. */
  async write(data: string | Uint8Array): Promise<void> {
    this.#progress.clear();
    if (this.#output !== "open") return;
    try {
      await writeOutput(data);
    } catch (error) {
      if (this.#output !== "open") return;
      this.#output = isClosedPipe(error) ? "closed" : "failed";
      const reason = messageOf(error).replace(/, write$/, "");
      if (this.outputFailed) this.note(`Standard output could not be written, so it is incomplete: ${reason}.`);
    }
  }

  print(text: string): Promise<void> {
    return this.write(`${this.#harmless(text)}\n`);
  }

  /** A line of the result for a person. It goes to standard error if standard output is for a program. */
  say(text: string): void {
    if (this.#isReserved) this.note(text);
    else void this.print(text);
  }

  note(text: string): void {
    this.#progress.clear();
    process.stderr.write(`${this.#harmless(text)}\n`);
  }

  #harmless(text: string): string {
    return this.format === "github" ? withoutWorkflowCommands(text) : forLog(text);
  }

  /** The line that the user types, which is empty if they give up; nothing if there is no one to ask. */
  async ask(question: string, signal: AbortSignal | undefined): Promise<string | undefined> {
    if (!process.stdin.isTTY || !process.stderr.isTTY) return undefined;
    this.#progress.clear();
    // The terminal stays in its own line mode, where Ctrl-C is a signal.
    const lines = createInterface({ input: process.stdin, terminal: false, signal });
    process.stderr.write(this.#harmless(question));
    for await (const line of lines) return line;
    return "";
  }

  readonly progress: NonNullable<Observer["progress"]> = (...state) => this.#progress.update(...state);

  /** Times the next run from now, and not from the start of the process. */
  restartProgress(): void {
    this.#progress = new Progress(process.stderr);
  }

  /** What a run needs to show its progress, and to be rolled back by Ctrl-C. */
  observe(verbose = false): Observer & Pick<RunOptions, "signal" | "log"> {
    const stop = new AbortController();
    let last: LastWords = { text: "Nothing was written.", isCommitting: false };
    const interrupt = () => {
      if (last.isCommitting && !stop.signal.aborted) this.note("The commit is under way. Waiting for its outcome.");
      // Leaving drops the connection, which rolls back too, if a statement or a hook will not end.
      const leave = () => {
        this.note(`Interrupted. ${printable(last.text)}`);
        process.exit(1);
      };
      if (stop.signal.aborted) leave();
      else setTimeout(leave, last.isCommitting ? 35_000 : 5000).unref();
      stop.abort();
    };
    process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
    return {
      signal: stop.signal,
      log: verbose ? (line) => this.note(printable(withoutPasswords(line))) : undefined,
      progress: (...state) => {
        tightenHeap(state[1]);
        this.progress(...state);
      },
      onWaiting: () => this.note("Another run has the database. Waiting for it."),
      onLastWords: (words) => {
        last = words;
      },
    };
  }
}
