import { entryScore } from "../analysis/benchmark/results.js";
import { type BenchmarkDefinition, isBlackBox } from "../benchmarks/definition.js";
import { referenceEntries } from "../benchmarks/references.js";
import { findBenchmark, standardNamesIn } from "../benchmarks/stored.js";
import type { Tables } from "../store/store.js";
import { fixed } from "../text/numbers.js";
import { counted, listed } from "../text/words.js";
import { entryLink } from "./entries.js";
import { type Html, html } from "./html.js";
import { DEMO } from "./participant/demo.js";
import { benchmarkAddress, card, firstFew, suiteAddress } from "./parts.js";
import { table } from "./table.js";

/** The suite that one click makes. Six problems are the fewest over which a test can show a lead. */
export const FIRST_COMPARISON = {
  name: "first-comparison",
  methods: ["rpm", "nimbus"],
  request: {
    label: "A first comparison: the reference point method against NIMBUS",
    problems: ["dtlz1", "dtlz2", "dtlz7"].flatMap((problem) =>
      [3, 4].map((objectiveCount) => ({ problem, objectiveCount })),
    ),
    instances: { count: 15 },
  },
};

/** The server as the visitor knows it, for commands that can be pasted. */
export interface Visitor {
  address: string;
  hasKey: boolean;
}

export function curl({ address, hasKey }: Visitor, path: string, more = ""): string {
  const words = [`curl ${address}${path}`, hasKey && '-H "Authorization: Bearer $ADM_API_KEY"', more];
  return words.filter(Boolean).join(" ");
}

/** What a newcomer can see and do at once. */
export function startSection(tables: Tables, visitor: Visitor): Html {
  const standards = standardNamesIn(tables).map((name) => findBenchmark(tables, name));
  const [mixed, single] = [true, false].map((isMixed) =>
    standards.filter(({ rules }) => Boolean(rules.decisionMakers) === isMixed),
  );
  const exact = [...mixed, ...single].find((standard) => !isBlackBox(standard))?.name;
  const cards = (some: BenchmarkDefinition[]): Html =>
    html`<div class="columns">${some.map((standard) => standardCard(tables, standard))}</div>`;
  return html`<h2>See it work</h2><div class="columns">${demonstration()}${firstComparison(tables)}</div>
    <h2>Standard benchmarks</h2>
    <p class="quiet">Fixed problems, people and rules give a method one score, from 0 to 100, to set beside these reference results.
      An exact benchmark gives the method a solver, so only what it asks and shows counts. In a black-box one it must also search, within a budget of evaluations.</p>
    ${
      mixed.length > 0 &&
      html`<p>Start with ${listed(
        mixed.map(({ name }) => name),
        "or",
      )}: a lead with one kind of person often fails with another, so these have five kinds. Half of their people choose about as inconsistently as real people do.</p>${cards(mixed)}`
    }
    <details class="card"><summary>With one kind of person: ${listed(single.map(({ name }) => name))}</summary>
      <p class="quiet">The same problems, with one steady model of a person. Their scores do not compare with those of any other benchmark.</p>${cards(single)}</details>
    <h2>Score your own method</h2>${ownMethod(visitor, exact)}`;
}

function demonstration(): Html {
  return card(html`<p>Design the front of a car: say what you hope for, and a method answers with designs that are possible. In two minutes you will know the part that adm plays.</p>
    <form method="post" action="${DEMO.address}"><button class="primary">Be the decision maker</button></form>`);
}

function firstComparison({ suites }: Tables): Html {
  const { name, request } = FIRST_COMPARISON;
  // A second click joins the suite, and takes up any runs that a restart cut off.
  return card(html`<p>Two built-in methods, the reference point method and NIMBUS, each meet ${request.instances.count} people on ${counted(request.problems.length, "problem")}. The page fills in as they play.</p>
    <form method="post" action="${suiteAddress(name)}"><button class="primary">${suites.byName(name) ? "Open the first comparison" : "Start a first comparison"}</button></form>`);
}

function ownMethod({ address, hasKey }: Visitor, benchmark: string | undefined): Html {
  return card(html`<p>In adm's folder, run <code>pip install ./clients/python</code>${hasKey && html` and set <code>ADM_API_KEY</code>`}. Then:</p>
    <pre class="scroll">import adm_client as adm

def mine(run):  # your method goes here
    for preference in run:
        run.send(run.problem.solve(preference.aspiration))

print(adm.benchmark({"mine": mine}, name="${benchmark}", url="${address}").verdict)</pre>
    <p class="quiet">Any other language can use <a href="/docs">the HTTP API</a>.</p>`);
}

function standardCard({ entries }: Tables, { name, runs, problems }: BenchmarkDefinition): Html {
  const rows = referenceEntries(name)
    .map((entry) => ({ ...entry, score: entryScore(entry.runs, runs.length) }))
    .sort((a, b) => b.score - a.score)
    .map((entry) => [entry.name, entry.answers, fixed(entry.score)]);
  const entered = entries.of(name).map(entryLink);
  return card(html`<h3><a href="${benchmarkAddress(name)}">${name}</a></h3>
    <p class="quiet">${counted(runs.length, "run")} on ${counted(problems.length, "problem")}.${entered.length > 0 && html` Entered here: ${firstFew(entered)}.`}</p>
    ${rows.length > 0 && table(`Reference results of ${name}`, ["Reference entry", "Answers", "Score"], rows, 2)}`);
}
