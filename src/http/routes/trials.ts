import type { FastifyRequest } from "fastify";
import Type from "typebox";
import { nameRules, optional, text, whole } from "../../api/parts.js";
import { Refusal } from "../../api/refusal.js";
import { BenchmarkRun } from "../../api/runs.js";
import type { Notice } from "../../api/sessions.js";
import { Trial, TrialList, TrialRequest } from "../../api/trials.js";
import type { Services } from "../../services.js";
import { DEFAULT_LEASE } from "../../trials/leases.js";
import { isLoopback } from "../access.js";
import { run } from "../benchmark-examples.js";
import { callOf } from "../call.js";
import { type App, answer, answers, body, NO_CONTENT, PAGING, query, waitParameter } from "../operation.js";
import { serverAddress } from "../public-url.js";
import { signalOf } from "../replies.js";
import * as examples from "../trial-examples.js";

const tags = ["trials"];
export const trialParams = Type.Object({ name: text("The trial's name.", { ...nameRules, example: "pilot" }) });
const theTrial = (description: string): object => answer(description, Trial, examples.trial);

const UNREACHABLE: Notice = {
  code: "address-unreachable",
  message:
    "Only this computer can open these links. To let others in, start the command that runs this server again with " +
    '--host 0.0.0.0, or adm.trial with host="0.0.0.0" if that runs it. adm serve then also needs ADM_API_KEY and ' +
    "--public-url http://THIS-COMPUTER:PORT. The codes in the links stay the same.",
};

/** The trial, with links that start where the sender found the server. */
export function trialFor({ trials }: Services, request: FastifyRequest, name: string, warnings: Notice[] = []): Trial {
  const address = serverAddress(request);
  const host = URL.canParse(address) ? new URL(address).hostname : "";
  const isLocal = isLoopback(host) || ["0.0.0.0", "[::]"].includes(host);
  const trial = trials.view(name, address, isLocal ? [...warnings, UNREACHABLE] : warnings);
  const pass = request.server.trialPass(name);
  return pass ? { ...trial, url: `${trial.url}?pass=${pass}` } : trial;
}

/** What the researcher and the methods' workers do with a trial. */
export function trialRoutes(app: App, services: Services): void {
  const { trials } = services;
  app.addHook("preClose", async () => trials.stopWaiting());

  app.get("/v1/trials", {
    schema: {
      operationId: "listTrials",
      tags,
      summary: "List trials",
      description: "Each with how far it has come.",
      querystring: query(PAGING),
      response: answers({ 200: answer("A page.", TrialList, { trials: [examples.heading], total: 1 }) }),
    },
    handler: ({ query: { limit = 50, offset = 0 } }) => trials.list({ limit, offset }),
  });

  app.put("/v1/trials/:name", {
    schema: {
      operationId: "putTrial",
      tags,
      summary: "Make, resume or change a trial",
      description:
        "The same definition again gives the same links. Once someone has joined, only `participants` may change. " +
        "A server that other machines can reach must have a key.",
      params: trialParams,
      body: body(TrialRequest, examples.request),
      response: answers({ 200: theTrial("It existed."), 201: theTrial("It is new.") }, 409, "writes"),
    },
    async handler(request, reply) {
      if (app.isUnguarded) {
        const fact = "Other machines can reach this server and it has no key, so anyone could read people's answers.";
        throw new Refusal(409, "key-required", `${fact} Start it with ADM_API_KEY to run a trial.`);
      }
      const { isNew, warnings } = await trials.put(request.params.name, callOf(reply));
      return reply.code(isNew ? 201 : 200).send(trialFor(services, request, request.params.name, warnings));
    },
  });

  app.get("/v1/trials/:name", {
    schema: {
      operationId: "getTrial",
      tags,
      summary: "Read a trial",
      description: "Its definition and links, how many people have finished, and whether each method has a worker.",
      params: trialParams,
      response: answers({ 200: theTrial("The trial.") }, 404),
    },
    handler: (request) => trialFor(services, request, request.params.name),
  });

  app.post("/v1/trials/:name/close", {
    schema: {
      operationId: "closeTrial",
      tags,
      summary: "Close a trial",
      description:
        "Ends it for good, for the people under way too, and so allows a verdict. Closing again changes nothing.",
      params: trialParams,
      response: answers({ 200: theTrial("The trial.") }, 404, "writes"),
    },
    async handler(request) {
      await trials.close(request.params.name);
      return trialFor(services, request, request.params.name);
    },
  });

  app.delete("/v1/trials/:name", {
    schema: {
      operationId: "deleteTrial",
      tags,
      summary: "Delete a trial",
      description: "Erases it with all that its people gave.",
      params: trialParams,
      response: answers({ 204: NO_CONTENT }, 404, "writes"),
    },
    async handler({ params }, reply) {
      await trials.delete(params.name);
      return reply.code(204).send();
    },
  });

  app.post("/v1/trials/:name/methods/:method/claim", {
    schema: {
      operationId: "claimRun",
      tags,
      summary: "Take a run of a method that no worker holds",
      description:
        "Play it under /v1/runs. Every request about the run renews the lease. If that lapses, the run is offered again " +
        "under a new `id` with its `earlierSteps`, and the old `id` gets 409 `claim-lost`. A method that needs to hear " +
        "those steps again may send their iterations and queries again, and they are dropped.",
      params: Type.Object({
        ...trialParams.properties,
        method: text("The method's name.", { ...nameRules, example: "mine" }),
      }),
      querystring: query({
        wait: waitParameter("for a run"),
        lease: optional(whole(`The lease, in seconds. Default ${DEFAULT_LEASE}.`, { minimum: 1, maximum: 3600 })),
      }),
      response: answers(
        {
          200: answer("The run.", BenchmarkRun, {
            ...run,
            trial: "pilot",
            leaseSeconds: DEFAULT_LEASE,
            earlierSteps: [],
          }),
          204: { ...NO_CONTENT, description: "No run waits for a worker." },
        },
        404,
        409,
        "writes",
      ),
    },
    async handler({ params: { name, method }, query: { wait = 0, lease = DEFAULT_LEASE } }, reply) {
      const claimed = await trials.queue.claim(name, method, { wait, lease }, signalOf(reply));
      return reply.code(claimed ? 200 : 204).send(claimed);
    },
  });

  app.delete("/v1/runs/:id/claim", {
    schema: {
      operationId: "releaseRun",
      tags,
      summary: "Give a trial's run back",
      description: "For a worker that is stopping. The run is offered again at once.",
      params: Type.Object({ id: text("The run's id.", { example: run.id }) }),
      response: answers({ 204: NO_CONTENT }, 404, 409, "writes"),
    },
    async handler({ params }, reply) {
      await trials.queue.release(params.id);
      return reply.code(204).send();
    },
  });
}
