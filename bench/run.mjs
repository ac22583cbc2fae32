// `npm run bench` runs every part; `npm run bench -- search study` runs some. docs/performance.md has the figures.
import { availableParallelism, cpus } from "node:os";
import { search } from "./search.mjs";
import * as server from "./server.mjs";

const PARTS = { search, ...server };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
for (const name of chosen) {
  if (!PARTS[name]) throw new Error(`There is no part ${name}. The parts are ${Object.keys(PARTS).join(", ")}.`);
  console.log(name);
  await PARTS[name]();
}
