import { defineConfig } from "tsdown";

const runtime = "packages/runtime/src";
const library = { index: `${runtime}/index.ts`, generated: `${runtime}/generated.ts` };
const shared = { platform: "node", target: "node20", fixedExtension: false, dts: false } as const;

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
    entry: library,
    deps: { neverBundle: [/run\/api\.ts$/] },
    outputOptions: { paths: (id) => (id.endsWith("api.ts") ? "./api.js" : id) },
  },
  { ...shared, format: ["esm", "cjs"], entry: library, dts: { emitDtsOnly: true } },
]);
