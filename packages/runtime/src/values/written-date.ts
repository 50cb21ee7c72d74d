/** A date and time as written. Nothing says yet that it exists. */
export interface WrittenDate {
  readonly date?: { readonly year: number; readonly month: number; readonly day: number };
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  /** The digits after the second's decimal mark. */
  readonly fraction: string;
  /** Minutes ahead of UTC. */
  readonly offset?: number | undefined;
}
