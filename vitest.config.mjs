import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    // These only catch a hang. Speed is measured in bench/.
    testTimeout: 300_000,
    hookTimeout: 120_000,
  },
});
