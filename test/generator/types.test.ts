import path from "node:path";
import ts from "typescript";
import { beforeAll, describe, expect, test } from "vitest";
import { schemaFor } from "../support/projects.ts";
import { csv, numbered } from "../support/sandbox.ts";
import { freshProject, same } from "./generated-project.ts";

const models = `
enum Status {
  DRAFT @map("draft")
  LIVE
}

/// What a user may do.
model Role {
  id    Int    @id @default(autoincrement())
  /// Shown in the menu.
  /// Keep it short.
  name  String @unique
  users User[]
}

model User {
  id       Int       @id @default(autoincrement())
  email    String    @unique
  password String
  status   Status    @default(DRAFT)
  born     DateTime?
  balance  Decimal?
  visits   BigInt?
  prefs    Json?
  aliases  String[]
  roleId   Int
  /// The one role.
  role     Role      @relation(fields: [roleId], references: [id])
  tags     Tag[]
}

/// Ends */ throw new Error("ran a comment"); /* here
/// @ts-expect-error
/// @internal
model Tag {
  /// /* opens, *//* and \${closes} \`*/\`
  /// / <reference path="nowhere.ts" />
  name  String @id
  users User[]
}

model Seat {
  row    Int
  letter String

  @@id([row, letter])
}

${["Thousand Int", "Beyond Int", "Counter BigInt", "Stage Status", "Unseeded String"]
  .map((each) => each.replace(/(\w+) (\w+)/, "model $1 {\n  id $2 @id\n}"))
  .join("\n")}

model Unit {
  id     Int    @id @default(autoincrement())
  symbol String
}
`;

const hostile = [
  '"; throw new Error("ran a cell"); "',
  "`${process.exit(1)}`",
  "*/ // \\",
  "two\nlines\r\nand\u2028more",
  "\u202eright to left",
  "</script>",
  "__proto__",
  "😀",
];

const seeds = {
  "Role.csv": csv("name", "admin", "editor"),
  "Role.more.csv": csv("name", "guest"),
  "dev/Role.csv": csv("name", "tester"),
  "Tag.csv": csv("name", ...hostile.map((text) => `"${text.replaceAll('"', '""')}"`)),
  "Seat.csv": csv("row,letter", "1,A", "-2,B"),
  "Thousand.csv": csv("id", numbered(1000, String)),
  "Beyond.csv": csv("id", numbered(1001, String)),
  "Counter.csv": csv("id", "9007199254740993"),
  "Stage.csv": csv("id", "draft"),
  "Unit.csv": csv("id,symbol", "1,kg"),
  "seed.config.ts": `import { defineSeeds } from "../../generated/seeds/index.js";
    export default defineSeeds({ models: { Unit: { key: ["symbol"] }, Role: { rows: [{ name: "inline" }] } } });`,
};

const row = (properties) => `({ ${properties} }) satisfies SeedRow<"User">;`;
const user = (properties) => row(`email: "a", password: "b", role: "admin", ${properties}`);
const options = (text) => `defineSeeds({ models: { User: { ${text} } } });`;
const refused = (...statements) => statements.map((statement) => `// @ts-expect-error\n${statement}`).join("\n");

