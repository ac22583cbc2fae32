import { applyChanges, type Context, emptyContext } from "../adm/context.js";
import { DecisionMaker } from "../adm/decision-maker.js";
import type { Memo } from "../adm/models/model.js";
import type { Notice } from "../api/sessions.js";
import { namesOf } from "../api/settings.js";
import { readIterationRequest } from "../input/requests.js";
import { checkQuery, checkRoom, checkRowCount } from "../run/limits.js";
import { isStartingAgain, NOTHING_INSIDE } from "../run/nothing-inside.js";
import { answerQuery, queryContent } from "../run/query.js";
import type { Setup } from "../run/state.js";
import { type Content, contentOf } from "../sessions/content.js";
import type { Turn } from "../sessions/turn.js";
import { openingTurn, TRUNCATED, takeTurn } from "../sessions/turn.js";
import type { StoredQuery } from "../store/queries.js";
import type { Standing } from "../store/sessions.js";
import { type Audit, codesOf, LAST_DIGITS, type Margin, ofItsSize } from "./audit.js";
import type { Fields } from "./format.js";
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
  solutionsSent = 0;
  queries = 0;
  pointsAsked = 0;
  standing: Standing;
  memo: Memo;
  private context: Context;
  private readonly decisionMaker: DecisionMaker;
  private readonly k: number;

  /** `place` names the run. */
  constructor(
    private readonly setup: Setup,
    private readonly audit: Audit,
    private readonly place: string,
  ) {
    this.decisionMaker = new DecisionMaker(setup.settings);
    this.k = this.decisionMaker.space.k;
    this.context = emptyContext(this.k);
    ({ standing: this.standing, memo: this.memo } = openingTurn(setup));
  }

  query(line: Fields<"query">): StoredQuery {
    const { kind, points, best, worst, preferred, ranks, aspiration, wrong, warnings } = line;
    const { settings } = this.setup;
    const content = queryContent({ kind, points, best, worst }, this.k);
    checkQuery(settings, line.query, content);
    checkRoom("points", this.pointsAsked, content.points.length / this.k);
    checkAnswer(line, this.k);
    checkWarnings(warnings);
    this.queries++;
    this.pointsAsked += content.points.length / this.k;
    const asked = { ...content, number: line.query, iteration: line.iteration };
    const { answer, isWrong } = answerQuery({ ...asked, settings });
    this.compare(
      `query ${line.query}`,
      { preferred, ranks, aspiration, wrong, warnings: ofNumbers(warnings) },
      { ...answer, wrong: isWrong, warnings: ofNumbers(answer.warnings) },
    );
    return { ...asked, answer: { preferred, ranks, aspiration, warnings }, isWrong: wrong };
  }

  /** Returns the turn with the recorded score and explored box, which the summary rests on. */
  iterate(line: Fields<"iteration">): { turn: Turn; content: Content } {
    const { setup, decisionMaker, context, k } = this;
    const { iteration, preference, solutions, variables, attributes, evaluations, warnings } = line;
    const request = readIterationRequest({ solutions, variables, attributes, evaluations }, namesOf(setup.settings));
    const rows = request.solutions.length;
    checkRowCount(setup.settings, "solutions", rows);
    checkRoom("solutions", this.solutionsSent, rows);
    checkPreference(preference, this.sent, k);
    checkFigures(decisionMaker, setup, line, rows);
    checkWarnings(warnings);
    this.expect(`iteration ${iteration}`, { status: "active", preference, best: this.standing.best });

    const content = contentOf(request, k);
    const known = { pool: context.pool.records, explored: context.explored, memo: this.memo };
    const turn = takeTurn({ ...setup, ...known, iteration, solutions: content.solutions });
    const { score, value, relativeValue, poolSize, explored } = line;
    this.compare(
      `iteration ${iteration}`,
      { score, value, relativeValue, poolSize, explored, warnings: ofNumbers(warnings) },
      { ...figuresOf(decisionMaker, setup, turn, turn.change), warnings: ofNumbers(turn.warnings) },
    );
    const { space } = decisionMaker;
    const box = explored && { lo: space.flip(explored.best), hi: space.flip(explored.worst) };
    const change = { ...turn.change, explored: box };
    this.context = applyChanges(context, [change]);
    ({ standing: this.standing, memo: this.memo } = turn);
    this.sent.push(rows);
    this.solutionsSent += rows;
    return { turn: { ...turn, score, change }, content };
  }

  /** Compares how the run stands after its last iteration. */
  end(recorded: Standing): void {
    const { status, stopReason, preference, best } = recorded;
    if (preference) checkPreference(preference, this.sent, this.k);
    checkSolution("best", best, this.sent, this.k);
    const place = `after iteration ${this.sent.length}`;
    if (stopReason === "region-exhausted" && isStartingAgain(this.memo)) {
      const now = `this version asks again there, with the warning ${NOTHING_INSIDE.code}`;
      this.audit.skip("run", `the end: it was region-exhausted with no solution inside the box, and ${now}.`);
    } else if (stopReason !== "client") {
      this.expect(place, { status, stopReason, preference, best });
      return;
    }
    // The decision maker was still asking.
    this.expect(place, { status: "active", preference: this.standing.preference, best });
  }

  private expect(place: string, recorded: Standing): void {
    let { standing } = this;
    const { preference } = standing;
    const foundNoBox = preference?.truncated && !this.memo.box;
    if (foundNoBox && preference.classification && !recorded.preference?.classification) {
      this.audit.skip(
        "iteration",
        "the classification: an earlier adm could leave it out after a search that found no box.",
      );
      standing = { ...standing, preference: { ...preference, classification: undefined } };
    }
    this.compare(place, recorded, standing);
  }

  private compare(place: string, recorded: object, computed: object): void {
    this.audit.compare(`${this.place}, ${place}`, recorded, computed, this.marginOf);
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
