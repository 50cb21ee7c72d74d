// Prisma 6's classic engine words the database's errors in its own ways, and adds the refused row, secrets and all.

/** An error that the engine has no code of its own for is printed as the Rust value that it is. */
const printedError = /Error \{ (?:extended_)?code: "?(\w+)"?, message: (?:Some\()?"((?:[^"\\]|\\.)*)"/;

/** The database's own code and first line, if this is one of the engine's messages. */
export function classicCause(text: string): { code?: string; said: string } | undefined {
  const [, code, escaped] = printedError.exec(text) ?? [];
  if (code !== undefined && escaped !== undefined) return { code, said: escaped.replace(/\\(["'\\])/g, "$1") };
  const [, said] = /^(?:db error: )?(?:ERROR|FATAL): (.*)/.exec(text) ?? [];
  if (said !== undefined) return { said };
  // For these two, the engine passes on the database's detail in place of its message.
  if (text.startsWith("Failing row contains")) return { said: "a column that cannot be NULL has no value" };
  const [, columns] = /^Key (\(.*?\))=\(.*\) already exists/s.exec(text) ?? [];
  return columns === undefined ? undefined : { said: `duplicate key value violates a unique constraint on ${columns}` };
}
