// What pg_catalog says. Planning a join of its tables takes longer than reading them, so they are joined here.

import { grouped } from "../../../collections/lists.ts";
import type { Action, ForeignKey, IndexColumn, SpecialKind, StoredColumn, StoredTable } from "../../catalog/tables.ts";
import type { Session } from "../../connection/session.ts";
import { doubleQuoted } from "../statements.ts";
import { arrayLiteral } from "./rows.ts";

interface Name {
  readonly schema: string;
  readonly table: string;
}

/** An `oid`, which JSON has as text. */
type Id = string;
type Address = readonly [schema: string, table: string, column: string];

/** Each list is NULL if it is empty. */
interface Survey {
  /** One for each name. */
  readonly ids: readonly (Id | null)[];
  readonly role: string;
  readonly tables:
    | readonly [id: Id, kind: string, rowSecurity: boolean, readable: boolean, inExtension: boolean][]
    | null;
  readonly columns: readonly ColumnFacts[] | null;
  /** The tables that have a trigger or a rule, and those with a default or a check that calls a user's function. */
  readonly triggered: readonly Id[] | null;
  readonly calling: readonly Id[] | null;
  readonly parents:
    | readonly { child: Id; parent: Id; isPartition: boolean; childAt: Address; parentAt: Address }[]
    | null;
  readonly keys: readonly KeyFacts[] | null;
  readonly nullsNotDistinct: readonly [table: Id, columns: string[]][] | null;
}

type ColumnFacts = readonly [
  table: Id,
  name: string,
  type: string,
  fullType: string,
  generated: string,
  identity: string,
  /** The column's default, if that calls `nextval`. */
  drawing: string | null,
  isDomain: boolean,
  mayNameType: boolean,
];

type KeyFacts = readonly [from: Id, to: Id, onDelete: string, onUpdate: string, columns: [Address, Address][]];

const addressOf = (table: string, column = "0") =>
  `(pg_identify_object_as_address('pg_class'::regclass, ${table}, ${column})).object_names`;

/** Finds a call of a user's function in a stored expression. The functions that come with the server have lower numbers. */
const ownFunction = "'funcid [0-9]{5}'";
const nextval = "'%:funcid 1574 %'";

const nullsNotDistinct = `(SELECT json_agg(json_build_array(indrelid,
    ARRAY(SELECT attname FROM pg_attribute WHERE attrelid = indrelid AND attnum = ANY (indkey[0:indnkeyatts - 1]))))
  FROM pg_index WHERE indrelid = ANY (ids) AND indnullsnotdistinct)`;

