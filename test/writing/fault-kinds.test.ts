import { classify } from "@seedbed/runtime/database/connection/errors.ts";
import { expect, test } from "vitest";

const mysql = (errno, message = "") => ({ kind: "mysql", originalCode: String(errno), originalMessage: message });
const postgres = (code) => ({ kind: "postgres", originalCode: code, originalMessage: "" });
const sqlite = (code, message) => ({ kind: "sqlite", originalCode: String(code), originalMessage: message });

test.each([
  ["a value that reads like a fault", "duplicate", mysql(1062, "Duplicate entry 'Connection error' for key 'name'")],
  ["a PostgreSQL trigger's own SQLSTATE", "refusal", postgres("45000")],
  ["the MariaDB driver's closed socket", "connection", mysql(45009)],
  ["PostgreSQL's idle transaction timeout", "connection", postgres("25P03")],
  ["PostgreSQL's transaction timeout", "timeout", postgres("25P04")],
  ["MySQL's max_execution_time", "timeout", mysql(3024)],
  ["MariaDB's max_statement_time", "timeout", mysql(1969)],
  ["MySQL's wait_timeout", "connection", mysql(4031)],
  ["a commit that Group Replication undoes", "conflict", mysql(3101)],
  ["InnoDB's read-only mode", "read-only", mysql(1836)],
  ["a SQLite folder that takes no journal", "read-only", sqlite(1544, "attempt to write a readonly database")],
  ["PostgreSQL's full disk", "full", postgres("53100")],
  ["MySQL's full table", "full", mysql(1114)],
  ["SQLite's full disk", "full", sqlite(13, "database or disk is full")],
])("%s is of the kind %s", (_, kind, cause) => {
  expect(classify({ code: "P2010", meta: { driverAdapterError: { cause } } }).kind).toBe(kind);
});
