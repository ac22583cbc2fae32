import { expect, test } from "vitest";
import { builtInProblem, PROBLEM_NAMES } from "../../src/problems/catalogue.js";
import { Scales } from "../../src/problems/problem.js";
import { sh } from "./shell.js";

test("pymoo's problems lie on our fronts at their optimal variables, and not at others", async () => {
  const cases = JSON.parse(await sh("python test/integration/pymoo_fronts.py"));
  const unchecked = PROBLEM_NAMES.filter((name) => !cases.some((own) => own.name === name));
  const engineering = ["crashworthiness", "car-side-impact", "water"];
  expect(unchecked).toEqual(["three-wells", "river-pollution", "inverted-dtlz2", ...engineering]);
  for (const { name, optimal, others } of cases) {
    const problem = builtInProblem(name, optimal[0].length);
    const { weights } = new Scales(problem.definition);
    /** The farthest that a point is from its own projection, in ranges. */
    const farthest = (points) =>
      Math.max(
        ...points.flatMap((reference) =>
          problem
            .solve({ reference, weights })
            .point.map((level, axis) => weights[axis] * Math.abs(level - reference[axis])),
        ),
      );
    expect.soft(farthest(optimal), `${name}, ${weights.length}`).toBeLessThan(1e-7);
    expect.soft(farthest(others), `${name}, ${weights.length}`).toBeGreaterThan(1e-4);
  }
});
