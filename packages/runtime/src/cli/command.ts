import type { Flag, FlagValues } from "./flags.ts";
import type { Terminal } from "./terminal.ts";

export interface Command<Flags extends Record<string, Flag> = Record<string, Flag>> {
  /** How the help shows the words that follow the command. Without it, the command takes none. */
  readonly arguments?: string;
  readonly flags: Flags;
  readonly example: string;
  /** Gives the exit status. It may throw a `Failure`. */
  run(flags: FlagValues<Flags>, args: string[], terminal: Terminal): Promise<number>;
}

/** Types a command's `run` by its flags. */
export function defineCommand<const Flags extends Record<string, Flag>>(command: Command<Flags>): Command {
  return command as Command;
}
