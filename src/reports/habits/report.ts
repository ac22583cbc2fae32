import { HABITS, meanHabits } from "../../analysis/habits/habits.js";
import { FEWEST_PEOPLE, type Resemblance } from "../../analysis/habits/resemblance.js";
import type { Habits, HabitsSummary, SessionHabits } from "../../api/habits.js";
import type { Notice } from "../../api/sessions.js";
import { VERSION } from "../../package-files.js";
import { ABSENT, fixed, pValue } from "../../text/numbers.js";
import { grouped } from "../../text/words.js";
import { asText, csvLines } from "../csv.js";
import { cautionMessages, noticeOf, noticesOf, remarkMessages } from "../notes.js";
import type { Report, Table } from "../report.js";
import { habitVerdict, habitWording } from "./wording.js";

export type HabitFigures = Omit<HabitsSummary, "method" | "version" | "files">;

const HEADS = ["Step", "Changed", "Reach", "Hope"];
/** With more sessions than this, a terminal leaves their table out, and a page folds it away. */
const FEW_SESSIONS = 12;

const HABITS_EXPLAINED =
  "With the ideal at 0 and the nadir at 1: step is the distance from the previous aspiration, changed the share of its levels that moved, reach the distance to the nearest solution shown so far, and hope how much better than that solution the aspiration is.";

/** `doubts` come from reading the sessions, and count as cautions. The verdict does not repeat the cautions. */
export function habitFigures(resemblance: Resemblance, objectives: string[], doubts: Notice[] = []): HabitFigures {
  const { sessions, people, comparison } = resemblance;
  const { cautions, notes } = noticesOf(resemblance.notes, (note) => noticeOf(habitWording(objectives), note));
  return {
    verdict: habitVerdict(resemblance),
    sessions,
    peopleCount: people.length,
    mean: people.length > 0 ? meanHabits(people) : undefined,
    models: comparison?.models,
    alike: comparison?.alike,
    cautions: [...doubts, ...cautions],
    notes: [...doubts, ...notes],
  };
}

export function habitsReport(figures: HabitFigures, setup: Report["setup"]): Report {
  const { verdict, sessions } = figures;
  return {
    title: "Habits",
    setup,
    cautions: cautionMessages(figures),
    verdict,
    tables: habitTables(figures),
    notes: remarkMessages(figures),
    sections: [
      { heading: "Each session", tables: [sessionTable(sessions)], isReference: sessions.length > FEW_SESSIONS },
    ],
    origin: `Computed by adm ${VERSION}.`,
  };
}

/** The people beside each model; no table if nobody has habits. */
export function habitTables({ mean, peopleCount, models }: HabitFigures, method?: string): Table[] {
  if (!mean) return [];
  const [title, who] = method === undefined ? ["Mean habits", "Who"] : [`Mean habits with ${method}`, `With ${method}`];
  const people = [`People (${grouped(peopleCount)})`, ...cellsOf(mean)];
  if (!models) return [{ caption: `${title}. ${HABITS_EXPLAINED}`, head: [who, ...HEADS], rows: [people], labels: 1 }];
  const twins =
    "A model's figures are those of its twins: simulated people who met the same method for as many iterations. The nearest model comes first, by energy distance.";
  const isTested = peopleCount >= FEWEST_PEOPLE;
  const test = isTested ? " A p below 0.05, by a permutation test, shows that the people differ from the model." : "";
  const head = [who, ...HEADS, "Distance", ...(isTested ? ["p"] : [])];
  const rows = [
    [...people, ABSENT, ABSENT],
    ...models.map((model) => [model.model, ...cellsOf(model), fixed(model.distance, 2), pValue(model.pValue)]),
  ];
  const caption = `${title}. ${HABITS_EXPLAINED} ${twins}${test}`;
  return [{ caption, head, rows: rows.map((row) => row.slice(0, head.length)), labels: 1 }];
}

function sessionTable(sessions: SessionHabits[]): Table {
  return {
    caption: "The habits of each session.",
    head: ["Session", "Person", "Iterations", ...HEADS],
    rows: sessions.map((session, index) => [
      String(index + 1),
      session.person ?? ABSENT,
      String(session.iterations),
      ...cellsOf(session),
    ]),
    labels: 2,
  };
}

function cellsOf(habits: Partial<Habits>): string[] {
  return HABITS.map((habit) => fixed(habits[habit], 3));
}

export function habitsCsv(sessions: SessionHabits[]): string {
  const rows = sessions.map((session, index) => [
    index + 1,
    asText(session.person ?? ""),
    session.iterations,
    ...HABITS.map((habit) => session[habit]),
  ]);
  return csvLines([["session", "person", "iterations", ...HABITS], ...rows]);
}
