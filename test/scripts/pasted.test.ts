// What goes wrong first when a script's data is pasted into the config.
import { expect, test } from "vitest";
import { project } from "../support/sandbox.ts";

const models = `model User {
  id       Int       @id @default(autoincrement())
  name     String
  password Password?
  notes    Note[]
}

model Password {
  hash   String
  userId Int    @unique
  user   User   @relation(fields: [userId], references: [id])
}

model Note {
  id     Int    @id @default(autoincrement())
  title  String
  body   String
  userId Int
  user   User   @relation(fields: [userId], references: [id])
}
`;

async function problemsOf(config) {
  const t = await project({ models });
  t.config({ models: config });
  return (await t.check()).diagnostics.map(({ message, help }) => `${message}; ${help}`).join("\n");
}

const User = { key: ["name"], rows: [{ name: "a" }] };

test("the key that is offered has the row's owner, so that it takes no one else's row", async () => {
  const rows = [{ title: "First", body: "Hi", user: "a" }];
  expect(await problemsOf({ User, Note: { rows } })).toContain('set key: ["title", "user"]');
});

test("a name where an id is due, and a promise, each get a help of their own", async () => {
  const rows = [{ title: "First", body: Promise.resolve("Hi"), user: "a" }];
  const problems = await problemsOf({
    User: { ...User, key: undefined, mode: "if-empty" },
    Note: { mode: "if-empty", rows },
  });
  expect(problems).toContain("set its model's key to that field");
  expect(problems).toContain("body is given a promise; await it");
});

test("the hash of a model named Password is not shown", async () => {
  const t = await project({ models });
  t.write({ "Password.csv": "hash,userId\nhunter2,x\n" });
  const { status, text } = t.seedbed("check");
  expect([status, text.includes("hunter2")]).toEqual([1, false]);
});
