import { ABSENT, exactPercent, fixed, percent, pValue, rounded } from "../../api/numbers.js";
import type { GridCell, Summary } from "../../api/studies.js";
import { counted } from "../../api/words.js";
import type { Indicator } from "../../studies/results.js";

/** A table as plain text cells, which each format escapes in its own way. */
export interface Table {
  caption: string;
  head: string[];
  rows: string[][];
  /** How many columns, from the left, hold words and not figures. */
  labels: number;
}

export const INDICATOR_NAMES: Record<Indicator, string> = {
  accuracy: "Accuracy",
  iterationsToTarget: "Iterations to the target",
  volume: "Volume",
  poolSize: "Pool size",
  evaluations: "Evaluations",
};

const FORMATS: Record<Indicator, (number: number | undefined) => string> = {
  accuracy: percent,
  iterationsToTarget: fixed,
  volume: (volume) => rounded(volume, 3),
  poolSize: fixed,
  evaluations: rounded,
};

function withSpread(indicator: Indicator, mean: number | undefined, sd: number | undefined): string {
  return `${FORMATS[indicator](mean)}${sd === undefined ? "" : ` (${FORMATS[indicator](sd)})`}`;
}

/** The paper's Table 1. */
export function methodTable({ methods, definition, instanceCount, optimumSource }: Summary): Table {
  const [after, target] = [counted(definition.horizon, "iteration"), exactPercent(definition.targetValue)];
  const row = (label: string, indicator: Indicator): string[] => [
    label,
    ...methods.map((method) => withSpread(indicator, method[indicator]?.mean, method[indicator]?.sd)),
  ];
  const count = (label: string, field: "runs" | "failures" | "failedRuns"): string[] => [
    label,
    ...methods.map((method) => String(method[field])),
  ];
  const optimum = optimumSource === "best-found" ? " The optimum is the best value that any method found." : "";
  return {
    caption: `Mean (standard deviation) over the finished runs of ${counted(instanceCount, "decision maker")}.${optimum}`,
    head: ["Indicator", ...methods.map(({ name }) => name)],
    rows: [
      row(`Accuracy in ${after}`, "accuracy"),
      row(`Iterations to ${target}`, "iterationsToTarget"),
      count(`Failures to reach ${target}`, "failures"),
      row(`Volume after ${after}`, "volume"),
      row(`Pool size after ${after}`, "poolSize"),
      ...(methods.some(({ evaluations }) => evaluations) ? [row(`Evaluations in ${after}`, "evaluations")] : []),
      count("Finished runs", "runs"),
      ...(methods.some(({ failedRuns }) => failedRuns > 0) ? [count("Runs marked as failed", "failedRuns")] : []),
    ],
    labels: 1,
  };
}

export function comparisonTable({ comparisons }: Summary): Table {
  return {
    caption:
      "Paired differences, first method less second: mean (standard deviation). Two-sided Wilcoxon signed-rank test, " +
      "adjusted by Holm's method across the pairs of methods; the effect is the rank-biserial correlation.",
    head: ["Indicator", "Methods", "Pairs", "Difference", "p", "Holm p", "Effect"],
    rows: comparisons
      .filter(({ indicator, pairs }) => indicator !== "evaluations" || pairs > 0)
      .map((comparison) => [
        INDICATOR_NAMES[comparison.indicator as Indicator],
        comparison.methods.join(" vs "),
        String(comparison.pairs),
        withSpread(comparison.indicator as Indicator, comparison.meanDifference, comparison.sdDifference),
        pValue(comparison.pValue),
        pValue(comparison.adjustedPValue),
        fixed(comparison.effectSize, 2),
      ]),
    labels: 2,
  };
}

/** A grid laid flat: the last weight that varies runs along the columns, and the others down the rows. */
export interface GridLayout {
  rowTitle: string;
  columnTitle: string;
  rows: string[];
  columns: string[];
  /** By method, then by instance from 0; an instance is `row × columns + column`. */
  cells: Map<string, (GridCell | undefined)[]>;
}

export function gridLayout({ definition, grid, methods }: Summary): GridLayout | undefined {
  const levels = definition.instances.grid;
  if (!levels || !grid) return undefined;
  const varying = [...levels.keys()].filter((axis) => levels[axis].length > 1);
  const across = varying.pop() ?? 0;
  const title = (axes: number[]): string =>
    `Weight of ${axes.map((axis) => definition.objectives[axis].name).join(", ")}`;
  const rows = varying.reduce(
    (labels, axis) =>
      labels.flatMap((label) => levels[axis].map((level) => (label ? `${label}, ${level}` : `${level}`))),
    [""],
  );
  const cells = new Map(methods.map(({ name }): [string, (GridCell | undefined)[]] => [name, []]));
  for (const cell of grid) (cells.get(cell.method) ?? [])[cell.instance - 1] = cell;
  return {
    rowTitle: varying.length > 0 ? title(varying) : "",
    columnTitle: title([across]),
    rows,
    columns: levels[across].map(String),
    cells,
  };
}

export function gridCellText(cell: GridCell | undefined, indicator: "accuracy" | "iterationsToTarget"): string {
  if (!cell) return "";
  return indicator === "accuracy" ? percent(cell.accuracy) : String(cell.iterationsToTarget ?? ABSENT);
}

/** The paper's Tables 2 and 3. */
function gridTables(summary: Summary): Table[] {
  const layout = gridLayout(summary);
  if (!layout) return [];
  const { horizon, targetValue } = summary.definition;
  const captions = {
    accuracy: `Accuracy in ${counted(horizon, "iteration")}.`,
    iterationsToTarget: `Iterations to ${exactPercent(targetValue)}; a dash means never.`,
  };
  return (["accuracy", "iterationsToTarget"] as const).map((indicator) => ({
    caption: `${captions[indicator]} Columns: ${layout.columnTitle.replace("W", "w")}.`,
    head: [layout.rowTitle, "Method", ...layout.columns],
    rows: layout.rows.flatMap((label, row) =>
      [...layout.cells].map(([method, cells], place) => [
        place === 0 ? label : "",
        method,
        ...layout.columns.map((_, column) => gridCellText(cells[row * layout.columns.length + column], indicator)),
      ]),
    ),
    labels: 2,
  }));
}

export function tablesOf(summary: Summary): Table[] {
  if (summary.methods.length === 0) return [];
  return [methodTable(summary), comparisonTable(summary), ...gridTables(summary)].filter(({ rows }) => rows.length > 0);
}
