import { readFront, readSolutions } from "./table/table.js";

export const tasks = {
  readSolutions: (input: Parameters<typeof readSolutions>) => readSolutions(...input),
  readFront: (input: Parameters<typeof readFront>) => readFront(...input),
};
