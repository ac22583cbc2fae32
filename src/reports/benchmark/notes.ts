import type { BenchmarkNote } from "../../analysis/benchmark/notes.js";
import type { Spot } from "../../analysis/benchmark/weak-spots.js";
import { fixed } from "../../text/numbers.js";
import { counted, grouped, listed, quoted } from "../../text/words.js";
import type { Wording } from "../notes.js";
import { partPhrase } from "./parts.js";

function spotInWords({ dimension, key, score, rival }: Spot): string {
  const beside = rival ? `, against ${fixed(rival.score)} for ${rival.name}` : "";
  return `${partPhrase(dimension, key)} (${fixed(score)}${beside})`;
}

/** The difference of two scores as they are printed, so that a reader's subtraction agrees. */
function gain(from: number, to: number): string {
  return fixed(Number(fixed(to)) - Number(fixed(from)));
}

export const BENCHMARK_WORDING: Wording<BenchmarkNote> = {
  "not-standard": ({ like }) =>
    `This is not the standard benchmark. It is made like ${like}, with other people, so its scores do not compare with published ones.`,
  "contest-open": ({ secretHash }) =>
    `The contest is open, and its entrants must not see this. Its people follow from a secret whose SHA-256 is ${secretHash}.`,
  "contest-closed": ({ secret, secretHash }) =>
    `The contest has closed. Its people follow from the secret ${secret}, whose SHA-256 is ${secretHash}.`,
  "standard-hidden": ({ message }) => message,
  "doubtful-front": ({ problem, doubt }) => `On ${problem}: ${doubt}`,
  "did-not-take-part": ({ methods }) =>
    `${counted(methods.length, "entrant")} did not take part: ${listed(methods, "and", Infinity)}.`,
  "too-few-runs": ({ runCount, entryCount, needed, instancesNeeded }) =>
    `The runs are too few. With ${grouped(runCount)}, no outcome could show a lead among ${counted(entryCount, "entry")}. That takes at least ${needed} runs, which ${instancesNeeded} instances would give.`,
  "too-few-differences": ({ pairs, needed }) => {
    const counts = pairs.map(({ entries: [first, second], differing }) => `${first} from ${second} in ${differing}`);
    return `Too few runs differ to show a lead: ${listed(counts, "and", 4)}. Up to ${needed} such runs are needed.`;
  },
  "failed-runs": ({ methods: [name], count, first, failure }) =>
    `${name} failed in ${counted(count, "run")}, and a failed run keeps the regret that it had reached. ${failure === undefined ? `The first is run ${first}.` : `Run ${first} says ${quoted(failure)}.`}`,
  "runs-not-opened": ({ methods: [name], count }) =>
    `${name} had not opened ${counted(count, "run")} when the contest closed. Such a run scores 0.`,
  "infeasible-rows": ({ methods: [name], count, first, emptyIterations }) =>
    `${name} sent infeasible rows in ${counted(count, "run")}, first in run ${first}. ` +
    (emptyIterations > 0 ? `In ${counted(emptyIterations, "iteration")} the person was shown nothing. ` : "") +
    "A row is feasible only if all its constraints are 0 or below.",
  "run-warnings": ({ methods: [name], count, first, codes }) =>
    `${name} was warned of ${listed(codes)} in ${counted(count, "run")}, first in run ${first}. Its rows may not be those that it meant to send. The answers to its requests have the details.`,
  "runs-restarted": ({ methods: [name], count }) =>
    `${name} started a run afresh ${counted(count, "time")}. That is harmless after a crash, but a method that remembers its first try has heard that person twice.`,
  "first-iteration-lead": ({ methods: [leader, other], lead, firstIterationLead, shiftedLead }) =>
    `${leader}'s lead of ${fixed(lead)} points over ${other} is largely a head start: it is ${fixed(firstIterationLead)} ahead after the first iteration. ` +
    `If ${other} is allowed one iteration more, ${shiftedLead > 0 ? `${fixed(shiftedLead)} points are left` : "no lead is left"}.`,
  "unlike-answers": ({ methods }) =>
    `${listed(methods)} took comparisons, and the others took aspirations. A choice among five tells a method far less than an aspiration does.`,
  "reference-replayed": ({ methods: [name], count, runCount, score, storedScore }) =>
    `${name} was played again here${count < runCount ? `, in ${grouped(count)} of the ${counted(runCount, "run")},` : ""} and scored ${fixed(score)}, against ${fixed(storedScore)} for its reference entry. The tables show the reference entry.`,
  "entries-chosen": ({ count, total }) =>
    `This summary is limited to ${grouped(count)} of the ${counted(total, "entry")}, and p is adjusted across their pairs alone. If they were chosen after their scores were seen, p is too small.`,
  "benchmark-grown": ({ counts: [first, ...later] }) =>
    `This benchmark grew from ${counted(first, "instance")} to ${listed(later.map(grouped), "and then")}. If it was enlarged because a lead was not yet shown, p is too small.`,
  "weak-spots": ({ methods: [name], isBehind, spots }) => {
    const where = listed(spots.map(spotInWords));
    if (isBehind) return `Beside the best rival, ${name} is weakest ${where}.`;
    return `${name} scores least ${where}.${spots[0].rival ? " No rival scores higher in any such part." : ""}`;
  },
  headroom: ({ methods: [name], score, ifConverged, ifBestEvaluatedShown: ifBest }) =>
    `${name} loses ${gain(score, ifConverged)} points to convergence: it scores ${fixed(score)}, and would score ${fixed(ifConverged)} with its shown solutions moved onto the front. ` +
    (ifBest === undefined
      ? "That keeps the person's answers as they were. What it evaluated was not recorded, so there is no figure for its choice of what to show."
      : `At most ${gain(score, ifBest)} go to its choice of what to show: it would score ${fixed(ifBest)} with the person's best of all that it had evaluated. Both figures keep the person's answers as they were.`),
};
