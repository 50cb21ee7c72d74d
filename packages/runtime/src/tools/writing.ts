import { Failure, messageOf } from "../diagnostics/diagnostic.ts";
import { displayPath } from "../source/input.ts";

/** Makes a change to the user's files, with a plain error if the system refuses it. */
export function writing(file: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    const message = `${displayPath(file)} cannot be written: ${messageOf(error).replace(/, \w+ '.*/, "")}`;
    throw new Failure({ code: "setup-error", message, help: "check that you may write there, and run this again" });
  }
}
