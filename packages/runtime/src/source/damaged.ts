/** Past this many damaged rows, nothing is concluded from what a file lacks. */
export const mostDamaged = 1000;

/** Remembers the text of a row that could not be read, so that references to it are not reported as well. */
export function noteDamaged(damaged: string[], text: string): void {
  if (damaged.length < mostDamaged) damaged.push(text.slice(0, 10_000));
}
