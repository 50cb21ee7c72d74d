import type { Counts } from "../config/options.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Change } from "../reconcile/plan/change.ts";

/**
 * What a command found or did. `--format json` prints it as it is.
 *
 * @example
 * const report: Report = await check();
 * if (!report.ok) console.error(report.diagnostics);
 */
export interface Report {
  /** Whether no diagnostic is an error. */
  ok: boolean;
  diagnostics: Diagnostic[];
  /** In the order of writing. All counts are zero after `check`, and after a run that failed. */
  models: Counts[];
  /** After `plan`, or with `changes: true`: up to 1,000 changes of each kind for each model, and fewer if they are large. */
  changes?: Change[];
  /** How many changes `changes` leaves out, if any. */
  omitted?: number;
  /** Beside `changes`, with a ledger: the app's edits and deletions that stay, each as the change that would undo it. */
  kept?: Change[];
  /** If a run changed nothing: the fields with cells that are never compared, such as `User.password`, if there are any. */
  uncompared?: string[];
  /** With several URLs: each one's own result. `models` then has the sums, and `diagnostics` those of all. */
  targets?: TargetReport[];
}

/** The result on one of several databases. */
export interface TargetReport extends Omit<Report, "targets"> {
  /** Without its password. */
  url: string;
}

const brand = Symbol.for("prisma-seedbed.SeedError");

/**
 * What `seed` and `plan` throw. Its message is the rendered diagnostics.
 *
 * @example
 * try {
 *   await seed(prisma);
 * } catch (error) {
 *   if (!(error instanceof SeedError)) throw error;
 *   console.error(error.report.diagnostics.map(({ code }) => code));
 * }
 */
export class SeedError extends Error {
  override readonly name = "SeedError";
  readonly report: Report;

  constructor(message: string, report: Report, options?: ErrorOptions) {
    super(message, options);
    this.report = report;
    Object.defineProperty(this, brand, { value: true });
  }

  /** The package may be loaded both by `import` and by `require`. An error from either is an instance of both. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "object" && value !== null && brand in value;
  }
}
