import { expect, test } from "vitest";
import { csv, numbered, project } from "../support/sandbox.ts";
import { editorOn } from "./editor.ts";

const files = {
  "Country.csv": csv("code,name", "DE,Germany", "FR,France", 'KR,"Korea, ""South"""', "US,United States"),
  "City.csv": csv("name,country,population", "Berlin,DE,3755000", "Paris,FR,2102000", "Paris,US,", "Lyon,FR,"),
  "Branch.csv": csv("slug,city.name,city.country", "seine,Paris,FR"),
  "Label.csv": csv("name", "signed", "sale", '"old, rare"', "a|b"),
  "Book.csv": csv("isbn,title,price,labels", "1,Emma,10,signed|sale"),
  "Club.csv": csv("name,host", "chess,ann@example.com"),
  "Reader.csv": csv("email,password,club", "ann@example.com,hunter2,chess"),
  "dev/Country.csv": csv("code,name", "FR,Frankreich", "IT,Italy"),
  "dev/City.csv": csv("name,country", "Nice,FR", "Rome,IT"),
};

async function library() {
  const t = await project();
  t.write(files);
  return editorOn(t);
}

test("completes headers and reference paths that the file does not have yet", async () => {
  const editor = await library();
  const headers = await editor.labels("City.csv", "name,‸\n");
  expect(headers).toEqual(expect.arrayContaining(["population", "country", "country.code", "country.name"]));
  expect(headers.filter((label) => ["name", "branches", "country.cities"].includes(label))).toEqual([]);
  expect(await editor.labels("Genre.csv", "‸")).toContain("slug");
  expect(await editor.accept("Branch.csv", "slug;city.country.n‸;city.name\n", "city.country.name")).toBe(
    "slug;city.country.name;city.name\n",
  );
});

test("completes enum values, booleans and keys, in rows that are half written", async () => {
  const editor = await library();
  expect(await editor.labels("Specimen.csv", "id,format,flag\n1,‸")).toEqual(["PRINT", "EBOOK", "AUDIO"]);
  expect(await editor.labels("Specimen.csv", 'id,text,flag\n1,"two\nlines",t‸')).toEqual(["true", "false"]);
  expect(await editor.labels("City.csv", "country,name\nDE,Berlin\n‸")).toEqual(["DE", "FR", "KR", "US"]);
  expect(await editor.labels("dev/City.csv", "name,country\nRome,‸")).toContain("IT");
  await editor.close("City.csv");
  expect(await editor.labels("Branch.csv", "slug,city.name,city.country\nx,‸,FR")).toEqual(["Paris", "Lyon"]);
  expect(await editor.labels("Book.csv", "isbn,labels\n1,signed|‸")).toEqual(["sale", "old, rare", "a|b"]);
  expect(await editor.labels("Club.csv", "name,host.password\nchess,‸")).toEqual([]);
});

test("narrows a long list of keys by what is typed", async () => {
  const editor = await library();
  await editor.type("Genre.csv", `slug\n${numbered(3000, (i) => `genre-${i}`)}`);
  const { items, isIncomplete } = await editor.ask("completion", "Book.csv", "isbn,genre\n1,2999‸");
  expect([items.map(({ label }) => label), isIncomplete]).toEqual([["genre-2999"], true]);
});

test("quotes a completion that needs it", async () => {
  const editor = await library();
  const korea = 'Korea, "South"';
  for (const typed of ["K‸", '"K‸', '"K‸"']) {
    expect(await editor.accept("City.csv", `name,country.name\nSeoul,${typed}`, korea)).toBe(
      'name,country.name\nSeoul,"Korea, ""South"""',
    );
  }
  const label = async (cell, chosen) => (await editor.accept("Book.csv", `isbn,labels\n1,${cell}`, chosen)).slice(14);
  expect(await label("signed|s‸", "sale")).toBe("signed|sale");
  expect(await label("signed|‸", "old, rare")).toBe('"signed|old, rare"');
  expect(await label("signed|‸", "a|b")).toBe('"[""signed"",""a|b""]"');
});

