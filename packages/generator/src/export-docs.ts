/** The JSDoc of what the generated module exports. The examples use the manual's models, and a test compiles them. */
export const exportDocs = {
  SeedRow: `A seed row written in code. References are given by key, as in a file.

@example
const paris: SeedRow<"City"> = { name: "Paris", country: "FR" };
export default defineSeeds({ models: { City: { rows: [paris] } } });`,

  SeedKey: `The keys in the model's base seed files; above 1,000 rows, the key's plain type.

@example
const findRole = (name: SeedKey<"Role">) => prisma.role.findUniqueOrThrow({ where: { name } });
await findRole("admin");`,

  SeedConfig: `What seed.config.ts exports.

@example
export default { timeZone: "Europe/Paris", models: { Role: { mode: "sync" } } } satisfies SeedConfig;`,

  models: `Each model's table, keys, columns and references.

@example
const { table, columns } = models.Country;
console.log(table, columns.code.column);`,

  defineSeeds: `Gives seed.config.ts its types.

@example
export default defineSeeds({
  models: { User: { key: ["email"], insertOnly: ["password"] } },
});`,

  check: `Type-checks the seed files, with no database. Problems are in the report; it does not throw for them.

@example
const { ok, diagnostics } = await check({ set: "dev" });
if (!ok) console.error(diagnostics);`,

  plan: `Says what \`seed\` would change, and only reads. Throws a \`SeedError\` if there is any error.

@example
const { changes = [] } = await plan(prisma);
if (changes.length > 0) console.warn("The database differs from the seed files.");`,

  seed: `Checks the seed files and writes what differs, in one transaction; given a transaction's client, in that one.
Throws a \`SeedError\` if there is any error.

@example
const report = await seed(prisma, { set: "dev" });
console.table(report.models);`,

  reset: `Empties every model's table, starts ids from 1 again, and seeds, all or nothing. It asks no question, so give it
only a client of a development or test database. Throws a \`SeedError\` if there is any error.

@example
await reset(prisma, { set: "dev", keep: "Country" });`,

  fixtures: `For tests: gets seeded rows by key or label, and creates rows, making up what is required and not given.
It seeds nothing. Its functions throw a \`SeedError\` for a mistake.

@example
const fx = fixtures(prisma, { defaults: { User: { name: (n) => \`User \${n}\` } } });
const user = await fx.User.create({ role: await fx.Role.get("admin") });`,

  isolate: `For tests: puts all that the client does between \`begin\` and \`rollback\` in one transaction, which is undone.

@example
const { begin, rollback } = isolate(prisma);
await begin();
await prisma.user.deleteMany();
await rollback();`,

  FixtureRow: `What \`create\` takes: a seed row with every field optional. A value may be a function of a running number.

@example
const createAdmin = (row?: FixtureRow<"User">) => fixtures(prisma).User.create({ role: "admin", ...row });`,

  Fixtures: `What \`fixtures\` gives, for this client and these sets.

@example
const createTown = (fx: Fixtures<typeof prisma>) => fx.City.create({ population: 5000 });`,
};
