import * as Plot from "@observablehq/plot";
import { isAbsent, listedEntries } from "../../analysis/benchmark/results.js";
import type { EndedRun } from "../../api/benchmarks.js";
import { loadEntries } from "../../benchmarks/entries.js";
import { benchmarkResults } from "../../benchmarks/results.js";
import { findBenchmark } from "../../benchmarks/stored.js";
import { TARGETS, targetScore, targetsReached } from "../../indicators/regret.js";
import { sum } from "../../lists.js";
import { builtInProblem } from "../../problems/catalogue.js";
import type { StoredEntry } from "../../store/benchmarks.js";
import type { Tables } from "../../store/store.js";
import { fixed, rounded } from "../../text/numbers.js";
import { counted } from "../../text/words.js";
import { CENTRED, type Chart, figure, iterationAxis } from "../chart.js";
import { queryOf, type RunListing } from "../choices.js";
import { type Content, html } from "../html.js";
import { benchmarkAddress, card, sessionAddress } from "../parts.js";
import { methodName, type Pen, pensFor } from "../pens.js";
import type { Framing } from "../session/framing.js";
import { table } from "../table.js";

/** The run itself, and the best of the others. */
const MOST_LINES = 6;
/** A logarithmic axis has no 0, and nothing below the last target counts. */
const LOWEST_DRAWN = 3e-4;

/** One entry's run with a person. Its regrets are those of the iterations that are scored. */
interface Attempt extends Pick<EndedRun, "regrets" | "failure"> {
  name: string;
  score: number;
}

/** What a benchmark adds to the page of a run. A run has a page only once it has ended, so its regrets are final. */
export function framingInEntry(tables: Tables, entry: StoredEntry, run: number, listing: RunListing): Framing {
  const { part, within, runs, entries } = listing;
  const benchmark = findBenchmark(tables, entry.benchmark, true);
  const { name, ideal, paretoFront } = benchmark.problems[benchmark.runs[run - 1].problem];
  const played = loadEntries(tables, benchmark.name);
  const results = benchmarkResults(benchmark, played);
  const isRival = (other: string): boolean => other !== entry.name && (entries?.includes(other) ?? true);
  const attempts = [
    ...played.filter((other) => other.name === entry.name),
    ...listedEntries(results).filter((other) => isRival(other.name) && !isAbsent(other)),
  ].flatMap(({ name, runs: ended }): Attempt[] => {
    const found = ended.find((other) => other.run === run);
    const regrets = found?.regrets.slice(0, within);
    return regrets ? [{ name, regrets, failure: found?.failure, score: 100 * targetScore(regrets) }] : [];
  });
  const linked = (other: string): Content => {
    const stored = other === entry.name ? undefined : tables.entries.byName(benchmark.name, other);
    const session = stored && tables.sessions.byRun(stored.key, other, run);
    const shown = methodName(other, results.names.indexOf(other));
    if (other === entry.name) return html`<strong>${shown}</strong>`;
    const hasPage = session && session.standing.status !== "active";
    return hasPage ? html`<a href="${sessionAddress(session.id)}${queryOf({ within, entries })}">${shown}</a>` : shown;
  };
  const address = benchmarkAddress(benchmark.name) + queryOf({ entry: entry.name, entries, part, within, runs });
  const [attempt] = attempts;
  const ranked = attempts.toSorted((a, b) => b.score - a.score);
  return {
    title: `${entry.name}, run ${run}`,
    trail: [html`<a href="${address}#runs">${benchmark.name}</a>`],
    pen: results.names.indexOf(entry.name),
    facts: { Problem: `${name}, ${ideal.length} objectives` },
    judgement: html`<h2>Its score</h2>${explanation(attempt, ranked, attempt.regrets.length < benchmark.rules.maxIterations)}
      <div class="columns">${figure(regretChart(attempt, ranked, pensFor(results.names)))}${attemptTable(ranked, linked)}</div>`,
    problem: paretoFront ? undefined : builtInProblem(name, ideal.length),
  };
}

function explanation(attempt: Attempt, ranked: Attempt[], isCut: boolean): Content {
  const { regrets, score } = attempt;
  const reached = regrets.map(targetsReached);
  const best = ranked.find((other) => other !== attempt);
  return html`<p>This run scores <strong>${fixed(score)}</strong>${isCut && ` within its first ${counted(regrets.length, "iteration")}`}${best && `, and the best other entry, ${best.name}, scores ${fixed(best.score)} with the same person`}.</p>
    <p class="quiet">Its regret after each iteration was ${regrets.map((regret) => rounded(regret, 2)).join(", ")}. Of the ${TARGETS.length} targets, it had then reached ${reached.join(", ")}.
      The score is that sum, ${sum(reached)}, as a share of the possible ${TARGETS.length * regrets.length}.</p>`;
}

function regretChart(attempt: Attempt, ranked: Attempt[], pen: (name: string) => Pen): Chart {
  const drawn = [attempt, ...ranked.filter((other) => other !== attempt).slice(0, MOST_LINES - 1)];
  const line = ({ name, regrets }: Attempt) =>
    Plot.line(
      regrets.map((regret, index) => [index + 1, Math.max(regret, LOWEST_DRAWN)]),
      {
        stroke: pen(name).colour,
        strokeDasharray: pen(name).dash,
        ...(name === attempt.name ? { strokeWidth: 3, marker: "dot" } : { strokeWidth: 1.5 }),
      },
    );
  const top = Math.max(1, ...drawn.map(({ regrets }) => regrets[0]));
  const others = drawn.length > 1 ? " The thick line is this run, and the rest are the best other entries." : "";
  return {
    file: "regret",
    title: "Regret, and the targets",
    caption: `Regret is 0 at the person's best solution, and 1 at a typical point of the front. The grey lines are the targets, and a regret under ${LOWEST_DRAWN} is drawn at the foot.${others}`,
    keys: drawn.map(({ name }) => ({ label: name, ...pen(name), mark: "line" })),
    plot: {
      x: iterationAxis(attempt.regrets.length),
      y: {
        ...CENTRED,
        label: "Regret",
        type: "log",
        domain: [LOWEST_DRAWN, top],
        inset: 6,
        ticks: [0.001, 0.01, 0.1, 1, 10, 100].filter((tick) => tick <= top),
        tickFormat: (tick: number) => String(tick),
      },
      marks: [Plot.ruleY([...TARGETS], { strokeOpacity: 0.25 }), ...drawn.toReversed().map(line)],
    },
  };
}

function attemptTable(ranked: Attempt[], linked: (name: string) => Content): Content {
  if (ranked.length < 2) return false;
  const rows = ranked.map(({ name, score, regrets, failure }) => [
    html`${linked(name)}${failure !== undefined && html` <span class="failed">failed</span>`}`,
    fixed(score),
    rounded(regrets.at(-1), 3),
  ]);
  const heading = "With the same person";
  return card(html`<h3>${heading}</h3>${table(heading, ["Entry", "Score", "Last regret"], rows, 1)}`);
}
