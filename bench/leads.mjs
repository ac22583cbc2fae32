// How often a benchmark's summary calls a lead reversed, or says that it holds with every model. See docs/reference/benchmark-summary.md.
import { FIFTH_MODEL, simulateLeads } from "../test/support/simulated-leads.js";
import { report } from "./tools.mjs";

const BENCHMARKS = 1000;
/** As in exact-2, in black-box-2, and in a small benchmark of one's own. */
const RUNS_PER_MODEL = [108, 42, 12];

export function leads() {
  const percent = (share) => `${(100 * share).toFixed(1)}%`;
  for (const [name, fifth] of Object.entries(FIFTH_MODEL)) {
    console.log(`  A real lead with four models, and with the fifth ${name}, in ${BENCHMARKS} benchmarks`);
    for (const runs of RUNS_PER_MODEL) {
      const { reversed, holds } = simulateLeads(fifth, runs, BENCHMARKS);
      report(`${runs} runs a model`, `${percent(reversed)} reversed; ${percent(holds)} hold with every model`);
    }
  }
}
