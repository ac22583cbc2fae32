import { Refusal } from "../api/refusal.js";
import type { TrialCounts, TrialHeading, TrialStatus } from "../api/trials.js";
import { sum } from "../lists.js";
import type { Tables } from "../store/store.js";
import type { StoredTrial } from "../store/trials.js";
import { quoted } from "../text/words.js";

export function findTrial(tables: Tables, name: string): StoredTrial {
  const trial = tables.trials.byName(name);
  if (trial) return trial;
  throw new Refusal(
    404,
    "trial-not-found",
    `There is no trial ${quoted(name)}. GET /v1/trials lists those that exist.`,
  );
}

/** Someone whose latest activity came before this time is idle. */
export function idleBefore({ definition }: StoredTrial): number {
  return Date.now() - 60_000 * definition.idleMinutes;
}

function countsOf(tables: Tables, trial: StoredTrial): TrialCounts {
  const counts = tables.trials.counts(trial.key, idleBefore(trial));
  const [finished, underWay, idle] = (["finished", "underWay", "idle"] as const).map((field) =>
    sum(counts.map((row) => row[field])),
  );
  return { finished, underWay, idle, withdrawn: trial.withdrawn };
}

/** A trial is full only once nobody is under way, so that its end cuts no active person off, and its result is final. */
export function statusOf(tables: Tables, trial: StoredTrial): TrialStatus {
  if (trial.ending) return trial.ending;
  const { finished, underWay } = countsOf(tables, trial);
  return finished >= trial.wanted && underWay === 0 ? "full" : "open";
}

export function headingOf(tables: Tables, trial: StoredTrial): TrialHeading {
  const { name, createdAt, wanted } = trial;
  return { name, createdAt, status: statusOf(tables, trial), participants: wanted, ...countsOf(tables, trial) };
}

/** How the number of people departs from the plan that stood when the first joined. Either can bias a verdict. */
export function departuresOf(tables: Tables, trial: StoredTrial): { endedEarly: boolean; wasEnlarged: boolean } {
  const planned = trial.planned ?? trial.wanted;
  const isShort = trial.ending === "closed" ? countsOf(tables, trial).finished < planned : trial.wanted < planned;
  return {
    endedEarly: isShort && statusOf(tables, trial) !== "open",
    wasEnlarged: (trial.mostWanted ?? planned) > planned,
  };
}
