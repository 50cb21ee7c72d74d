// Runs the user's configs. Node never reads a module twice, and its cache is the app's, so the project's own files are
// run here, apart from that cache. Packages are left to Node: a second copy of Prisma's runtime would take over the
// query compiler of the first, and break every client that the first has made.
import { readFileSync } from "node:fs";
import nodeModule from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { Jiti } from "jiti";
import { jiti as loadJiti } from "../config/on-demand.cjs";
import { messageOf } from "../diagnostics/diagnostic.ts";
import { compile, throwSyntaxError } from "./compile.ts";
import { ancestors, isFile, isFolder } from "./modules.ts";

export interface ImportOptions {
  /** What to give in place of these packages. */
  readonly standIns?: Readonly<Record<string, object>>;
  /** Every file is run again, and none is kept for a later import. */
  readonly isolated?: boolean;
  /** Follows the `paths` of tsconfig.json, unless this is false. */
  readonly tsconfigPaths?: boolean;
  /** Gets the text of each of the project's files that is run, or used again. */
  onText?(text: string): void;
}

/** One call of `importModule`, in which each file runs once. */
interface Load extends ImportOptions {
  readonly modules: Map<string, OwnModule>;
}

/** One of the project's own files. */
interface OwnModule {
  readonly file: string;
  readonly text: string;
  readonly imports: Set<OwnModule>;
  /** The latest load that has used it. A hook may import more long after its module has run. */
  load: Load;
  exports: unknown;
  isCommonJs: boolean;
  /** A later load may use it again, if neither it nor anything that it imports has been edited. */
  lasts: boolean;
  running?: Promise<void>;
}

/** JavaScript modules, which expect to run once as under Node, and those that may hold a client and its connections. */
const lasting = new Map<string, OwnModule>();

/** Runs one of the user's modules, TypeScript or not, with what it imports as that is on disk now. */
export async function importModule(file: string, options: ImportOptions = {}): Promise<Record<string, unknown>> {
  const module = start(file, { ...options, modules: new Map() }, true);
  await module.running;
  return Object(module.exports);
}

function start(file: string, load: Load, async: boolean, importer?: OwnModule): OwnModule {
  const text = textOf(file);
  const lasts = /\.[cm]?js$/.test(file);
  const module: OwnModule = { file, text, load, lasts, imports: new Set(), exports: {}, isCommonJs: false };
  load.onText?.(text);
  load.modules.set(file, module);
  importer?.imports.add(module);
  const finish = () => {
    throwSyntaxError(module.exports);
    if (module.lasts && importer && !load.isolated) lasting.set(file, module);
  };
  const fail = (error: unknown): never => {
    load.modules.delete(file);
    throw error;
  };
  try {
    const result = file.endsWith(".json") ? parseJson(module) : run(module, async);
    if (async) module.running = Promise.resolve(result).then(finish).catch(fail);
    else finish();
  } catch (error) {
    fail(error);
  }
  return module;
}

function parseJson(module: OwnModule): void {
  try {
    module.exports = JSON.parse(module.text);
  } catch (error) {
    throw new Error(`${module.file}: ${messageOf(error)}`);
  }
  const { exports } = module;
  if (typeof exports === "object" && exports !== null && !("default" in exports)) {
    Object.defineProperty(exports, "default", { value: exports });
  } else module.isCommonJs = true;
}

function run(module: OwnModule, async: boolean): unknown {
  const { file, text } = module;
  let resolver: Jiti | undefined;
  const jiti = () => (resolver ??= jitiFor(file, module.load));
  const compiled = compile(file, text, async, jiti);
  module.isCommonJs = compiled.isCommonJs;
  const { cache, extensions, main } = nodeModule.createRequire(file);
  const resolve = (specifier: string) => jiti().resolve(specifier);
  const require = (specifier: string) => request(specifier, module, jiti(), false);
  return compiled.run({
    exports: module.exports as object,
    require: Object.assign(require, { resolve, cache, extensions, main }),
    module: {
      filename: file,
      require,
      get exports() {
        return module.exports;
      },
      set exports(value) {
        module.exports = value;
      },
    },
    __filename: file,
    __dirname: path.dirname(file),
    jitiImport: async (specifier) => request(String(specifier), module, jiti(), true),
    jitiESMResolve: (specifier) => jiti().esmResolve(specifier),
  });
}

