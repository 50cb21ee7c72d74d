import { describe, expect, test } from "vitest";
import { generators, schemaFor } from "../support/projects.ts";
import { csv, places } from "../support/sandbox.ts";
import { freshProject } from "./generated-project.ts";

/** Generates, with no seed file yet. `checks` then gives the report for some. */
function generated(provider, models, settings = "") {
  const blocks = generators.replace('"prisma-client"', '"prisma-client"\n  previewFeatures = ["views"]');
  const datasource = `datasource db {\n  provider = "${provider}"\n  ${settings}\n}\n`;
  const t = freshProject({ "prisma/schema.prisma": schemaFor(provider, blocks + datasource + models) });
  t.generates();
  return {
    ...t,
    manifest: JSON.parse(t.read("generated/seeds/seedbed.json")),
    models: JSON.parse(t.read("generated/seeds/seedbed.json")).models,
    checks(files) {
      t.write(Object.fromEntries(Object.entries(files).map(([name, text]) => [`prisma/seeds/${name}`, text])));
      return t.check();
    },
    compiles(source = "") {
      t.write({ "src/use.ts": `import * as seeds from "../generated/seeds";\nexport { seeds };\n${source}` });
      expect(t.compile({ noUnusedLocals: true })).toEqual([]);
    },
  };
}

describe("an introspected PostgreSQL schema", () => {
  const models = `
model Place {
  id    Int @id
  größe Unsupported("geometry(Point, 4326)")
  @@schema("maps")
}
model Secret {
  id   Int    @id
  hash String @ignore
  @@schema("public")
}
model Note {
  id      String                   @id @default(dbgenerated("gen_random_uuid()")) @db.Uuid
  slug    String                   @unique
  maybe   Unsupported("tsvector")?
  many    Unsupported("ltree")[]
  filled  Unsupported("circle")    @default(dbgenerated("'<(0,0),1>'::circle }"))
  old     String?                  @ignore
  rate    Decimal                  @default(0.10000000000000000000001)
  rates   Decimal[]                @default([0.10000000000000000000001, -2])
  logs    Log[]                    @ignore
  @@schema("public")
}
model Log {
  slug String
  note Note   @relation(fields: [slug], references: [slug])
  @@ignore
  @@schema("public")
}
view Total {
  notes Int
  @@schema("maps")
}`;
  let made: ReturnType<typeof generated>;
  const t = () => (made ??= generated("postgres", models, 'schemas = ["public", "maps"]'));

  test("compiles", () => t().compiles());

  test("keeps every digit of a Decimal's default", () => {
    expect(t().models.Note.columns.rate.default).toBe("0.10000000000000000000001");
    expect(t().models.Note.columns.rates.default).toEqual(["0.10000000000000000000001", "-2"]);
  });

  test("has a view, and a model with a required field that is ignored, refused by the check", () => {
    const report = t().checks({
      "Note.csv": csv("slug", "a"),
      "Place.csv": csv("id", "1"),
      "Secret.csv": csv("id", "1"),
      "Total.csv": csv("notes", "1"),
    });
    expect(places(report)).toEqual(["Secret", "Total"].map((name) => `unwritable-model ${name}.csv:1:1`));
    expect(report.diagnostics[0].message).toContain("hash");
  });

  test("has its Unsupported fields as columns, in their place", () => {
    expect(Object.keys(t().models.Note.columns)).toEqual(["id", "slug", "maybe", "many", "filled", "rate", "rates"]);
    expect(t().models.Place.columns.größe).toEqual({
      type: "String",
      column: "größe",
      unsupported: "geometry(Point, 4326)",
    });
    t().compiles(`({ id: 1, größe: "POINT(1 2)" }) satisfies seeds.SeedRow<"Place">;
      ({ id: 1 }) satisfies seeds.SeedRow<"Place">;`);
  });
});

test("names of JavaScript, of TypeScript and of the generated module may be those of models and fields", () => {
  const names = ["Date", "Keys", "Shapes", "Path", "SeedRow", "runtime", "models", "valueOf", "Größe", "Row_Date"];
  const t = generated(
    "sqlite",
    `${names.map((name) => `model ${name} {\n  id DateTime @id\n}`).join("\n")}
model Car {
  id          Int     @id
  constructor String?
  toString    Int     @default(1)
  class       String?
  default     String?
}`,
  );
  t.compiles(`seeds.defineSeeds({ models: { Car: {
    rows: [{ id: 1 }, { id: 2, constructor: "Lotus", toString: 2 }],
    insertValues: { class: (row) => row.constructor },
    transform: { default: (text) => text },
  } } });
  // @ts-expect-error
  ({ id: 1, constructor: 1 }) satisfies seeds.SeedRow<"Car">;`);
  expect(t.checks({ "Car.csv": csv("id,class", "1,a"), "valueOf.csv": csv("id", "2024-01-31") }).ok).toBe(true);
});

test("a many-to-many relation has no links where Prisma Client cannot see the id that they hold", () => {
  const t = generated(
    "sqlite",
    `model Part {
      id   Int   @id @default(autoincrement()) @ignore
      code Int   @unique
      tags Tag[]
    }
    model Tag {
      id    Int    @id
      parts Part[]
    }`,
  );
  t.compiles();
  const report = t.checks({ "Part.csv": csv("code", "7"), "Tag.csv": csv("id,parts", "1,7") });
  expect(places(report)).toEqual([expect.stringContaining("Tag.csv:1:4")]);
});

