import type { Problem } from "../diagnostics/diagnostic.ts";
import type { Field } from "../schema/model.ts";
import { columnType } from "../schema/native-types.ts";
import { type Codec, Objection, Undecided } from "./codec.ts";

/** A secret field's codec, whose objections never show a value. */
export function concealing(codec: Codec, field: Field): Codec {
  return {
    ...codec,
    parse: (text, reading) => concealed(codec.parse(text, reading), field),
    fromClient: (value) => concealed(codec.fromClient(value), field),
  };
}

/** The result as it is, but with the value taken out of an objection's words. */
export function concealed<T>(result: T | Objection, field: Field): T | Objection {
  if (!(result instanceof Objection)) return result;
  const problem = withoutValue(result.problem, field);
  return result instanceof Undecided
    ? new Undecided(problem.message, problem.help, result.presumption)
    : new Objection(problem, result.value);
}

/** A message has its value in quotes, but for the two kinds that also say what it comes to. */
function withoutValue({ suggestion, ...problem }: Problem, field: Field): Problem {
  const type = `${field.name} is ${columnType(field)}`;
  if (problem.code === "rounded-value")
    return { ...problem, message: `the value will be rounded, because ${type}`, help: "round it, or widen the type" };
  if (problem.code === "ambiguous-value") return { ...problem, message: "the value can be read in more than one way" };
  // From the first quote to the last, since the value may have quotes of its own.
  const message = problem.message.replace(/".*"/s, (_, at) => (at === 0 ? "the value" : "(hidden)"));
  return { ...problem, message, help: suggestion === undefined ? problem.help : `check its spelling: ${type}` };
}
