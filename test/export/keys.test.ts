import { expect } from "vitest";
import { csv, numbered, onEachDatabase, withEachWriter } from "../support/sandbox.ts";
import { exported, headerOf, roundTrip, tryExport } from "./exporting.ts";

const library = {
  "Country.csv": csv("id,code,name", "7,US,United States", "3,FR,France", "9,DE,Germany"),
  "City.csv": csv("name,country", "paris-on-sea,FR", "Paris,US", "Paris,FR", "Évry,FR", "Zwickau,DE"),
  "Branch.csv": csv("slug,city.name,city.country", "texas,Paris,US", "seine,Paris,FR"),
  "Genre.csv": csv("slug,parent", "noir,crime", "crime,fiction", "fiction,", "loop,loop", "poetry,"),
  "Label.csv": csv("name", "new", "a|b", "old"),
  "Book.csv": csv("isbn,title,price,genre,labels", '2,Kim,20,noir,"[""old"",""a|b""]"', "1,Emma,10.5,,new"),
  "Club.csv": csv("name,host", "owls,b@x", "larks,"),
  "Reader.csv": csv("email,club,follows", "b@x,owls,c@x|a@x", "a@x,owls,", "c@x,larks,c@x"),
  "Desk.csv": csv("id,name,headId", "5,front,8"),
  "Librarian.csv": csv("id,name,deskId", "8,Ann,5"),
  "Shelf.csv": csv("room,number", "attic,10", "attic,9"),
  "Copy.csv": csv("barcode,room,number", "c1,attic,9"),
  "Fee.csv": csv("kind,region,cents", "late,north,2", "late,,1"),
  "Notice.csv": csv("id,message", "10,same", "9,same"),
  "Token.csv": csv("name", "t"),
};

async function fill(t) {
  t.write(library);
  await t.applies();
}

withEachWriter((it) => {
  it("names rows by natural keys, in an order that depends on no id or collation", async (t) => {
    await fill(t);
    const files = await roundTrip(t);
    expect(files).toMatchObject({
      "Country.csv": csv("code,name", "DE,Germany", "FR,France", "US,United States"),
      "City.csv": csv(
        "name,population,country",
        "Zwickau,,DE",
        "Paris,,FR",
        "paris-on-sea,,FR",
        "Évry,,FR",
        "Paris,,US",
      ),
      "Branch.csv": csv("slug,city.country,city.name", "seine,FR,Paris", "texas,US,Paris"),
      "Genre.csv": csv("slug,parent", "crime,fiction", "fiction,", "loop,loop", "noir,crime", "poetry,"),
      "Label.csv": csv("name", "a|b", "new", "old"),
      "Club.csv": csv("name,host", "larks,", "owls,b@x"),
      "Reader.csv": csv("email,password,club,follows", "a@x,,owls,", "b@x,,owls,a@x|c@x", "c@x,,larks,c@x"),
      "Desk.csv": csv("id,name,headId", "5,front,8"),
      "Shelf.csv": csv("room,number,note", "attic,9,", "attic,10,"),
      "Copy.csv": library["Copy.csv"],
      "Fee.csv": csv("kind,region,cents", "late,,1", "late,north,2"),
      "Notice.csv": csv("id,message,topic", "9,same,", "10,same,"),
    });
    expect(headerOf(files["Book.csv"])).toBe("isbn,title,price,format,note,genre,createdAt,updatedAt,labels");
    expect(files["Specimen.csv"]).toMatch(/^id,text,.*\n$/);
  });

  it("brings along the rows that filtered rows refer to, and no others", async (t) => {
    await fill(t);
    const books = await roundTrip(t, { models: ["books"], where: '{"price":{"gt":15}}' });
    expect(books).toEqual({
      "Book.csv": expect.stringMatching(/^isbn.*\n2,Kim.*\n$/),
      "Genre.csv": csv("slug,parent", "crime,fiction", "fiction,", "noir,crime"),
      "Label.csv": csv("name", "a|b", "old"),
    });
    const readers = await exported(t, { models: ["Reader"], where: '{"email":"a@x"}' });
    expect(readers.files.map(({ model, rows }) => [model, rows])).toEqual([
      ["Club", 2],
      ["Reader", 3],
    ]);
    expect((await exported(t, { models: ["Branch"], where: '{"slug":"none"}' })).texts()).toEqual({
      "Branch.csv": csv("slug,city.country,city.name"),
    });
  });
});

