import { expect, test } from "vitest";
import { csv, onEachDatabase, places, sandbox } from "../support/sandbox.ts";
import { exported, headerOf, refused, replace, seededAnew, seedFile } from "./exporting.ts";

const countries = csv("id,code,name", "2,DE,Germany", "1,FR,France");
const nice = csv("name,countryId", "Nice,1");
const warningsIn = ({ diagnostics }) =>
  diagnostics.filter(({ severity }) => severity === "warning").map(({ message, help }) => `${message}; ${help}`);

onEachDatabase((it) => {
  const referrers = {
    "a set's foreign key": { "dev/City.csv": nice },
    "another base file": { "City.csv": nice },
    "a path": { "dev/City.csv": csv("name,country.id", "Nice,1") },
    "a longer path": {
      "City.csv": csv("name,country", "Nice,FR"),
      "dev/Branch.csv": csv("slug,city.name,city.countryId", "sea,Nice,1"),
    },
    "the config's rows": {
      "seed.config.ts": 'export default { models: { City: { rows: [{ name: "Nice", countryId: 1 }] } } };',
    },
    insertValues: {
      "dev/City.csv": csv("name", "Nice"),
      "seed.config.ts": 'export default { models: { City: { key: ["name"], insertValues: { countryId: 1 } } } };',
    },
    "the config's where": {
      "City.csv": csv("name,country", "Nice,FR"),
      "seed.config.ts":
        "export default { models: { City: { where: { OR: [{ country: { is: { id: { lt: 2 } } } }] } } } };",
    },
    "a DBSeeder file": {
      "dev/towns.json": JSON.stringify({
        tableName: "City",
        fields: ["name", "country_id"],
        action: "insert",
        keys: ["name"],
        data: [{ name: "Nice", country_id: 1 }],
      }),
    },
  };
  for (const [kind, files] of Object.entries(referrers)) {
    it(`keeps an id that ${kind} refers to`, async (t) => {
      t.write({ "Country.csv": countries, "dev/Label.csv": csv("name", "new"), ...files });
      await t.applies();
      expect(warningsIn(await replace(t, ["Country"]))).toEqual([]);
      expect(seedFile(t, "Country.csv")).toBe(countries);
      const copy = await seededAnew(t);
      expect((await t.seed({ set: "dev" }, copy.db)).diagnostics).toEqual([]);
      expect(await copy.rows("city", "name country.code")).toEqual([["Nice", "FR"]]);
    });
  }

  it("keeps an id that a many-to-many cell refers to", async (t) => {
    const labels = csv("id,name", "2,new", "1,old");
    t.write({ "Label.csv": labels, "dev/Book.csv": csv("isbn,title,price,labels.id", "1,Emma,1,1") });
    await t.applies();
    await replace(t, ["Label"]);
    expect(seedFile(t, "Label.csv")).toBe(labels);
  });

  it("drops an id that only the files which it rewrites refer to", async (t) => {
    t.write({ "Country.csv": countries, "City.csv": nice, "dev/City.csv": csv("name,country", "Bonn,DE") });
    await t.applies();
    expect((await replace(t, ["Country", "City"])).diagnostics).toEqual([]);
    expect([seedFile(t, "Country.csv"), seedFile(t, "City.csv")].map(headerOf)).toEqual([
      "code,name",
      "name,population,country",
    ]);
  });

  it("refuses an id that is another row's in the database, but not a row that was renamed", async (t) => {
    t.write({ "Country.csv": countries, "dev/City.csv": nice });
    await t.db.country.createMany({
      data: [
        { id: 1, code: "DE", name: "Germany" },
        { id: 2, code: "FR", name: "France" },
      ],
    });
    for (const ids of [false, true]) {
      expect(places(await refused(t, ["Country"], { ids }))).toEqual(["data-loss Country.csv:3:1"]);
    }
    await t.db.country.update({ where: { id: 2 }, data: { code: "FX" } });
    await t.db.country.update({ where: { id: 1 }, data: { code: "DX" } });
    expect((await replace(t, ["Country"])).files).toMatchObject([{ rows: 2 }]);
  });

  it("warns of rows that will be matched on a counter, unless the user has chosen so", async (t) => {
    expect((await exported(t)).diagnostics).toEqual([]);
    await t.db.notice.create({ data: { message: "hello" } });
    expect(warningsIn(await exported(t))).toEqual([expect.stringMatching(/matched on id, a counter.*Notice.key/)]);
    expect((await replace(t, ["Notice"], { ids: true })).diagnostics).toEqual([]);
    expect((await replace(t, ["Notice"])).diagnostics).toEqual([]);
  });

  it("warns of foreign keys to rows whose file gives no ids", async (t) => {
    t.write({ "Country.csv": csv("code,name", "FR,France"), "City.csv": csv("name,country", "Nice,FR") });
    await t.applies();
    expect(warningsIn(await replace(t, ["City"], { ids: true }))).toEqual([
      expect.stringMatching(/^countryId holds ids that .*Country.csv does not give/),
    ]);
    expect(warningsIn(await replace(t, ["City", "Country"], { ids: true }))).toEqual([]);
  });
});

