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
    "Prisma 6 has no $transaction inside a transaction": ["undoes a test, in which the app's transactions"],
  },
};

const names = Object.values(byMajor[prismaMajor] ?? {}).flat();

/** Matches the names of the tests to run. Undefined for all. */
export const testNamePattern = names.length > 0 ? new RegExp(`^(?!.*(${names.join("|")}))`) : undefined;