onEachDatabase((it) => {
  it("keeps ids and foreign keys on request", async (t) => {
    await fill(t);
    const files = await roundTrip(t, { ids: true });
    expect(files["Country.csv"]).toBe(csv("id,code,name", "3,FR,France", "7,US,United States", "9,DE,Germany"));
    expect(headerOf(files["City.csv"])).toBe("id,name,population,countryId");
    expect(headerOf(files["Reader.csv"])).toBe("id,email,password,clubId,follows.id");
  });

  it("keeps the id where NULL lets rows agree on a unique constraint, even if a filter picks one", async (t) => {
    await t.db.fee.createMany({ data: [1, 2].map((id) => ({ id, kind: "late", cents: id })) });
    const copy = await t.database();
    expect((await roundTrip(t, {}, copy))["Fee.csv"]).toBe(csv("id,kind,region,cents", "1,late,,1", "2,late,,2"));
    const { texts } = await exported(t, { models: ["Fee"], where: '{"cents":2}' });
    expect(texts()).toEqual({ "Fee.csv": csv("id,kind,region,cents", "2,late,,2") });
  });

  it("writes only the named models, with their links, and says what they refer to", async (t) => {
    await fill(t);
    const { texts, diagnostics } = await exported(t, { models: ["Label"] });
    expect(texts()).toEqual({ "Label.csv": csv("name,books", "a|b,2", "new,1", "old,2") });
    expect(diagnostics).toMatchObject([{ severity: "note", message: expect.stringContaining("refers to Book") }]);
  });

  it("keeps its order across batches", async (t) => {
    t.write({
      "Genre.csv": csv(
        "slug,parent",
        numbered(7000, (i) => `g${(i * 37) % 7000},g${i % 3}`),
      ),
    });
    await t.applies();
    const { texts } = await exported(t, { models: ["Genre"] });
    expect(texts()["Genre.csv"].split("\n").slice(1, -1)).toEqual(
      t.read("prisma/seeds/Genre.csv").split("\n").slice(1, -1).sort(),
    );
  });

  it(
    "reads every table from one snapshot",
    async (t) => {
      await fill(t);
      const before = await exported(t);
      let changed;
      const db = t.db.$extends({
        query: {
          city: {
            async findMany({ args, query }) {
              changed ??= t.sql(`UPDATE "countries" SET "code" = 'XX' WHERE "code" = 'FR'`);
              await changed;
              return query(args);
            },
          },
        },
      });
      expect((await exported(t, { db })).texts()).toEqual(before.texts());
      expect(await t.rows("country", "code")).toContainEqual(["XX"]);
    },
    ["postgresql", "mysql"],
  );

  it(
    "refuses a foreign key that names no row, unless ids are kept",
    async (t) => {
      await t.alter("PRAGMA foreign_keys = OFF");
      await t.alter(`INSERT INTO "Genre" VALUES (1, 'lost', 99)`);
      const { diagnostics, texts } = await tryExport(t);
      expect(diagnostics).toMatchObject([{ message: "parent of the Genre with id 1 names no Genre in the database" }]);
      expect(texts()).toEqual({});
      expect((await exported(t, { ids: true })).texts()["Genre.csv"]).toContain("1,lost,99");
    },
    "sqlite",
  );
});

