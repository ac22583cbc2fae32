import type { Subject } from "../api/archive.js";
import type { FoundFront } from "../api/found-fronts.js";
import { LIMITS } from "../api/limits.js";
import { Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import { groupedBy } from "../lists.js";
import { nondominatedRows } from "../problems/dominance.js";
import { unflatten } from "../run/rows.js";
import type { Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { counted, grouped, quoted } from "../text/words.js";
import { studiesIn } from "./subject.js";

/** What a run was warned of, and what that means for a front that is made of its rows. */
const DOUBTS = {
  "infeasible-rows": "marked rows as infeasible, and those may be in this front",
  "suspect-sign": "sent values that look negated, and those may be in this front",
};

/** The nondominated set of all that was sent, for each problem of a study or a suite. */
export function foundFronts(tables: Tables, subject: Subject): FoundFront[] {
  const problems = groupedBy(studiesIn(tables, subject), ({ name, shared }) => {
    const { problem, paretoFrontDigest, label, objectives, ideal, nadir } = shared;
    return JSON.stringify([problem ?? paretoFrontDigest ?? label ?? name, label, objectives, ideal, nadir]);
  });
  return [...problems.values()].map((studies) => foundFront(tables, studies));
}

function foundFront(tables: Tables, studies: StoredStudy[]): FoundFront {
  const [{ name, shared }] = studies;
  const { objectives } = shared;
  const label = shared.label ?? name;
  const warned = new Map<string, Notice>();
  let [front, fresh]: number[][][] = [[], []];
  const merge = (): void => {
    const distinct = new Map([...front, ...fresh].map((row) => [String(row), row]));
    [front, fresh] = [nondominatedRows(shared, [...distinct.values()]), []];
    if (front.length > LIMITS.frontRows)
      throw new Refusal(
        409,
        "limit-exceeded",
        `More than ${grouped(LIMITS.frontRows)} solutions of ${quoted(label)} are nondominated, which no front may have. Thin those of solutions.csv.`,
      );
  };
  for (const run of studies.flatMap(({ key }) => tables.studies.runs(key))) {
    for (let number = 1; ; number++) {
      const iteration = tables.iterations.bare(run.key, number);
      if (!iteration) break;
      fresh.push(...unflatten(iteration.solutions, objectives.length));
      if (fresh.length >= LIMITS.frontRows) merge();
      for (const [code, doubt] of Object.entries(DOUBTS))
        if (iteration.answer.warnings.some((warning) => warning.code === code))
          warned.set(`${code} ${run.method}`, { code, message: `${quoted(run.method)} ${doubt}.` });
    }
  }
  merge();

  const bound = (best: boolean): number[] =>
    objectives.map(({ sense }, axis) => {
      const pick = (sense === "min") === best ? Math.min : Math.max;
      return front.reduce((level, row) => pick(level, row[axis]), front[0]?.[axis]);
    });
  const [ideal, nadir] = [bound(true), bound(false)];
  const constant = objectives.find((_, axis) => ideal[axis] === nadir[axis]);
  if (constant) {
    const found = `${counted(front.length, "nondominated solution")} of ${quoted(label)}`;
    const detail = `The methods have sent ${found}, which give ${quoted(constant.name)} no range. Play more runs, or runs that search more widely.`;
    throw new Refusal(409, "front-not-found", detail);
  }
  return { label, objectives, ideal, nadir, paretoFront: front, frontWarnings: [...warned.values()] };
}

export const frontTasks = {
  /** As JSON. */
  foundFronts(subject: Subject, tables: Tables): string {
    const problems = foundFronts(tables, subject);
    return JSON.stringify(subject.kind === "study" ? problems[0] : { problems });
  },
};
