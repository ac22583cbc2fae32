import { applyChanges, type Context, emptyContext } from "../adm/context.js";
import type { DecisionMaker } from "../adm/decision-maker.js";
import type { Notice, Preference } from "../api/sessions.js";
import { namesOf } from "../api/settings.js";
import { readIterationRequest } from "../input/requests.js";
import { isStartingAgain, NOTHING_INSIDE } from "../run/nothing-inside.js";
import { personOf } from "../run/person.js";
import { TRUNCATED } from "../run/preference.js";
import { queryContent } from "../run/query.js";
import { flatten } from "../run/rows.js";
import { openRules } from "../run/rules/open.js";
import type { Rules } from "../run/rules/rules.js";
import { openRun, takeIteration, takeQuery } from "../run/simulated.js";
import type { IterationRecord, QueryRecord, RunState, RunStatus, Setup } from "../run/state.js";
import { type Audit, codesOf, LAST_DIGITS, type Margin, ofItsSize } from "./audit.js";
import { damaged, type Fields } from "./format.js";
import { checkAnswer, checkFigures, checkPreference, checkSolution, checkWarnings } from "./run-checks.js";
import { figuresOf } from "./run-lines.js";

/** The warnings that follow from the numbers. The others are about the form that a request had, which is not kept. */
const OF_NUMBERS = ["beyond-nadir", "beyond-ideal", "suspect-sign", "beyond-optimum", TRUNCATED.code];
const COORDINATES = ["aspiration", "reservation", "objectives", "level", "best", "worst", "preferredSolutions"];

/**
 * Puts a run's recorded requests to the decision maker, and compares its answers with the recorded ones. Where they
 * differ, it goes on from the record.
 */
export class Replay {
  /** The number of rows in each iteration so far. */
  readonly sent: number[] = [];
  state: RunState;
  private context: Context;
  private readonly decisionMaker: DecisionMaker;
  private readonly k: number;

  /** `title` names the run. */
  constructor(
    setup: Setup,
    private readonly audit: Audit,
    private readonly title: string,
    private readonly rules: Rules = openRules(setup.settings),
  ) {
    this.decisionMaker = personOf(setup.settings);
    this.k = this.decisionMaker.space.k;
    this.context = emptyContext(this.k);
    this.state = openRun(setup);
  }

  query(line: Fields<"query">): QueryRecord {
    const { kind, points, best, worst, preferred, ranks, aspiration, wrong, warnings } = line;
    const content = queryContent({ kind, points, best, worst }, this.k);
    const { state, query } = takeQuery(this.asOpen(), this.rules, content);
    checkAnswer(line, this.k);
    checkWarnings(warnings);
    this.state = { ...state, standing: this.state.standing };
    this.compare(
      `query ${line.query}`,
      { preferred, ranks, aspiration, wrong, warnings: ofNumbers(warnings) },
      { ...query.answer, wrong: query.isWrong, warnings: ofNumbers(query.answer.warnings) },
    );
    return { ...query, answer: { preferred, ranks, aspiration, warnings }, isWrong: wrong };
  }

  /** The record has the recorded preference, score, explored box and warnings, which the summary rests on. */
  iterate(line: Fields<"iteration">): IterationRecord {
    const { decisionMaker, context, k } = this;
    const { preference, solutions, variables, attributes, evaluations, warnings } = line;
    const request = readIterationRequest(
      { solutions, variables, attributes, evaluations },
      namesOf(this.state.settings),
    );
    const when = `iteration ${line.iteration}`;
    checkPreference(preference, this.sent, k);
    checkFigures(decisionMaker, this.state, line, request.solutions.length);
    checkWarnings(warnings);
    this.expect(when, { status: "active", preference, best: this.state.standing.best });

    const input = { ...request, solutions: flatten(request.solutions, k) };
    if (this.rules.kind === "black-box") this.rules.checkRecord(request);
    const { state, iteration } = takeIteration({ state: this.asOpen(preference), context }, this.rules, input);
    const { score, value, relativeValue, poolSize, explored } = line;
    this.compare(
      when,
      { score, value, relativeValue, poolSize, explored, warnings: ofNumbers(warnings) },
      {
        ...figuresOf(decisionMaker, state, iteration, iteration.change),
        warnings: ofNumbers(iteration.answer.warnings),
      },
    );
    const { space } = decisionMaker;
    const box = explored && { lo: space.flip(explored.best), hi: space.flip(explored.worst) };
    const change = { ...iteration.change, explored: box };
    this.context = applyChanges(context, [change]);
    this.state = state;
    this.sent.push(request.solutions.length);
    // An archive has no batches, so what a black box counted is taken as recorded.
    const search = { evaluations: request.evaluations, bestEvaluated: this.bestEvaluatedIn(line) };
    return { ...request, ...iteration, ...search, score, change, answer: { ...iteration.answer, warnings } };
  }

