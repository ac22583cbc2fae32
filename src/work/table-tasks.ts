import { readFront, readSolutions } from "../input/table/table.js";

export const tableTasks = {
  readSolutions: (input: Parameters<typeof readSolutions>) => readSolutions(...input),
  readFront: (input: Parameters<typeof readFront>) => readFront(...input),
};
