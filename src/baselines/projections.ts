import { type Projections, ProjectionsRequest, type Subproblem } from "../api/projections.js";
import { invalid, overLimit } from "../api/refusal.js";
import { namesOf } from "../api/settings.js";
import { grouped } from "../api/words.js";
import { stopIfDropped } from "../api/work.js";
import { isRecord } from "../input/json-schema.js";
import { readAs } from "../input/validate.js";
import { type Subproblem as MinimisedSubproblem, Scales } from "../problems/problem.js";
import { checkLength } from "../run/settings.js";
import { jsonBody, type RawBody } from "../sessions/raw-body.js";
import { findProblem } from "../studies/request.js";

/** In ranges from the ideal. From further away, too few digits are left to land on the front. */
const FURTHEST_REFERENCE = 1e6;
/** The least ratio of two weights, each times its range, that a solver can still tell from leaving one out. */
const LEAST_WEIGHT = 1e-15;

/** Solves a request's subproblems. The answer is JSON, so that the main thread only passes it on. */
export function project({ name, raw }: { name: string; raw: RawBody }): string {
  const { content } = jsonBody(raw, '{"objectiveCount": 2, "subproblems": [{"reference": [0.2, 0.4]}]}');
  const size = isRecord(content) ? { objectiveCount: content.objectiveCount, subproblems: [] } : content;
  const problem = findProblem(name, readAs(ProjectionsRequest, size, []).objectiveCount);
  const scales = new Scales(problem.definition);
  const { subproblems } = readAs(ProjectionsRequest, content, namesOf(problem.definition));
  const solutions = subproblems
    .map((subproblem, index) => minimised(subproblem, scales, `subproblems/${index}`))
    .map((subproblem) => {
      stopIfDropped();
      const found = problem.solve(subproblem);
      return { objectives: found && scales.space.flip(found.point), variables: found?.variables };
    });
  return JSON.stringify({ solutions } satisfies Projections);
}

function minimised(sent: Subproblem, scales: Scales, path: string): MinimisedSubproblem {
  const { space } = scales;
  for (const [field, levels] of Object.entries(sent)) checkLength(`${path}/${field}`, levels, space.k);
  const reference = space.flip(sent.reference);
  if (reference.some((level, axis) => Math.abs(space.scale(axis, level)) > FURTHEST_REFERENCE)) {
    const detail = `The reference point lies more than ${grouped(FURTHEST_REFERENCE)} ranges from the ideal. Check its units.`;
    throw overLimit(`/${path}/reference`, detail);
  }
  return {
    reference,
    weights: sent.weights ? usableWeights(sent.weights, scales, path) : scales.weights,
    bounds: sent.bounds && space.flip(sent.bounds),
  };
}

function usableWeights(weights: number[], { space }: Scales, path: string): number[] {
  const scaled = weights.map((weight, axis) => weight * space.range[axis]);
  const largest = Math.max(...scaled);
  if (largest === 0) throw invalid(`/${path}/weights`, "The weights are all 0. At least one must be positive.");
  // Only their ratios should matter, but the solver's augmentation is fixed, and would outweigh weights that are all tiny.
  const unit = largest < 0.01 ? largest : 1;
  return weights.map((weight, axis) => (scaled[axis] < LEAST_WEIGHT * largest ? 0 : weight / unit));
}
