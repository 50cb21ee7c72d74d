// A `table` here is a quoted name with its schema.

import { grouped, inBatches } from "../../../collections/lists.ts";
import { Failure } from "../../../diagnostics/diagnostic.ts";
import type { Session } from "../../connection/session.ts";
import type { Counters } from "../dialect.ts";
import type { Names } from "../statements.ts";
import { doubleQuoted } from "../statements.ts";
import { arrayLiteral } from "./rows.ts";

/** A column whose sequence is to move on to `id`, or else to the highest stored one; never back. */
interface Advance {
  readonly table: string;
  readonly column: string;
  readonly id?: bigint;
}

/** A column's use of a sequence: as its owner, or in its default. */
interface Use {
  readonly table: string;
  readonly column: string | null;
  readonly owns: boolean;
  readonly oid: string;
  readonly name: string;
  readonly mayRead: boolean;
  readonly mayUse: boolean;
  readonly mayMove: boolean;
  readonly role: string;
  /** Set if only restarted tables draw on the sequence. */
  readonly restart?: { readonly isOwn: boolean; readonly start: string; readonly isCached: boolean } | null;
}

type Move = Advance & { readonly sequence: Use };

export function countersOf(session: Session, names: Names): Counters {
  return {
    batchesMoves: true,
    async reserve(model, { column }, id) {
      if (id !== undefined) await moveSequences(session, [], [{ table: names.table(model), column, id }]);
      return undefined;
    },
    move({ restart, advance = [] }) {
      const restarted = [...(restart?.models ?? []), ...(restart?.partitions ?? [])].map(names.table);
      const advances = advance.map(({ model, field }) => ({ table: names.table(model), column: field.column }));
      return moveSequences(session, [...new Set(restarted)], advances);
    },
  };
}

/** Restarts the sequences that only the tables in `restarted` draw on, and then advances some. */
async function moveSequences(session: Session, restarted: readonly string[], advances: readonly Advance[]) {
  const uses = await usesIn(session, restarted, [...new Set([...restarted, ...advances.map(({ table }) => table)])]);
  const moves = advances.flatMap((advance): Move | [] => {
    const own = uses.filter(({ table, column }) => table === advance.table && column === advance.column);
    const sequence = own.find(({ owns }) => owns) ?? own[0];
    return sequence ? { ...advance, sequence } : [];
  });
  const restarting = [...grouped(uses, ({ oid }) => oid).values()].flatMap(([use]) => (use.restart ? use : []));
  const foreign = restarting.find(({ restart }) => !restart?.isOwn);
  if (foreign) {
    const message = `reset cannot start ids from 1 again, because ${foreign.role} does not own the sequence ${foreign.name}`;
    throw new Failure({ code: "database-error", message, help: "connect as the owner of the tables" });
  }

  // A restart makes a new file, which is slow, so it is skipped where it would change nothing. A rollback would not undo setval.
  const standing = await answers(session, restarting, (sequence) => isInPlace(sequence, moves));
  const right = new Set(restarting.filter((_, i) => standing[i]).map(({ oid }) => oid));
  for (const { name } of restarting.filter(({ oid }) => !right.has(oid))) {
    await session.execute(`ALTER SEQUENCE ${name} RESTART`);
  }

  const open = moves.filter(({ sequence }) => !right.has(sequence.oid));
  const wereBehind = await answers(session, open, advancing);
  const stuck = open.find(({ sequence }, i) => wereBehind[i] && !(sequence.mayMove && isVisible(sequence)));
  if (!stuck) return;
  const { name, role } = stuck.sequence;
  throw new Failure({
    code: "database-error",
    message: `the files give ids to ${stuck.table}, but this role may not move its sequence ${name} past them`,
    help: `run GRANT SELECT, UPDATE ON SEQUENCE ${name} TO ${role}`,
  });
}