function jitiFor(file: string, { tsconfigPaths = true }: Load): Jiti {
  // With interopDefault, jiti wraps modules in a way that garbles Prisma Client's errors.
  return loadJiti().createJiti(file, { interopDefault: false, tryNative: true, moduleCache: true, tsconfigPaths });
}

/** What `require` gives, or with `async` what `import` does. */
function request(specifier: string, importer: OwnModule, jiti: Jiti, async: boolean): unknown {
  const { load } = importer;
  if (load.standIns && Object.hasOwn(load.standIns, specifier)) return load.standIns[specifier];
  if (/^(node:)?module$/.test(specifier)) return withOwnRequire(importer);
  if (/^@prisma\/(adapter-|client\/runtime\/)/.test(specifier)) importer.lasts = true;
  const file = ownFileOf(specifier, importer.file, jiti, async);
  if (file === undefined) return async ? jiti.import(specifier) : jiti(specifier);

  const known = load.modules.get(file) ?? reused(file, load);
  // A module that is waiting for the importer cannot be waited for.
  const isCycle = known !== undefined && graphOf(known).has(importer);
  const module = known ?? start(file, load, async, importer);
  importer.imports.add(module);
  if (!async) return module.exports;
  const namespace = () => (module.isCommonJs ? { ...Object(module.exports), default: module.exports } : module.exports);
  return isCycle ? namespace() : Promise.resolve(module.running).then(namespace);
}

/** `node:module`, with a `createRequire` that also reads the project's files anew. ES modules load JSON with it. */
function withOwnRequire(importer: OwnModule): object {
  const createRequire = (from: string | URL) => {
    const jiti = jitiFor(String(from), importer.load);
    const require = (specifier: string) => request(specifier, importer, jiti, false);
    return Object.assign(require, nodeModule.createRequire(from));
  };
  const standIn = { ...nodeModule, createRequire };
  return { ...standIn, default: standIn };
}

/** The file that a specifier means, if it is one of the project's own modules. */
function ownFileOf(specifier: string, from: string, jiti: Jiti, async: boolean): string | undefined {
  if (nodeModule.isBuiltin(specifier) || /^(data|bun):/.test(specifier)) return undefined;
  const found = async ? jiti.esmResolve(specifier) : jiti.resolve(specifier);
  const file = path.normalize(found.startsWith("file:") ? fileURLToPath(found) : found);
  const isBeside = specifier.startsWith(".") && from.includes("node_modules") && !specifier.includes("node_modules");
  if (file.split(path.sep).includes("node_modules") && !isBeside) return undefined;
  if (/\.([cm]?tsx?|json)$/.test(file)) return file;
  return /\.[cm]?js$/.test(file) && !isLinkedPackage(specifier, from) && !isPrismaClient(file) ? file : undefined;
}

/** A workspace's package lies outside node_modules, and is linked from there. */
function isLinkedPackage(specifier: string, from: string): boolean {
  const [name] = /^(@[^/]+\/)?\w[^/:]*(?=\/|$)/.exec(specifier) ?? [];
  return name !== undefined && ancestors(from).some((folder) => isFolder(path.join(folder, "node_modules", name)));
}

/** The output of `prisma-client-js` has a copy of Prisma's runtime. */
function isPrismaClient(file: string): boolean {
  const folders = ancestors(path.dirname(file)).slice(0, 2);
  const hasRuntime = (folder: string) => isFile(path.join(folder, "runtime/index-browser.js"));
  return folders.some(hasRuntime);
}

/** The module, and all that it has imported at any depth. */
function graphOf(module: OwnModule): Set<OwnModule> {
  const graph = new Set([module]);
  for (const { imports } of graph) for (const each of imports) graph.add(each);
  return graph;
}

function reused(file: string, load: Load): OwnModule | undefined {
  const module = load.isolated ? undefined : lasting.get(file);
  if (!module) return undefined;
  const graph = [...graphOf(module)];
  if (!graph.every((each) => each.load === load || isUnedited(each))) return undefined;
  for (const each of graph) {
    each.load = load;
    load.onText?.(each.text);
  }
  load.modules.set(file, module);
  return module;
}

function isUnedited({ file, text }: OwnModule): boolean {
  return isFile(file) && textOf(file) === text;
}

function textOf(file: string): string {
  return readFileSync(file, "utf8").replace(/^\ufeff/, "");
}