/** Each is a file of its own, and one run of the compiler judges them all. */
const cases = {
  "SeedKey is the keys of the base files and inline rows, and not those of a set": [
    'same<SeedKey<"Role">, "admin" | "editor" | "guest" | "inline">(true);',
  ],
  "SeedKey follows the config's key": ['same<SeedKey<"Unit">, "kg">(true);'],
  "SeedKey has the key's own type": [
    'same<SeedKey<"Counter">, 9007199254740993n>(true);',
    'same<SeedKey<"Stage">, "DRAFT">(true);',
    'same<SeedKey<"Seat">, { row: 1; letter: "A" } | { row: -2; letter: "B" }>(true);',
  ],
  "SeedKey lists 1,000 rows, and is the plain type for 1,001": [
    '999 satisfies SeedKey<"Thousand">;',
    refused('1000 satisfies SeedKey<"Thousand">;'),
    'same<SeedKey<"Beyond">, number>(true);',
  ],
  "SeedKey names nothing in a model without seed files": ['same<SeedKey<"Unseeded">, never>(true);'],
  "SeedKey holds hostile cells exactly": [
    `same<SeedKey<"Tag">, ${hostile.map((text) => JSON.stringify(text)).join(" | ")}>(true);`,
  ],
  "SeedKey and SeedRow take only models": [
    refused('export type A = SeedKey<"Rol">;', 'export type B = SeedRow<"Rol">;'),
  ],
  "SeedRow types each field": [
    user('status: "LIVE", born: new Date(), balance: "1.5", visits: 1n, prefs: { a: [null] }, aliases: ["x"]'),
    user('born: null, balance: 2, visits: "3", tags: ["a"]'),
    refused(...['status: "live"', "born: 1", "visits: true", 'aliases: "x"', "id: null", "mail: 1"].map(user)),
  ],
  "SeedRow insists on required fields, and on some way to give a required reference": [
    row('email: "a", password: "b", roleId: 1'),
    row('email: "a", password: "b", "role.name": "admin"'),
    refused(row('email: "a", role: "admin"'), row('email: "a", password: "b"'), user('"role.nome": "admin"')),
  ],
  "inline rows are typed for their model": [
    options('rows: [{ email: "a", password: "b", role: "admin" }]'),
    refused(options('rows: [{ name: "admin" }]')),
  ],
  "inline rows may leave out what insertValues, map or the base gives": [
    options('insertValues: { password: (row) => row.email }, rows: [{ email: "a", role: "admin" }]'),
    options('map: (row, emit) => emit(row), rows: [{ email: "a" }]'),
    'defineSeeds({ models: { Role: { rows: [{ name: "a", users: { create: { email: "a" } } }] } } });',
    'defineSeeds({ sets: { demo: { User: { rows: [{ email: "a", status: "LIVE" }] } } } });',
    refused(options('rows: [{ email: "a", role: "admin" }]'), options("insertValues: {}, rows: [{ email: 1 }]")),
  ],
  "a reference may give any fields that tell its row from the rest": [
    user('tags: [{ name: "a", users: [{ role: "admin", status: "LIVE" }] }]'),
    'defineSeeds({ models: { Tag: { rows: [{ name: "a", users: [{ role: "admin", status: "LIVE" }] }] } } });',
  ],
  "relations take keys, rows and Prisma Client's nested writes, to any depth": [
    user('tags: ["a", { name: "b", users: { create: { email: "c", password: "d", role: { name: "e" } } } }]'),
    user('tags: { connect: [{ name: "a" }], connectOrCreate: { where: { name: "b" }, create: { name: "b" } } }'),
    '({ name: "a", users: { createMany: { data: [{ email: "a", password: "b" }] } } }) satisfies SeedRow<"Role">;',
    row('email: "a", password: "b", role: { connect: { id: 1 } }'),
    refused(
      user("tags: { create: [{ name: 1 }] }"),
      user('tags: { update: [{ name: "a" }] }'),
      user('tags: { connect: { nome: "a" } }'),
      user('tags: [{ name: "a", users: { create: { email: "c" } } }]'),
      row('email: "a", password: "b", role: { create: [{ name: "a" }] }'),
    ),
  ],
  "inline rows take what is typed for Prisma Client's create": [
    'import { Prisma } from "../generated/client/client.js";',
    "declare const data: Prisma.UserCreateInput[], unchecked: Prisma.UserUncheckedCreateInput[];",
    "declare const many: Prisma.UserCreateManyInput[];",
    ...["data", "unchecked", "many"].map((name) => options(`rows: ${name}`)),
    options('rows: [{ email: "a", password: "b", roleId: 1, prefs: Prisma.JsonNull, aliases: { set: ["x"] } }]'),
    refused(options('rows: [{ email: "a", password: "b", roleId: 1, tags: { create: { nome: "a" } } }]')),
  ],
  "env() stands for any field, key or reference, and not for a row": [
    'import { env } from "../generated/seeds/index.js";',
    options('rows: [{ email: env("A"), password: env("B", "b"), role: env("C"), born: env("D"), tags: [env("E")] }]'),
    options('insertValues: { password: env("B"), visits: env("F") }'),
    refused(options('rows: [env("A")]'), options('rows: [{ email: env(1), password: "b", role: "admin" }]')),
  ],
  "hash takes a function for a text field": [
    options("hash: { password: async (text) => text.toUpperCase() }"),
    refused(options("hash: { pass: (text) => text }"), options("hash: { password: () => 1 }")),
  ],
  "a rows function gets a seed and typed keys, and yields its model's rows": [
    options(`async *rows({ seed, keys }) {
      same<typeof seed, number>(true);
      const [seat] = keys("Seat");
      seat?.row.toFixed();
      ${refused('keys("Rol");', "seat?.column;")}
      for (const role of keys("Role")) yield { email: role.toLowerCase(), password: "b", role };
    }`),
    refused(options('rows: () => [{ name: "admin" }]')),
  ],
  "a set takes rows, file and key for each model, and no other option": [
    'defineSeeds({ sets: { demo: { Role: { rows: [{ name: "a" }], key: ["name"] }, Tag: { file: "more.csv" } } } });',
    refused(
      'defineSeeds({ sets: { demo: { Role: { rows: [{ email: "a" }] } } } });',
      'defineSeeds({ sets: { demo: { Role: { mode: "sync" } } } });',
      "defineSeeds({ sets: { demo: { Rol: {} } } });",
    ),
  ],
  "hooks get the model's row and the transaction's client": [
    options(`async onInsert(row, { prisma }) {
      same<typeof row.born, Date | null>(true);
      same<typeof row.status, "DRAFT" | "LIVE">(true);
      row.password = (await prisma.role.findFirstOrThrow()).name;
      ${refused("row.password = 1;", "prisma.$disconnect();")}
    }`),
    options("onUpdate: (row, { existing }) => row.visits === existing.visits"),
    options("onAfterInsert: ({ id }) => same<typeof id, number>(true), onEnd: ({ counts }) => counts.inserted + 1"),
    refused(options("onInsert: (row) => row.name")),
  ],
  "where is the model's Prisma filter": [
    options('where: { email: { endsWith: ".test" }, role: { name: "admin" } }'),
    refused(options("where: { email: 1 }"), options('where: { name: "a" }')),
  ],
  "insertValues and updateValues take constants, functions of the row, and SQL": [
    options('insertValues: { status: "LIVE", password: async (row) => row.email, born: { sql: "now()" } }'),
    refused(options("insertValues: { password: 1 }"), options("updateValues: { password: (row) => row.id }")),
    refused(options('insertValues: { name: "a" }')),
  ],
  "transform goes from text to text or a value, for the model's headers": [
    options('transform: { email: (text, row) => text.trim() + row.password, "role.name": async () => null }'),
    options("transform: { id: (text) => Number(text), email: (text) => text.match(/<(.*)>/)?.[1] }"),
    refused(options("transform: { name: () => null }"), options("transform: { id: (id: number) => id }")),
  ],
  "options take only the model's names": [
    options('key: ["role", "email"], insertOnly: ["password", "tags"], columns: { Group: "role.name", Note: false }'),
    refused(...['key: ["tags"]', 'insertOnly: ["pass"]', 'columns: { A: "nope" }', 'mode: "merge"'].map(options)),
    refused("defineSeeds({ models: { Users: {} } });"),
  ],
  "the maps keep their literal types": [
    'same<typeof models.User.references.role.model, "Role">(true);',
    'same<typeof models.User.columns.born.type, "DateTime">(true);',
  ],
};

