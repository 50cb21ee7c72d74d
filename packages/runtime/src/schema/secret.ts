import type { SeedSchema } from "./data.ts";

/** What it takes to tell of a `Field`. */
interface NamedField {
  readonly name: string;
  readonly column: string;
  readonly refersToSecret?: boolean | undefined;
  readonly hashed?: boolean | undefined;
}

/** Whether a field's values must stay out of all output, under whatever header they come. */
export function isSecret({ name, column, refersToSecret, hashed }: NamedField): boolean {
  return refersToSecret === true || hashed === true || soundsSecret(name) || soundsSecret(column);
}

/** For text that stands for no field, or may not: a header as it is written, a line of a config. */
export function soundsSecret(text: string): boolean {
  return /pass(word|wd|phrase)|secret/i.test(text);
}

/** Whether this field is a foreign key to a secret one, and so holds the same values. */
export function refersToSecret(
  schema: SeedSchema,
  model: string,
  field: string,
  seen: readonly string[] = [],
): boolean {
  const step = `${model}.${field}`;
  if (seen.includes(step)) return false;
  return Object.values(schema.models[model]?.references ?? {}).some(({ model: related, fields, references }) => {
    const name = references[fields.indexOf(field)];
    const target = name === undefined ? undefined : schema.models[related]?.columns[name];
    if (name === undefined || !target) return false;
    return isSecret({ ...target, name }) || refersToSecret(schema, related, name, [...seen, step]);
  });
}

/** The fields that `env()` fills, each with the number of runs under way in which it does. */
const filledByEnv = new Map<NamedField, number>();

/** Whether the database's values of a field must stay out of output. One that `env()` fills holds an earlier secret. */
export function isSecretWhenStored(field: NamedField): boolean {
  return isSecret(field) || filledByEnv.has(field);
}

/** Runs `work`, during which the stored values of these fields are secret. */
export async function withStoredSecrets<T>(fields: ReadonlySet<NamedField>, work: () => Promise<T>): Promise<T> {
  for (const field of fields) filledByEnv.set(field, (filledByEnv.get(field) ?? 0) + 1);
  try {
    return await work();
  } finally {
    for (const field of fields) {
      const others = (filledByEnv.get(field) ?? 1) - 1;
      if (others > 0) filledByEnv.set(field, others);
      else filledByEnv.delete(field);
    }
  }
}
