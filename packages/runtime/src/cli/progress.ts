import { counted, printable, withCommas } from "../diagnostics/wording.ts";
import { withoutWorkflowCommands } from "../diagnostics/workflow-commands.ts";

type Stream = Pick<NodeJS.WriteStream, "write" | "isTTY" | "columns">;

/** A run shorter than this shows nothing. */
const quietMs = 1500;
/** A rate from fewer rows says little. */
const fewestRows = 1000;
const barWidth = 20;

/** A bar that is redrawn on a terminal, and elsewhere a plain line now and then. */
export class Progress {
  readonly #stream: Stream;
  readonly #now: () => number;
  #nextAt: number;
  #lastRows = Number.POSITIVE_INFINITY;
  /** The rate counts from the first report of a stretch, which leaves out connecting and reading the ledger. */
  #first = { at: 0, rows: 0, share: 0 };
  #drawn = false;

  constructor(stream: Stream, now = () => performance.now()) {
    this.#stream = stream;
    this.#now = now;
    this.#nextAt = now() + quietMs;
  }

  /** `rows` counts up through a stretch of work. A smaller count starts the next. */
  update(task: string, rows: number, share: number | undefined): void {
    const now = this.#now();
    if (rows < this.#lastRows) this.#first = { at: now, rows, share: share ?? 0 };
    this.#lastRows = rows;
    const first = this.#first;
    if (now < this.#nextAt || rows - first.rows < fewestRows) return;
    const { isTTY, columns } = this.#stream;
    this.#nextAt = now + (isTTY ? 100 : 5000);

    const seconds = Math.max(0.001, (now - first.at) / 1000);
    const figures = [counted(rows, "row"), `${withCommas(Math.round((rows - first.rows) / seconds))}/s`];
    if (share && share > first.share)
      figures.push(`${Math.floor(share * 100)}%`, `${duration((seconds * (1 - share)) / (share - first.share))} left`);
    const text = `${withoutWorkflowCommands(printable(task))}: ${figures.join(", ")}`;
    if (!isTTY) return void this.#stream.write(`${text}\n`);
    const filled = Math.round(Math.min(1, share ?? 0) * barWidth);
    const line = `${"█".repeat(filled)}${"░".repeat(barWidth - filled)} ${text}`;
    this.#stream.write(`\r${line.slice(0, (columns || 80) - 1)}\u001b[K`);
    this.#drawn = true;
  }

  clear(): void {
    if (this.#drawn) this.#stream.write("\r\u001b[K");
    this.#drawn = false;
  }
}

function duration(seconds: number): string {
  return seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;
}
