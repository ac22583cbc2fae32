import { findContest } from "../benchmarks/contests.js";
import type { Entrant } from "../benchmarks/entrants.js";
import { findBenchmark, findEntry } from "../benchmarks/stored.js";
import type { Tables } from "../store/store.js";
import { queryOf } from "./choices.js";
import { entryStanding } from "./entries.js";
import { html } from "./html.js";
import { page } from "./layout.js";
import { benchmarkAddress, card, facts } from "./parts.js";

/** The home page of someone who has signed in with a contest's token. It shows nothing of other entries. */
export function entrantPage(tables: Tables, { benchmark, entry, practice }: Entrant): string {
  const { isClosed } = findContest(tables, benchmark);
  const { runs, like } = findBenchmark(tables, benchmark);
  const { ended, score } = entryStanding(tables, findEntry(tables, benchmark, entry));
  const results = benchmarkAddress(benchmark) + queryOf({ entry });
  const next = isClosed
    ? html`The contest has closed. See <a href="${results}">the ranking</a> and <a href="${results}#runs">your runs</a>.`
    : "The contest is open. Your score, the ranking and the pages of your runs appear here once the organiser closes it.";
  const content = html`<h1>${benchmark}</h1>
    <p class="quiet">A contest with the rules of ${like}.</p>
    ${facts({ "Your entry": entry, "Runs ended": `${ended} of ${runs.length}`, Score: isClosed && score, Practice: practice })}
    ${card(html`<p>${next}</p><p>As JSON: <a href="/v1${benchmarkAddress(benchmark)}">the rules</a>. The <a href="/docs">API reference</a> has the routes.</p>`)}`;
  return page(benchmark, content, "live");
}
