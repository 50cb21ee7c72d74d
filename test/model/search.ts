// Plays histories in search of faults, and shrinks and describes those that it finds.
import { inspect } from "node:util";
import fc from "fast-check";
import { histories } from "./histories.ts";
import { play } from "./play.ts";
import { families } from "./pool.ts";
import { openStage } from "./stage.ts";

/** Plays histories on one provider. Its stages open when they are first needed. */
export function playerOn(provider) {
  const stages = {};
  return {
    provider,
    async play(history, tally?) {
      stages[history.relationMode] ??= await openStage(provider, history.relationMode);
      return play(stages[history.relationMode], provider, history, tally);
    },
    async close() {
      for (const stage of Object.values<any>(stages)) await stage.close();
    },
  };
}

async function shrunk(player, found) {
  let smallest = found;
  const hasNoSuchFault = fc.asyncProperty(histories(), async (history) => {
    const fault = await player.play(history);
    if (fault?.kind === found.fault.kind) smallest = { ...found, history, fault };
    return fault?.kind !== found.fault.kind;
  });
  await fc.check(hasNoSuchFault, { examples: [[found.history]], numRuns: 1 });
  return smallest;
}

const sizeOf = ({ history }) => JSON.stringify(history).length;

/**
 * Plays histories while `goesOn(count)`. It stops at the first fault, or with `survey` keeps the smallest of each kind
 * in each family. The seed and a history's number, counted `from` the first, decide that history on every provider.
 */
export async function search(player, { seed, from = 0, goesOn, survey = false, shrink = true, names = undefined }) {
  const statistics = {};
  const tally = (group, name, count = 1) => {
    statistics[group] ??= {};
    statistics[group][name] = (statistics[group][name] ?? 0) + count;
  };
  const groups = new Map();
  let count = 0;
  for (; goesOn(count) && (survey || groups.size === 0); count++) {
    const number = from + count;
    const [history] = fc.sample(histories(names), { seed: (seed * 1_000_003 + number) | 0, numRuns: 1 });
    tally("histories", history.family);
    const fault = await player.play(history, tally);
    if (!fault) continue;
    tally("faults", fault.kind);
    // A refusal's message tells its causes apart, once its values are taken out.
    const cause =
      typeof fault.actual?.[0] === "string" ? fault.actual[0].replace(/".*"|'.*'|`.*`|\d+/g, "").slice(0, 80) : "";
    const group = `${fault.kind} ${history.family} ${cause}`;
    const found = { fault, history: { ...history, steps: history.steps.slice(0, fault.step + 1) }, number };
    groups.set(group, [...(groups.get(group) ?? []), found]);
  }
  const findings = [];
  for (const [, all] of [...groups].sort(([a], [b]) => a.localeCompare(b))) {
    const [smallest] = all.sort((a, b) => sizeOf(a) - sizeOf(b));
    findings.push({ ...(shrink ? await shrunk(player, smallest) : smallest), times: all.length });
  }
  return { count, statistics, findings };
}

const show = (value) => inspect(value, { depth: null, breakLength: 118, compact: 4, maxArrayLength: null });

const tablesIn = (state) =>
  Object.entries<any>(state).flatMap(([name, records]) =>
    records.map((record) => `\n  ${name} ${inspect(record, { breakLength: Number.POSITIVE_INFINITY })}`),
  );

/** A fault for a person to read. Its history can be pasted into kept-cases.ts. */
export function described(provider, { history, fault, number = undefined, times = 1 }, withSchema = true) {
  const { kind, step, ...facts } = fault;
  const family = families[history.family];
  const isState = (value) => typeof value === "object" && family.tables.every(({ name }) => Array.isArray(value[name]));
  const lines = Object.entries(facts).map(
    ([name, value]) => `${name}: ${isState(value) ? tablesIn(value).join("") || "no rows" : show(value)}`,
  );
  const origin = number === undefined ? "" : ` (--from ${number})`;
  return [
    `On ${provider}, in step ${step + 1} of this ${history.family} history${origin}, ${kind}${times > 1 ? ` (${times} times)` : ""}:`,
    `${show(history)},`,
    lines.join("\n"),
    ...(withSchema ? [family.source] : []),
  ].join("\n\n");
}
