// A config's import of a workspace's package is left to Node, which keeps a JavaScript module for good.
import { createRequire, register } from "node:module";
import path from "node:path";

/** It runs on a thread of its own. Each round gives the project's modules other URLs, and so has them read again. */
const hooks = `let round;
export function initialize(data) { round = data; }
export async function resolve(specifier, context, next) {
  const resolved = await next(specifier, context);
  const { url } = resolved;
  const isOwn = url.startsWith("file:") && !url.includes("/node_modules/") && !url.startsWith(round.runtime);
  return isOwn ? { ...resolved, url: url.replace(/\\?.*|$/, "?round=" + Atomics.load(round.count, 0)) } : resolved;
}`;

let count: Int32Array | undefined;

/** Makes the next load of a config read the project's own modules again. It is for processes that Seedbed owns. */
export function forgetImports(): void {
  if (!count) {
    count = new Int32Array(new SharedArrayBuffer(4));
    const runtime = new URL(".", import.meta.url).href;
    register(`data:text/javascript,${encodeURIComponent(hooks)}`, { data: { count, runtime } });
  }
  Atomics.add(count, 0, 1);
  const { cache } = createRequire(import.meta.url);
  for (const file of Object.keys(cache)) if (!file.split(path.sep).includes("node_modules")) delete cache[file];
}
