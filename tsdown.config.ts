import { defineConfig } from "tsdown";

const runtime = "packages/runtime/src";
const library = { index: `${runtime}/index.ts`, generated: `${runtime}/generated.ts` };
const shared = {
  platform: "node",
  target: "node20",
  fixedExtension: false,
  dts: false,
  checks: { pluginTimings: false },
} as const;

/** Keeps an import out of the bundle, as one of a file beside it. */
const leaving = (source: RegExp, id: string) => ({
  name: `leaving ${id}`,
  resolveId: (name: string) => (source.test(name) ? { id, external: true } : undefined),
});

const onlyTypes = {
  name: "only types",
  generateBundle(_: unknown, files: Record<string, unknown>) {
    for (const name of Object.keys(files)) if (!name.endsWith(".d.cts")) delete files[name];
  },
};

export default defineConfig([
  {
    ...shared,
    format: "esm",
    copy: [{ from: `${runtime}/config/on-demand.cjs`, to: "dist" }],
    plugins: [leaving(/on-demand\.cjs$/, "./on-demand.cjs")],
    entry: {
      ...library,
      api: `${runtime}/api.ts`,
      cli: `${runtime}/cli/main.ts`,
      "decode-worker": `${runtime}/check/decode-worker.ts`,
      "contract-generator": "packages/generator/src/contract-generator.ts",
      generator: "packages/generator/src/main.ts",
    },
  },
  // For require(): the two small entries again. They load the rest as the ES module that it is. Each is built alone,
  // since a shared chunk would require one of them in turn.
  ...Object.entries(library).map(([name, file]) => ({
    ...shared,
    format: "cjs" as const,
    entry: { [name]: file },
    plugins: [leaving(/^\.\/api\.ts$/, "./api.js")],
    outputOptions: { dynamicImportInCjs: true },
  })),
  { ...shared, format: "cjs", entry: library, dts: true, plugins: [leaving(/^\.\/api\.ts$/, "./api.js"), onlyTypes] },
  { ...shared, format: "esm", entry: library, dts: { emitDtsOnly: true } },
]);
