import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { newFolder, prismaConfig, run, writeFiles } from "../support/projects.ts";

const usualOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: "es2022",
  module: "esnext",
  moduleResolution: "bundler",
  types: [],
};

/** A project on which nothing has been generated yet. */
export function freshProject(files) {
  const root = newFolder();
  writeFiles(root, { "package.json": '{ "type": "module" }', "prisma.config.ts": prismaConfig, ...files });
  const t = {
    root,
    write: (more) => writeFiles(root, more),
    read: (file) => readFileSync(path.join(root, file), "utf8"),
    generate: (...args) => run("prisma", ["generate", ...args], root),
    generates(...args) {
      const { status, text } = t.generate(...args);
      expect(status, text).toBe(0);
      return text;
    },
    check: () => JSON.parse(run("seedbed", ["check", "--format", "json"], root).stdout),
    /** The compiler's errors, each with its continuation lines. Those of the generated module count too. */
    compile(options = {}, include = ["src", "prisma/seeds", "generated/seeds"]) {
      for (const file of readdirSync(root, { recursive: true, encoding: "utf8" }).filter((name) =>
        name.endsWith("index.ts"),
      ))
        t.write({ [file]: t.read(file).replace("// @ts-nocheck\n", "") });
      t.write({ "tsconfig.json": JSON.stringify({ compilerOptions: { ...usualOptions, ...options }, include }) });
      return run("tsc", ["--pretty", "false"], root)
        .text.split(/\n(?! )/)
        .filter(Boolean);
    },
  };
  return t;
}

/** Source text for type tests: `same<A, B>(true)` compiles only if the two types are the same. */
export const same =
  "export function same<A, B>(_: (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false) {}";
