// Values in JSON and YAML files that are read as they are written, though they were probably meant otherwise.
import { own } from "../../collections/records.ts";
import type { Rules } from "../../config/rules.ts";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import { suspicious, useEnv, variable, variableDoubt } from "../csv/doubts.ts";
import type { Node, Steps } from "./node.ts";
import type { Slot } from "./slots.ts";

export interface Doubt {
  readonly problem: Problem;
  /** The way from the field's value to the doubtful part of it. */
  readonly steps: Steps;
}

const none: readonly Doubt[] = [];

const cut = suspicious(
  'the "#" starts a comment here, so the rest of the line is no part of the value',
  'put the whole value in quotes; if it is a comment, put a space after the "#"',
);

const withVariable = suspicious(variableDoubt, `${useEnv}; if it is text, give the field a transform that returns it`);

const notFinite = suspicious("JSON has no such number, so this is stored as text", "put it in quotes, or write null");

const fromRails = suspicious(
  "Rails would fill this in, but Seedbed stores it as it is",
  "write the value itself; if it is text, put it in quotes",
);

const jsonText = suspicious(
  "this is a text that holds JSON, so the field gets a string and not what the text spells",
  "write the object or list itself, without the quotes; or give the field the transform (text) => JSON.parse(text)",
);

/** The doubts about one field's value. No message quotes the value, which may be a secret. */
export function doubtsIn(node: Node, { field, path }: Slot, { transform }: Rules): readonly Doubt[] {
  if (!field) return none;
  const isJson = field.type === "Json";
  if (!isJson && field.type !== "String")
    return node.kind === "null" && node.isCut ? [{ problem: cut, steps: [] }] : none;
  // A transform sees the text as it is, and may well be there to deal with it. Only a comment is lost to it.
  const isFinal = !own(transform, path);
  if (isFinal && isJson && node.kind === "text" && holdsJson(node.text)) return [{ problem: jsonText, steps: [] }];
  return doubtsBelow(node, isJson, isFinal);
}

function doubtsBelow(node: Node, isJson: boolean, isFinal: boolean): readonly Doubt[] {
  if (node.kind !== "list" && node.kind !== "map") {
    const problem = problemOf(node, isJson, isFinal);
    return problem ? [{ problem, steps: [] }] : none;
  }
  const inner =
    node.kind === "list" ? [...node.items.entries()] : node.members.map(({ name, value }) => [name, value] as const);
  return inner.flatMap(([step, value]) =>
    doubtsBelow(value, isJson, isFinal).map(({ problem, steps }) => ({ problem, steps: [step, ...steps] })),
  );
}

function problemOf(node: Node, isJson: boolean, isFinal: boolean): Problem | undefined {
  if ((node.kind === "word" || node.kind === "null") && node.isCut) return cut;
  if (!isFinal || (node.kind !== "word" && node.kind !== "text")) return undefined;
  if (isJson && node.kind === "word" && /^[+-]?\.(?:inf|nan)$/i.test(node.text)) return notFinite;
  if (node.kind === "word" && /<%=.*%>|\$LABEL\b/.test(node.text)) return fromRails;
  return variable.test(node.text) ? withVariable : undefined;
}

function holdsJson(text: string): boolean {
  if (!/^\s*[[{]/.test(text)) return false;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
