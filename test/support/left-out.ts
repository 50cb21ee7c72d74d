// The tests of the database suite that cannot hold on another Prisma than 7, each by a part of its name.
import { prismaMajor } from "./prisma-major.ts";

const byMajor: Record<number, Record<string, string[]>> = {
  6: {
    "The engine words a SQLite trigger's RAISE as a foreign key's refusal, and drops its text": [
      "sqlite.*traces a refused insert or update to its line",
      "sqlite.*sends nothing more after a trigger has rolled the transaction back",
    ],
    "The engine's SQLite and the tests' own are two libraries in one process, which share its file locks": [
      "sqlite.*gives up on a row that stays locked past lockTimeout",
      "a commit that a reader holds up fails",
    ],
    "The engine begins every SQLite transaction with the write lock, so a run cannot overlap a plan": [
      "a commit waits for a plan on another client of the same process",
    ],
    "The engine does not say which column a raw statement has left NULL": [
      "postgresql.*names the field of a refused value",
    ],
    "The engine's model API words a serialization failure in its own way": [
      "client. writer.*gives up after a bounded number of serialization failures",
    ],
    "The engine's model API writes only 16 digits of a float": ["client. writer.*keeps all the digits of a Float"],
    "They need a driver adapter, and none is installed": [
      "obeys the adapter's database option",
      "hooks and rows may use a client of the app's",
      "the config's client is asked where it leads",
      "ties a plan to its database, also under the config's own client",
      "uses the config's client, and keeps what that prints",
    ],
    "The engine writes every date as milliseconds, and starts a relative path at the schema": [
      "writes dates as the app does, given (no dates|mostly|milliseconds, and the option)",
      "--config gives every command another schema and database",
    ],
    "The engine's schema is found by reading a table, so a schema without tables fails before the plan is compared": [
      "tells schemas apart",
    ],
    "Prisma 6 has no $transaction inside a transaction": ["undoes a test, in which the app's transactions"],
  },
  8: {
    "The contract names each model's schema, so neither a URL, an adapter nor the search path can choose another": [
      "tells schemas apart",
      "writes to the schema that the adapter names",
      "asks the database for the schema of an adapter",
      "uses the tables that the model API uses, whatever the search path",
    ],
    "Prisma 8 refuses a column whose enum is in another schema": ["obeys @@schema, also for enums"],
    "The contract stamps an @updatedAt field on insert, though it has a constant default": [
      "constant defaults are what Prisma Client inserts",
    ],
    "Its hooks call Prisma 7's API": [
      "does not delete a row that a hook inserts",
      "calls each hook in turn",
      "after a hook has swallowed an error",
      "shows a hook every row and counter",
      "matches a row that a hook has put there",
    ],
    "Prisma 8 has no relationMode, tables.external or client writer": [
      "under the client writer",
      "reset keeps an external table",
      "an ignored model refers to, with no foreign key",
    ],
    "Node 24.16's JSON.parse takes a key such as \\r for a backslash, once it has seen that key in its place": [
      "reads any dialect back with the csv options",
      "spells values as the config of the seed folder reads them",
    ],
    "A row of the test kit has its Unsupported fields too": ["names the field of a refused value"],
    "A where is SQL, which can tell microseconds apart": ["a where that parts two rows of one millisecond is refused"],
  },
};

const names = Object.values(byMajor[prismaMajor] ?? {}).flat();

/** On Prisma 8, only the tests that are defined for each database have a PostgreSQL one. */
const start = prismaMajor === 8 ? "'?postgresql" : "";

/** Matches the names of the tests to run. Undefined for all. */
export const testNamePattern = names.length > 0 ? new RegExp(`^(?!.*(${names.join("|")}))${start}`) : undefined;
