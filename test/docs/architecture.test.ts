import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { pathOf, sectionsOf } from "./pages.ts";

test("each file that the architecture names is there", () => {
  const named = readFileSync(pathOf("docs/architecture.md"), "utf8").match(/(?<=`)[\w-]+\/[\w/-]+\.ts(?=`)/g);
  const isThere = (file) => ["packages/runtime/src", "packages"].some((root) => existsSync(pathOf(`${root}/${file}`)));
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter((file) => !isThere(file))).toEqual([]);
});

test("each folder of the runtime imports only from those above it in the architecture's table", () => {
  const source = pathOf("packages/runtime/src");
  const { text } = sectionsOf("docs/architecture.md").find(({ title }) => title === "The runtime's folders");
  const order = text.match(/^\| `[^|]*/gm).flatMap((cell) => cell.match(/\w+/g));
  const folders = readdirSync(source).filter((name) => !name.endsWith(".ts"));
  expect(order.toSorted()).toEqual(folders.sort());

  const rankOf = (file) => order.indexOf(file.split(path.sep)[0]);
  const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith(".ts") && rankOf(file) >= 0);
  const imports = files.flatMap((file) =>
    (readFileSync(path.join(source, file), "utf8").match(/(?<=")\.[^"]*\.ts(?=")/g) ?? []).map((name) => [
      file,
      path.join(path.dirname(file), name),
    ]),
  );
  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter(([from, to]) => rankOf(to) > rankOf(from))).toEqual([]);
});
