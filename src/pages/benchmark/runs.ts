import { partKeysOf } from "../../analysis/benchmark/parts.js";
import { type BenchmarkResults, type EntryResults, listedEntries } from "../../analysis/benchmark/results.js";
import { METHODS } from "../../baselines/methods/catalogue.js";
import { targetScore } from "../../indicators/regret.js";
import { partTitles } from "../../reports/benchmark/parts.js";
import { fixed, rounded } from "../../text/numbers.js";
import { counted } from "../../text/words.js";
import { queryOf, type RunListing } from "../choices.js";
import { type Content, html } from "../html.js";
import { card, pageOf, pager, sessionAddress } from "../parts.js";
import { table } from "../table.js";

const RUNS_PER_PAGE = 20;

/** What a benchmark's page has, and its report does not. */
export interface EntryView {
  /** The entry that the reader chose, whose runs are listed. */
  entry?: string;
  listing: RunListing;
  /** By run: the sessions that this server has of the entry. */
  sessions: Map<number, string>;
}

/** The ended runs of one entry, worst first. */
export function runTable(results: BenchmarkResults, name: string, { listing, sessions }: EntryView): Content {
  const { part, within, entries } = listing;
  const { rules } = results.benchmark;
  const entry = listedEntries(results).find((other) => other.name === name) as EntryResults;
  const listed = entry.runs
    .map((run) => ({ ...run, keys: partKeysOf(results.instances[run.run - 1], rules) }))
    .filter(({ keys }) => part === undefined || partTitles(keys).includes(part))
    .map((run) => ({ ...run, regrets: run.regrets.slice(0, within) }))
    .map((run) => ({ ...run, score: 100 * targetScore(run.regrets), regret: run.regrets.at(-1) ?? 0 }))
    .sort((a, b) => a.score - b.score || b.regret - a.regret);
  const paging = pageOf(listing.runs, listed.length, RUNS_PER_PAGE);
  const query = queryOf({ ...listing, runs: listing.runs && paging.number });
  const rows = listed.slice(paging.offset, paging.offset + paging.limit).map(({ run, keys, ...result }) => {
    const id = sessions.get(run);
    const status = result.isForfeited ? "not opened" : result.failure !== undefined && "failed";
    const mishaps = [status, ...(result.warnings ?? [])].filter(Boolean);
    return [
      html`${id ? html`<a href="${sessionAddress(id)}${query}">${run}</a>` : run}${mishaps.length > 0 && html` <span class="failed">${mishaps.join(", ")}</span>`}`,
      `${keys.problem} (${keys.objectiveCount})`,
      `${keys.valueFunction}, ${keys.model}, ${keys.noise}`,
      fixed(result.score),
      rounded(result.regret, 3),
    ];
  });
  const head = ["Run", "Problem (objectives)", "Value function, model, noise", "Score", "Last regret"];
  const scope = [part, within && `the first ${counted(within, "iteration")}`].filter(Boolean).join(", ");
  return html`<h2 id="runs">The runs of ${name}, worst first</h2>
    ${entry.title && html`<p>${entry.title}. <a href="#entries">More about it</a>.</p>`}
    <p class="quiet">${scope && html`Only ${scope}; <a href="${queryOf({ entry: name, entries })}#runs">show all</a>. `}A regret is 0 at the person's best solution, and 1 at a typical point of the front.
      ${entry.isReference && sessions.size === 0 && howToGetPages(results, entry)}</p>
    ${card(table("Runs", head, rows, 3))}
    ${pager("runs", paging, (number) => `${queryOf({ entry: name, ...listing, runs: number })}#runs`)}`;
}

/** The server can play a baseline under its own name, and no other reference entry. */
function howToGetPages({ benchmark }: BenchmarkResults, { name }: EntryResults): Content {
  const fact = "A reference entry comes with its regrets alone, so these runs have no pages.";
  if (!METHODS.has(name)) return fact;
  return html`${fact} To make them, run <code>adm benchmark ${benchmark.name} --methods ${name}</code> with this server's <code>--url</code>.`;
}
