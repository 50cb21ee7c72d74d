import { PrismaPg } from "@prisma/adapter-pg";
import { afterAll, beforeEach, expect, test } from "vitest";
import { PrismaClient } from "../generated/client/client";
import { reset } from "../generated/seeds";
import { may, signIn, signUp } from "../src/accounts";

const prisma = new PrismaClient({ adapter: new PrismaPg({ connectionString: process.env.DATABASE_URL }) });
afterAll(() => prisma.$disconnect());

beforeEach(async () => {
  await reset(prisma, { set: "dev" });
}, 30_000);

test("a seeded user signs in with the password from the file", async () => {
  expect(await signIn(prisma, "agent@example.com", "for-development-only")).toBe(true);
  expect(await signIn(prisma, "agent@example.com", "wrong")).toBe(false);
});

test("a newcomer may open a ticket, but only staff may close one", async () => {
  await signUp(prisma, "new@example.com", "a long phrase");
  expect(await may(prisma, "new@example.com", "ticket.open")).toBe(true);
  expect(await may(prisma, "new@example.com", "ticket.close")).toBe(false);
  expect(await may(prisma, "agent@example.com", "ticket.close")).toBe(true);
});

test("each test starts from the seeded rows alone", async () => {
  expect(await prisma.user.count({ where: { email: "new@example.com" } })).toBe(0);
});

test("one ticket is overdue, whenever the tests run", async () => {
  const overdue = await prisma.ticket.findMany({ where: { dueAt: { lt: new Date() } } });
  expect(overdue).toMatchObject([{ id: 1, subject: "The printer is on fire" }]);
});
