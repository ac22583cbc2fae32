import type { FastifyReply, FastifyRequest } from "fastify";
import { Refusal } from "../../api/refusal.js";
import { TRIAL_LIMITS } from "../../api/trials.js";
import { DEMO } from "../../pages/participant/demo.js";
import { codePage, consentPage, noCookiePage, returnPage } from "../../pages/participant/joining.js";
import { newSecret } from "../../secret.js";
import type { Services } from "../../services.js";
import { wrongCode } from "../../trials/joining.js";
import { PARTICIPANT_PREFIX, tidyCode } from "../../trials/secrets.js";
import { stageOf } from "../../trials/visit.js";
import type { App } from "../operation.js";
import {
  FOR_PARTICIPANTS,
  formFieldsOf,
  linkOf,
  modeOf,
  sendParticipantPage,
  setToken,
  siteOf,
  tokenIn,
} from "../participant-pages.js";
import { signalOf } from "../replies.js";

type Link = { Params: { code: string }; Querystring: Record<string, string | string[] | undefined> };

/** A recruiting service's id. A template that the service has not filled in, such as `{{%PROLIFIC_PID%}}`, is none. */
function externalIdOf({ query }: FastifyRequest<Link>): string | undefined {
  const ids = [query.externalId, query.PROLIFIC_PID].flat().map((id) => id?.trim());
  const id = ids.find((candidate) => candidate && !/^\$?\{.*\}$/.test(candidate));
  if (id && id.length > TRIAL_LIMITS.externalIdLength) throw wrongCode();
  return id;
}

/** The link again, with the id that it came with. */
function linkFor(request: FastifyRequest<Link>, code: string, ...flags: string[]): string {
  const id = externalIdOf(request);
  const query = [...(id ? [new URLSearchParams({ externalId: id })] : []), ...flags].join("&");
  return linkOf(code) + (query && `?${query}`);
}

/** From a link or a typed code to a place in a trial. */
export function joinPageRoutes(app: App, { trials }: Services): void {
  const { joining, participants } = trials;

  async function enter(reply: FastifyReply, code: string, token?: string, externalId?: string): Promise<FastifyReply> {
    const joined = await joining.join({ code, consent: true, externalId }, signalOf(reply), { token });
    setToken(reply, code, "participant", joined.token);
    setToken(reply, code, "newcomer");
    const { mode, address } = siteOf(participants.find(joined.token).trial, code, joined.token);
    return reply.redirect(mode === "demo" ? address : `${address}/problem`, 303);
  }

  app.get("/join", FOR_PARTICIPANTS, (_request, reply) => sendParticipantPage(reply, codePage()));

  app.post("/join", FOR_PARTICIPANTS, (request, reply) => {
    const typed = formFieldsOf(request).get("code") ?? "";
    // Some people paste the whole link.
    const code = tidyCode(/\/join\/([^/?#]*)/.exec(typed)?.[1] ?? typed);
    try {
      joining.invitation(code);
    } catch (error) {
      if (error instanceof Refusal) return sendParticipantPage(reply.code(error.status), codePage(typed));
      throw error;
    }
    return reply.redirect(linkOf(code), 303);
  });

  // The home page's button, which takes the server's key as that page does.
  app.post(DEMO.address, { schema: { hide: true } }, async (_request, reply) =>
    enter(reply, await trials.demo(DEMO.request, signalOf(reply))),
  );

  app.get<Link>("/join/:code", FOR_PARTICIPANTS, (request, reply) => {
    const code = tidyCode(request.params.code);
    const { trial, refusal } = joining.invitation(code);
    // The cookies' path has the code as it is stored.
    if (code !== request.params.code) return reply.redirect(linkFor(request, code), 303);
    const [newcomer, known] = [tokenIn(request, "newcomer"), tokenIn(request, "participant")];
    // A newcomer has a place already if the answer to their consent was lost on its way.
    const hasPlace = participants.invitedBy(code, newcomer) !== undefined;
    const token = hasPlace ? newcomer : known;
    const visit = participants.invitedBy(code, token);
    if (token && visit && (hasPlace || request.query.new === undefined)) {
      setToken(reply, code, "participant", token);
      if (hasPlace) setToken(reply, code, "newcomer");
      const site = siteOf(trial, code, token);
      const isDone = stageOf(visit) === "done";
      if (!isDone && visit.participant.steps === 0) site.address += "/problem";
      return sendParticipantPage(
        reply,
        returnPage(trial.definition.title, site, isDone, linkFor(request, code, "new")),
      );
    }
    if (refusal) throw refusal;
    setToken(reply, code, "newcomer", newcomer ?? newSecret(PARTICIPANT_PREFIX));
    return sendParticipantPage(reply, consentPage(trial.definition, modeOf(trial, code), linkFor(request, code)));
  });

  app.post<Link>("/join/:code", FOR_PARTICIPANTS, (request, reply) => {
    const code = tidyCode(request.params.code);
    joining.invitation(code);
    const [newcomer, known] = [tokenIn(request, "newcomer"), tokenIn(request, "participant")];
    if (!newcomer && !known) return sendParticipantPage(reply.code(400), noCookiePage(linkFor(request, code)));
    // With no newcomer, this is the second half of a double click, or a tab that was left open.
    const token = newcomer ?? (participants.invitedBy(code, known)?.participant.steps === 0 ? known : undefined);
    if (!token || !formFieldsOf(request).has("consent")) return reply.redirect(linkFor(request, code), 303);
    return enter(reply, code, token, externalIdOf(request));
  });

  // Without this, a mangled link would ask for the server's key.
  app.all("/join/*", FOR_PARTICIPANTS, () => {
    throw wrongCode();
  });
}
