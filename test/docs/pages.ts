import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { repository } from "../support/projects.ts";

export const pathOf = (page) => path.join(repository, page);
export const textOf = (page) => readFileSync(pathOf(page), "utf8");

export const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(pathOf("docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];

const fence = /^```(\w*) ?(.*)\n([\s\S]*?)^```$/gm;

/** The fenced blocks of a text. `note` is what follows the language: the database that an example needs, or "ledger". */
export function blocksIn(text) {
  return [...text.matchAll(fence)].map(([whole, language, note, body]) => ({ whole, language, note, body }));
}

/** A page, cut before each heading. The pieces join to give it again. */
export function sectionsOf(page) {
  return textOf(page)
    .split(/^(?=##+ )/m)
    .map((text) => ({ title: /^#+ (.*)/.exec(text)[1], text, blocks: blocksIn(text) }));
}

/** Prisma Client's, and the one that the manual shows. */
export const generatorBlocks = [
  'generator client {\n  provider = "prisma-client"\n  output = "../generated/client"\n}',
  blocksIn(textOf("docs/config.md")).find(({ language }) => language === "prisma").body,
].join("\n");

export const models = `${generatorBlocks}\n${textOf("docs/models.prisma")}`;
