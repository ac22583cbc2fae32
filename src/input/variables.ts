import { invalid } from "../api/refusal.js";
import { counted } from "../text/words.js";
import { isRecord } from "./json-schema.js";

/** A body whose `variables` are rows. MATLAB and Octave write a matrix of one row as a plain list. */
export function withVariableRows(content: unknown): unknown {
  if (!isRecord(content) || !Array.isArray(content.variables)) return content;
  return typeof content.variables[0] === "number" ? { ...content, variables: [content.variables] } : content;
}

/** `bounds` has the lowest and the highest value of each variable. */
export function checkVariables(variables: number[][], bounds: number[][]): void {
  for (const [index, row] of variables.entries()) {
    const where = `variables, row ${index + 1}`;
    if (row.length !== bounds.length) {
      const detail = `${where} has ${counted(row.length, "value")}, but the problem has ${bounds.length} variables.`;
      throw invalid(`/variables/${index}`, detail);
    }
    const column = row.findIndex((value, at) => value < bounds[at][0] || value > bounds[at][1]);
    if (column < 0) continue;
    const detail = `${where}, entry ${column + 1} is ${row[column]}, but must be from ${bounds[column].join(" to ")}.`;
    throw invalid(`/variables/${index}/${column}`, detail);
  }
}
