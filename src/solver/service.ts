import type { Projections } from "../api/projections.js";
import { type RawBody, transferable } from "../input/raw-body.js";
import type { Work } from "../work/work.js";
import type { SampleRequest, solverTasks } from "./tasks.js";

/** Solves, evaluates and samples the built-in problems for users' methods. Each answer is JSON, and nothing is stored. */
export class Solver {
  constructor(private readonly work: Work<typeof solverTasks>) {}

  /** A long request is solved in pieces, which take turns with other requests. */
  async project(name: string, raw: RawBody, signal: AbortSignal): Promise<string> {
    const request = await this.work.run("readSubproblems", { name, ...transferable(raw) }, signal);
    const solutions: Projections["solutions"] = [];
    while (solutions.length < request.subproblems.length) {
      const subproblems = request.subproblems.slice(solutions.length);
      solutions.push(...(await this.work.run("solveSome", { ...request, subproblems }, signal)));
    }
    return JSON.stringify({ solutions } satisfies Projections);
  }

  evaluate(name: string, raw: RawBody, signal: AbortSignal): Promise<string> {
    return this.work.run("evaluate", { name, ...transferable(raw) }, signal);
  }

  sample(request: SampleRequest, signal: AbortSignal): Promise<string> {
    return this.work.run("sample", request, signal);
  }
}