async function usesIn(session: Session, restarted: readonly string[], tables: readonly string[]): Promise<Use[]> {
  const ofClass = (column: string, name: string) => `${column} = '${name}'::regclass`;
  const stays = (id: string) => `${id} <> ALL (($1::regclass[])[1:${restarted.length}])`;
  const restart = `(SELECT json_build_object('isOwn', pg_has_role(relowner, 'USAGE'), 'start', seqstart::text, 'isCached', seqcache > 1)
    FROM pg_sequence WHERE seqrelid = counter
      AND NOT EXISTS (SELECT FROM pg_depend WHERE ${ofClass("classid", "pg_class")} AND objid = counter
        AND refclassid = classid AND ${stays("refobjid")} OFFSET 0)
      AND NOT EXISTS (SELECT FROM pg_depend WHERE ${ofClass("refclassid", "pg_class")} AND refobjid = counter
        AND ${ofClass("classid", "pg_attrdef")} AND (SELECT ${stays("adrelid")} FROM pg_attrdef WHERE oid = objid) OFFSET 0))`;
  const { uses } = await session.one<{ uses: string | null }>(
    `SELECT json_agg((SELECT json_build_object('at', array_position($1::regclass[], id::regclass), 'owns', owns,
         'column', (SELECT attname FROM pg_attribute WHERE attrelid = id AND attnum = number),
         'oid', counter, 'name', counter::regclass::text, 'mayRead', has_sequence_privilege(counter, 'SELECT'),
         'mayUse', has_sequence_privilege(counter, 'USAGE'), 'mayMove', has_sequence_privilege(counter, 'UPDATE'),
         'role', quote_ident(current_user), 'restart', ${restarted.length > 0 ? restart : "NULL"})
       FROM pg_class WHERE oid = counter AND relkind = 'S'))::text AS uses
     FROM (SELECT counter, id, number, bool_or(owns) AS owns FROM (SELECT objid, refobjid, refobjsubid, true FROM pg_depend WHERE ${ofClass("refclassid", "pg_class")}
         AND refobjid = ANY ($1::regclass[]::oid[]) AND classid = refclassid AND deptype IN ('a', 'i') AND refobjsubid > 0
       UNION ALL SELECT unnest(ARRAY(SELECT refobjid FROM pg_depend WHERE ${ofClass("classid", "pg_attrdef")} AND objid = f.oid
           AND ${ofClass("refclassid", "pg_class")} AND refobjid <> adrelid)), adrelid, adnum, false
         FROM pg_attrdef f WHERE adrelid = ANY ($1::regclass[]::oid[])) uses(counter, id, number, owns)
       GROUP BY counter, id, number) uses`,
    arrayLiteral(tables),
  );
  const listed: ((Use & { at: number }) | null)[] = JSON.parse(uses ?? "[]");
  return listed.flatMap((use) => (use ? { ...use, table: tables[use.at - 1]! } : []));
}

/** Whether each item's condition holds. */
async function answers<T>(session: Session, items: readonly T[], conditionOf: (item: T) => string): Promise<boolean[]> {
  const all: boolean[] = [];
  for (const some of inBatches(items, 500)) {
    const row = await session.one(`SELECT ${some.map((item, i) => `(${conditionOf(item)}) AS c${i}`).join(", ")}`);
    all.push(...some.map((_, i) => row[`c${i}`] === true));
  }
  return all;
}

/** Whether the sequence is where a restart, and then its move, would take it. Other sessions may hold cached values. */
function isInPlace({ oid, name, mayRead, restart }: Use, moves: readonly Move[]): string {
  const [move, second] = moves.filter(({ sequence }) => sequence.oid === oid);
  if (!mayRead || !restart || restart.isCached || second) return "false";
  const start = `'${restart.start}'::bigint`;
  return move
    ? `SELECT is_called AND last_value = ${wantedBy(move)} AND last_value >= ${start} FROM ${name}`
    : `SELECT NOT is_called AND last_value = ${start} FROM ${name}`;
}

function wantedBy({ table, column, id }: Advance): string {
  return id === undefined ? `(SELECT max(${doubleQuoted(column)}) FROM ${table})` : `'${id}'::bigint`;
}

function isVisible({ mayRead, mayUse }: Use): boolean {
  return mayRead || mayUse;
}

/** Whether the sequence is behind, or may be. If the role may move the sequence, this condition moves it. */
function advancing(move: Move): string {
  const { oid, name, mayRead, mayMove } = move.sequence;
  if (!isVisible(move.sequence)) return "true";
  const counter = `'${oid}'::oid::regclass`;
  const state = mayRead
    ? name
    : `(SELECT coalesce(last, 0) AS last_value, true AS is_called FROM pg_sequence_last_value(${counter}) last)`;
  return `SELECT ${mayMove ? `setval(${counter}, wanted)` : "wanted"} IS NOT NULL FROM (SELECT ${wantedBy(move)} AS wanted) w, ${state} s
    WHERE wanted > s.last_value OR (wanted = s.last_value AND NOT s.is_called)`;
}