/** Wrong rows, each with the name that the compiler's error must have. */
const mistakes = [
  ['email: "a", role: "admin"', "password"],
  ['email: "a", password: "b", role: { nome: "admin" }', "nome"],
  ['email: "a", password: "b", role: "admin", tags: { create: [{ name: 1 }] }', "name"],
];

const imports = `import { defineSeeds, models, type SeedKey, type SeedRow } from "../generated/seeds/index.js";\n${same}\n`;

let t: ReturnType<typeof freshProject>;
let errors: string[];

beforeAll(() => {
  t = freshProject({
    "prisma/schema.prisma": schemaFor("postgresql", models),
    ...Object.fromEntries(Object.entries(seeds).map(([name, text]) => [`prisma/seeds/${name}`, text])),
    ...Object.fromEntries(Object.values(cases).map((lines, i) => [`src/case-${i}.ts`, imports + lines.join("\n")])),
    "src/control-2.ts": imports + mistakes.map(([rows]) => options(`rows: [{ ${rows} }]`)).join("\n"),
    "src/control.ts": `${imports}same<SeedKey<"Role">, string>(true);`,
  });
  t.generates();
  errors = t.compile({ exactOptionalPropertyTypes: true });
});

for (const [i, name] of Object.keys(cases).entries()) {
  test(name, () => expect(errors.filter((error) => error.startsWith(`src/case-${i}.ts`))).toEqual([]));
}

