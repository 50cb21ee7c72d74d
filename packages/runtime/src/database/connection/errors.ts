import { Failure, messageOf, type Place } from "../../diagnostics/diagnostic.ts";
import { withoutPasswords } from "../../diagnostics/wording.ts";
import { vendorFaults } from "../dialects/faults.ts";
import { classicCause } from "./classic-errors.ts";
import { type FaultKind, faultKinds, prismaFaults } from "./faults.ts";

const remedies: Record<FaultKind, string> = {
  conflict: "other transactions kept changing the same rows; run again",
  busy: "another transaction holds a lock; run again when it ends, or raise transaction.lockTimeout",
  connection: "check the database URL, and that the server is up and the database exists",
  access: "check the user and password in the database URL, and that user's rights",
  missing: "bring the database up to date with prisma migrate deploy, or prisma db push",
  "read-only": "point the URL at a database that takes writes",
  timeout: "raise transaction.timeout, or the server's own limit, such as statement_timeout",
  expired:
    "raise the timeout of your own $transaction; runs on one database wait for each other, so give each parallel test worker a database or schema",
  "no transactions": "set transaction: false in seed.config.ts",
  full: "make room on the database's disk, and run again",
  duplicate:
    "a stored row has the same unique value, but another key or outside where; change the value, or set the model's key to match on it",
  policy: "connect as the table's owner or as a role with BYPASSRLS, or add a policy that lets this role write the row",
  computed:
    "the database computes this column: take it out of the file, or set it to false in the model's columns; unless the field is optional with no default, give it @default(dbgenerated())",
  swallowed: "connect as a role that may write the row, or change the policy, trigger or extension that stops it",
  outside:
    "let the extension call query(args) or its own client, with no interactive $transaction; or give Seedbed a client without it, or set transaction: false",
  refusal: "change the row so that the database's constraints and triggers take it",
};

const causeUnknown = "no single row is known to be the cause; --verbose, or log in code, shows the last statement";

interface PrismaError {
  code?: unknown;
  /** Prisma 6 has this in place of `code`, for a failure to connect. */
  errorCode?: unknown;
  /** Prisma 8 has these two. */
  sqlState?: unknown;
  kind?: unknown;
  errno?: unknown;
  cause?: AdapterCause;
  meta?: { code?: unknown; message?: string; driverAdapterError?: { cause?: AdapterCause } };
}

interface AdapterCause {
  kind?: string;
  originalCode?: string;
  originalMessage?: string;
}

/** A write that the database dropped in silence. */
export class Swallowed extends Error {
  constructor(what: string, suspects = "a policy, a constraint or another transaction") {
    super(`${what}, though the database raised no error; ${suspects} may be the cause`);
  }
}

export class OutsideTransaction extends Error {
  constructor(how: string) {
    super(`an extension of the client cannot be kept in the run's transaction: ${how}`);
  }
}

const leads: Partial<Record<FaultKind, string>> = {
  refusal: "the database refused this row: ",
  duplicate: "the database refused this row: ",
  policy: "the database refused this row: ",
  computed: "the database refused this row: ",
};

/** What the database, the driver or Prisma Client said, in their own words but without a password or a stack. */
export class DatabaseFailure extends Failure {
  readonly kind: FaultKind;
  readonly said: string;

  constructor(error: unknown, place?: Place) {
    const { kind, said } = error instanceof DatabaseFailure ? error : classify(error);
    const lead = kind === "connection" ? "no connection to the database: " : ((place && leads[kind]) ?? "");
    const help = kind === "refusal" && !place ? causeUnknown : remedies[kind];
    super({ code: "database-error", message: lead + said, help }, place, error);
    this.kind = kind;
    this.said = said;
  }

  /** Whether one row is to blame, rather than the connection or the whole table. */
  get isAboutRow(): boolean {
    return this.kind in leads || this.kind === "swallowed";
  }
}

export function classify(error: unknown): { kind: FaultKind; said: string } {
  if (error instanceof Swallowed) return { kind: "swallowed", said: error.message };
  if (error instanceof OutsideTransaction) return { kind: "outside", said: error.message };
  const { code, errorCode, sqlState, kind, errno, cause, meta }: PrismaError = Object(error);
  const adapter = meta?.driverAdapterError?.cause ?? cause;
  const classic = adapter ? undefined : classicCause(meta?.message ?? messageOf(error));
  // The last line of a failure to connect is Prisma's advice.
  const lines = messageOf(error).trim().split("\n");
  const line = lines.findLast((each) => each !== "" && !each.startsWith("Please make sure"));
  const said = withoutPasswords(
    adapter?.originalMessage?.replace(/^N\/A$/, "") || classic?.said || meta?.message || line || String(code),
  );
  const codes = [
    adapter?.kind,
    adapter?.originalCode,
    classic?.code,
    meta?.code,
    code,
    errorCode,
    sqlState,
    kind,
    errno,
  ].map(String);
  const matches = (kind: FaultKind) =>
    [prismaFaults, ...vendorFaults].some(
      ({ [kind]: signs }) => codes.some((each) => signs?.codes?.test(each)) || signs?.message?.test(said),
    );
  return { kind: faultKinds.find(matches) ?? "refusal", said };
}
