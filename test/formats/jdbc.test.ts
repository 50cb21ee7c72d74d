import path from "node:path";
import { expect, test } from "vitest";
import { fromJdbc, withLogin } from "../../packages/runtime/src/formats/csv2db/jdbc.ts";

test.each([
  [
    "jdbc:postgresql://db.test:5433/shop",
    { user: "me", password: "p@/%" },
    "postgresql://me:p%40%2F%25@db.test:5433/shop",
  ],
  ["jdbc:postgresql:shop", { username: "me" }, "postgresql://me@localhost/shop"],
  ["jdbc:postgresql://db.test/shop?user=a&password=b#c", { user: "me" }, "postgresql://a:b%23c@db.test/shop"],
  ["jdbc:postgresql://db.test/shop?currentSchema=app,public&x=1", {}, "postgresql://db.test/shop?schema=app"],
  [
    "jdbc:postgresql://db.test/shop",
    { ssl: "true" },
    "postgresql://db.test/shop?sslmode=verify-full&uselibpqcompat=true",
  ],
  [
    "jdbc:mariadb://db.test/shop?useSSL=true&connectTimeout=500",
    {},
    "mysql://db.test/shop?useSSL=true&sslaccept=strict&connect_timeout=0.5",
  ],
  [
    "jdbc:mysql://db.test/shop?sslMode=REQUIRED",
    {},
    "mysql://db.test/shop?sslMode=REQUIRED&sslaccept=accept_invalid_certs",
  ],
  ["jdbc:mysql:///shop?useSSL=false", {}, "mysql://localhost/shop?useSSL=false"],
  ["jdbc:sqlite:data/dev.db?journal_mode=wal", { user: "me" }, `file:${path.resolve("data/dev.db")}`],
  ["mysql://you@db.test/shop", { user: "me", password: "p" }, "mysql://you:p@db.test/shop"],
])("%s with %j is %s", (jdbc, properties, url) => {
  expect(fromJdbc(jdbc, properties)).toBe(url);
});

test("a login from the command line outranks the URL's", () => {
  expect(withLogin("mysql://a:b@db.test/shop", { password: "c" }, true)).toBe("mysql://a:c@db.test/shop");
});

test.each([
  ["jdbc:derby:memory:db;password=hunter2", /^the connection URL is for "derby", which Seedbed cannot connect to$/],
  ["jdbc:postgresql://a.test:1,b.test:2/shop?password=hunter2", /^the connection URL cannot be read$/],
])("%s is refused without being shown", (jdbc, message) => {
  expect(() => fromJdbc(jdbc, {})).toThrow(message);
});
