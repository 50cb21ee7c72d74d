// Extensions that send a query past the transaction they were called in.
import { expect } from "vitest";
import { csv, onEachDatabase, places } from "../support/sandbox.ts";
import { servers } from "./app.ts";

const files = { "Country.csv": csv("code,name", "DE,Germany"), "Label.csv": csv("name", "new") };
const failsAtEnd = { models: { Label: { onEnd: () => Promise.reject(new Error("stop")) } } };

/** Prisma's own example for row-level security, on models or on every query. */
function inBatchTransaction({ db, provider }, everyQuery = false) {
  const first = () =>
    provider === "postgresql" ? db.$executeRaw`SELECT set_config('app.tenant', 'a', true)` : db.$queryRaw`SELECT 1`;
  const $allOperations = async ({ args, query }) => (await db.$transaction([first(), query(args)]))[1];
  return db.$extends({ query: everyQuery ? { $allOperations } : { $allModels: { $allOperations } } });
}

onEachDatabase((it) => {
  it("a batch transaction of an extension's joins the run's, and is undone with it", async (t) => {
    t.write(files);
    for (const everyQuery of [false, true]) {
      await t.empty();
      t.config(failsAtEnd);
      expect(places(await t.seed({}, inBatchTransaction(t, everyQuery)))).toEqual(["hook-error Label.csv:1:1"]);
      expect([await t.db.country.count(), await t.db.label.count()]).toEqual([0, 0]);
      t.config({});
      for (const _ of [1, 2]) expect(places(await t.reset({}, inBatchTransaction(t, everyQuery)))).toEqual([]);
      expect([await t.db.country.count(), await t.db.label.count()]).toEqual([1, 1]);
    }
  });

  it(
    "the batch keeps its order, so a setting is there for the write",
    async (t) => {
      await t.alter(`ALTER TABLE "Label" ADD tenant text DEFAULT current_setting('app.tenant', true)`);
      t.write({ "Label.csv": csv("name", "new") });
      t.config({ models: { Label: { mode: "append" } } });
      await t.seed({}, inBatchTransaction(t));
      expect(await t.sql('SELECT tenant FROM "Label"')).toEqual([["a"]]);
    },
    "postgresql",
  );

  it("a soft delete through the outer client does not wait for the run's own lock", async (t) => {
    await t.db.genre.create({ data: { slug: "old" } });
    const deleteMany = ({ args }) => t.db.genre.updateMany({ where: args.where, data: { slug: "gone" } });
    const findMany = ({ args, query }) =>
      query({ ...args, where: { AND: [args.where ?? {}, { NOT: { slug: "gone" } }] } });
    t.write({ "Genre.csv": csv("slug", "new") });
    t.config({ models: { Genre: { mode: "sync" } } });
    const soft = t.db.$extends({ query: { genre: { deleteMany, findMany } } });
    expect(places(await t.seed({ acceptDataLoss: true }, soft))).toEqual([]);
    expect((await t.rows("genre", "slug")).flat()).toEqual(["gone", "new"]);
  });

  it("an audit row that an extension writes through the outer client is undone too", async (t) => {
    const createMany = ({ args, query }) => t.db.notice.create({ data: { message: "audit" } }).then(() => query(args));
    t.write(files);
    t.config(failsAtEnd);
    await t.seed({}, t.db.$extends({ query: { label: { createMany } } }));
    expect(await t.db.notice.count()).toBe(0);
  });

  it(
    "a write through another transaction or another client is refused before it is sent",
    async (t) => {
      const other = t.connect();
      const ways = [
        ({ args }) => t.db.$transaction((tx) => tx.label.createMany(args)),
        ({ args }) => other.label.createMany(args),
        ({ args }) => other.label.createMany(args).catch(() => ({ count: 1 })),
      ];
      t.write(files);
      for (const createMany of ways) {
        const { diagnostics } = await t.seed({}, t.db.$extends({ query: { label: { createMany } } }));
        expect(diagnostics).toMatchObject([
          { message: expect.stringContaining("cannot be kept in the run's transaction") },
        ]);
        expect([await t.db.country.count(), await t.db.label.count()]).toEqual([0, 0]);
      }
    },
    servers,
  );

  it(
    "a client whose $transaction starts none is refused",
    async (t) => {
      t.write(files);
      const client = t.db.$extends({ client: { $transaction: (work) => work(t.db) } });
      expect([places(await t.seed({}, client)), await t.db.label.count()]).toEqual([["setup-error"], 0]);
    },
    "sqlite",
  );
});