const models = `
model Team {
  id      String   @id @default(cuid())
  slug    String   @unique
  members Member[]
}

model Member {
  id     Int     @id @default(autoincrement())
  email  String  @unique
  teamId String?
  team   Team?   @relation(fields: [teamId], references: [id])
}

model Event {
  name           String   @id
  text           String?
  texts          String[] // postgresql
  data           Json?
  members        Int?
  legacyMemberId Int?
  externalId     Int?
  memberId       Int?
  lastMemberId   String?
  member_ids     Int[] // postgresql
  subjectId      BigInt?
  approvedBy     Int?
}
`;

async function withTeam(t) {
  await t.db.team.create({ data: { id: "team_acme", slug: "acme", members: { create: { id: 1, email: "a@x" } } } });
}

async function onlyEvent(t, data) {
  await t.db.event.deleteMany();
  await t.db.event.create({ data: { name: "e", ...data } });
}

onEachDatabase(
  (it, { provider }) => {
    const withLists = (all, ...lists) => (provider === "postgresql" ? [...all, ...lists] : all);

    it("keeps a text id that a text, a list or a Json holds, in a model that is exported or not", async (t) => {
      await withTeam(t);
      const holders = [
        { text: "team_acme" },
        { name: "team_acme" },
        { text: "https://example.com/t/team_acme?x" },
        { data: { a: [{ b: '"\\', c: "team_acme" }] } },
        { data: { team_acme: true } },
        { data: "team_acme" },
      ];
      for (const data of withLists(holders, { texts: ["x", "team_acme"] })) {
        await onlyEvent(t, data);
        for (const models of [[], ["Team"]]) {
          expect((await exported(t, { models })).texts()["Team.csv"]).toBe(csv("id,slug", "team_acme,acme"));
        }
      }
    });

    it("drops ids that nothing but their foreign keys holds, and says nothing", async (t) => {
      await withTeam(t);
      await onlyEvent(t, {
        text: "steam_acme",
        data: { team: "acme" },
        members: 1,
        legacyMemberId: 1,
        externalId: 1,
        memberId: 5,
      });
      const { texts, diagnostics } = await exported(t);
      expect([texts()["Team.csv"], texts()["Member.csv"], diagnostics]).toEqual([
        csv("slug", "acme"),
        csv("email,team", "a@x,acme"),
        [],
      ]);
    });

    it("warns of a column that seems to hold a counter id which it drops", async (t) => {
      await withTeam(t);
      const pointers = [{ memberId: 1 }, { lastMemberId: "1" }, { subjectId: 1 }, { approvedBy: 1 }];
      for (const data of withLists(pointers, { member_ids: [9, 1] })) {
        await onlyEvent(t, data);
        const warning = new RegExp(`^Event.${Object.keys(data)} .* ids of Member.*--ids`);
        expect(warningsIn(await exported(t))).toEqual([expect.stringMatching(warning)]);
        expect((await exported(t, { ids: true })).diagnostics).toEqual([]);
      }
    });

    it("passes over a table that is not exported and not there", async (t) => {
      await withTeam(t);
      await t.alter(provider === "mysql" ? "DROP TABLE `Event`" : 'DROP TABLE "Event"');
      expect((await exported(t, { models: ["Team", "Member"] })).diagnostics).toEqual([]);
    });
  },
  { models },
);

test("warns of a column that holds ids which an earlier export left out", async () => {
  const t = await sandbox({ models });
  await withTeam(t);
  await replace(t, ["Team", "Member"]);
  await onlyEvent(t, { memberId: 1 });
  expect(warningsIn(await replace(t, ["Event"]))).toEqual([expect.stringContaining("Event.memberId")]);
});

test("looks for ids in the seed files that stay, though the database lacks their rows", async () => {
  const t = await sandbox({ models });
  await withTeam(t);
  t.write({ "dev/Event.csv": csv("name,text,memberId", "e,team_acme,1") });
  expect(warningsIn(await replace(t, ["Team", "Member"]))).toEqual([expect.stringContaining("Event.memberId")]);
  expect(seedFile(t, "Team.csv")).toBe(csv("id,slug", "team_acme,acme"));
});
