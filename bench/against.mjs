// Times this checkout and another that has been built, in turn: `node bench/against.mjs ../other`.
import { resolve } from "node:path";
import { cleanUp, MAIN, scratchFolder } from "../test/support/processes.js";
import { throughput } from "./server.mjs";
import { COMMANDS, timeCommand } from "./suite.mjs";
import { median, report } from "./tools.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const programs = [MAIN, resolve(process.argv[2], "dist/cli/main.js")].map((main) => [process.execPath, main]);

for (const [name, command] of Object.entries(COMMANDS)) {
  const ratios = [];
  for (let round = 0; round < ROUNDS; round++) {
    const own = await timeCommand(command, scratchFolder(), programs[0]);
    const other = await timeCommand(command, scratchFolder(), programs[1]);
    report(`${name}: this checkout; the other`, `${own.text}; ${other.text}`);
    ratios.push(own.seconds / other.seconds);
    cleanUp();
  }
  report(`${name}: the median ratio of the times`, median(ratios).toFixed(2));
}
console.log("throughput: this checkout, and then the other");
for (let round = 0; round < ROUNDS; round++) for (const program of programs) await throughput(program);
cleanUp();
