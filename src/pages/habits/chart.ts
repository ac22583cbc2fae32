import * as Plot from "@observablehq/plot";
import { HABITS, type Habit } from "../../analysis/habits/habits.js";
import type { Resemblance } from "../../analysis/habits/resemblance.js";
import type { Habits } from "../../api/habits.js";
import { average } from "../../lists.js";
import { quantile } from "../../statistics/describe.js";
import { rounded } from "../../text/numbers.js";
import { type Chart, thinned, WIDTH } from "../chart.js";
import { penOf } from "../pens.js";

const TITLES: Record<Habit, string> = {
  step: "Step: how far the aspiration moves",
  changed: "Changed: the share of levels that move",
  reach: "Reach: how far it is from a solution",
  hope: "Hope: how much better than that it is",
};
const ROW = 17;
const MOST_DOTS = 200;
const PEOPLE = penOf(1).colour;

/** A panel for each habit, with a row for the people and one for each model's twins. None if nobody has habits. */
export function habitCharts({ people, comparison }: Resemblance, file: string, title: string): Chart[] {
  if (people.length === 0) return [];
  const twins = comparison?.models.map(({ model }): [string, Habits[]] => [model, comparison.twins.get(model) ?? []]);
  const groups: [string, Habits[]][] = [["People", people], ...(twins ?? [])];
  // Each habit has its own axis, so the panels are laid out by hand: x from 0 to 1, and y in rows.
  const rowsEach = groups.length + 3;
  const marks = HABITS.flatMap((habit, panel) => panelOf(habit, groups, panel * rowsEach));
  return [
    {
      file,
      title,
      caption: `A ring is one person, and a dot is a group's mean.${twins ? " A bar spans the middle 80% of a model's twins, and the nearest model comes first." : ""} Distances are shares of the range from the ideal to the nadir.`,
      plot: {
        width: WIDTH,
        height: ROW * HABITS.length * rowsEach,
        margin: 8,
        marginTop: 8,
        marginBottom: 8,
        marginLeft: 116,
        marginRight: 24,
        x: { axis: null, domain: [0, 1] },
        y: { axis: null, domain: [HABITS.length * rowsEach - 1, -0.5] },
        marks,
      },
    },
  ];
}

function panelOf(habit: Habit, groups: [string, Habits[]][], top: number): Plot.Markish[] {
  const rows = groups.map(([name, group], index) => {
    const figures = group.map((habits) => habits[habit]).sort((a, b) => a - b);
    const [low, high] = (index === 0 ? [0, 1] : [0.1, 0.9]).map((share) => quantile(figures, share));
    return { name, y: top + 1.2 + index, figures, low, high, mean: average(figures) };
  });
  const ticks = ticksOver(
    Math.min(0, ...rows.flatMap(({ low, mean }) => [low, mean])),
    Math.max(habit === "changed" ? 1 : 0.01, ...rows.flatMap(({ high, mean }) => [high, mean])),
  );
  const x = (figure: number): number => (figure - ticks[0]) / (ticks[ticks.length - 1] - ticks[0]);
  const [people, ...models] = rows;
  const [first, last] = [people.y - 0.5, people.y + models.length + 0.5];
  return [
    Plot.text([TITLES[habit]], { x: 0, y: top, textAnchor: "start", fontWeight: "bold" }),
    Plot.ruleX(ticks, { x, y1: first, y2: last, strokeOpacity: 0.15 }),
    Plot.text(ticks, { x, y: last + 0.5, text: (tick: number) => rounded(tick) }),
    Plot.text(rows, { x: 0, y: "y", text: "name", textAnchor: "end", dx: -10 }),
    Plot.ruleX([people], { x: x(people.mean), y1: first, y2: last, stroke: PEOPLE, strokeDasharray: "3 3" }),
    Plot.ruleY(models, { y: "y", x1: ({ low }) => x(low), x2: ({ high }) => x(high), strokeWidth: 5, opacity: 0.3 }),
    Plot.dot(models, { x: ({ mean }) => x(mean), y: "y", fill: "currentColor", r: 3.5 }),
    Plot.dot(thinned(people.figures, MOST_DOTS), {
      x,
      y: people.y,
      stroke: PEOPLE,
      strokeWidth: 1,
      r: 4,
      opacity: 0.6,
    }),
    Plot.dot([people], { x: x(people.mean), y: "y", fill: PEOPLE, r: 4.5 }),
  ];
}

/** At most seven round numbers that span a range. */
function ticksOver(low: number, high: number): number[] {
  const unit = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = unit * ([1, 2, 5].find((factor) => 5 * factor * unit >= high - low) ?? 10);
  const [first, last] = [Math.floor(low / step), Math.ceil(high / step - 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
}
