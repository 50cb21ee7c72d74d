import { writeXlsx } from "hucre/xlsx";
import { expect, test } from "vitest";
import { csv, onEachDatabase, places, sandbox } from "../support/sandbox.ts";
import { discovering } from "../tree/discovering.ts";
import { exported, filesIn, refused, replace, roundTrip, seedFile } from "./exporting.ts";

const compact = true;

const models = `
model School {
  id       String   @id @default(cuid())
  slug     String   @unique
  courses  Course[]
}

model Course {
  id       String   @id @default(uuid())
  title    String
  body     String?  @db.Text
  meta     Json?
  schoolId String
  school   School   @relation(fields: [schoolId], references: [id])
  lessons  Lesson[]
}

model Lesson {
  id       Int    @id @default(autoincrement())
  minutes  Int
  courseId String
  course   Course @relation(fields: [courseId], references: [id])
}
`;

const uuid = (digit) => `${digit}f0c9a52-7d1e-4b36-9a84-5c2e61d07b93`;

async function asAScriptWould({ db }) {
  await db.school.createMany({ data: [{ id: "demo-school", slug: "demo" }, { slug: "other" }] });
  const course = (id, title) => ({ id, title, schoolId: "demo-school" });
  await db.course.createMany({
    data: [
      course(uuid(1), "Größe & Form"),
      course(uuid(2), "größe/form"),
      course(uuid(3), "101"),
      course("art", "Art"),
    ],
  });
  await db.lesson.createMany({
    data: [
      { id: 1, minutes: 45, courseId: uuid(2) },
      { id: 2, minutes: 30, courseId: "art" },
    ],
  });
}

onEachDatabase(
  (it) => {
    it("keeps chosen ids, and names rows without a key by labels", async (t) => {
      await asAScriptWould(t);
      expect(await roundTrip(t, { compact })).toEqual({
        "School.csv": csv("id,slug", "demo-school,demo", ",other"),
        "Course.csv": csv(
          "$label,id,title,school",
          "art,art,Art,demo",
          `course-101,${uuid(3)},101,demo`,
          `größe-form,${uuid(1)},Größe & Form,demo`,
          `größe-form-2,${uuid(2)},größe/form,demo`,
        ),
        "Lesson.csv": csv("$label,id,minutes,course", "lesson-1,1,45,größe-form-2", "lesson-2,2,30,art"),
      });
    });
  },
  { models },
);

test("warns once that such rows may be doubled, and keeps their labels from then on", async () => {
  const t = await sandbox({ models });
  await asAScriptWould(t);
  const doubled = ({ diagnostics }) => diagnostics.filter(({ message }) => message.includes("doubled"));
  expect(doubled(await replace(t, [], { compact }))).toMatchObject([{ file: expect.stringMatching(/Course\.csv$/) }]);
  await t.db.course.update({ where: { id: uuid(2) }, data: { title: "Renamed" } });
  await t.db.course.create({ data: { id: uuid(0), title: "Größe, Form", schoolId: "demo-school" } });
  expect(doubled(await replace(t, ["Course"], { compact }))).toEqual([]);
  expect(seedFile(t, "Course.csv")).toContain(`größe-form-2,${uuid(2)},Renamed,demo\ngröße-form-3,${uuid(0)},`);
  await replace(t, ["Lesson"], { compact });
  expect(seedFile(t, "Lesson.csv")).toContain("45,größe-form-2");
  await t.settles();
});

test("a cell stays the name of its file while the two agree", async () => {
  const t = await sandbox();
  t.config({ models: { Specimen: { externalFiles: true } } });
  t.write({
    "Specimen.csv": csv("id,text,json,bytes", "1,@@a.html,@@a/b.json,@@a.html", "2,@@b.html,,"),
    "a.html": "<p>A</p>\n",
    "b.html": "B",
    "a/b.json": '{ "b": 1, "a": 2 }',
  });
  await t.applies();
  await t.db.specimen.update({ where: { id: 2 }, data: { text: "Edited" } });
  await replace(t, ["Specimen"], { compact });
  expect(seedFile(t, "Specimen.csv")).toBe(csv("id,text,json,bytes", "1,@@a.html,@@a/b.json,@@a.html", "2,Edited,,"));
});

test("warns of the rows that the config's where keeps out of a file", async () => {
  const t = await sandbox();
  t.config({ models: { Country: { where: { name: { not: "Outside" } } } } });
  t.write({ "Country.csv": csv("code,name", "AA,Inside", "AB,Outside") });
  await t.applies();
  const messages = ({ diagnostics }) =>
    diagnostics.map(({ message }) => message.replace(/\S*Country\.csv/, "Country.csv"));
  expect(messages(await replace(t, ["Country"]))).toEqual([
    "this file leaves out 1 row that Country.csv had, outside models.Country.where",
  ]);
  expect(messages(await replace(t, ["Country"], { where: '{"code":{"startsWith":"A"}}' }))).toEqual([
    "this file leaves out 1 row that --where selects, outside models.Country.where",
  ]);
});

test("writes the ids that rows had by their positions", async () => {
  const t = await sandbox();
  t.config({ models: { Label: { idsByPosition: true } } });
  t.write({ "Label.csv": csv("name", "b", "a") });
  await t.applies();
  await replace(t, ["Label"], { compact });
  expect(seedFile(t, "Label.csv")).toBe(csv("id,name", "2,a", "1,b"));
  await t.settles();
});

test("neither removes nor rewrites a file that holds other rows too", async () => {
  const t = await sandbox(discovering);
  const sheet = (name, ...cells) => ({ name, rows: cells.map((cell) => [cell]) });
  t.write({
    "data.json": '{ "labels": [{ "name": "a" }], "genres": [{ "slug": "g" }] }',
    "clubs.xlsx": await writeXlsx({ sheets: [sheet("Clubs", "name", "c"), sheet("Notes", "Keep me")] }),
    "world.json": '{ "countries": [{ "code": "NO", "name": "Norway" }] }',
  });
  await t.applies();
  expect(places(await refused(t, ["Label", "Genre"]))).toEqual(["data-loss data.json"]);
  expect(places(await refused(t, ["Club"]))).toEqual(["data-loss clubs.xlsx"]);
  await replace(t, ["Country"]);
  expect(Object.keys(filesIn(t.dir))).toEqual(["Country.csv", "clubs.xlsx", "data.json"]);
  expect((await exported(t, { models: ["Club"] })).texts()).toEqual({ "Club.csv": csv("name,host", "c,") });
});
