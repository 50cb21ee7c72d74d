import { didYouMean } from "../diagnostics/suggest.ts";
import { listed, quoted } from "../diagnostics/wording.ts";
import type { Field } from "../schema/model.ts";
import { type Codec, Objection, textual } from "./codec.ts";

export function enumCodec(field: Field): Codec {
  const members = field.members ?? [];
  const names = members.map(({ name }) => name);
  // A name comes last, so that it wins over another member's `@map` value.
  const exact = new Map([
    ...members.map(({ name, stored }) => [stored, name] as const),
    ...names.map((name) => [name, name] as const),
  ]);

  const storedAs = new Map(members.map(({ name, stored }) => [name, stored]));
  const byStored = new Map(members.map(({ name, stored }) => [stored, name]));

  const codec = textual((text, { preset }) => {
    // A database's own tools know only the stored values.
    const name = (preset && byStored.get(text)) || exact.get(text);
    if (name !== undefined) return name;
    const lower = text.trim().toLowerCase();
    const alike = members.filter(({ name, stored }) => name.toLowerCase() === lower || stored.toLowerCase() === lower);
    const [first, second] = alike;
    if (first && !second) return first.name;
    return new Objection(
      second
        ? {
            code: "ambiguous-value",
            message: `${quoted(text)} may mean ${listed(
              alike.map(({ name }) => name),
              "or",
            )}`,
            help: "write it exactly as the schema does",
          }
        : {
            code: "invalid-value",
            message: `${quoted(text)} is not a value of the enum ${field.enum}`,
            ...didYouMean(text, [...names, ...exact.keys()], `use ${listed(names, "or")}`),
          },
    );
  });
  return { ...codec, format: (value, reading) => (reading?.preset && storedAs.get(String(value))) || String(value) };
}