test("completes DBSeeder's settings line", async () => {
  const editor = await library();
  const at = (line) => editor.labels("City.csv", `name;country_id\n${line}\n`);
  expect(await at("ta‸")).toContain("table");
  expect(await at("table: ‸")).toContain("countries");
  expect(await at("table: City; ‸")).toEqual(["keys", "action", "references", "condition", "ignoreOmits"]);
  expect(await at("table: City; keys: name, ‸")).toEqual(["name", "country_id"]);
  expect(await at("table: City; action: ‸")).toContain("modify");
  expect(await at("table: City; references: country_id = countries(‸")).toEqual(["id", "code", "name"]);
  expect(await editor.labels("City.csv", "name,country\nta‸")).toEqual([]);
});

test("offers what was probably meant as a quick fix, and keeps the rest of the row", async () => {
  const editor = await library();
  const fixed = async (name, header, row) =>
    (await editor.fixes(name, `${header}\n‸${row}`)).map((text) => text.slice(header.length + 1));
  const book = "isbn,title,price,format,labels";
  expect(await fixed("Book.csv", book, "1,🌍,1,PRNT,signed|sael")).toEqual([
    "1,🌍,1,PRINT,signed|sael",
    "1,🌍,1,PRNT,signed|sale",
  ]);
  expect(await fixed("Book.csv", book, '1,a,1,,"[""sale"",""signd""]"')).toEqual(['1,a,1,,"[""sale"",""signed""]"']);
  expect(await fixed("Branch.csv", "slug,city.name,city.country", "a,Berln,DE")).toEqual(["a,Berlin,DE"]);
  expect(await fixed("City.csv", "name,country.name", 'Seoul,Korea "South"')).toEqual(['Seoul,"Korea, ""South"""']);
  expect(await editor.fixes("City.csv", "‸name,contry.name\n")).toEqual(["name,country.name\n"]);
});

test("hovers with a column's type and comment, or with the row that a cell names", async () => {
  const editor = await library();
  expect(await editor.hover("dev/Country.csv", "co‸de,name\n")).toMatch(/Country\.code String.*Two capital letters/s);
  expect(await editor.hover("Book.csv", "isbn,format\n1,AUD‸IO")).toMatch(/Format @default\(PRINT\).*EBOOK/s);
  expect(await editor.hover("City.csv", "name,country\nParis,F‸R")).toMatch(/Country\.csv:3.*name: "France"/s);
  const reader = await editor.hover("Club.csv", "name,host\nchess,‸ann@example.com");
  expect(reader).toContain('club.name: "chess"');
  expect(reader).not.toContain("hunter2");
});

test("goes to the row that a cell names, and finds the rows that refer to one", async () => {
  const editor = await library();
  expect(await editor.definition("Branch.csv", "slug,city.name,city.country\nx,Paris,U‸S")).toEqual([
    "City.csv:4 Paris",
  ]);
  expect(await editor.definition("Book.csv", "isbn,title,price,labels\n1,a,1,signed|sa‸le")).toEqual([
    "Label.csv:3 sale",
  ]);
  expect(await editor.definition("Book.csv", "isbn,title,price,labels\n1,a‸,1,sale")).toEqual([]);
  expect(await editor.references("Country.csv", files["Country.csv"].replace("France", "Fra‸nce"))).toEqual([
    "City.csv:3 FR",
    "City.csv:5 FR",
    "dev/City.csv:2 FR",
  ]);
  expect(await editor.references("Label.csv", "name\nsa‸le", true)).toEqual(["Label.csv:2 sale", "Book.csv:2 sale"]);
  expect(await editor.references("dev/Country.csv", "code,name\n‸FR,Frankreich")).toHaveLength(3);
});
