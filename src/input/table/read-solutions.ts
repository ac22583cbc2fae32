import { LIMITS } from "../../api/limits.js";
import type { Notice } from "../../api/sessions.js";
import { counted } from "../../text/words.js";
import type { Attributes } from "../attributes.js";
import { badTable } from "./cells.js";
import { layoutOf, type TableOptions } from "./layout.js";
import { columnsFor } from "./match.js";
import { pickColumns } from "./pick.js";
import { readValues } from "./values.js";
import { guessedEncoding, infeasibleRows, mergedSets } from "./warnings.js";

/** The rows of a table of solutions, with its columns in the order of `objectives`. */
export function readSolutions(
  bytes: Uint8Array,
  objectives: readonly string[],
  options: TableOptions & { variables?: string },
): { solutions: number[][]; variables?: number[][]; attributes?: Attributes[]; warnings: Notice[] } {
  const layout = layoutOf(bytes, objectives, options, { mostRows: LIMITS.solutionsPerIteration, isFront: false });
  if (layout.rows.length === 0 && !layout.header) throw badTable("The table has no header and no rows of numbers.");
  const variables = options.variables === undefined ? [] : pickColumns(layout, options.variables);
  const varied = new Set(variables);
  const rest = { ...layout, columns: layout.columns.filter((column) => !varied.has(column)) };
  const columns = options.columns === undefined ? columnsFor(rest, objectives) : pickColumns(layout, options.columns);
  const k = objectives.length;
  if (columns.length !== k)
    throw badTable(`"columns" picks ${counted(columns.length, "column")}, but there are ${k} objectives.`);
  const { rows, ...values } = readValues(layout, columns, variables, options.decimal);
  const warnings = [
    ...layout.warnings,
    ...mergedSets(rows, false),
    ...infeasibleRows(layout, rows, columns, variables),
    ...guessedEncoding(layout, () => values.attributes?.map((row) => JSON.stringify(row)) ?? []),
  ];
  return { ...values, warnings };
}
