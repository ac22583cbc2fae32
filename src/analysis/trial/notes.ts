import { ROUNDING } from "../../adm/space.js";
import type { TrialMethodSummary } from "../../api/trial-summary.js";
import { sum } from "../../lists.js";
import { hasTooFewPairs } from "../../statistics/paired.js";
import { notesFrom } from "../notes.js";
import type { Comparison } from "./comparisons.js";
import { isOver, type Task, type TrialResults, tasksOf } from "./results.js";

/** With fewer people for each method, even a lead of a whole standard deviation is missed more often than not. */
const FEW_PEOPLE = 12;
/** Drop-out is unequal if two methods are this far apart both in tasks left and in their share. */
const UNEQUAL_DROP_OUT = { tasks: 2, share: 0.1 };
/** Waiting is unequal if, for each iteration, one method takes this many seconds longer and this many times as long. */
const UNEQUAL_WAITING = { seconds: 1, times: 2 };
/** In regret. A sample of a front is always beaten a little. */
const BEYOND_OPTIMUM = 0.01;

export type TrialNote = ReturnType<typeof trialNotes>[number];

/** `primary` has the comparisons on the primary outcome. */
export function trialNotes(results: TrialResults, methods: TrialMethodSummary[], primary: Comparison[]) {
  const { heading, definition, twins } = results;
  const having = (field: "failed" | "restarted") => {
    const found = methods.filter((method) => method[field] > 0);
    return found.length > 0 && { methods: found.map(({ name }) => name), counts: found.map((method) => method[field]) };
  };
  const unplayed = twins.filter(({ played, total }) => played < total);
  const unplayedBy = (baseline: boolean) => {
    const found = unplayed.filter((method) => method.baseline === baseline);
    const [played, total] = (["played", "total"] as const).map((field) => sum(found.map((method) => method[field])));
    return found.length > 0 && { methods: found.map(({ method }) => method), played, total };
  };
  const leftOut = primary.some((pair) => sum(pair.leftOut) > 0);
  return [
    ...notesFrom("caution", {
      "closed-early": results.endedEarly && { finished: heading.finished },
      enlarged: results.wasEnlarged && {},
      "too-few-people": tooFewPeople(primary, definition.design === "between" ? 2 : 1),
      "unequal-drop-out": isOver(results) && unequalDropOut(methods),
      "failed-tasks": having("failed"),
      "restarted-tasks": having("restarted"),
      "beyond-optimum": beyondOptimum(results),
      "unequal-waiting": unequalWaiting(methods),
    }),
    ...notesFrom("remark", {
      "approximate-front": definition.approximateFront && definition.valueFunction && {},
      "left-out": leftOut && {},
      withdrawals: heading.withdrawn > 0 && { count: heading.withdrawn },
      "twins-playing": unplayedBy(true),
      "twins-unplayed": unplayedBy(false),
    }),
  ];
}

/** `groups` is how many groups of people a pair of methods has. */
function tooFewPeople(primary: Comparison[], groups: number) {
  const untested = primary.filter(({ pValue }) => pValue === undefined);
  const hopeless = primary.filter((pair) => hasTooFewPairs(pair));
  const few = primary.filter(({ people }) => people < groups * FEW_PEOPLE);
  const [reason, pairs] = Object.entries({ untested, hopeless, few }).find(([, found]) => found.length > 0) ?? [];
  return (
    pairs && {
      reason: reason as "untested" | "hopeless" | "few",
      isBetween: groups > 1,
      people: Math.min(...pairs.map(({ people }) => people)),
      methods: pairs.length < primary.length ? [...new Set(pairs.flatMap(({ methods }) => methods))] : [],
    }
  );
}

function unequalDropOut(methods: TrialMethodSummary[]) {
  const rates = methods
    .map(({ name, finished, failed, unfinished }) => ({
      name,
      left: unfinished,
      begun: finished + failed + unfinished,
    }))
    .filter(({ begun }) => begun > 0)
    .sort((a, b) => b.left / b.begun - a.left / a.begun);
  const [most, least] = [rates[0], rates.at(-1)];
  const isUnequal =
    least &&
    most.left - least.left >= UNEQUAL_DROP_OUT.tasks &&
    most.left / most.begun - least.left / least.begun >= UNEQUAL_DROP_OUT.share;
  return isUnequal && { methods: [most.name, least.name], most, least };
}

function beyondOptimum(results: TrialResults) {
  const isBeyond = ({ status, assigned }: Task): boolean => {
    if (status !== "finished" || !assigned) return false;
    const { optimum, median } = assigned.scale;
    return assigned.scores.some(
      (score = -Infinity) => score - optimum > BEYOND_OPTIMUM * (optimum - median) + ROUNDING,
    );
  };
  const found = results.definition.methods
    .map(({ name }) => ({ name, count: tasksOf(results, name).filter(({ task }) => isBeyond(task)).length }))
    .filter(({ count }) => count > 0);
  return found.length > 0 && { methods: found.map(({ name }) => name), counts: found.map(({ count }) => count) };
}

function unequalWaiting(methods: TrialMethodSummary[]) {
  const waits = methods
    .flatMap(({ name, outcomes }) => {
      const [waiting, iterations] = ["waiting", "iterations"].map(
        (id) => outcomes.find(({ outcome }) => outcome === id)?.mean,
      );
      return waiting === undefined || !iterations ? [] : [{ name, seconds: waiting / iterations }];
    })
    .sort((a, b) => b.seconds - a.seconds);
  const [longest, shortest] = [waits[0], waits.at(-1)];
  const isUnequal =
    shortest &&
    longest.seconds - shortest.seconds >= UNEQUAL_WAITING.seconds &&
    longest.seconds >= UNEQUAL_WAITING.times * shortest.seconds;
  return isUnequal && { methods: [longest.name, shortest.name], seconds: [longest.seconds, shortest.seconds] };
}
