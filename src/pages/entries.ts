import { LRUCache } from "lru-cache";
import { entryScore } from "../analysis/benchmark/results.js";
import { findBenchmark, loadEntry, progressOf } from "../benchmarks/stored.js";
import type { StoredEntry } from "../store/benchmarks.js";
import type { Tables } from "../store/store.js";
import { fixed } from "../text/numbers.js";
import { queryOf } from "./choices.js";
import { type Content, type Html, html } from "./html.js";
import { benchmarkAddress, moment } from "./parts.js";

/** A live page asks for the same scores again and again, so each connection keeps the latest. */
const kept = new WeakMap<Tables, LRUCache<string, string>>();

/** How many of an entry's runs have ended, and its score once all have. */
export function entryStanding(tables: Tables, entry: StoredEntry): { ended: number; score?: string } {
  const { done, finished, failed, restarts } = progressOf(tables, entry);
  const ended = finished + failed;
  if (!done) return { ended };
  const scores = kept.get(tables) ?? new LRUCache<string, string>({ max: 200 });
  // No key is used twice, and a run that has ended changes only by a restart.
  const version = `${entry.key} ${restarts}`;
  const score = scores.get(version) ?? fixed(entryScore(loadEntry(tables, entry).runs, ended));
  kept.set(tables, scores.set(version, score));
  return { ended, score };
}

export function entryLink({ benchmark, name }: StoredEntry): Html {
  return html`<a href="${benchmarkAddress(benchmark)}${queryOf({ entry: name })}">${name}</a>`;
}

/** The cells of the home page's list of entries. */
export function entryRow(tables: Tables, entry: StoredEntry & { createdAt: string }): Content[] {
  const { ended, score } = entryStanding(tables, entry);
  const { runs, contest } = findBenchmark(tables, entry.benchmark);
  // An organiser may show the home page to a class.
  const shown = contest && !contest.isClosed && score ? "hidden until closing" : html`<strong>${score}</strong>`;
  return [
    [entryLink(entry), entry.isBaseline && html` <span class="quiet">(baseline)</span>`],
    score ? shown : html`<span class="quiet">${ended} of ${runs.length} runs</span>`,
    html`<a href="${benchmarkAddress(entry.benchmark)}">${entry.benchmark}</a>`,
    moment(entry.createdAt),
  ];
}
