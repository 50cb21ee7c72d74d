// Jest runs tests in a context of its own, which has no import(). There the runtime is loaded beside that context.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

type Api = typeof import("./api.ts");

let imported: Api | undefined;
let borrowers = 0;
let ownEnv: NodeJS.ProcessEnv;

/** Loads the runtime, and calls it. */
export async function withApi<T>(call: (api: Api) => Promise<T>): Promise<T> {
  if (imported) return call(imported);
  const outer: NodeJS.Process = process.getBuiltinModule?.("node:vm")?.runInThisContext?.("process") ?? process;
  const file = outer === process ? undefined : fileURLToPath(new URL(["./api", "js"].join("."), import.meta.url));
  if (!file || !existsSync(file)) {
    imported = await import("./api.ts");
    return call(imported);
  }

  // The context has a copy of the environment, to which a test's set-up may have added.
  if (borrowers++ === 0) ownEnv = outer.env;
  outer.env = process.env;
  try {
    return await call(outer.getBuiltinModule("node:module").createRequire(file)(file));
  } finally {
    if (--borrowers === 0) outer.env = ownEnv;
  }
}
