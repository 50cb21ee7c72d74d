import { PrismaPg } from "@prisma/adapter-pg";
import { afterAll, expect, test } from "vitest";
import { type Prisma, PrismaClient } from "../generated/client/client";
import { seed } from "../generated/seeds";
import { may, signIn, signUp } from "../src/accounts";

const prisma = new PrismaClient({ adapter: new PrismaPg({ connectionString: process.env.DATABASE_URL }) });
afterAll(() => prisma.$disconnect());

/** Runs a test on the seeded rows, inside a transaction that is then rolled back. */
function seeded(body: (tx: Prisma.TransactionClient) => Promise<void>) {
  const rollBack = new Error("roll back");
  const work = async (tx: Prisma.TransactionClient) => {
    await seed(tx, { set: "dev" });
    await body(tx);
    throw rollBack;
  };
  return () =>
    prisma.$transaction(work, { timeout: 30_000 }).catch((error) => error === rollBack || Promise.reject(error));
}

test(
  "a seeded user signs in with the password from the file",
  { timeout: 30_000 },
  seeded(async (tx) => {
    expect(await signIn(tx, "agent@example.com", "for-development-only")).toBe(true);
    expect(await signIn(tx, "agent@example.com", "wrong")).toBe(false);
  }),
);

test(
  "a newcomer may open a ticket, but only staff may close one",
  { timeout: 30_000 },
  seeded(async (tx) => {
    await signUp(tx, "new@example.com", "a long phrase");
    expect(await may(tx, "new@example.com", "ticket.open")).toBe(true);
    expect(await may(tx, "new@example.com", "ticket.close")).toBe(false);
    expect(await may(tx, "agent@example.com", "ticket.close")).toBe(true);
  }),
);

test("the tests leave no row behind", async () => {
  expect(await prisma.user.count({ where: { email: "new@example.com" } })).toBe(0);
});