test("a false claim about a type is the only other error", () => {
  expect(errors.filter((error) => !/^src\/(case-|control-2)/.test(error))).toEqual([
    expect.stringMatching(/^src\/control\.ts/),
  ]);
});

test("a mistake in a row is a few lines that name the field", () => {
  const found = errors.filter((error) => error.startsWith("src/control-2"));
  expect(found).toEqual(mistakes.map(([, name]) => expect.stringMatching(`['"]${name}['"]`)));
  expect(Math.max(...found.map(({ length }) => length))).toBeLessThan(1200);
});

test("no cell or comment runs when the module is imported", async () => {
  const { models } = await import(path.join(t.root, "generated/seeds/index.ts"));
  expect(models.Tag.columns.name.doc).toContain("*//* and ${closes}");
});

test("schema comments are the JSDoc that an editor shows", () => {
  const file = path.join(t.root, "generated/seeds/index.ts");
  const program = ts.createProgram([file], { noResolve: true, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const declared = program.getSourceFile(file).statements.filter(ts.isInterfaceDeclaration);
  const docOf = (name, property) => {
    const type = checker.getTypeAtLocation(declared.find((each) => each.name.text === name));
    return ts.displayPartsToString(type.getProperty(property).getDocumentationComment(checker));
  };
  expect(docOf("Shapes", "Role")).toBe("What a user may do.");
  expect(docOf("Row$Role", "name")).toBe("Shown in the menu.\nKeep it short.");
  expect(docOf("Stored$Role", "name")).toBe("Shown in the menu.\nKeep it short.");
  expect(docOf("Row$User", "role")).toBe("The one role.");
});

describe("the module and a config compile", () => {
  test.each<[string, object]>([
    [
      "with every strict option, as declarations",
      {
        ...{ noEmit: false, outDir: "out", declaration: true, stripInternal: true, skipLibCheck: false },
        ...{ module: "nodenext", moduleResolution: "nodenext", verbatimModuleSyntax: true, erasableSyntaxOnly: true },
        ...{ noUnusedLocals: true, noUnusedParameters: true, exactOptionalPropertyTypes: true, types: ["node"] },
        ...{ noUncheckedIndexedAccess: true, noPropertyAccessFromIndexSignature: true, isolatedModules: true },
      },
    ],
    [
      "as loose CommonJS for an old target",
      { strict: false, module: "commonjs", moduleResolution: "node10", target: "es2017" },
    ],
  ])("%s", (_, compilerOptions) => {
    // What Prisma's own files make of these options is not at issue.
    const own = t
      .compile(compilerOptions, ["prisma/seeds"])
      .filter((error) => !/^(generated\/client|\S*@prisma)/.test(error));
    expect(own).toEqual([]);
  });
});
