import { mariadbOptions } from "@seedbed/runtime/project/adapters/mysql.ts";
import { expect, test } from "vitest";
import { newFolder, writeFiles } from "../support/projects.ts";

function optionsFor(url, files = {}) {
  const root = newFolder();
  writeFiles(root, files);
  return mariadbOptions(url, [root, `${root}/prisma`]);
}

test("certificates may lie beside the schema, and the client's own is passed on", () => {
  const url = "mysql://ann@127.0.0.1/db?sslcert=ca.pem&sslidentity=own.p12&sslpassword=secret";
  expect(optionsFor(url, { "prisma/ca.pem": "ca", "own.p12": "own" })).toMatchObject({
    ssl: { rejectUnauthorized: true, ca: Buffer.from("ca"), pfx: Buffer.from("own"), passphrase: "secret" },
  });
});

test("a missing certificate is named", () => {
  expect(() => optionsFor("mysql://ann@127.0.0.1/db?sslcert=ca.pem")).toThrow(/no certificate at .*ca\.pem/);
});

test("a percent sign that escapes nothing is part of the password", () => {
  expect(optionsFor("mysql://ann%40x:100%@127.0.0.1/db")).toMatchObject({ user: "ann@x", password: "100%" });
});