  /** Compares how the run stands after its last iteration. */
  end(recorded: RunStatus): void {
    const { status, stopReason, preference, best } = recorded;
    if (preference) checkPreference(preference, this.sent, this.k);
    checkSolution("best", best, this.sent, this.k);
    const when = `after iteration ${this.sent.length}`;
    if (stopReason === "region-exhausted" && isStartingAgain(this.state.memo)) {
      const now = `this version asks again there, with the warning ${NOTHING_INSIDE.code}`;
      this.audit.skip("run", `the end: it was region-exhausted with no solution inside the box, and ${now}.`);
    } else if (stopReason !== "client") {
      this.expect(when, { status, stopReason, preference, best });
      return;
    }
    // The decision maker was still asking.
    this.expect(when, { status: "active", preference: this.state.standing.preference, best });
  }

  /** The evaluated points are not recorded, so their best score can only be held to that of the rows shown. */
  private bestEvaluatedIn({ bestEvaluated, noneFeasible, score = -Infinity }: Fields<"iteration">): number | undefined {
    const best = noneFeasible ? -Infinity : bestEvaluated;
    if (best === undefined) return undefined;
    if (this.rules.kind !== "black-box") throw damaged("Only a black-box iteration has bestEvaluated.");
    if (best < score) throw damaged("bestEvaluated is below the score of a row that was shown.");
    return best;
  }

  /** The record may go on where this version would have ended the run. That shows when the standings are compared. */
  private asOpen(preference: Preference = { iteration: this.state.completed + 1, aspiration: [] }): RunState {
    return { ...this.state, standing: { status: "active", preference } };
  }

  private expect(when: string, recorded: RunStatus): void {
    let { standing } = this.state;
    const { preference } = standing;
    const foundNoBox = preference?.truncated && !this.state.memo.box;
    if (foundNoBox && preference.classification && !recorded.preference?.classification) {
      this.audit.skip(
        "iteration",
        "the classification: an earlier adm could leave it out after a search that found no box.",
      );
      standing = { ...standing, preference: { ...preference, classification: undefined } };
    }
    this.compare(when, recorded, standing);
  }

  private compare(when: string, recorded: object, computed: object): void {
    this.audit.compare(`${this.title}, ${when}`, recorded, computed, this.marginOf);
  }

  /** A coordinate is judged against its objective's range, however far from 0 that lies. */
  private readonly marginOf: Margin = (path, computed) => {
    const { space, truth } = this.decisionMaker;
    const field = path.findLast((step) => typeof step === "string");
    const axis = path.findLast((step) => typeof step === "number") ?? 0;
    const ofRange = LAST_DIGITS * space.range[axis] + 4 * Number.EPSILON * Math.abs(space.nadir[axis]);
    if (COORDINATES.includes(field ?? "")) return ofRange;
    // A weight is the inverse of a distance between two coordinates.
    if (field === "weights") return Math.abs(computed) * Math.min(ofRange * Math.abs(computed), 1e-3);
    return ofItsSize(path, computed) + (field === "score" ? truth.tie : 0);
  };
}

function ofNumbers(warnings: Notice[]): string[] {
  return codesOf(warnings).filter((code) => OF_NUMBERS.includes(code));
}
