import { type Findings, type GridCell, inForce } from "../../api/summary.js";
import { ABSENT, exactPercent, percent } from "../../text/numbers.js";
import { counted } from "../../text/words.js";
import type { Table } from "../report.js";

/** A grid laid flat: the last weight that varies runs along the columns, and the others down the rows. */
interface GridLayout {
  rowTitle: string;
  columnTitle: string;
  rows: string[];
  columns: string[];
  /** By method, then by instance from 0; an instance is `row × columns + column`. */
  cells: Map<string, (GridCell | undefined)[]>;
}

export function gridLayout({ definition, grid, methods }: Findings): GridLayout | undefined {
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
export function gridTables(summary: Findings): Table[] {
  const layout = gridLayout(summary);
  if (!layout) return [];
  const { horizon, targetValue } = inForce(summary);
  const captions = {
    accuracy: `Accuracy in ${counted(horizon, "iteration")}.`,
    iterationsToTarget: `Iterations to ${exactPercent(targetValue)}; a dash means never.`,
  };
  return (["accuracy", "iterationsToTarget"] as const).map((indicator) => ({
    caption: `${captions[indicator]} Columns: ${layout.columnTitle.replace("W", "w")}.`,
    head: [layout.rowTitle, "Method", ...layout.columns],
    rows: layout.rows.flatMap((label, row) =>
      [...layout.cells].map(([method, cells], position) => [
        position === 0 ? label : "",
        method,
        ...layout.columns.map((_, column) => gridCellText(cells[row * layout.columns.length + column], indicator)),
      ]),
    ),
    labels: 2,
  }));
}
