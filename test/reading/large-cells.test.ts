import { expect, test } from "vitest";
import { csv, numbered, project } from "../support/sandbox.ts";

const models = `
model Page {
  id    Int     @id
  body  String?
  meta  Json?
  notes Note[]
}
model Note {
  id     Int    @id
  body   String
  pageId Int
  page   Page   @relation(fields: [pageId], references: [id])
}`;

const body = '`${id} é`.padEnd(40_000, " lorem")';
const making = (row) => `{ *rows() { for (let id = 1; id <= 3000; id++) yield ${row}; } }`;
const ids = (count) => ({
  "Page.csv": csv(
    "id,body",
    numbered(count, (i) => `${i},x`),
  ),
});

test.each([
  ["a function", {}, making(`{ id, body: ${body} }`)],
  ["a function, as Json", {}, making(`{ id, meta: { texts: [${body}] } }`)],
  ["nested rows", {}, making(`{ id, notes: [{ id, body: ${body} }] }`)],
  ["transform", ids(3000), `{ transform: { body: (_, { id }) => ${body} } }`],
  ["one call of map", ids(1), `{ map(_, emit) { for (let id = 1; id <= 3000; id++) emit({ id, body: ${body} }); } }`],
])("120 MB of large cells from %s are checked in a smaller heap", async (_, files, options) => {
  const t = await project({ models });
  t.write(files);
  t.config(`{ models: { Page: ${options} } }`);
  const { status, text } = t.run("seedbed", ["check"], { NODE_OPTIONS: "--max-old-space-size=100" });
  expect(status, text).toBe(0);
});
