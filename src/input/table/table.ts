export type { TableOptions } from "./layout.js";
export { type Front, readFront } from "./read-front.js";
export { readSolutions } from "./read-solutions.js";
