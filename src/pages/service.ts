import type { Entrant } from "../benchmarks/entrants.js";
import type { History } from "../history/service.js";
import { WHOLE } from "../store/statements.js";
import type { Work } from "../work/work.js";
import type { HomeQuery } from "./home.js";
import type { SessionQuery } from "./session/page.js";
import type { Visitor } from "./start.js";
import type { pageTasks } from "./tasks.js";

/** The pages that are not the report of a result. The reports come from `Exports`. */
export class Pages {
  constructor(
    private readonly work: Work<typeof pageTasks>,
    private readonly history: History,
  ) {}

  home(query: HomeQuery, visitor: Visitor, signal: AbortSignal): Promise<string> {
    return this.work.run("homePage", { query, visitor }, signal);
  }

  entrant(entrant: Entrant, signal: AbortSignal): Promise<string> {
    return this.work.run("entrantPage", entrant, signal);
  }

  async session(id: string, query: SessionQuery, signal: AbortSignal): Promise<string> {
    await this.history.volumes(this.history.session(id), WHOLE, signal);
    return this.work.run("sessionPage", { id, query }, signal);
  }
}
