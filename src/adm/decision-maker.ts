import { classify, forceTrade } from "./classification.js";
import type { Context } from "./context.js";
import { type ModelSettings, modelOf } from "./models/kinds.js";
import type { Memo, Question } from "./models/model.js";
import { MIDPOINT } from "./models/potential-region.js";
import { perceivedFormula } from "./perception.js";
import type { Pool } from "./pool.js";
import { randomFor } from "./random.js";
import { searchBudget } from "./search/budget.js";
import { bestBoxes, type SearchResult } from "./search/search.js";
import { Space, type SpaceSettings } from "./space.js";
import { formulaOf, type ValueFunction } from "./values/kinds.js";
import { Valuation } from "./values/valuation.js";

interface DecisionMakerSettings extends SpaceSettings {
  valueFunction: ValueFunction;
  decisionMaker: ModelSettings;
  seed: number;
}

/** The part of a decision maker that its settings fix. It holds no state: the context and the memo are the caller's to keep. */
export class DecisionMaker {
  readonly space: Space;
  /** Results are scored by this, whatever the decision maker perceives. */
  readonly truth: Valuation;

  constructor(private readonly settings: DecisionMakerSettings) {
    this.space = new Space(settings);
    this.truth = new Valuation(this.space, formulaOf(settings.valueFunction));
  }

  perceived(iteration: number): Valuation {
    const { valueFunction, decisionMaker, seed } = this.settings;
    if (!decisionMaker.imperfections) return this.truth;
    return new Valuation(this.space, perceivedFormula(valueFunction, decisionMaker.imperfections, seed, iteration));
  }

  /** The member of the pool that the person likes best in an iteration, of those that they remember. */
  favourite(iteration: number, pool: Pool): number | undefined {
    return this.perceived(iteration).favourite(pool, this.oldestRemembered(pool));
  }

  /** The question of an iteration, or undefined when there is nothing left to ask. */
  ask(iteration: number, context: Context, memo: Memo, budget = searchBudget(this.space.k)): Question | undefined {
    const { decisionMaker, seed } = this.settings;
    const { pool } = context;
    const perceived = this.perceived(iteration);
    const oldest = this.oldestRemembered(pool);
    const favourite = perceived.favourite(pool, oldest);
    const question = modelOf(decisionMaker).ask({
      parameters: decisionMaker,
      iteration,
      context,
      memo,
      perceived,
      current: favourite,
      oldest,
      random: () => randomFor(seed, "aspiration", iteration),
      budget,
    });
    return question && this.completed(question, pool, question.current ?? favourite);
  }

  /** An earlier question, asked again with the favourite and the classes that go with it now. */
  restate(iteration: number, pool: Pool, question: Question): Question {
    return this.completed(question, pool, this.favourite(iteration, pool));
  }

  private oldestRemembered({ size }: Pool): number {
    return Math.max(0, size - (this.settings.decisionMaker.imperfections?.memory ?? size));
  }

  /** Adds the forms that all models derive from their question in the same way. */
  private completed(question: Question, pool: Pool, current: number | undefined): Question {
    if (current === undefined) return question;
    const model = modelOf(this.settings.decisionMaker);
    const solution = { sent: pool.sent(current), vertex: pool.vertex(current) };
    const actions =
      question.actions ??
      classify(this.space, question.aspiration, solution, question.memo.box) ??
      (model.gives.includes("classification") ? forceTrade(this.space, question.aspiration, solution.sent) : undefined);
    return { ...question, current, actions };
  }

  /** The most promising boxes of the potential region, as perceived in an iteration. */
  region(iteration: number, context: Context, limit: number): SearchResult {
    const optimism = this.settings.decisionMaker.optimism ?? MIDPOINT;
    return bestBoxes(this.perceived(iteration), context, optimism, limit, searchBudget(this.space.k));
  }
}
