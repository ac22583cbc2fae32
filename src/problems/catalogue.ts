import { LRUCache } from "lru-cache";
import { type Curve, curveProblem } from "./curve.js";
import { arc, parabola, shortParabola, waves } from "./curves.js";
import { dtlz7Box, patches } from "./dtlz7.js";
import { carSideImpactProblem, crashworthinessProblem, waterProblem } from "./engineering/problems.js";
import { numberedSpace, type Problem } from "./problem.js";
import { riverPollution } from "./river-pollution.js";
import type { Surface } from "./surface.js";
import { surfaceProblem } from "./surface-problem.js";
import { bowl, inverted, invertedPlane, plane, sphere } from "./surfaces.js";
import { threeWells } from "./three-wells.js";

interface CatalogueEntry {
  isScalable: boolean;
  create(name: string, k: number): Problem;
}

type IdealAndNadir = (k: number) => [ideal: number[], nadir: number[]];

const DTLZ = "Deb, Thiele, Laumanns and Zitzler (2002)";
const SCALED_DTLZ = "Deb, Thiele, Laumanns and Zitzler (2005)";
const ZDT = "Zitzler, Deb and Thiele (2000), with 2 objectives, both minimised.";

function fromZeroTo(nadir: (axis: number) => number): IdealAndNadir {
  return (k) => [Array.from({ length: k }, () => 0), Array.from({ length: k }, (_, axis) => nadir(axis))];
}

const [UNIT, HALF] = [fromZeroTo(() => 1), fromZeroTo(() => 0.5)];

function scalable(source: string, front: string, surface: (k: number) => Surface, box = UNIT): CatalogueEntry {
  const description = `${source}, with any number of objectives, all minimised. The front is ${front}.`;
  return {
    isScalable: true,
    create: (name, k) => surfaceProblem({ name, description, ...numberedSpace(...box(k)) }, surface(k)),
  };
}

function fixedSize(create: (name: string) => Problem): CatalogueEntry {
  return { isScalable: false, create };
}

function curved(description: string, curve: Curve): CatalogueEntry {
  return fixedSize((name) => curveProblem(name, description, curve));
}

const dtlz2 = scalable(DTLZ, "the part of the unit sphere with no negative coordinate", sphere);
const dtlz5 = curved(
  `${SCALED_DTLZ}, with 3 objectives, all minimised. The front is (cos t / sqrt(2), cos t / sqrt(2), sin t), for t from 0 to pi / 2.`,
  arc,
);
const wfg = scalable(
  "Huband, Hingston, Barone and While (2006)",
  "where the squares of f_i / 2i add up to 1",
  sphere,
  fromZeroTo((axis) => 2 * (axis + 1)),
);
const zdt1 = fixedSize((name) =>
  surfaceProblem(
    { name, description: `${ZDT} The front is f2 = 1 - sqrt(f1).`, ...numberedSpace(...UNIT(2)) },
    bowl(2),
  ),
);

const PROBLEMS = new Map<string, CatalogueEntry>(
  Object.entries({
    "three-wells": fixedSize(threeWells),
    "river-pollution": fixedSize(riverPollution),
    dtlz2,
    dtlz1: scalable(DTLZ, "where the objectives add up to 0.5", plane, HALF),
    dtlz3: dtlz2,
    dtlz4: dtlz2,
    dtlz5,
    dtlz6: dtlz5,
    dtlz7: scalable(
      SCALED_DTLZ,
      "f_k = 2k - the sum of f_i (1 + sin(3 pi f_i)) over the others, each of which lies in [0, 0.2514] or (0.6316, 0.8594]",
      patches,
      dtlz7Box,
    ),
    "inverted-dtlz1": scalable(
      "Jain and Deb (2014)",
      "where the k objectives add up to 0.5 (k - 1), and none is above 0.5",
      invertedPlane,
      HALF,
    ),
    "inverted-dtlz2": scalable(
      "DTLZ2 turned over, as PlatEMO's IDTLZ2",
      "where the squares of 1 - f_i add up to 1, and no objective is above 1",
      (k) => inverted(sphere(k)),
    ),
    "convex-dtlz2": scalable("Deb and Jain (2014)", "sqrt(f_1) + ... + sqrt(f_(k-1)) + f_k = 1", bowl),
    ...Object.fromEntries([4, 5, 6, 7, 8, 9].map((number) => [`wfg${number}`, wfg])),
    zdt1,
    zdt2: curved(`${ZDT} The front is f2 = 1 - f1^2.`, parabola),
    zdt3: curved(`${ZDT} The front is the five nondominated pieces of f2 = 1 - sqrt(f1) - f1 sin(10 pi f1).`, waves),
    zdt4: zdt1,
    zdt6: curved(`${ZDT} The front is f2 = 1 - f1^2, from f1 = 0.2808.`, shortParabola),
    crashworthiness: fixedSize(() => crashworthinessProblem),
    "car-side-impact": fixedSize(() => carSideImpactProblem),
    water: fixedSize(waterProblem),
  }),
);

export const PROBLEM_NAMES = [...PROBLEMS.keys()];

/** A problem whose number of objectives is fixed ignores `objectiveCount`. */
export function builtInProblem(name: string, objectiveCount = 3): Problem | undefined {
  const key = `${name} ${objectiveCount}`;
  const problem = made.get(key) ?? PROBLEMS.get(name)?.create(name, objectiveCount);
  made.set(key, problem);
  return problem;
}

/** Every request on a problem gets the same object, which callers must not change. */
const made = new LRUCache<string, Problem>({ max: 64 });

/** Whether a built-in problem takes any number of objectives. */
export function isScalable(name: string): boolean {
  return PROBLEMS.get(name)?.isScalable ?? false;
}
