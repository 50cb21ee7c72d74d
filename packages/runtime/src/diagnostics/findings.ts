import { severities } from "./codes.ts";
import {
  type Diagnostic,
  Failure,
  Halt,
  type Location,
  mention,
  type Origin,
  type Place,
  type Position,
  type Problem,
} from "./diagnostic.ts";

/** How many problems of one kind, in one column of one file, are listed. The rest are counted. */
export const listedPerGroup = 100;

interface Finding {
  readonly problem: Problem;
  readonly place: Place | undefined;
}

interface FindingGroup {
  readonly listed: Map<string, Finding>;
  unlisted: number;
}

/** Collects problems in bounded memory, and turns them into diagnostics. */
export class Findings {
  readonly #groups = new Map<string, FindingGroup>();
  #failed = false;
  /** Rewrites each help, for a project in which Prisma's commands have other names. */
  rewordHelp = (help: string) => help;

  get failed(): boolean {
    return this.#failed;
  }

  /** `details` is called only if the problem will be listed, so it may be slow. */
  add(problem: Problem, place?: Place, details?: () => Partial<Problem>): void {
    if ((problem.severity ?? severities[problem.code]) === "error") this.#failed = true;
    const group = this.#group(problem.code, place);
    if (group.listed.size >= listedPerGroup) group.unlisted++;
    else {
      const whole = { ...problem, ...details?.() };
      const row = place?.address === undefined ? "" : mention(place);
      group.listed.set(`${row} ${place?.address} ${whole.message}`, { problem: whole, place });
    }
  }

  /** Counts more problems like one that was added. */
  addUnlisted(code: Problem["code"], place: Place, count: number): void {
    this.#group(code, place).unlisted += count;
  }

  /** Records a `Failure`. Anything else that is no `Halt` is a bug, and is thrown on. */
  caught(error: unknown, place?: Place): void {
    if (error instanceof Failure) this.add(error.problem, error.place ?? place);
    else if (!(error instanceof Halt)) throw error;
  }

  /** Takes over the findings of another pass, which may have looked at the same rows. */
  absorb(other: Findings): void {
    this.#failed ||= other.#failed;
    for (const [key, { listed, unlisted }] of other.#groups) {
      const own = this.#groups.get(key);
      const merged = new Map([...(own?.listed ?? []), ...listed]);
      this.#groups.set(key, { listed: merged, unlisted: Math.max(own?.unlisted ?? 0, unlisted) });
    }
  }

  async diagnostics(): Promise<Diagnostic[]> {
    const findings = [...this.#groups.values()].flatMap(({ listed, unlisted }) =>
      [...listed.values()].map((finding, i) => ({ ...finding, more: i === listed.size - 1 ? unlisted : 0 })),
    );
    const locations = await locateAll(findings.flatMap(({ place }) => place ?? []));
    return findings
      .map(({ problem, place, more }) =>
        toDiagnostic(
          { ...problem, help: problem.help && this.rewordHelp(problem.help) },
          place,
          place && locations.get(place),
          more,
        ),
      )
      .sort(byPlace);
  }

  #group(code: string, place: Place | undefined): FindingGroup {
    const key = `${code} ${place?.cell} ${place?.origin.file} ${place?.origin.sheet}`;
    let group = this.#groups.get(key);
    if (!group) {
      group = { listed: new Map(), unlisted: 0 };
      this.#groups.set(key, group);
    }
    return group;
  }
}

async function locateAll(places: readonly Place[]): Promise<Map<Place, Location | undefined>> {
  const locations = new Map<Place, Location | undefined>();
  const wanted = new Map<Origin, (Place & Position)[]>();
  for (const place of places) {
    if (place.location || place.address === undefined) locations.set(place, place.location);
    else wanted.set(place.origin, [...(wanted.get(place.origin) ?? []), place as Place & Position]);
  }
  for (const [origin, positions] of wanted) {
    const found = await origin.locate?.(positions);
    for (const [i, place] of positions.entries()) {
      const label = origin.label?.(place.address);
      locations.set(place, found?.[i] ?? (label === undefined ? { line: place.address } : { label }));
    }
  }
  return locations;
}

function toDiagnostic(problem: Problem, place: Place | undefined, location: Location = {}, more = 0): Diagnostic {
  const { code, severity = severities[code], help, suggestion } = problem;
  const { line, column, excerpt, label } = location;
  const message = label ? `${label}: ${problem.message}` : problem.message;
  const { file, sheet } = place?.origin ?? {};
  const all = { code, severity, file, sheet, line, column, message, help, suggestion, excerpt };
  const present = Object.entries({ ...all, more: more || undefined }).filter(([, value]) => value !== undefined);
  return Object.fromEntries(present) as unknown as Diagnostic;
}

function byPlace(a: Diagnostic, b: Diagnostic): number {
  const [first = "", second = ""] = [a, b].map(({ file = "", sheet = "" }) => `${file}\0${sheet}`);
  if (first !== second) return first < second ? -1 : 1;
  return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}
