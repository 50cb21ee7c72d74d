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

export default defineConfig([
  {
    ...shared,
    format: "esm",
    entry: {
      ...library,
      api: `${runtime}/run/api.ts`,
      cli: `${runtime}/cli/main.ts`,
      "decode-worker": `${runtime}/check/decode-worker.ts`,
      generator: "packages/generator/src/main.ts",
    },
  },
  // For require(): the two small entries again. They load the rest as the ES module that it is.
  {
    ...shared,
    format: "cjs",
    dts: true,
    entry: library,
    plugins: [
      {
        name: "one-runtime",
        transform: (code: string) => code.replace('import("./run/api.ts")', 'import(["./api", "js"].join("."))'),
      },
    ],
  },
  { ...shared, format: "esm", entry: library, dts: { emitDtsOnly: true } },
]);
