import { type Projections, ProjectionsRequest, type Subproblem } from "../api/projections.js";
import { invalid, overLimit } from "../api/refusal.js";
import { namesOf } from "../api/settings.js";
import { isRecord } from "../input/json-schema.js";
import { jsonBody, type RawBody } from "../input/raw-body.js";
import { readAs } from "../input/validate.js";
import { checkable } from "../problems/attainable.js";
import {
  hasFrontFormula,
  type Subproblem as MinimisedSubproblem,
  type ProblemSpace,
  Scales,
} from "../problems/problem.js";
import { checkLength } from "../run/settings.js";
import { findProblem } from "../studies/request.js";
import { grouped } from "../text/words.js";

/** In ranges from the ideal. From further away, too few digits are left to land on the front. */
const FURTHEST_REFERENCE = 1e6;
/** The least ratio of two weights, each times its range, that a solver can still tell from leaving one out. */
const LEAST_WEIGHT = 1e-15;

/** A task hands in its solutions after this many ms, so that other requests get a turn. */
const SLICE = 20;

/** Subproblems of a built-in problem, with minimised objectives. */
export interface Subproblems {
  name: string;
  objectiveCount: number;
  subproblems: MinimisedSubproblem[];
}

const knownScales = new WeakMap<ProblemSpace, Scales>();

function scalesOf(definition: ProblemSpace): Scales {
  const scales = knownScales.get(definition) ?? new Scales(definition);
  knownScales.set(definition, scales);
  return scales;
}

export function readSubproblems({ name, raw }: { name: string; raw: RawBody }): Subproblems {
  const { content } = jsonBody(raw, '{"objectiveCount": 2, "subproblems": [{"reference": [0.2, 0.4]}]}');
  const size = isRecord(content) ? { objectiveCount: content.objectiveCount, subproblems: [] } : content;
  const { definition } = findProblem(name, readAs(ProjectionsRequest, size, []).objectiveCount);
  const scales = scalesOf(definition);
  const { subproblems } = readAs(ProjectionsRequest, content, namesOf(definition));
  return {
    name,
    objectiveCount: scales.space.k,
    subproblems: subproblems.map((subproblem, index) => minimised(subproblem, scales, `subproblems/${index}`)),
  };
}

/** Solves the first of the subproblems, and as many more as one slice of time allows. */
export function solveSome({ name, objectiveCount, subproblems }: Subproblems): Projections["solutions"] {
  const problem = checkable(findProblem(name, objectiveCount));
  const { space } = scalesOf(problem.definition);
  const deadline = performance.now() + SLICE;
  const solutions: Projections["solutions"] = [];
  for (const subproblem of subproblems) {
    const found = problem.solve(subproblem);
    solutions.push({ objectives: found && space.flip(found.point), variables: found?.variables });
    if (performance.now() > deadline) break;
  }
  return solutions;
}

/** In ms. */
export function timeToSolve({ name, objectiveCount, subproblems }: Subproblems): number {
  return hasFrontFormula(findProblem(name, objectiveCount)) ? 0.05 * objectiveCount * subproblems.length : Infinity;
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
