// What users' programs rely on. A line may be added to these snapshots; none may be taken away.
import { readFileSync } from "node:fs";
import path from "node:path";
import { commands } from "@seedbed/runtime/cli/usage.ts";
import { severities } from "@seedbed/runtime/diagnostics/codes.ts";
import { Project } from "ts-morph";
import { expect, test } from "vitest";
import { repository, schemaFor, templateFor } from "../support/projects.ts";

const compiler = new Project({ compilerOptions: { strict: true, skipLibCheck: true } });
const generated = () => path.join(templateFor(schemaFor("sqlite")), "generated/seeds/index.ts");
const entries = {
  "prisma-seedbed": () => path.join(repository, "dist/index.d.ts"),
  "prisma-seedbed/generated": () => path.join(repository, "dist/generated.d.ts"),
  "the generated module": generated,
};

const exportsOf = (file) => [...compiler.addSourceFileAtPath(file).getExportedDeclarations()].sort(byName);
const byName = ([a], [b]) => (a < b ? -1 : 1);
const membersOf = (type) => type.getProperties().map((property) => property.getName());

test.each(Object.keys(entries))("%s keeps its exports", (entry) => {
  const lines = exportsOf(entries[entry]()).map(([name, [declaration]]) =>
    declaration.getKindName() === "InterfaceDeclaration"
      ? `${name}: ${membersOf(declaration.getType()).join(" ")}`
      : name,
  );
  expect(lines).toMatchSnapshot();
});

test("the config keeps its options", () => {
  const options = compiler.addSourceFileAtPath(path.join(repository, "packages/runtime/src/config/options.ts"));
  const names = ["ConfigOf", "ModelOptions", "TransactionOptions"];
  expect(
    names.map((name) => `${name}: ${membersOf(options.getInterface(name).getType()).join(" ")}`),
  ).toMatchSnapshot();
});

test("the commands keep their flags", async () => {
  const lines = [];
  for (const [name, { load }] of Object.entries(commands)) {
    const flags = Object.entries((await load()).flags).map(([flag, { short }]) => (short ? `${flag}/${short}` : flag));
    lines.push(`${name}: ${flags.join(" ")}`);
  }
  expect(lines).toMatchSnapshot();
});

test("diagnostics keep their codes", () => expect(severities).toMatchSnapshot());

test("the package keeps its entries and programs", () => {
  const { exports, bin } = JSON.parse(readFileSync(path.join(repository, "package.json"), "utf8"));
  expect([...Object.keys(exports), ...Object.keys(bin)]).toMatchSnapshot();
});
