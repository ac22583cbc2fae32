import type { FastifyRequest } from "fastify";
import Type from "typebox";
import { Joined, JoinRequest, Participant, StepRequest } from "../../api/participants.js";
import { whole } from "../../api/parts.js";
import { TRIAL_LIMITS } from "../../api/trials.js";
import { jsonBody } from "../../input/raw-body.js";
import { readAs } from "../../input/validate.js";
import type { Services } from "../../services.js";
import { PARTICIPANT_PREFIX } from "../../trials/secrets.js";
import { keyIn } from "../access.js";
import { rawBody } from "../bodies.js";
import { type App, answer, answers, body, NO_CONTENT, query, waitParameter } from "../operation.js";
import { signalOf } from "../replies.js";
import * as examples from "../trial-examples.js";
import { trialParams } from "./trials.js";

const tags = ["participants"];
const config = { isForParticipants: true };
const bodyLimit = TRIAL_LIMITS.stepBytes;
const querystring = query({ wait: waitParameter("while the stage is `waiting`") });
const theStage = answer("Where the person stands.", Participant, examples.participant);

function tokenOf({ headers }: FastifyRequest): string {
  return keyIn(headers.authorization);
}

function contentOf(request: FastifyRequest, example: object): unknown {
  return jsonBody({ ...rawBody(request), query: {} }, JSON.stringify(example)).content;
}

/** For a lab that builds its own interface. None of these routes needs the server's key, and none takes it. */
export function participantRoutes(app: App, { trials: { joining, participants } }: Services): void {
  const join = { code: examples.trial.joinCode, consent: true };
  const step = { aspiration: [1670, 8, 0.1] };

  app.post("/v1/trials/:name/participants", {
    config,
    bodyLimit,
    schema: {
      operationId: "joinTrial",
      tags,
      summary: "Join a trial",
      description:
        "It needs the join code and no key. A full or closed trial gives 409, and so does an `externalId` that has joined.",
      params: trialParams,
      body: body(JoinRequest, join),
      response: answers(
        { 201: answer("The token.", Joined, { token: PARTICIPANT_PREFIX + "0".repeat(32) }) },
        409,
        429,
        "writes",
      ),
    },
    async handler(request, reply) {
      const joined = await joining.join(readAs(JoinRequest, contentOf(request, join), []), signalOf(reply), {
        name: request.params.name,
      });
      return reply.code(201).header("cache-control", "no-store").send(joined);
    },
  });

  app.get("/v1/participant", {
    config,
    schema: {
      operationId: "getParticipant",
      tags,
      summary: "Read what a participant is to do next",
      description: "Send the participant's token as the bearer token.",
      querystring,
      response: answers({ 200: theStage }),
    },
    handler(request, reply) {
      reply.header("cache-control", "no-store");
      return participants.view(tokenOf(request), request.query.wait ?? 0, signalOf(reply));
    },
  });

  app.put("/v1/participant/steps/:step", {
    config,
    bodyLimit,
    schema: {
      operationId: "submitStep",
      tags,
      summary: "Send a participant's answer",
      description:
        "The same content again changes nothing. Other content, or a step out of turn, gives 409 and `expectedStep`. A step whose task has failed meanwhile is dropped, and the answer has a `notice`.",
      params: Type.Object({
        step: whole("The stage's `step`, from 1.", { minimum: 1, maximum: 1_000_000, example: 1 }),
      }),
      querystring,
      body: body(StepRequest, step),
      response: answers({ 200: theStage }, 409, "writes"),
    },
    async handler(request, reply) {
      const token = tokenOf(request);
      const visit = participants.find(token);
      const { after } = await participants.step(token, request.params.step, contentOf(request, step), visit);
      return participants.view(token, request.query.wait ?? 0, signalOf(reply), after);
    },
  });

  app.delete("/v1/participant", {
    config,
    bodyLimit,
    schema: {
      operationId: "withdrawParticipant",
      tags,
      summary: "Withdraw from a trial",
      description: "Erases all that the person gave, and leaves only a count. The token then opens nothing.",
      response: answers({ 204: NO_CONTENT }, "writes"),
    },
    async handler(request, reply) {
      await participants.withdraw(tokenOf(request));
      return reply.code(204).send();
    },
  });
}
