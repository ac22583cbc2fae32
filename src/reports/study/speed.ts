import type { StudyFigures } from "../../analysis/study/results.js";
import type { MethodSummary } from "../../api/summary.js";
import { inForce } from "../../api/summary.js";
import { exactPercent, fixed } from "../../text/numbers.js";
import { listed } from "../../text/words.js";
import { effortClause, leadIn, sizeOfLead, undecided } from "./pairs.js";

/** The test sees only the runs that reached the target, so it names no winner against the runs that did not. */
export function onSpeed(methods: MethodSummary[], summary: StudyFigures): string[] {
  const target = `${exactPercent(inForce(summary).targetValue)} of the optimum`;
  const arrived = methods.filter(({ expectedIterations }) => expectedIterations !== undefined);
  if (arrived.length === 0) return [`No run reached ${target}.`];
  const cost = ({ expectedIterations = Infinity }: MethodSummary): number => expectedIterations;
  const costs = arrived
    .toSorted((a, b) => cost(a) - cost(b))
    .map((method) => `${fixed(cost(method))} for ${method.name}`);
  const never = methods.filter((method) => !arrived.includes(method)).map(({ name }) => name);
  const hasMisses = methods.some(({ failures }) => failures > 0);
  const expected = `${hasMisses ? "Counting the runs that never got there, the" : "The"} expected iterations to ${target} are ${listed(costs)}${never.length > 0 ? `; no run of ${listed(never, "or")} got there` : ""}.`;
  const isTestedAlready = summary.orders[0].indicator === "iterationsToTarget";
  if (methods.length > 2 || never.length > 0 || isTestedAlready) return [expected];

  const [comparison] = summary.comparisons.filter(
    ({ indicator, methods: pair }) =>
      indicator === "iterationsToTarget" && methods.every(({ name }) => pair.includes(name)),
  );
  const misses = listed(methods.map(({ name, failures, runs }) => `${name} in ${failures} of ${runs}`));
  const after = hasMisses ? [`Runs that never got there are not in that test: ${misses}.`, expected] : [];
  const lead = leadIn(comparison);
  if (!lead)
    return [
      `${undecided(comparison, `the iterations needed for ${target}${hasMisses ? ", where both reached it" : ""}`, summary)}.`,
      ...after,
    ];
  const [winner, loser] = methods[0].name === lead.winner ? methods : methods.toReversed();
  if (winner.failures / winner.runs > loser.failures / loser.runs || cost(winner) > cost(loser)) {
    return [`The iterations to ${target} name no winner, since runs missed it: ${misses}.`, expected];
  }
  return [
    `${lead.winner} tends to reach ${target} sooner than ${lead.loser}; ${sizeOfLead(comparison, lead)}${effortClause(methods)}.`,
    ...after,
  ];
}
