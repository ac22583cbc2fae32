// `npm run bench` runs every part; `npm run bench -- search study` runs some. docs/reference/performance.md has the figures.
import { availableParallelism, cpus } from "node:os";
import { archive } from "./archive.mjs";
import { benchmark } from "./benchmark.mjs";
import { blackBox } from "./black-box.mjs";
import { calibration } from "./calibration.mjs";
import { controls, inference } from "./controls.mjs";
import { entrants } from "./entrant-limits.mjs";
import { habits } from "./habits.mjs";
import { leads } from "./leads.mjs";
import { pages } from "./pages.mjs";
import * as problems from "./problems.mjs";
import { search } from "./search.mjs";
import * as server from "./server.mjs";
import { queries, sessionLimits, storage } from "./session-limits.mjs";
import { smoothFront, steering, untuned } from "./steering.mjs";
import { studyLimits } from "./study-limits.mjs";
import { suite } from "./suite.mjs";
import { trial, trialPython } from "./trial.mjs";
import { trialVerdicts } from "./trial-verdicts.mjs";

async function limits() {
  await sessionLimits();
  await studyLimits();
  await storage();
}

const PARTS = {
  search,
  "smooth-front": smoothFront,
  steering,
  untuned,
  controls,
  inference,
  ...problems,
  ...server,
  entrants,
  queries,
  suite,
  benchmark,
  pages,
  calibration,
  leads,
  habits,
  trial,
  "trial-python": trialPython,
  "trial-verdicts": trialVerdicts,
  "black-box": blackBox,
  archive,
  limits,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
for (const name of chosen) {
  if (!PARTS[name]) throw new Error(`There is no part ${name}. The parts are ${Object.keys(PARTS).join(", ")}.`);
  console.log(name);
  await PARTS[name]();
}
