// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work on a fresh clone.
// --force builds in any case; --installed is for npm's own `prepare` step, where installing again would loop.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const compiler = join(root, "node_modules/typescript/bin/tsc");
const stamp = join(root, "dist/.built");

function run(command, args, shell = false) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
}

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function sourcesModified() {
  const files = readdirSync(join(root, "src"), { recursive: true }).map((file) => join(root, "src", file));
  return Math.max(...[...files, join(root, "tsconfig.json")].map(modified));
}

const installed = modified(join(root, "node_modules/.package-lock.json"));
const outdated = !existsSync(compiler) || installed < modified(join(root, "package-lock.json"));
if (outdated && !process.argv.includes("--installed")) {
  console.error("Installing dependencies. SQLite may have to be compiled, which takes about two minutes.");
  run("npm", ["install", "--include=dev", "--no-save"], process.platform === "win32");
}

if (existsSync(compiler) && (process.argv.includes("--force") || modified(stamp) < sourcesModified())) {
  rmSync(join(root, "dist"), { recursive: true, force: true });
  run(process.execPath, [compiler]);
  chmodSync(join(root, "dist/cli/main.js"), 0o755);
  writeFileSync(stamp, "");
}

// `npm start` begins with `exec`, so that no shell stands between npm's signals and the server. cmd.exe has no such
// command, but npm lets it look in this folder.
if (process.platform === "win32" && existsSync(compiler))
  writeFileSync(join(root, "node_modules/.bin/exec.cmd"), "@%*\r\n");
