import { Failure, messageOf, type Place } from "../../diagnostics/diagnostic.ts";
import { withoutPasswords } from "../../diagnostics/wording.ts";

export type FaultKind =
  /** A deadlock or a serialization failure. Another try may succeed. */
  | "conflict"
  /** Someone else holds a lock. */
  | "busy"
  | "connection"
  | "access"
  | "missing"
  | "read-only"
  | "timeout"
  /** The time that Prisma allows the caller's transaction is up, or that transaction has ended. */
  | "expired"
  | "no transactions"
  | "full"
  | "duplicate"
  /** Row-level security will not take some row. */
  | "policy"
  /** A value was given to a column that is `GENERATED ALWAYS AS` an expression. */
  | "computed"
  /** A write raised no error, and yet did not do what it said. */
  | "swallowed"
  /** A client extension sends a query outside the run's transaction. */
  | "outside"
  /** The database, or Prisma, will not take some row. */
  | "refusal";

/** Tested against the adapter's kind of error, the database's code, Prisma's code, and then the message. */
const kinds: readonly (readonly [FaultKind, codes: RegExp, message?: RegExp])[] = [
  // First, because MySQL quotes the value, which may read like any other fault.
  ["duplicate", /^(UniqueConstraintViolation|P2002|23505|1062)$/],
  ["policy", /^$/, /^new row violates row-level security policy/],
  [
    "computed",
    /^(1906|3105)$/,
    /^cannot insert a non-DEFAULT value|can only be updated to DEFAULT$|cannot (INSERT into|UPDATE) generated column/,
  ],
  ["no transactions", /^$/, /^Transactions are not supported|does not support interactive transactions/i],
  ["expired", /^(P2028|TransactionAlreadyClosed)$/, /^Transaction (API error|already closed)/],
  ["conflict", /^(TransactionWriteConflict|P2034|40001|40P01|1213|1020|3101|SQLITE_BUSY_SNAPSHOT|517)$/],
  ["busy", /^(SQLITE_BUSY\w*|5|55P03|1205)$/, /database is locked|SQLITE_BUSY/],
  ["timeout", /^(57014|25P04|1969|3024)$/],
  ["full", /^(53100|1021|1114|SQLITE_FULL|13)$/],
  ["read-only", /^(25006|1290|1792|1836|SQLITE_READONLY\w*|8)$/, /attempt to write a readonly database/],
  ["access", /^(AuthenticationFailed|DatabaseAccessDenied|P1000|P1010|42501|114[23])$/],
  ["missing", /^(TableDoesNotExist|ColumnNotFound|P2021|P2022|3F000)$/, /no such (table|column)|has no column named/],
  [
    "connection",
    /^(Database(NotReachable|DoesNotExist)|ConnectionClosed|SocketTimeout|Tls\w+|TooManyConnections|P10\d\d|08\w{3}|57P0\d|25P03|450(?!00)\d\d|4031|19(27|47)|1047|1053|E[A-Z]+|SQLITE_(CANTOPEN|NOTADB)|26)$/,
    /connection (terminated|error|closed|is closed)|socket has|not queryable|pool timeout/i,
  ],
];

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
  const { code, errno, cause, meta }: PrismaError = Object(error);
  const adapter = meta?.driverAdapterError?.cause ?? cause;
  const lastLine = messageOf(error).trim().split("\n").at(-1);
  const said = withoutPasswords(
    adapter?.originalMessage?.replace(/^N\/A$/, "") || meta?.message || lastLine || String(code),
  );
  const codes = [adapter?.kind, adapter?.originalCode, meta?.code, code, errno].map(String);
  const match = kinds.find(([, known, message]) => codes.some((each) => known.test(each)) || message?.test(said));
  return { kind: match?.[0] ?? "refusal", said };
}
