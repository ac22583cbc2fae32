import { Benchmark, Entrant, EntryToken } from "../../api/benchmarks.js";
import { Refusal } from "../../api/refusal.js";
import { TOKEN_PREFIX } from "../../benchmarks/secrets.js";
import type { Services } from "../../services.js";
import * as examples from "../benchmark-examples.js";
import type { App } from "../operation.js";
import { answer, answers } from "../operation.js";
import { sendJson, signalOf } from "../replies.js";
import { benchmarkParams, entryParams } from "./benchmarks.js";

const tags = ["benchmarks"];
const EXAMPLE = { benchmark: "class", entry: "mine" };

/** What a contest has beyond the routes of any benchmark. */
export function contestRoutes(app: App, { benchmarks, entries }: Services): void {
  app.post("/v1/benchmarks/:name/entries/:entry/token", {
    schema: {
      operationId: "issueToken",
      tags,
      summary: "Issue a token for an entry of a contest",
      description: "Makes the entry if it is new, and revokes its earlier token. The token is shown only this once.",
      params: entryParams,
      response: answers(
        { 200: answer("The token.", EntryToken, { ...EXAMPLE, token: TOKEN_PREFIX + "0".repeat(32) }) },
        404,
        409,
        "writes",
      ),
    },
    handler({ params }, reply) {
      reply.header("cache-control", "no-store");
      return entries.issueToken(params.name, params.entry);
    },
  });

  app.get("/v1/token", {
    config: { token: "itself" },
    schema: {
      operationId: "getEntrant",
      tags,
      summary: "Ask what a contest's token is for",
      description: "Send it with the token. With the server's key it gives 404.",
      response: answers({ 200: answer("Its contest and entry.", Entrant, { ...EXAMPLE, practice: "exact-1" }) }, 404),
    },
    handler({ entrant }) {
      if (!entrant) throw new Refusal(404, "token-not-found", "This request has no token of a contest on this server.");
      return entrant;
    },
  });

  app.post("/v1/benchmarks/:name/close", {
    schema: {
      operationId: "closeContest",
      tags,
      summary: "Close a contest",
      description:
        "Ends all runs for good, and reveals the `secret`. A run keeps what it had reached, and one that was never opened scores 0. Closing again changes nothing.",
      params: benchmarkParams,
      response: answers({ 200: answer("The contest.", Benchmark, examples.closedContest) }, 404, 409, "writes"),
    },
    async handler({ params: { name } }, reply) {
      await benchmarks.close(name);
      return sendJson(reply, await benchmarks.view(name, signalOf(reply)));
    },
  });
}
