import {
  blocksOf,
  defaultsOf,
  fieldsOf,
  fingerprintOf,
  hasFingerprint,
  settingOf,
  uniquesOf,
} from "@seedbed/runtime/project/schema-text.ts";
import { expect, test } from "vitest";

const read = (text) => blocksOf([{ path: "schema.prisma", text }]);

test("braces, comments and attributes inside a string are text", () => {
  const [generator, model] = read(`generator g { // not }
  output = "a}//b" /* } */
}
model A {
  note  String    @default("} @unique, \\" // (")
  shape Unsupported("a ? b")
  rates Decimal[] @default(value: [1.50, -2], map: "x9")
}`);
  expect(settingOf(generator, "output")).toBe("a}//b");
  expect(fieldsOf(model).map((field) => [field.name, field.required, defaultsOf(field)])).toEqual([
    ["note", true, ['"} @unique, \\" // ("']],
    ["shape", true, []],
    ["rates", false, ["1.50", "-2"]],
  ]);
  expect(uniquesOf(model)).toEqual([]);
});

test("unique constraints are read with or without argument names and options", () => {
  const [model] = read(`model A {
  a Int @unique(map: "u")
  @@unique([a(sort: Desc, length: 3), home.city])
  @@unique(name: "n", fields: [b])
}`);
  expect(uniquesOf(model)).toEqual([["a"], ["a", "home.city"], ["b"]]);
});

test("a block that is not closed yet does not hide the next", () => {
  expect(read('model A {\n  id Int\n\ngenerator g {\n  provider = "x"\n}').map(({ name }) => name)).toEqual(["g"]);
});

const partial = (last) => read(`model A {\n  a Int\n  @@unique([a], where: { a: 1 })\n  ${last}\n}`);

test("a change below a partial index makes the maps stale", () => {
  expect(hasFingerprint(partial("b Int"), fingerprintOf(partial("b  Int // same")))).toBe(true);
  expect(hasFingerprint(partial("b Int"), fingerprintOf(partial("b String")))).toBe(false);
});

test("the fingerprint that a stored manifest has for a partial index is still taken", () => {
  expect(hasFingerprint(partial("b Int"), "0c3655458c25e8efc3f18ff00cef568a")).toBe(true);
});
