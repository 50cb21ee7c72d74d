import { grouped, inBatches } from "../../collections/lists.ts";
import { own } from "../../collections/records.ts";
import type { Part } from "../../dataset/part.ts";
import { Failure, messageOf } from "../../diagnostics/diagnostic.ts";
import type { Field } from "../../schema/model.ts";
import { fromCode } from "../defaults.ts";
import type { Draft } from "../draft.ts";
import type { Applying } from "./applying.ts";
import { callHook } from "./hooks.ts";

/** The size of Node's thread pool, on which bcrypt, scrypt and argon2 run. */
const hashesAtOnce = 4;

/** Hashes what the files or `insertValues` give. A default is not hashed, since the hash of "" would be a valid password. */
export async function hashValues(run: Applying, { model, rules }: Part, drafts: readonly Draft[]): Promise<void> {
  for (const field of model.fields.values()) {
    const hash = own(rules.hash, field.name);
    if (!hash) continue;
    const hashes = run.generated.hashesOf(field);
    const given = drafts.filter((draft) => typeof draft.value(field) === "string");
    const byText = [...grouped(given, (draft) => String(draft.value(field)))];
    const open = byText.filter(([text]) => !hashes.has(text));
    await run.writer.flush();
    for (const some of inBatches(open, hashesAtOnce)) {
      await Promise.all(
        some.map(async ([text, [first]]) => hashes.set(text, await hashOf(run, field, hash, text, first))),
      );
    }
    for (const [text, alike] of byText) for (const draft of alike) draft.set(field, hashes.get(text));
  }
}

async function hashOf({ writer }: Applying, field: Field, hash: (text: string) => unknown, text: string, draft: Draft) {
  const [name, place] = [`hash.${field.name}`, draft.place(field)];
  const result = await callHook(writer, name, place, async () => {
    try {
      return await hash(text);
    } catch (error) {
      throw new Error(text === "" ? messageOf(error) : messageOf(error).replaceAll(text, "(hidden)"));
    }
  });
  const value = typeof result === "string" ? fromCode(field, result, name, place) : undefined;
  if (value !== undefined) return value;
  throw new Failure(
    { code: "hook-error", message: `${name} gave no text`, help: "return the hash as a string" },
    place,
  );
}
