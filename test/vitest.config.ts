import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    globalSetup: "support/global-set-up.ts",
    exclude: [
      "**/node_modules/**",
      ".scratch/**",
      ...(process.env.TEST_CLUSTER ? [] : ["cluster/**"]),
      ...(process.env.TEST_STACKS ? [] : ["stacks/**"]),
    ],
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    env: { TZ: "America/St_Johns" },
    // The built package runs as Node runs it for users.
    server: { deps: { external: [/[\\/]dist[\\/]/] } },
  },
});
