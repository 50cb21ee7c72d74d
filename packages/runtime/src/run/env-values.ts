// Checks the environment's values that are in no row, and keeps all of them out of a report.
import { envsIn } from "../config/env.ts";
import type { Part } from "../dataset/part.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { printable, quoted } from "../diagnostics/wording.ts";
import type { Change } from "../reconcile/plan/change.ts";
import { type Environment, type EnvUse, valueOfEnv } from "../source/environment.ts";
import { Objection } from "../values/codec.ts";
import { codecFor } from "../values/codecs.ts";
import { itemsOf } from "../values/list.ts";
import { escapeRegExp } from "../values/pattern.ts";
import { withoutParts } from "./env-parts.ts";
import type { Report } from "./report.ts";

/** Reports the `insertValues` and `updateValues` of these parts whose variables are unset or do not fit. */
export function checkSupplied(
  parts: readonly Part[],
  environment: Environment,
  file: string,
  findings: Findings,
): void {
  for (const { model, rules } of parts) {
    for (const option of ["insertValues", "updateValues"] as const) {
      for (const [name, value] of Object.entries(rules[option] ?? {})) {
        const field = model.fields.get(name);
        if (!field || envsIn(value).length === 0) continue;
        const problems = environment.take(value, field);
        const result = problems.length === 0 && valueOfEnv(value, field, rules.timeZone);
        for (const problem of result instanceof Objection ? [result.problem] : problems) {
          const message = `models.${model.name}.${option}.${name}: ${problem.message}`;
          findings.add({ ...problem, message }, { origin: { file } });
        }
      }
    }
  }
}

/** The report with `env(NAME)` in the place of each value, and with each unset variable named once. */
export function withoutEnvValues<T extends Omit<Report, "targets">>(
  report: T & Pick<Report, "targets">,
  { uses }: Environment,
): T {
  const hidden = textsToHide(uses);
  const clean = <Each extends Omit<Report, "targets">>(each: Each): Each => ({
    ...each,
    diagnostics: oncePerVariable(each.diagnostics).map((diagnostic) => hiddenIn(diagnostic, hidden)),
    ...(each.changes && { changes: each.changes.map((change) => hiddenInChange(change, hidden)) }),
    ...(each.kept && { kept: each.kept.map((change) => hiddenInChange(change, hidden)) }),
  });
  return { ...clean(report), ...(report.targets && { targets: report.targets.map(clean) }) };
}

/** Returns a function that does the same for a single change. */
export function hidingEnvValues({ uses }: Environment): (change: Change) => Change {
  const hidden = textsToHide(uses);
  return (change) => (hidden.length > 0 ? hiddenInChange(change, hidden) : change);
}

/** Each spelling of each value, the longest first. */
function textsToHide(uses: readonly EnvUse[]): EnvUse[] {
  const all = uses.flatMap((use) => spellingsOf(use).map((text) => ({ ...use, text })));
  return all.sort((a, b) => b.text.length - a.text.length);
}

/** As it was given, as its field stores it, and each item of a list. */
function spellingsOf({ text, field }: EnvUse): string[] {
  const parsed = field && codecFor(field).parse(text, {});
  const value = parsed instanceof Objection ? parsed.value : parsed;
  const stored = field && value !== undefined && value !== null ? [value, codecFor(field).format(value)] : [];
  const items = field?.list && typeof value === "string" ? itemsOf(value) : [];
  const lines = text.split("\n").map((line) => line.trim());
  const all = [text, text.trim(), ...lines.filter(({ length }) => length > 3), ...stored, ...items].map(String);
  const escaped = all.flatMap((each) => [
    printable(each),
    JSON.stringify(each).slice(1, -1),
    quoted(each).slice(1, -1),
  ]);
  return [...new Set([...all, ...escaped])].filter(Boolean);
}

/** A short word or number turns up in sentences, and in other fields, by chance. */
function isCommon(text: string): boolean {
  return text.length < 4 || /^\p{L}{1,7}$/u.test(text);
}

function hiddenInText(text: string, hidden: readonly EnvUse[]): string {
  if (hidden.length === 0) return text;
  const patterns = hidden.map((use) => {
    const plain = escapeRegExp(use.text);
    if (!isCommon(use.text)) return `("${plain}"|${plain})`;
    return /\d/.test(use.text)
      ? `("${plain}"|(?<![\\w[:.])${plain}(?![\\w\\]]))`
      : `("${plain}"|(?<=['(])${plain}(?=[')]))`;
  });
  return text.replace(new RegExp(patterns.join("|"), "gi"), (_, ...groups: unknown[]) => {
    const use = hidden.find((_, i) => groups[i] !== undefined);
    return `env(${use?.variable})`;
  });
}

function hiddenIn(diagnostic: Diagnostic, hidden: readonly EnvUse[]): Diagnostic {
  const { suggestion, help, ...rest } = diagnostic;
  const whole = hiddenInText(diagnostic.message, hidden);
  const isPassedOn = diagnostic.code === "database-error" || diagnostic.code === "hook-error";
  const message = isPassedOn ? hidden.reduce(withoutParts, whole) : whole;
  const isSafe = message === diagnostic.message && hiddenInText(`"${suggestion}"`, hidden) === `"${suggestion}"`;
  return {
    ...rest,
    message,
    ...(help !== undefined && { help: hiddenInText(help, hidden) }),
    ...(suggestion !== undefined && isSafe && { suggestion }),
  };
}

function hiddenInChange(change: Change, hidden: readonly EnvUse[]): Change {
  const distinctive = hidden.filter(({ text }) => !isCommon(text));
  const shown = (path: string, value: string | null) => {
    if (value === null) return value;
    const isOwn = ({ text, field }: EnvUse) =>
      text.toLowerCase() === value.toLowerCase() &&
      (!field || path.endsWith(field.name) || change.action.endsWith("link"));
    const whole = hidden.find(isOwn);
    return whole ? `env(${whole.variable})` : hiddenInText(value, distinctive);
  };
  const mapValues = <A, B>(record: Record<string, A>, map: (name: string, value: A) => B) =>
    Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(name, value)]));
  const fields = mapValues(change.fields, (path, sides) => mapValues(sides, (_, value) => shown(path, value)));
  const naturalKeys =
    change.naturalKeys &&
    mapValues(change.naturalKeys, (path, { of, ...sides }) => ({
      of,
      ...mapValues(sides, (_, value) => shown(path, value)),
    }));
  return { ...change, key: mapValues(change.key, shown), fields, ...(naturalKeys && { naturalKeys }) };
}

function oncePerVariable(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const named = new Set<string | undefined>();
  return diagnostics.flatMap((diagnostic) => {
    if (diagnostic.code !== "missing-env") return diagnostic;
    const { more: _, ...once } = diagnostic;
    const isNew = !named.has(once.help);
    named.add(once.help);
    return isNew ? once : [];
  });
}
