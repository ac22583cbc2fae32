import type { Work } from "../api/work.js";
import type { Sessions } from "../sessions/service.js";
import type { Store } from "../store/store.js";
import type { Studies } from "../studies/service.js";
import type { tasks } from "./tasks.js";

/** Runs the built-in methods inside the server. */
export class Baselines {
  constructor(
    readonly store: Store,
    readonly studies: Studies,
    readonly sessions: Sessions,
    readonly work: Work<typeof tasks>,
  ) {}

  /** Resolves once nothing is being played. */
  async close(): Promise<void> {}
}
