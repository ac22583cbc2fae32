import { HABIT_LIMITS, type LogOptions } from "../../api/habits.js";
import { overLimit } from "../../api/refusal.js";
import type { Notice } from "../../api/sessions.js";
import { groupedBy } from "../../lists.js";
import { grouped, listed, quoted } from "../../text/words.js";
import { badTable } from "../table/cells.js";
import { type LogRow, readLogRows } from "./rows.js";

interface LoggedSession {
  person: string;
  iterations: { aspiration: number[]; solutions: number[][] }[];
}

/**
 * The sessions of a log, in the order in which they first appear. A log has a row for each aspiration or solution, or
 * both in one row, and its rows may come in any order. `method` chooses among those of a log that has several.
 */
export function readLog(
  bytes: Uint8Array,
  objectives: readonly string[],
  options: LogOptions,
  method?: string,
): { sessions: LoggedSession[]; warnings: Notice[] } {
  const { rows, warnings } = readLogRows(bytes, objectives, options, method);
  if (!rows.some(({ aspiration }) => aspiration)) throw badTable("The log has no row with an aspiration.");
  const groups = [...groupedBy(rows, ({ person, session }) => JSON.stringify([person, session])).values()];
  if (groups.length > HABIT_LIMITS.sessions)
    throw overLimit("", `The log has too many sessions: the limit is ${grouped(HABIT_LIMITS.sessions)}.`);
  const sessions = groups.map(sessionOf);
  const unanswered = sessions.filter(({ iterations }) =>
    iterations.slice(0, -1).some(({ solutions }) => !solutions[0]),
  );
  if (unanswered.length > 0) {
    const people = listed([...new Set(unanswered.map(({ person }) => quoted(person)))]);
    const message = `Before the last iteration, ${people} had an aspiration with no solution. If rows are missing, reach and hope are wrong.`;
    warnings.push({ code: "missing-solutions", message });
  }
  return { sessions, warnings };
}

function sessionOf(rows: LogRow[]): LoggedSession {
  const [{ person, session }] = rows;
  const whose = `${quoted(person)}${session && `, session ${quoted(session)}`}`;
  const groups = [...groupedBy(rows, ({ iteration }) => iteration).values()].sort(
    ([a], [b]) => a.iteration - b.iteration,
  );
  if (groups.length > HABIT_LIMITS.iterations)
    throw overLimit("", `The log has too many iterations of ${whose}: the limit is ${HABIT_LIMITS.iterations}.`);
  const solutionsIn = (group: LogRow[]): number[][] => group.flatMap(({ solution }) => (solution ? [solution] : []));
  const iterations: LoggedSession["iterations"] = [];
  // Some methods show a solution before anything is asked. It has been seen by the second aspiration, as the first's have.
  let opening: number[][] = [];
  groups.forEach((group, index) => {
    const [{ line, iteration }] = group;
    const expected = index === 0 ? Math.min(iteration, 1) : groups[index - 1][0].iteration + 1;
    if (iteration !== expected)
      throw badTable(
        `Line ${line} has iteration ${iteration} of ${whose}, who has no iteration ${expected}. Number each session's iterations from 1, with none missing.`,
      );
    const [first, ...others] = group.filter(({ aspiration }) => aspiration);
    const other = others.find(({ aspiration }) => String(aspiration) !== String(first.aspiration));
    if (other)
      throw badTable(
        `Lines ${first.line} and ${other.line} have two aspirations for iteration ${iteration} of ${whose}. If they are of two sessions, name the column that tells those apart with the option "session".`,
      );
    if (first?.aspiration) {
      iterations.push({ aspiration: first.aspiration, solutions: [...opening, ...solutionsIn(group)] });
      opening = [];
    } else if (index === 0) opening = solutionsIn(group);
    else
      throw badTable(
        `Line ${line} has iteration ${iteration} of ${whose}, which has no aspiration. Give each solution the iteration of the aspiration that it followed.`,
      );
  });
  return { person, iterations };
}
