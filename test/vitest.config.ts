import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";
import { testNamePattern } from "./support/left-out.ts";

/** Vitest starts with the largest files. The model-based test is a small one that takes longest, so it must not come last. */
class ModelFirst extends BaseSequencer {
  override async sort(files) {
    const isModel = ({ moduleId }) => moduleId.endsWith("/model.test.ts");
    return (await super.sort(files)).toSorted((a, b) => Number(isModel(b)) - Number(isModel(a)));
  }
}

export default defineConfig({
  test: {
    globalSetup: "support/global-set-up.ts",
    exclude: [
      "**/node_modules/**",
      ".scratch/**",
      ...(process.env.TEST_CLUSTER ? [] : ["cluster/**"]),
      ...(process.env.TEST_STACKS ? [] : ["stacks/**"]),
    ],
    ...(testNamePattern && { testNamePattern }),
    // One more than CI has cores, since tests often wait for a server.
    maxWorkers: 3,
    sequence: { sequencer: ModelFirst },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    env: { TZ: "America/St_Johns" },
    // The built package runs as Node runs it for users.
    server: { deps: { external: [/[\\/]dist[\\/]/] } },
  },
});
