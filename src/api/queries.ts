import Type, { type Static } from "typebox";
import { LIMITS } from "./limits.js";
import { choice, list, optional, request, response, rows, vector, whole } from "./parts.js";
import { Notice, total } from "./sessions.js";

export const QueryKind = choice("QueryKind", "What the decision maker is asked.", ["choice", "ranking", "aspiration"]);

const asked = {
  kind: QueryKind,
  points: optional(
    rows("For `choice` and `ranking`: two or more rows. They need not be feasible.", LIMITS.solutionsPerIteration),
  ),
  best: optional(vector("For `aspiration`: the best corner of a box.")),
  worst: optional(vector("For `aspiration`: the worst corner of that box.")),
};

const query = whole("Its number in the session, from 1.");
const iteration = whole("The iteration that was open when it was asked.");
const answered = {
  preferred: optional(
    list(Type.Integer(), "For `choice` and `ranking`: the indices, from 0, of the best points. Several are a tie."),
  ),
  ranks: optional(
    list(Type.Integer(), "For `ranking`, one for each point: 1 is best, and equals share the best rank among them."),
  ),
  aspiration: optional(vector("For `aspiration`: a reference point inside the box.")),
};

export const QueryRequest = request("QueryRequest", "A question from the method to the decision maker.", asked);
export type QueryRequest = Static<typeof QueryRequest>;

export const QueryAnswer = response("QueryAnswer", "What the decision maker said. It never holds a value.", {
  query,
  iteration,
  ...answered,
  warnings: list(Notice, "About the points, such as `beyond-nadir`."),
});
export type QueryAnswer = Static<typeof QueryAnswer>;

const Query = response("Query", "A query with its answer.", { query, iteration, ...asked, ...answered });
export type Query = Static<typeof Query>;

export const QueryList = response("QueryList", "A session's queries.", { queries: list(Query, "In order."), total });
