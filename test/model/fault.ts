/** A broken promise. `kind` says which, in words that stay the same while the history shrinks. */
export class Fault extends Error {
  constructor(kind, facts) {
    super(kind);
    this.facts = facts;
  }
}

const errorsOf = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === "error");
export const codesOf = (report) => [...new Set(errorsOf(report).map(({ code }) => code))].sort();
export const messagesOf = (report) => errorsOf(report).map(({ code, message }) => `${code}: ${message}`);
