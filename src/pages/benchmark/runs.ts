import type { BenchmarkResults } from "../../analysis/benchmark/results.js";
import { listedEntries } from "../../analysis/benchmark/summary.js";
import { targetScore } from "../../indicators/regret.js";
import { partsOf } from "../../reports/benchmark/tables.js";
import { fixed, rounded } from "../../text/numbers.js";
import { counted } from "../../text/words.js";
import { queryOf, type RunListing } from "../choices.js";
import { type Content, html } from "../html.js";
import { card, pageOf, pager, sessionAddress, table } from "../parts.js";

const RUNS_PER_PAGE = 20;

/** What a benchmark's page needs to list one entry's runs. */
export interface EntryView {
  listing: RunListing;
  /** By run: the sessions that this server has of the entry. */
  sessions: Map<number, string>;
}

/** The ended runs of one entry, worst first. */
export function runTable(results: BenchmarkResults, entry: string, { listing, sessions }: EntryView): Content {
  const { part, within } = listing;
  const { runs = [], isReference } = listedEntries(results).find(({ name }) => name === entry) ?? {};
  const listed = runs
    .map((run) => ({ ...run, ...results.instances[run.run - 1], regrets: run.regrets.slice(0, within) }))
    .filter((run) => part === undefined || partsOf(run).includes(part))
    .map((run) => ({ ...run, score: 100 * targetScore(run.regrets), regret: run.regrets.at(-1) ?? 0 }))
    .sort((a, b) => a.score - b.score || b.regret - a.regret);
  const paging = pageOf(listing.runs, listed.length, RUNS_PER_PAGE);
  const query = queryOf({ ...listing, runs: listing.runs && paging.number });
  const rows = listed.slice(paging.offset, paging.offset + paging.limit).map((run) => {
    const id = sessions.get(run.run);
    return [
      html`${id ? html`<a href="${sessionAddress(id)}${query}">${run.run}</a>` : run.run}${run.failure !== undefined && html` <span class="failed">failed</span>`}`,
      `${run.problem} (${run.objectiveCount})`,
      run.valueFunction.kind,
      fixed(run.score),
      rounded(run.regret, 3),
    ];
  });
  const scope = [part, within && `the first ${counted(within, "iteration")}`].filter(Boolean).join(", ");
  return html`<h2 id="runs">The runs of ${entry}, worst first</h2>
    <p class="quiet">${scope && html`Only ${scope}; <a href="${queryOf({ entry })}#runs">show all</a>. `}A regret is 0 at the person's best solution, and 1 at a typical point of the front.
      ${isReference && sessions.size === 0 && "A reference entry comes with its regrets alone. Its runs have pages once this server has played it."}</p>
    ${card(table("Runs", ["Run", "Problem (objectives)", "Value function", "Score", "Last regret"], rows, 3))}
    ${pager("runs", paging, (number) => `${queryOf({ entry, ...listing, runs: number })}#runs`)}`;
}
