import type { Statements } from "./statements.js";

export class QueryTable {
  constructor(readonly sql: Statements) {}
}
