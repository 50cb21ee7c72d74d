import path from "node:path";
import { blocksOf, type SchemaFile, settingOf } from "../project/schema-text.ts";
import { isInside } from "../source/external-file.ts";
import { relativePath } from "../source/paths.ts";

/** The schema file that has the other generators, with Seedbed's block after them, laid out as they are. */
export function addGeneratorBlock(files: readonly [SchemaFile, ...SchemaFile[]], root: string): SchemaFile {
  const blocks = blocksOf(files);
  const generators = blocks.filter(({ kind }) => kind === "generator");
  const client = generators.find((block) => settingOf(block, "provider")?.startsWith("prisma-client"));
  const home = client ?? generators[0] ?? blocks.find(({ kind }) => kind === "datasource");
  const { path: file, text } = files.find((each) => each.path === home?.file) ?? files[0];

  const folder = path.dirname(file);
  const clientOutput = client && settingOf(client, "output");
  const output = outputBeside(clientOutput && path.resolve(folder, clientOutput), root);
  const relative = relativePath(folder, output);
  let name = "seeds";
  for (let n = 2; generators.some((block) => block.name === name); n++) name = `seeds${n}`;

  const lineEnd = /\r?\n/.exec(text)?.[0] ?? "\n";
  const indent = /^[ \t]+(?=provider\b)/m.exec(text)?.[0] ?? "  ";
  const block = [
    `generator ${name} {`,
    `${indent}provider = "prisma-seedbed"`,
    `${indent}output   = ${JSON.stringify(relative.startsWith("..") ? relative : `./${relative}`)}`,
    `${indent}discover = "all"`,
    "}",
  ].join(lineEnd);
  const at = generators.findLast((each) => each.file === file)?.end ?? text.trimEnd().length;
  return {
    path: file,
    text: text.slice(0, at) + (at > 0 ? lineEnd + lineEnd : "") + block + (text.slice(at) || lineEnd),
  };
}

/** Beside the client if that is in a folder of generated code, and never inside it: Prisma empties that folder. */
function outputBeside(client: string | undefined, root: string): string {
  const shared = client && /generated/i.test(path.basename(path.dirname(client))) && !client.includes("node_modules");
  const output = path.join(shared ? path.dirname(client) : path.join(root, "generated"), "seeds");
  return client && isInside(client, output) ? `${client}-seeds` : output;
}
