import { BaselineRequest } from "../api/baselines.js";
import { invalid, Refusal } from "../api/refusal.js";
import { namesOf } from "../api/settings.js";
import type { RawBody } from "../input/raw-body.js";
import { optionalFields, readingBody } from "../input/raw-body.js";
import { readAs } from "../input/validate.js";
import { builtInProblem } from "../problems/catalogue.js";
import { flatten } from "../run/rows.js";
import type { SharedSettings } from "../store/studies.js";
import { frontDigest } from "../studies/definition.js";
import { noSuchProblem } from "../studies/request.js";

/** What a baseline solves in place of a study's own problem or front. The front is row after row. */
export type GivenSource = { problem: string } | { front: Float64Array; digest: string };

/** What a request gives a baseline to solve in a study; undefined where it leaves that to the study. */
function readSource({ raw, shared }: { raw: RawBody; shared: SharedSettings }): GivenSource | undefined {
  return sourceIn(readAs(BaselineRequest, optionalFields(raw), namesOf(shared)), shared);
}

/** It must be the very problem that the study was defined for: all normalised fronts have the same bounds. */
export function sourceIn({ problem, paretoFront }: BaselineRequest, shared: SharedSettings): GivenSource | undefined {
  if (problem === undefined && !paretoFront) return undefined;
  const { ideal, nadir } = shared;
  if (problem !== undefined && paretoFront) throw invalid("/problem", "Send a problem or a paretoFront, not both.");
  const digest = paretoFront && frontDigest(paretoFront);
  const refuse = (complaint: string): Refusal =>
    new Refusal(
      409,
      "study-conflict",
      `That study ${complaint}. Let the baseline solve the study's own, or choose another study.`,
    );
  if (paretoFront ? digest !== shared.paretoFrontDigest : problem !== shared.problem) {
    if (shared.problem !== undefined) throw refuse(`is on ${shared.problem}, so its optima are not this problem's`);
    if (shared.paretoFrontDigest) throw refuse("was made from another front, so its optima are not this problem's");
  }
  if (paretoFront && digest) return { front: flatten(paretoFront, ideal.length), digest };
  const solved = builtInProblem(problem as string, ideal.length)?.definition;
  if (!solved) throw invalid("/problem", noSuchProblem(problem as string));
  if (String([solved.ideal, solved.nadir]) === String([ideal, nadir])) return { problem: solved.name };
  throw refuse(`has the ideal ${ideal} and the nadir ${nadir}, which are not this problem's`);
}

export const sourceTasks = { readSource: readingBody(readSource) };