function surveySql(version: number): string {
  const isAsked = (id: string) => `${id} = ANY (ids)`;
  const mayMatter = (id: string) => `${isAsked(id)} OR ${id} = ANY (kin)`;
  // Tables are found by the parts of their names, since to_regclass fails in a schema that the role may not use.
  // A type comes without its length, because a cast to varchar(n) cuts text short where an insert would refuse it.
  // A partition's copy of its parent's constraint is not local.
  return `SELECT json_build_object('ids', ids, 'role', quote_ident(current_user),
    'tables', (SELECT json_agg(json_build_array(oid, relkind, row_security_active(oid),
        has_schema_privilege(relnamespace, 'USAGE') AND has_any_column_privilege(oid, 'SELECT'),
        EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = pg_class.oid AND deptype = 'e'))) FROM pg_class WHERE ${isAsked("oid")}),
    'columns', (SELECT json_agg(json_build_array(attrelid, attname, format_type(atttypid, -1), format_type(atttypid, atttypmod),
        ${version >= 12 ? "attgenerated" : "''"}, ${version >= 10 ? "attidentity" : "''"},
        CASE WHEN atthasdef THEN (SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef
          WHERE adrelid = attrelid AND adnum = attnum AND adbin::text LIKE ${nextval}) END,
        atttypid >= 16384 AND (SELECT typtype = 'd' FROM pg_type WHERE oid = atttypid),
        atttypid < 16384 OR (SELECT has_schema_privilege(typnamespace, 'USAGE') FROM pg_type WHERE oid = atttypid)))
      FROM pg_attribute WHERE ${isAsked("attrelid")} AND attnum > 0 AND NOT attisdropped),
    'triggered', ARRAY(SELECT tgrelid FROM pg_trigger WHERE tgrelid = ANY (ids || kin) AND NOT tgisinternal AND tgenabled <> 'D')
      || ARRAY(SELECT ev_class FROM pg_rewrite WHERE ev_class = ANY (ids || kin)),
    'calling', ARRAY(SELECT adrelid FROM pg_attrdef WHERE ${isAsked("adrelid")} AND adbin::text ~ ${ownFunction})
      || ARRAY(SELECT conrelid FROM pg_constraint WHERE ${isAsked("conrelid")} AND conbin::text ~ ${ownFunction}),
    'parents', (SELECT json_agg(json_build_object('child', inhrelid, 'parent', inhparent,
        'isPartition', (SELECT relkind = 'p' FROM pg_class WHERE oid = inhparent),
        'childAt', ${addressOf("inhrelid")}, 'parentAt', ${addressOf("inhparent")}))
      FROM pg_inherits WHERE (SELECT relkind <> 'I' FROM pg_class WHERE oid = inhparent)),
    'nullsNotDistinct', ${version >= 15 ? nullsNotDistinct : "NULL"},
    'keys', (SELECT json_agg(json_build_array(conrelid, confrelid, confdeltype, confupdtype,
        (SELECT json_agg(json_build_array(${addressOf("conrelid", "conkey[i]")}, ${addressOf("confrelid", "confkey[i]")}))
          FROM generate_subscripts(conkey, 1) i)))
      FROM pg_constraint WHERE contype = 'f' AND conislocal AND (${mayMatter("conrelid")} OR ${mayMatter("confrelid")}))
    )::text AS survey
    FROM (SELECT ARRAY(SELECT (SELECT oid FROM pg_class WHERE relname = ($2::name[])[i]
        AND relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = ($1::name[])[i]))
        FROM generate_series(1, $3::int) i) AS ids,
      ARRAY(SELECT unnest(ARRAY[inhrelid, inhparent]) FROM pg_inherits) AS kin OFFSET 0) asked`;
}

export async function describeTables(
  session: Session,
  version: number,
  names: readonly Name[],
): Promise<StoredTable[]> {
  const lists = [names.map(({ schema }) => schema), names.map(({ table }) => table)].map(arrayLiteral);
  const { survey: json } = await session.one<{ survey: string }>(surveySql(version), ...lists, names.length);
  const survey: Survey = JSON.parse(json);
  const columns = grouped(survey.columns ?? [], ([table]) => table);
  const family = new Family(survey.parents);
  const keys = (isWanted: (facts: KeyFacts) => boolean) =>
    (survey.keys ?? []).filter(isWanted).map((facts) => keyOf(facts, family));

  return names.map((name, i) => {
    const facts = survey.tables?.find(([id]) => id === survey.ids[i]);
    if (!facts) return { columns: [], triggers: false, isPlain: false, keys: [] };
    const [id, kind, rowSecurity, readable, inExtension] = facts;
    const partitions = family.below(id);
    const kin = new Set([id, ...[...partitions, ...family.above(id)].map((each) => each.id)]);
    const triggers = survey.triggered?.some((each) => kin.has(each)) === true;
    const own = columns.get(id) ?? [];
    const runsCode =
      survey.calling?.includes(id) ||
      own.some(([, , , , , , drawing, isDomain]) => isDomain || (drawing && !isCounter(drawing)));
    return {
      columns: own.map((facts) => columnOf(facts, name)),
      triggers,
      rowSecurity,
      isPlain: kind === "r" && kin.size === 1 && !triggers && !rowSecurity && !runsCode,
      keys: keys(([from]) => kin.has(from)),
      nullsNotDistinct: survey.nullsNotDistinct?.flatMap(([table, columns]) => (table === id ? [columns] : [])),
      incoming: keys(([, to]) => kin.has(to)),
      partitions: partitions.map((each) => each.name),
      hidden: whyHidden(name, rowSecurity, readable, survey.role),
      kind: inExtension ? "an extension's table" : kinds[kind],
    };
  });
}

