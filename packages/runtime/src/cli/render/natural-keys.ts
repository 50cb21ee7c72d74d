import type { Change } from "../../reconcile/plan/change.ts";
import type { Report } from "../../run/report.ts";

/** The report for people to read: each foreign key that has a natural key is replaced by that key. */
export function withNaturalKeys<T extends Pick<Report, "changes" | "kept" | "targets">>(report: T): T {
  const { changes, kept, targets } = report;
  return {
    ...report,
    ...(changes && { changes: changes.map(readable) }),
    ...(kept && { kept: kept.map(readable) }),
    ...(targets && { targets: targets.map(withNaturalKeys) }),
  };
}

function readable({ naturalKeys = {}, ...change }: Change): Change {
  const replaced = <T>(record: Record<string, T>, valueFor: (sides: Change["fields"][string]) => T) =>
    Object.fromEntries(
      Object.entries(record).flatMap(([name, value]): [string, T][] => {
        const natural = Object.entries(naturalKeys).filter(([, { of }]) => of.includes(name));
        return natural.length > 0
          ? natural.map(([path, { of: _, ...sides }]) => [path, valueFor(sides)])
          : [[name, value]];
      }),
    );
  return {
    ...change,
    key: replaced(change.key, ({ from = null, to = from }) => to),
    fields: replaced(change.fields, (sides) => sides),
  };
}
