// What an entry knows of a row's members. It is one text, as in `code=SAID name=SAID:STORED`, since a large ledger
// takes twice as long to read if each member is a value of its own. The text is part of the ledger's stored format.

/** The digests of one member when Seedbed last wrote it, or found it to agree with the file. */
export interface Base {
  readonly said: string;
  readonly stored: string;
}

declare const opaque: unique symbol;

/** The bases of some members, by name. */
export type Bases = string & { readonly [opaque]: true };

/** Stands for what the file said in a field that `onRemove` has set. */
export const retired = "retired";

export const noBases = "" as Bases;

export function isBases(value: unknown): value is Bases {
  return typeof value === "string" && /^(?:[^ =]+=[\w-]+(?::[\w-]+)?(?: |$))*$/.test(value);
}

export function basesFrom(all: Iterable<readonly [name: string, base: Base]>): Bases {
  const texts: string[] = [];
  for (const [name, { said, stored }] of all)
    texts.push(said === stored ? `${name}=${said}` : `${name}=${said}:${stored}`);
  return texts.join(" ") as Bases;
}

export function baseIn(bases: Bases | undefined, name: string): Base | undefined {
  if (!bases) return undefined;
  let start = 0;
  while (!bases.startsWith(name, start) || bases[start + name.length] !== "=") {
    start = bases.indexOf(" ", start) + 1;
    if (start === 0) return undefined;
  }
  const end = bases.indexOf(" ", start);
  const text = bases.slice(start + name.length + 1, end < 0 ? undefined : end);
  const colon = text.indexOf(":");
  return colon < 0 ? { said: text, stored: text } : { said: text.slice(0, colon), stored: text.slice(colon + 1) };
}

export function namesIn(bases: Bases): string[] {
  return bases ? bases.split(" ").map((each) => each.slice(0, each.indexOf("="))) : [];
}

/** The bases with `changes` in the place of those of the same names, and without those that are `dropped`. */
export function withBases(bases: Bases, changes: Bases, dropped: readonly string[] = []): Bases {
  const names = [...new Set([...namesIn(bases), ...namesIn(changes)])].filter((name) => !dropped.includes(name));
  return basesFrom(names.map((name) => [name, baseIn(changes, name) ?? baseIn(bases, name)!]));
}

export function hasRetired(bases: Bases): boolean {
  return bases.includes(`=${retired}:`);
}

/** Whether the file has said this, and the row has held just the same. */
export function isAgreed(base: Base | undefined, digest: string | undefined): boolean {
  return base !== undefined && base.said === digest && base.stored === digest;
}
