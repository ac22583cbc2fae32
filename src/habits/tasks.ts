import { resemblanceOf } from "../analysis/habits/resemblance.js";
import { TWIN_COUNT, type Twin } from "../analysis/habits/twins.js";
import type { HabitsSummary } from "../api/habits.js";
import { namesOf } from "../api/settings.js";
import { VERSION } from "../package-files.js";
import { habitFigures, habitsCsv, habitsReport } from "../reports/habits/report.js";
import { toLatex } from "../reports/latex.js";
import { toMarkdown } from "../reports/markdown.js";
import { type Report, verdictIn } from "../reports/report.js";
import { toTerminal } from "../reports/terminal.js";
import { rounded } from "../text/numbers.js";
import { counted, grouped, listed } from "../text/words.js";
import { playTwins } from "./play-twins.js";
import { type HabitsJob, readHabitsJob } from "./request.js";

export const twinTasks = { playTwins };

export const habitTasks = { readHabitsJob, summarise };

/** The answer, as JSON. */
async function summarise({ job, twins }: { job: HabitsJob; twins?: Twin[] }): Promise<string> {
  const { definition, sessions, warnings, wantsFiles } = job;
  const resemblance = resemblanceOf(sessions, definition, twins);
  const figures = habitFigures(resemblance, namesOf(definition), warnings);
  const report = habitsReport(figures, setupOf(job));
  const summary: HabitsSummary = {
    ...figures,
    verdict: verdictIn(report),
    method: job.twins?.method,
    version: VERSION,
  };
  if (!wantsFiles) return JSON.stringify(summary);
  // The library that draws takes half a second to load.
  const [{ chartFiles }, { habitCharts }, { habitsPage }] = await Promise.all([
    import("../pages/chart.js"),
    import("../pages/habits/chart.js"),
    import("../pages/habits/page.js"),
  ]);
  const charts = habitCharts(resemblance, "habits", twins ? "The people beside each model" : "The people's habits");
  const files = [
    { name: "summary.txt", text: toTerminal(report) },
    { name: "summary.md", text: toMarkdown(report) },
    { name: "summary.tex", text: toLatex(report) },
    { name: "habits.csv", text: habitsCsv(figures.sessions) },
    { name: "report.html", text: habitsPage(report, charts) },
    ...chartFiles(charts).map(({ name, svg }) => ({ name: `${name}.svg`, text: svg })),
  ];
  return JSON.stringify({ ...summary, files });
}

function setupOf({ definition, sessions, twins }: HabitsJob): Report["setup"] {
  const { problem, objectives, ideal, nadir, seed } = definition;
  const ranges = objectives.map(({ name }, axis) => `${name} (${rounded(ideal[axis])} to ${rounded(nadir[axis])})`);
  return {
    Sessions: grouped(sessions.length),
    ...(problem && { Problem: problem }),
    "Objectives, from best to worst": listed(ranges, "and", objectives.length),
    Twins: twins
      ? `${TWIN_COUNT}, who met ${twins.method} and saw at most ${counted(twins.plan.maxSolutions, "solution")} at a time (seed ${seed})`
      : "None. To compare with the models, name a method, and a problem or a Pareto front",
  };
}
