import type { Context } from "../adm/context.js";
import { applyChanges, emptyContext } from "../adm/context.js";
import type { QueryRequest } from "../api/queries.js";
import type { IterationRequest, Solution } from "../api/sessions.js";
import { queryContent } from "./query.js";
import { flatten } from "./rows.js";
import { openRules } from "./rules/open.js";
import type { Rules } from "./rules/rules.js";
import { openRun, takeIteration, takeQuery } from "./simulated.js";
import type { IterationRecord, QueryRecord, RunRecord, RunState, RunStatus, Setup } from "./state.js";

/** A run that is held in memory, with its whole record. The library and the baselines play these. */
export class Run implements RunRecord {
  state: RunState;
  readonly iterations: IterationRecord[];
  readonly queries: QueryRecord[];
  private context: Context;

  /** Goes on from a record that starts with the first iteration. */
  constructor(
    { state, iterations, queries }: RunRecord,
    private readonly rules: Rules = openRules(state.settings),
  ) {
    this.state = state;
    this.iterations = iterations;
    this.queries = queries;
    const changes = iterations.map(({ change }) => change);
    this.context = applyChanges(emptyContext(state.settings.ideal.length), changes);
  }

  static open(setup: Setup, rules?: Rules): Run {
    return new Run({ state: openRun(setup), iterations: [], queries: [] }, rules);
  }

  /** The status, whose solutions have the variables and attributes that they were sent with. */
  get standing(): RunStatus {
    const { preference, best } = this.state.standing;
    const current = this.withDetails(preference?.current);
    return {
      ...this.state.standing,
      preference: preference && { ...preference, current },
      best: this.withDetails(best),
    };
  }

  send({ solutions, evaluations, variables, attributes }: IterationRequest): IterationRecord {
    const input = { solutions: flatten(solutions, this.context.pool.k), evaluations };
    const { state, context, iteration } = takeIteration(
      { state: this.state, context: this.context },
      this.rules,
      input,
    );
    this.state = state;
    this.context = context;
    this.iterations.push({ ...iteration, variables, attributes });
    return iteration;
  }

  ask(request: QueryRequest): QueryRecord {
    const { state, query } = takeQuery(this.state, this.rules, queryContent(request, this.context.pool.k));
    this.state = state;
    this.queries.push(query);
    return query;
  }

  private withDetails(solution: Solution | undefined): Solution | undefined {
    if (!solution) return undefined;
    const { variables, attributes } = this.iterations[solution.iteration - 1];
    return { ...solution, variables: variables?.[solution.index], attributes: attributes?.[solution.index] };
  }
}