export function uniqueIndexes(session: Session, table: string): Promise<IndexColumn[]> {
  return session.query(
    `SELECT indexrelid::text AS index, attname::text AS column
       FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = ANY (indkey)
       WHERE indrelid = $1::text::regclass AND indisunique AND indisvalid AND indimmediate AND indpred IS NULL AND indexprs IS NULL`,
    table,
  );
}

const kinds: Partial<Record<string, SpecialKind>> = { v: "a view", m: "a view", f: "a table on another server" };

function isCounter(drawing: string | null): boolean {
  return drawing?.startsWith("nextval(") === true;
}

function columnOf(facts: ColumnFacts, { schema, table }: Name): StoredColumn {
  const [, name, type, fullType, generated, identity, drawing, , mayNameType] = facts;
  return {
    name,
    type,
    fullType,
    rowType: mayNameType ? undefined : `${doubleQuoted(schema)}.${doubleQuoted(table)}`,
    computed: generated !== "",
    alwaysCounted: identity === "a",
    counted: identity !== "" || isCounter(drawing),
  };
}

const actions: Record<string, Action> = { a: "refuse", r: "refuse", c: "cascade" };

function keyOf([, to, onDelete, onUpdate, pairs]: KeyFacts, family: Family): ForeignKey {
  const [own, referenced] = pairs[0]!;
  return {
    from: nameAt(own),
    to: family.rootOf(to) ?? nameAt(referenced),
    columns: pairs.map(([from, to]) => ({ own: from[2], reference: to[2] })),
    onDelete: actions[onDelete] ?? "overwrite",
    onUpdate: actions[onUpdate] ?? "overwrite",
  };
}

function nameAt([schema, table]: Address): Name {
  return { schema, table };
}

/** Partitions, and tables that inherit, at any depth. */
class Family {
  readonly #byParent;
  readonly #byChild;

  constructor(parents: Survey["parents"]) {
    this.#byParent = grouped(parents ?? [], ({ parent }) => parent);
    this.#byChild = grouped(parents ?? [], ({ child }) => child);
  }

  below(id: Id): { id: Id; name: Name }[] {
    const children = this.#byParent.get(id) ?? [];
    return children.flatMap(({ child, childAt }) => [{ id: child, name: nameAt(childAt) }, ...this.below(child)]);
  }

  above(id: Id): { id: Id }[] {
    return (this.#byChild.get(id) ?? []).flatMap(({ parent }) => [{ id: parent }, ...this.above(parent)]);
  }

  /** Undefined for a table that is no partition. */
  rootOf(id: Id): Name | undefined {
    const link = this.#byChild.get(id)?.find(({ isPartition }) => isPartition);
    return link && (this.rootOf(link.parent) ?? nameAt(link.parentAt));
  }
}

function whyHidden(name: Name, rowSecurity: boolean, readable: boolean, role: string): StoredTable["hidden"] {
  const schema = doubleQuoted(name.schema);
  const table = `${schema}.${doubleQuoted(name.table)}`;
  if (rowSecurity) {
    return {
      reason: `row-level security could hide rows of ${table} from this role`,
      help: "connect as a role with BYPASSRLS, or as that table's owner unless it is FORCE ROW LEVEL SECURITY",
    };
  }
  if (readable) return undefined;
  return {
    reason: `this role may not read ${table}`,
    help: `run GRANT USAGE ON SCHEMA ${schema} TO ${role}; GRANT SELECT ON ${table} TO ${role}`,
  };
}
