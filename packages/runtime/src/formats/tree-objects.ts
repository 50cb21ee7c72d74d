// JSON and YAML files that are no list: an object of lists, an object of rows by name, or one row.
import { Failure } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import type { Project } from "../project/project.ts";
import type { Model, Schema } from "../schema/model.ts";
import { modelsNamed } from "../schema/names.ts";
import type { Source } from "../source/sheet.ts";
import { type Member, membersOf, type Node } from "../source/tree/node.ts";
import { isByName, isLikeRow, isOneRow, rowsOf } from "../source/tree/shapes.ts";
import { Slots } from "../source/tree/slots.ts";
import type { WholeText } from "../source/tree/whole-text.ts";
import type { OfferedFile } from "./format.ts";
import { type Section, sourcesOfSections } from "./sections.ts";
import { treeSource } from "./tree.ts";

/** The sources of such a file; none if it holds no model's rows. `owner` is the file's model, if it has one. */
export function sourcesOfObject(
  text: WholeText,
  { file, owner }: { file: OfferedFile; owner: Model | undefined },
  project: Project,
  findings: Findings,
): Source[] {
  const { schema, config } = project;
  function sourceOf(model: Model, nodes: readonly Node[]): Source {
    const open = () => text.document(() => nodes.flatMap((node) => [...rowsOf(node, new Slots(model, config))]));
    return treeSource({ model, set: file.set, file: file.input.file }, project, open, file.adjust);
  }
  function sectionOf(member: Member): Section {
    const { name, value } = member;
    const model = modelNamed(name, schema);
    const hasRows = holdsRows(member) || (model && isOneRow(value, new Slots(model, config)));
    const source = hasRows ? (each: Model) => sourceOf(each, [value]) : undefined;
    return { name, model, source, names: namesIn(value), place: text.placeOf(member) };
  }

  const roots = text.roots();
  const members = roots.flatMap((root) => (root.kind === "map" ? root.members : [])).filter(isData);
  const stray = roots.find(({ kind }) => kind !== "map" && kind !== "list");
  if (stray && owner) {
    const problem = { message: "this is one value, and no rows", help: "write a list of rows" };
    throw new Failure({ code: "malformed-file", ...problem }, text.placeOf(stray));
  }
  if (owner && !wrapsRows(roots, members, new Slots(owner, config), schema)) {
    const isEmpty = members.length === 0 && roots.every(({ kind }) => kind === "map");
    return isEmpty ? [] : [{ ...sourceOf(owner, roots), givesWay: file.named ? undefined : "file" }];
  }
  if (!owner && !members.some((member) => holdsRows(member) && modelNamed(member.name, schema))) return [];

  const sources = sourcesOfSections(members.map(sectionOf), { file, owner, kind: "property" }, project, findings);
  if (owner && (file.model ? !sources.some(({ model }) => model === owner) : sources.length === 0)) {
    const message = `no list in this file is named after ${owner.name}`;
    throw new Failure({ code: "unknown-model", message, help: "name each list after its model" });
  }
  return sources;
}

export function modelNamed(name: string, schema: Schema): Model | undefined {
  const [model, other] = modelsNamed(schema, name);
  return other ? undefined : model;
}

/** `$schema` only tells an editor where the file's JSON Schema is. */
function isData({ name }: Member): boolean {
  return name !== "$schema";
}

/** The names in the first row of a list, or of an object of rows by name. */
function namesIn(rows: Node): string[] {
  const first = rows.kind === "list" ? rows.items[0] : membersOf(rows)?.[0]?.value;
  return ((first && membersOf(first)) ?? []).map(({ name }) => name);
}

function holdsRows({ value }: Member): boolean {
  return value.kind === "list" || isByName(value);
}

/** Whether the properties of a model's own file are lists of rows, and neither the fields of one row nor labels. */
function wrapsRows(roots: readonly Node[], members: readonly Member[], slots: Slots, schema: Schema): boolean {
  if (roots.some((root) => root.kind === "list" || isOneRow(root, slots))) return false;
  if (members.some((member) => holdsRows(member) && modelNamed(member.name, schema) === slots.model)) return true;
  if (roots.some((root) => isLikeRow(root, slots))) return false;
  return members.some(({ value }) => value.kind === "list");
}
