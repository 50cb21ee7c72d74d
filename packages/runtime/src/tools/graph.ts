import { counted } from "../diagnostics/wording.ts";
import type { Prepared } from "../run/prepare.ts";
import type { Model } from "../schema/model.ts";

/** A Mermaid flowchart of the seeded models, numbered in load order, with an arrow for each reference. */
export function renderGraph({ groups }: Prepared): string {
  const ids = new Map<Model, string>();
  const idOf = (model: Model) => {
    const id = ids.get(model) ?? nodeId(model.name, ids.size);
    ids.set(model, id);
    return id;
  };
  const nodes = groups.flatMap(({ tables }, i) => {
    const boxes = tables.map(
      ({ model, size }) => `${idOf(model)}["${i + 1}. ${model.name} (${counted(size, "row")})"]`,
    );
    if (boxes.length === 1) return boxes;
    return [`subgraph step${i + 1}["loaded together"]`, ...boxes.map((box) => `  ${box}`), "end"];
  });

  const parts = groups.flatMap(({ tables }) => tables).flatMap((table) => table.parts);
  const relations = new Set(parts.flatMap((part) => [...part.references, ...part.links].map((each) => each.relation)));
  const unseeded = new Set([...relations].map(({ related }) => related).filter((model) => !ids.has(model)));
  const lines = [
    ...nodes,
    ...[...unseeded].map((model) => `${idOf(model)}[("${model.name} (in the database)")]`),
    ...[...relations].map(
      ({ model, related, name, links }) => `${idOf(model)} ${links ? "-.->" : "-->"}|"${name}"| ${idOf(related)}`,
    ),
  ];
  return ["flowchart RL", ...lines.map((line) => `  ${line}`)].join("\n");
}

/** Mermaid's keywords, such as `end` and `class`, all start in lower case. */
function nodeId(name: string, index: number): string {
  if (/^[A-Z]\w*$/.test(name)) return name;
  return /^\w+$/.test(name) ? `m_${name}` : `m${index}`;
}
