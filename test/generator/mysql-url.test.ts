import { adapters } from "@seedbed/runtime/project/adapters.ts";
import { expect, test } from "vitest";
import { newFolder, writeFiles } from "../support/projects.ts";

async function optionsFor(url, files = {}) {
  const root = newFolder();
  writeFiles(root, files);
  const requireDriver = () => ({ createConnection: async () => ({ end() {} }) });
  const [options] = await adapters.mysql[0].argumentsFor(url, { folders: [root, `${root}/prisma`], requireDriver });
  return options;
}

test("certificates may lie beside the schema, and the client's own is passed on", async () => {
  const url = "mysql://ann@127.0.0.1/db?sslcert=ca.pem&sslidentity=own.p12&sslpassword=secret";
  expect(await optionsFor(url, { "prisma/ca.pem": "ca", "own.p12": "own" })).toMatchObject({
    ssl: { rejectUnauthorized: true, ca: Buffer.from("ca"), pfx: Buffer.from("own"), passphrase: "secret" },
  });
});

test("a missing certificate is named", async () => {
  await expect(optionsFor("mysql://ann@127.0.0.1/db?sslcert=ca.pem")).rejects.toThrow(/no certificate at .*ca\.pem/);
});

test("a percent sign that escapes nothing is part of the password", async () => {
  expect(await optionsFor("mysql://ann%40x:100%@127.0.0.1/db")).toMatchObject({ user: "ann@x", password: "100%" });
});
