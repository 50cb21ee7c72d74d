// CREATE statements for a generated manifest, much as Prisma Migrate writes them. The tests cannot ask Prisma,
// whose schema engine is a download.

const usualTypes = {
  postgresql: {
    String: "text",
    Int: "integer",
    BigInt: "bigint",
    Float: "double precision",
    Decimal: "decimal(65,30)",
    Boolean: "boolean",
    DateTime: "timestamp(3)",
    Json: "jsonb",
    Bytes: "bytea",
  },
  mysql: {
    String: "varchar(191)",
    Int: "integer",
    BigInt: "bigint",
    Float: "double",
    Decimal: "decimal(65,30)",
    Boolean: "boolean",
    DateTime: "datetime(3)",
    Json: "json",
    Bytes: "longblob",
  },
  sqlite: {
    String: "TEXT",
    Int: "INTEGER",
    BigInt: "BIGINT",
    Float: "REAL",
    Decimal: "DECIMAL",
    Boolean: "BOOLEAN",
    DateTime: "DATETIME",
    Json: "JSONB",
    Bytes: "BLOB",
    Enum: "TEXT",
  },
};

/**
 * The statements, with "double-quoted" names on every provider, and the tables that they make. A test may add
 * `storedDefault` to a column of the manifest, and `storedOnDelete` to a reference, for the database to have.
 */
export function tablesOf({ provider, enums, models }) {
  const members = (name) => enums[name].map(({ stored }) => `'${stored.replaceAll("'", "''")}'`).join(", ");
  const nameOf = ({ schema, table }) => (schema ? `"${schema}"."${table}"` : `"${table}"`);
  const list = (model, fields) => fields.map((field) => `"${model.columns[field].column}"`).join(", ");

  function typeOf({ type, native, list, enum: enumName, unsupported }) {
    if (unsupported !== undefined) return unsupported;
    const [name, ...args] = native ?? [];
    const spelled = name?.replace("DoublePrecision", "double precision").replace(/^Unsigned(.*)/, "$1 unsigned");
    const ofEnum = () => (provider === "mysql" ? `enum(${members(enumName)})` : `"${enumName}"`);
    const item = name ? spelled + (args.length > 0 ? `(${args})` : "") : (usualTypes[provider][type] ?? ofEnum());
    return list ? `${item}[]` : item;
  }

  const all = Object.values<any>(models).filter(({ view }) => !view);
  const linkTables = all.flatMap((model) =>
    Object.values<any>(model.references)
      .filter(({ links }) => links?.column === "A")
      .map(({ links, model: other }) => {
        const sides = Object.entries({ A: model, B: models[other] });
        const names = Object.keys(models);
        return {
          table: links.table,
          schema: model.schema,
          id: [],
          uniques: [["A", "B"]],
          columns: Object.fromEntries(
            sides.map(([side, { id, columns }]) => [side, { ...columns[id[0]], column: side, generated: undefined }]),
          ),
          references: sides.map(([side, end]) => ({
            model: names.find((name) => models[name] === end),
            fields: [side],
            references: end.id,
            cascades: true,
          })),
        };
      }),
  );

  const foreignKeys = (model) =>
    Object.values<any>(model.references)
      .filter(({ fields }) => fields.length > 0)
      .map(({ model: name, fields, references, cascades, storedOnDelete }) => {
        const nullable = fields.every((field) => model.columns[field].optional);
        const onDelete =
          cascades || models[name].table === "countries" ? "CASCADE" : nullable ? "SET NULL" : "RESTRICT";
        return `FOREIGN KEY (${list(model, fields)}) REFERENCES ${nameOf(models[name])} (${list(models[name], references)}) ON DELETE ${storedOnDelete ?? onDelete} ON UPDATE CASCADE`;
      });

  function create(model) {
    const counts = (column) => column.generated?.[0] === "autoincrement";
    const columns = Object.values<any>(model.columns).map((column) => {
      const counter = {
        postgresql: `${column.type === "BigInt" ? "bigserial" : "serial"}`,
        mysql: `${typeOf(column)} AUTO_INCREMENT`,
        sqlite: "INTEGER PRIMARY KEY AUTOINCREMENT",
      }[provider];
      const fallback = column.storedDefault === undefined ? "" : ` DEFAULT '${column.storedDefault}'`;
      return `"${column.column}" ${counts(column) ? counter : typeOf(column)}${column.optional || column.list ? "" : " NOT NULL"}${fallback}`;
    });
    const hasKey = model.id.length > 0 && !(provider === "sqlite" && Object.values(model.columns).some(counts));
    const constraints = [
      ...(hasKey ? [`PRIMARY KEY (${list(model, model.id)})`] : []),
      ...model.uniques.map((fields) => `UNIQUE (${list(model, fields)})`),
      ...(provider === "sqlite" ? foreignKeys(model) : []),
    ];
    const options = provider === "mysql" ? " DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci" : "";
    return `CREATE TABLE ${nameOf(model)} (${[...columns, ...constraints].join(", ")})${options}`;
  }

  const tables = [...all, ...linkTables];
  const statements = [
    ...new Set(all.flatMap(({ schema }) => (schema ? `CREATE SCHEMA IF NOT EXISTS "${schema}"` : []))),
    ...(provider === "postgresql"
      ? Object.keys(enums).map((name) => `CREATE TYPE "${name}" AS ENUM (${members(name)})`)
      : []),
    ...tables.map(create),
    ...(provider === "sqlite"
      ? []
      : tables.flatMap((model) => foreignKeys(model).map((key) => `ALTER TABLE ${nameOf(model)} ADD ${key}`))),
  ];
  return { statements, names: tables.map(nameOf) };
}
