import { defineConfig } from "vitest/config";

// The timeouts only catch a hang. Speed is measured in bench/.
export default defineConfig(({ mode }) => ({
  test:
    mode === "integration"
      ? { include: ["test/integration/*.test.ts"], testTimeout: 1_500_000, hookTimeout: 1_500_000, maxWorkers: 2 }
      : {
          include: ["test/**/*.test.ts"],
          exclude: ["test/integration/**"],
          setupFiles: ["test/support/setup.ts"],
          testTimeout: 300_000,
          hookTimeout: 120_000,
        },
}));
