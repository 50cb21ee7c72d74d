/** Choices, drawn from fast-check's seeded source. */
export function diceOf(random) {
  const between = (min, max) => random.nextInt(min, max);
  const chance = (share) => between(0, 999) < share * 1000;
  const pick = (items) => (items.length > 0 ? items[between(0, items.length - 1)] : undefined);
  return {
    between,
    chance,
    pick,
    some: (items, share) => items.filter(() => chance(share)),
    /** A property's name, by the weight that is its value. */
    weighted: (weights) => pick(Object.entries<any>(weights).flatMap(([name, weight]) => Array(weight).fill(name))),
    shuffled(items) {
      const rest = [...items];
      return items.map(() => rest.splice(between(0, rest.length - 1), 1)[0]);
    },
  };
}

const domains = {
  String: ["a", "b", "c", "d", "e", "f"],
  Int: [1, 2, 3, 4, 5, 6],
  DateTime: ["2024-01-01", "2024-01-02", "2024-02-29", "2024-12-31", "2025-01-01"],
};

/** Few values, so that rows collide. Fewer still in a field that is not unique by itself. */
export function domainOf(table, field) {
  const values = domains[table.fields[field].type];
  if (table.uniques.some((slots) => String(slots) === field)) return values;
  return values.slice(0, field === "zone" ? 2 : 3);
}
