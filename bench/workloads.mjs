// Seeded sessions of 25 iterations on the front of DTLZ2, with weights drawn from [1, 2].
import { rpm } from "../dist/baselines/methods/rpm.js";
import { builtInProblem } from "../dist/problems/catalogue.js";
import { Scales } from "../dist/problems/problem.js";
import { gauss, onSphere, seeded, spherePoints, times, unitBox } from "../test/support/numbers.js";
import { call } from "./tools.mjs";

/** `method` is rpm (k + 1 solutions), near (100 around the aspiration's projection) or spread (100 anywhere). */
export function workload(k, method, seed, size = 100) {
  const random = seeded(seed);
  const problem = builtInProblem("dtlz2", k);
  const scales = new Scales(problem.definition);
  const methods = {
    rpm: (aspiration) => rpm.derive({ aspiration }, problem, scales).map(({ point }) => point),
    near(aspiration) {
      const { point } = problem.solve({ reference: aspiration, weights: scales.weights });
      return times(size, () => onSphere(point.map((level) => level + 0.1 * gauss(random))));
    },
    spread: () => spherePoints(size, k, random),
  };
  return {
    settings: { ...unitBox(k), valueFunction: { weights: times(k, () => 1 + random()) }, seed },
    derive: methods[method],
  };
}

/** Plays a workload against a server, and returns the session, each answer's time and how many were truncated. */
export async function playOver(url, { settings, derive }, shouldStop = () => false) {
  let { body: session } = await call(url, "POST", "/v1/sessions", settings);
  const [answerTimes, bodies] = [[], []];
  let truncated = 0;
  while (session.preference && !shouldStop()) {
    bodies.push({ solutions: derive(session.preference.aspiration) });
    const { body, time } = await call(
      url,
      "PUT",
      `/v1/sessions/${session.id}/iterations/${bodies.length}`,
      bodies.at(-1),
    );
    session = body;
    answerTimes.push(time);
    if (session.preference?.truncated) truncated++;
  }
  return { session, answerTimes, bodies, truncated };
}
