import type { Field, Model } from "../../schema/model.ts";
import { isSecret } from "../../schema/secret.ts";
import { invalid, Objection } from "../../values/codec.ts";
import { concealed } from "../../values/conceal.ts";
import { DatabaseFailure } from "../connection/errors.ts";
import { type Context, needSql } from "../context.ts";
import { rowNumbers } from "../dialects/statements.ts";

/** Each refused text costs a few statements to find. So many refusals in one column probably have one cause. */
const mostRefusals = 20;

/** See `Reader.respell`. If there are many refusals, the texts after them are left out. */
export async function respell(context: Context, model: Model, field: Field, all: readonly string[]) {
  const { dialect, catalog } = needSql(context, "an Unsupported column");
  const { statements } = dialect;
  const stored = (await catalog.columns(model))(field);
  const type = stored.fullType ?? stored.type;
  const spellings = new Map<string, string | Objection>();
  let refusals = 0;

  function refuse(text: string, why: string): void {
    const objection = invalid(`the database does not take this for a ${type}${why}`, "write it as seedbed export does");
    const shown = isSecret(field) ? concealed(objection, field) : objection;
    if (shown instanceof Objection) spellings.set(text, shown);
    refusals++;
  }

  async function ask(texts: readonly string[]): Promise<void> {
    const [first, second] = texts;
    if (first === undefined || refusals >= mostRefusals) return;
    const numbers = rowNumbers(field, texts.length);
    const source = statements.source([numbers, { field, values: texts, stored, compared: false }], texts.length);
    const [number = "", value = ""] = source.values;
    const select = () =>
      statements.select([number, statements.read(field, value)], `FROM ${source.from}`, source.params);
    if (second === undefined || source.bytes <= statements.mostBytes) {
      try {
        const [positions = [], results = []] = await context.session.withSavepoint(select);
        const byPosition = new Map(positions.map((position, i) => [Number(position), results[i]]));
        for (const [i, text] of texts.entries()) {
          const result = byPosition.get(i);
          if (typeof result === "string") spellings.set(text, result);
          else refuse(text, "");
        }
        return;
      } catch (error) {
        if (!(error instanceof DatabaseFailure) || error.kind !== "refusal") throw error;
        if (second === undefined) return refuse(first, `: ${error.said}`);
      }
    }
    await ask(texts.slice(0, texts.length >>> 1));
    await ask(texts.slice(texts.length >>> 1));
  }

  await ask(all);
  return spellings;
}
