// The kinds of database error that Seedbed tells apart. Each dialect lists its own codes for them.

/** In the order in which they are tried. */
export const faultKinds = [
  // First, because the message may quote the value, which may read like any other fault.
  "duplicate",
  // Row-level security will not take some row.
  "policy",
  // A value was given to a column that is `GENERATED ALWAYS AS` an expression.
  "computed",
  "no transactions",
  // The time that Prisma allows the caller's transaction is up, or that transaction has ended.
  "expired",
  // A deadlock or a serialization failure. Another try may succeed.
  "conflict",
  // Someone else holds a lock.
  "busy",
  "timeout",
  "full",
  "read-only",
  "access",
  "missing",
  "connection",
  // A write raised no error, and yet did not do what it said.
  "swallowed",
  // A client extension sends a query outside the run's transaction.
  "outside",
  // The database, or Prisma, will not take some row.
  "refusal",
] as const;

export type FaultKind = (typeof faultKinds)[number];

/** How errors of each kind are recognised: by any of their codes, or by their message. */
export type FaultSigns = Partial<Record<FaultKind, { readonly codes?: RegExp; readonly message?: RegExp }>>;

/** The codes of Prisma Client, its driver adapters and Node's sockets. */
export const prismaFaults: FaultSigns = {
  duplicate: { codes: /^(UniqueConstraintViolation|P2002)$/ },
  "no transactions": { message: /^Transactions are not supported|does not support interactive transactions/i },
  expired: {
    codes: /^(P2028|TransactionAlreadyClosed|RUNTIME\.TRANSACTION_(CLOSED|TIMEOUT))$/,
    message: /^Transaction (API error|already closed)/,
  },
  conflict: { codes: /^(TransactionWriteConflict|P2034)$/ },
  access: { codes: /^(AuthenticationFailed|DatabaseAccessDenied|P1000|P1010)$/ },
  missing: { codes: /^(TableDoesNotExist|ColumnNotFound|P2021|P2022)$/ },
  connection: {
    codes:
      /^(Database(NotReachable|DoesNotExist)|ConnectionClosed|SocketTimeout|Tls\w+|TooManyConnections|P10\d\d|sql_connection|DRIVER\.NOT_CONNECTED|E[A-Z]+)$/,
    message: /connection (terminated|error|closed|is closed)|socket has|not queryable|pool timeout/i,
  },
};
