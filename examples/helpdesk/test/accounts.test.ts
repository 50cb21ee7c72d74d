import { expect, test } from "vitest";
import { may, signIn, signUp } from "../src/accounts";
import { fx, prisma } from "./kit";

test("a seeded user signs in with the password from the file", async () => {
  const { email } = await fx.User.get("agent@example.com");
  expect(await signIn(prisma, email, "for-development-only")).toBe(true);
  expect(await signIn(prisma, email, "wrong")).toBe(false);
});

test("a created user's password is hashed as a seeded one's is", async () => {
  const { email } = await fx.User.create({ password: "a long phrase" });
  expect(await signIn(prisma, email, "a long phrase")).toBe(true);
});

test("a newcomer may open a ticket, but only staff may close one", async () => {
  await signUp(prisma, "new@example.com", "a long phrase");
  const agent = await fx.User.create({ role: "agent" });
  expect(await may(prisma, "new@example.com", "ticket.open")).toBe(true);
  expect(await may(prisma, "new@example.com", "ticket.close")).toBe(false);
  expect(await may(prisma, agent.email, "ticket.close")).toBe(true);
});

test("an address signs up once, and the last test's newcomer is gone", async () => {
  await signUp(prisma, "new@example.com", "the first");
  await expect(signUp(prisma, "new@example.com", "the second")).rejects.toMatchObject({ code: "P2002" });
  expect(await signIn(prisma, "new@example.com", "the first")).toBe(true);
});

test("tickets from one call share a made-up opener", async () => {
  const [{ openerId }] = await fx.Ticket.createMany(3, { dueAt: (n) => `now-${n}d` });
  expect(await prisma.ticket.count({ where: { openerId, dueAt: { lt: new Date() } } })).toBe(3);
});