test("the compiler does not expand the row types of models that nothing names", () => {
  const names = Array.from({ length: 20 }, (_, i) => `Part${i}`);
  const ends = ["a", "b", "c", "d"];
  const lines = (line) => ends.map(line).join("\n");
  const t = generated(
    "sqlite",
    `model Hub {
      id Int @id
      ${names.map((name) => lines((end) => `${end}${name} ${name}[] @relation("${end}")`)).join("\n")}
    }
    ${names
      .map(
        (name) => `model ${name} {
          id Int @id
          ${lines((end) => `${end}Id Int\n${end} Hub @relation("${end}", fields: [${end}Id], references: [id])`)}
        }`,
      )
      .join("\n")}`,
  );
  const [, comparisons] = /Assignability cache size: +(\d+)/.exec(t.compile({ extendedDiagnostics: true }).join());
  expect(Number(comparisons)).toBeLessThan(1500);
});

test("a schema with no model compiles", () => generated("sqlite", "").compiles());

test("SQL Server's native types are checked", () => {
  const t = generated(
    "sqlserver",
    `model Part {
      id   String @id @default(dbgenerated("newid()"), map: "DF_id") @db.UniqueIdentifier
      code String @unique @db.NChar(2)
      text String @db.NVarChar(Max)
      cost Decimal @default(1.50, map: "DF_2") @db.Decimal(9, 2)
    }`,
  );
  expect(t.models.Part.columns.cost.default).toBe("1.50");
  const report = t.checks({ "Part.csv": csv("code,text", `ab,${"x".repeat(9000)}`, "abc,x") });
  expect(places(report)).toEqual(["invalid-value Part.csv:3:1"]);
});

test("CockroachDB's sequences count as defaults, and its native types are checked", () => {
  const t = generated(
    "cockroachdb",
    `model Part {
      id   Int    @id @default(sequence(start: 10, increment: 2))
      code String @unique @db.String(2)
    }`,
  );
  expect(places(t.checks({ "Part.csv": csv("code", "ab", "abc") }))).toEqual(["invalid-value Part.csv:3:1"]);
});

test("MongoDB's composite types and lists of ids compile and are checked", () => {
  const id = 'id String @id @default(auto()) @map("_id") @db.ObjectId';
  const t = generated(
    "mongodb",
    `type Address {
      street String
    }
    model Shop {
      ${id}
      name    String   @unique
      address Address
      tagIds  String[] @db.ObjectId
      tags    Tag[]    @relation(fields: [tagIds], references: [id])
      mainIds String[] @db.ObjectId
      main    Tag?     @relation("main", fields: [mainIds], references: [id])
    }
    model Tag {
      ${id}
      mainOf  Shop[]   @relation("main")
      shopIds String[] @db.ObjectId
      shops   Shop[]   @relation(fields: [shopIds], references: [id])
    }`,
  );
  t.compiles();
  expect(t.models.Shop.references.main.fields).toEqual([]);
  const rows = [`a,"{""street"":""x""}",${"0".repeat(24)}`, "b,{},nope"];
  expect(places(t.checks({ "Shop.csv": csv("name,address,tagIds", ...rows) }))).toEqual(["invalid-value Shop.csv:3:6"]);
});

test("a unique field inside a MongoDB composite type is not taken for the model's field of that name", () => {
  const fields = 'id Int @id @map("_id")\n floor Int\n address Address';
  const t = generated(
    "mongodb",
    `type Address {
      name String
    }
    model Shop {
      ${fields}
      name String
      @@unique([address.name])
      @@unique(name: "place", fields: [floor(sort: Desc), address.name])
    }
    model Depot {
      ${fields}
      name String @unique(map: "own")
      @@unique([address.name], map: "inner")
      @@unique([floor, address.name], map: "inner pair", name: "inner")
      @@unique([floor, name], map: "own pair")
    }`,
  );
  expect([t.models.Shop.uniques, t.models.Depot.uniques]).toEqual([[], [["name"], ["floor", "name"]]]);
});

test("foreign keys that DMMF leaves out are in the manifest, by their columns", () => {
  const models = `
model Plan {
  id     Int    @id @map("plan_id")
  code   String
  region String
  notes  Note[] @ignore
  seats  Seat[] @ignore
  tags   Tag[]  @ignore
  after  Plan[] @relation("order") @ignore
  before Plan[] @relation("order")
  users  User[]
  @@unique([code, region])
  @@schema("billing")
}
model Note {
  id     Int    @id
  code   String @map("plan_code")
  region String
  plan   Plan   @relation(references: [code, region], fields: [code, region])
  @@map("notes")
  @@ignore
  @@schema("public")
}
model Seat {
  id     Int   @id
  planId Int?  @ignore
  plan   Plan? @relation(fields: [planId], references: [id]) @ignore
  @@schema("public")
}
model Tag {
  id    Int    @id
  plans Plan[]
  @@ignore
  @@schema("public")
}
model User {
  id    Int    @id
  plans Plan[]
  @@schema("public")
}`;
  const { manifest } = generated("postgresql", models, 'schemas = ["public", "billing"]');
  const keys = manifest.ignoredKeys.map(({ name, schema, table, model, columns }) =>
    [name, `${schema}.${table}`, model, ...columns.map(({ own, reference }) => `${own}=${reference}`)].join(" "),
  );
  expect(keys).toEqual([
    "Plan.after billing._order Plan B=plan_id",
    "Plan.before billing._order Plan A=plan_id",
    "Note.plan public.notes Plan plan_code=code region=region",
    "Seat.plan public.Seat Plan planId=plan_id",
    "Tag.plans billing._PlanToTag Plan A=plan_id",
  ]);
});
