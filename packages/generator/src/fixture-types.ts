// The types of `fixtures`. They are generic over the tables that the module has anyway, so that the compiler works out
// only the models that a test uses.
import { exportDocs } from "./export-docs.ts";

const jsDoc = (text: string) => `/**\n${text.replace(/^/gm, " * ").replace(/ +$/gm, "")}\n */`;

export function fixtureTypes(hasClient: boolean): string {
  const stored = hasClient
    ? 'Prisma.Result<Client[Uncapitalize<Model & string> & keyof Client], {}, "findFirstOrThrow">'
    : 'Part<Model, "fields">';
  return `${jsDoc(exportDocs.FixtureRow)}
export type FixtureRow<Model extends keyof Shapes> = {
  [Name in keyof Part<Model, "inputs"> | keyof ReferencesOf<Model> | (Part<Model, "header"> & (\`\${string}.\${string}\` | "$label"))]?:
    | FixtureValue<Model, Name>
    | ((n: number) => FixtureValue<Model, Name> | undefined | Promise<FixtureValue<Model, Name> | undefined>)
    | (Name extends keyof Object ? Object[Name] : undefined);
};

${jsDoc(exportDocs.Fixtures)}
export type Fixtures<Client, SetName extends string = never> = {
  readonly [Model in keyof Shapes]: Factory<Model, ${stored}, FixtureKey<Model, SetName>>;
} & {
  /** Deletes the rows that these fixtures have made, and every row that cannot exist without them. */
  cleanup(): Promise<void>;
};

interface Factory<Model extends keyof Shapes, Stored, Key> {
  /** The stored row of a seed row, by its key or label. */
  get(key: Key): Promise<Stored>;
  /** Inserts a row. Required fields and parents that it lacks are made up. */
  create(row?: FixtureRow<Model>): Promise<Stored>;
  /** Inserts so many rows, which share their made-up parents. */
  createMany(count: number, row?: FixtureRow<Model>): Promise<Stored[]>;
}

interface FixtureOptions<SetName, Dir> {
  /** The sets that the database has been seeded with. */
  set?: SetName | readonly SetName[];
  /** Another seed folder, with its own config. Its keys are not typed. */
  dir?: Dir;
  /** For each model, what a new row gets where the test gives nothing. */
  defaults?: { [Model in keyof Shapes]?: FixtureRow<Model> | (Model extends keyof Object ? Object[Model] : never) };
}

type Part<Model, Name extends string> = Entry<Entry<Shapes, Model>, Name>;
type Entry<Table, Name> = Name extends keyof Table ? Table[Name] : never;
type ReferencesOf<Model> = Entry<Entry<typeof models, Model>, "references">;

type FixtureValue<Model, Name> = Name extends keyof Part<Model, "inputs">
  ? Part<Model, "inputs">[Name]
  : Name extends keyof ReferencesOf<Model>
    ? RelationValue<ReferencesOf<Model>[Name]>
    : runtime.KeyValue | readonly runtime.KeyValue[] | null;

type RelationValue<Reference> = Reference extends { model: infer Model extends keyof Shapes }
  ? Reference extends { list: true }
    ? runtime.Many<FixtureRow<Model>, RowName<Model>>
    :
        | Exclude<runtime.One<FixtureRow<Model>, RowName<Model>>, string>
        | Extract<FixtureKey<Model, never>, string>
        | (string & {})
        | (Reference extends { optional: true } ? null : never)
  : never;

type RowName<Model> = Part<Model, "key"> | Partial<Part<Model, "inputs">>;

type FixtureKey<Model, SetName> = [SetName] extends [never]
  ? Entry<Keys, Model>
  : SetName extends keyof SetKeys
    ? Model extends keyof SetKeys[SetName]
      ? SetKeys[SetName][Model]
      : Entry<Keys, Model>
    : runtime.KeyValue | { readonly [path: string]: runtime.KeyValue | Uint8Array | null };`;
}

/** The type of `fixtures` itself. With `dir`, the keys are as unknown as those of a set that was not checked. */
export const fixturesType = `<Client extends object, SetName extends keyof SetKeys | (string & {}) = never, Dir extends string = never>(
  prisma: Client,
  options?: FixtureOptions<SetName, Dir>,
) => Fixtures<Client, [Dir] extends [never] ? SetName : string>`;
