export { type Front, readFront } from "./front.js";
export type { TableOptions } from "./layout.js";
export { readSolutions } from "./solutions.js";
