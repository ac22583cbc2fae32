import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const dist = fileURLToPath(new URL("dist/", import.meta.url)).replaceAll("\\", "/");

/** Vitest starts the largest files first, but those that run the command take longest, and would end the run alone. */
class CommandsFirst extends BaseSequencer {
  async sort(files) {
    const isCommand = ({ moduleId }) => moduleId.includes("/test/cli/");
    return (await super.sort(files)).sort((a, b) => isCommand(b) - isCommand(a));
  }
}

// The timeouts only catch a hang. Speed is measured in bench/.
const integration = {
  include: ["test/integration/*.test.ts"],
  testTimeout: 1_500_000,
  hookTimeout: 1_500_000,
  maxWorkers: 2,
};

const unit = {
  include: ["test/**/*.test.ts"],
  exclude: ["test/integration/**"],
  setupFiles: ["test/support/setup.ts"],
  testTimeout: 300_000,
  hookTimeout: 120_000,
  // The default leaves a core idle, which is half of a small machine.
  maxWorkers: availableParallelism(),
  sequence: { sequencer: CommandsFirst },
  // A worker imports each module once for all its files, so a test must undo what it changes in a module or global.
  isolate: false,
};

// For `npm test`, which has just built. Node itself loads the code, as it does for users: Vite's loader turns each use
// of an import into a call, which slows the mathematics.
const built = {
  ...unit,
  alias: [{ find: /^(\.\.\/)+src\//, replacement: dist }],
  server: { deps: { external: [new RegExp(dist.replace(/[^\w/]/g, "\\$&"))] } },
};

export default defineConfig(({ mode }) => ({ test: { integration, built }[mode] ?? unit }));
