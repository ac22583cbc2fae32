import type { BenchmarkNote } from "../../analysis/benchmark/summary.js";
import { fixed } from "../../text/numbers.js";
import { counted, grouped, listed, quoted } from "../../text/words.js";
import type { Wording } from "../notes.js";

export const BENCHMARK_WORDING: Wording<BenchmarkNote> = {
  "not-standard": ({ like }) =>
    `This is not the standard benchmark. It has the rules of ${like} and other people, so its scores do not compare with published ones.`,
  "contest-open": ({ secretHash }) =>
    `The contest is open, and its entrants must not see this. Its people follow from a secret whose SHA-256 is ${secretHash}.`,
  "contest-closed": ({ secret, secretHash }) =>
    `The contest has closed. Its people follow from the secret ${secret}, whose SHA-256 is ${secretHash}.`,
  "doubtful-front": ({ problem, doubt }) => `On ${problem}: ${doubt}`,
  "failed-runs": ({ methods: [name], count, first }) =>
    `${name} failed in ${counted(count, "run")}, and a failed run keeps the regret that it had reached. Run ${first.run} says ${quoted(first.failure ?? "")}.`,
  "runs-restarted": ({ methods: [name], count }) =>
    `${name} started a run afresh ${counted(count, "time")}. That is harmless after a crash, but a method that remembers its first try has heard that person twice.`,
  "first-iteration-lead": ({ methods: [leader, other], lead, firstIterationLead, shiftedLead }) =>
    `${leader}'s lead of ${fixed(lead)} points over ${other} is largely a head start: it is ${fixed(firstIterationLead)} ahead after the first iteration. ` +
    `If ${other} is allowed one iteration more, ${shiftedLead > 0 ? `${fixed(shiftedLead)} points are left` : "no lead is left"}.`,
  "unlike-answers": ({ methods }) =>
    `${listed(methods)} took comparisons, and the others took aspirations. A choice among five tells a method far less than an aspiration does.`,
  "reference-replayed": ({ methods: [name], count, runCount, score, storedScore }) =>
    `${name} was played again here${count < runCount ? `, in ${grouped(count)} of the ${counted(runCount, "run")},` : ""} and scored ${fixed(score)}, against ${fixed(storedScore)} for its reference entry. The tables show the reference entry.`,
};