const models = `
model Tenant {
  id        String     @id @default(cuid())
  slug      String?    @unique
  accounts  Account[]
  orders    Order[]
  settings  Settings?
}

model Settings {
  tenantId String  @id
  tenant   Tenant  @relation(fields: [tenantId], references: [id])
  themes   Theme[]
}

model Theme {
  id         Int      @id @default(autoincrement())
  name       String   @unique
  settingsId String
  settings   Settings @relation(fields: [settingsId], references: [tenantId])
}

model Account {
  id       Int     @id @default(autoincrement())
  tenantId String
  tenant   Tenant  @relation(fields: [tenantId], references: [id])
  email    String
  orders   Order[]

  @@unique([tenantId, email])
  @@unique([tenantId, id])
}

model Order {
  id        Int      @id @default(autoincrement())
  number    Int      @unique
  tenantId  String
  tenant    Tenant   @relation(fields: [tenantId], references: [id])
  accountId Int?
  account   Account? @relation(fields: [tenantId, accountId], references: [tenantId, id])
}

model Folder {
  id       Int      @id @default(autoincrement())
  name     String
  parentId Int?
  parent   Folder?  @relation("tree", fields: [parentId], references: [id])
  children Folder[] @relation("tree")
  pages    Page[]

  @@unique([parentId, name])
}

model Page {
  id       Int     @id @default(autoincrement())
  title    String
  folderId Int
  folder   Folder  @relation(fields: [folderId], references: [id])
  words    Word[]

  @@unique([folderId, title])
}

model Word {
  id       Int     @id @default(autoincrement())
  language String
  text     String
  pages    Page[]
  glosses  Gloss[]

  @@unique([language, text])
}

model Gloss {
  id     Int    @id @default(autoincrement())
  wordId Int    @unique
  word   Word   @relation(fields: [wordId], references: [id])
}

model Site {
  id     Int    @id @default(autoincrement())
  region String
  name   String
  racks  Rack[]

  @@unique([region, name])
  @@unique([region, id])
}

model Rack {
  label  String @id
  region String
  siteId Int?
  site   Site?  @relation(fields: [region, siteId], references: [region, id])
}
`;

const tangle = {
  "Tenant.csv": csv("id,slug", "t1,zeta", "t2,alpha"),
  "Settings.csv": csv("tenantId", "t1", "t2"),
  "Theme.csv": csv("name,settingsId", "dark,t1"),
  "Account.csv": csv("id,tenantId,email", "4,t1,a@x", "5,t2,a@x"),
  "Order.csv": csv("number,tenantId,accountId", "1,t1,4", "2,t2,"),
  "Folder.csv": csv("id,name,parentId", "1,docs,2", "2,root,"),
  "Page.csv": csv("title,folderId,words", "intro,1,7|8", "end,1,"),
  "Word.csv": csv("id,language,text", "8,en,a", "7,fr,a"),
  "Gloss.csv": csv("wordId", "7"),
  "Site.csv": csv("id,region,name", "3,eu,one"),
  "Rack.csv": csv("label,region,siteId", "r1,eu,3", "r2,us,"),
};

onEachDatabase(
  (it) => {
    it("follows ids through shared, compound and one-to-one foreign keys", async (t) => {
      t.write(tangle);
      await t.applies();
      expect(await roundTrip(t)).toEqual({
        "Tenant.csv": csv("slug", "alpha", "zeta"),
        "Settings.csv": csv("tenant", "alpha", "zeta"),
        "Theme.csv": csv("name,settings.tenant", "dark,zeta"),
        "Account.csv": csv("tenant,email", "alpha,a@x", "zeta,a@x"),
        "Order.csv": csv("number,tenant,account.tenant,account.email", "1,zeta,zeta,a@x", "2,alpha,,"),
        "Folder.csv": tangle["Folder.csv"],
        "Page.csv": csv("title,folderId,words.language,words.text", "end,1,,", "intro,1,en|fr,a|a"),
        "Word.csv": csv("language,text", "en,a", "fr,a"),
        "Gloss.csv": csv("word.language,word.text", "fr,a"),
        "Site.csv": csv("region,name", "eu,one"),
        "Rack.csv": csv("label,region,site.name", "r1,eu,one", "r2,us,"),
      });
    });

    it("keeps an id whose only other key is NULL in some row", async (t) => {
      t.write({ ...tangle, "Tenant.csv": csv("id,slug", "t1,zeta", "t2,") });
      await t.applies();
      expect(await roundTrip(t)).toMatchObject({
        "Tenant.csv": csv("id,slug", "t1,zeta", "t2,"),
        "Theme.csv": csv("name,settingsId", "dark,t1"),
        "Order.csv": csv("number,tenantId,account.email", "1,t1,a@x", "2,t2,"),
      });
    });
  },
  { models },
);
