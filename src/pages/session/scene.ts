import type { Context } from "../../adm/context.js";
import type { PastQuestion } from "../../adm/models/model.js";
import type { RankedBox } from "../../adm/search/shortlist.js";
import type { Valuation } from "../../adm/values/valuation.js";
import type { Iteration, Preference } from "../../api/sessions.js";
import type { Settings } from "../../api/settings.js";
import { loadContext } from "../../history/views.js";
import { personOf } from "../../run/person.js";
import type { StoredSession } from "../../store/sessions.js";
import type { Tables } from "../../store/store.js";

/** What the decision maker knew when it asked one question, and what came of it. */
export interface Scene {
  settings: Settings;
  iteration: number;
  perceived: Valuation;
  context: Context;
  /** Whether the model believes in a front, which is then shown in place of the boxes. */
  hasBelief: boolean;
  /** Most promising first. With two objectives, as a rule, all that there are. */
  boxes: RankedBox[];
  hasMoreBoxes: boolean;
  isTruncated: boolean;
  /** Absent after the last iteration. */
  preference?: Preference;
  /** The same as the model said it, and the questions before it. */
  said?: PastQuestion;
  earlier: PastQuestion[];
  /** The method's answer; absent while the question is open. */
  solutions?: number[][];
}

export function sceneAt(tables: Tables, session: StoredSession, history: Iteration[], iteration: number): Scene {
  const { settings } = session;
  const decisionMaker = personOf(settings);
  const context = loadContext(tables, session, iteration - 1);
  const k = settings.ideal.length;
  const limit = k === 2 ? 1000 : k <= 6 ? 12 : 4;
  const hasBelief = settings.decisionMaker.kind === "smooth-front";
  const { boxes = [], truncated = false } = hasBelief ? {} : decisionMaker.region(iteration, context, limit);
  const past: Iteration | undefined = history[iteration - 1];
  const preference = past ? past.preference : session.standing.preference;
  const { space } = decisionMaker;
  const saidIn = ({ iteration: askedIn, aspiration, current }: Preference): PastQuestion => ({
    perceived: decisionMaker.perceived(askedIn),
    aspiration: space.flip(aspiration),
    current: current && space.flip(current.objectives),
  });
  return {
    settings,
    iteration,
    perceived: decisionMaker.perceived(iteration),
    context,
    hasBelief,
    boxes,
    hasMoreBoxes: boxes.length === limit,
    isTruncated: truncated,
    preference,
    said: preference && saidIn(preference),
    earlier: history.slice(0, iteration - 1).map((each) => saidIn(each.preference)),
    solutions: past?.solutions,
  };
}
