import type { FastifyReply, FastifyRequest } from "fastify";
import { Refusal } from "../../api/refusal.js";
import { erasedPage, withdrawalPage } from "../../pages/participant/ending.js";
import { type Faults, faultsIn, readForm, situationOf } from "../../pages/participant/form.js";
import type { Site } from "../../pages/participant/frame.js";
import { strangerPage } from "../../pages/participant/joining.js";
import { problemPage, stagePage } from "../../pages/participant/stages.js";
import type { Services } from "../../services.js";
import { participantView } from "../../trials/participant-view.js";
import type { Visit } from "../../trials/visit.js";
import type { App } from "../operation.js";
import {
  FOR_PARTICIPANTS,
  formFieldsOf,
  linkOf,
  sendParticipantPage,
  siteOf,
  tokenIn,
  visitId,
} from "../participant-pages.js";
import { signalOf } from "../replies.js";

type Address = { Params: { code: string; id: string }; Querystring: { wait?: string; late?: string } };

interface Person {
  token: string;
  visit: Visit;
  site: Site;
}

type Handler = (person: Person, request: FastifyRequest<Address>, reply: FastifyReply) => unknown;

/** How long a request waits for a method, in seconds. A quick one needs no waiting page, and that page asks for longer. */
const WAIT = { first: 1, later: 10 };

/** The pages of someone who has joined. */
export function visitPageRoutes(app: App, { trials: { participants } }: Services): void {
  function route(method: "GET" | "POST", path: string, handle: Handler): void {
    app.route<Address>({
      ...FOR_PARTICIPANTS,
      method,
      url: `/join/:code/:id${path}`,
      async handler(request, reply) {
        const { code, id } = request.params;
        const token = tokenIn(request, "participant");
        if (!token || visitId(token) !== id) return sendParticipantPage(reply.code(403), strangerPage(linkOf(code)));
        const visit = participants.invitedBy(code, token);
        try {
          if (visit) return await handle({ token, visit, site: siteOf(visit.trial, code, token) }, request, reply);
        } catch (error) {
          // The person may withdraw in another tab meanwhile.
          if (!(error instanceof Refusal && error.status === 401)) throw error;
        }
        return sendParticipantPage(reply, erasedPage(linkOf(code)));
      },
    });
  }

  route("GET", "", async ({ token, visit, site }, { query }, reply) => {
    const seconds = query.wait === undefined ? WAIT.first : WAIT.later;
    const view = await participants.view(token, seconds, signalOf(reply), visit);
    const secondsWaiting = (Date.now() - visit.participant.activeAt) / 1000;
    return sendParticipantPage(reply, stagePage(view, site, { wasLate: query.late !== undefined, secondsWaiting }));
  });

  route("POST", "", async ({ token, visit, site }, request, reply) => {
    const { definition } = visit.trial;
    const [fields, view] = [formFieldsOf(request), participantView(visit)];
    const number = Number(fields.get("step"));
    const isCurrent = number === view.step && fields.get("situation") === situationOf(view);
    const refuse = (faults?: Faults): FastifyReply =>
      isCurrent && faults
        ? sendParticipantPage(reply.code(400), stagePage(view, site, { attempt: { fields, faults } }))
        : reply.redirect(`${site.address}?late`, 303);
    const { step, faults } = readForm(definition, fields);
    // An earlier step goes to the service too, which tells a repeat from a change of mind.
    if (faults.size > 0 || !(isCurrent || number < view.step)) return refuse(faults);
    try {
      const { isDropped } = await participants.step(token, number, step, visit);
      return isDropped ? refuse() : reply.redirect(site.address, 303);
    } catch (error) {
      if (!(error instanceof Refusal && [400, 409].includes(error.status))) throw error;
      return refuse(error.extras.errors && faultsIn(definition, error.extras.errors));
    }
  });

  route("GET", "/problem", ({ visit, site }, _request, reply) =>
    sendParticipantPage(reply, problemPage(participantView(visit), site)),
  );

  route("POST", "/problem", async ({ token, site }, _request, reply) => {
    await participants.startClock(token);
    return reply.redirect(site.address, 303);
  });

  route("GET", "/withdraw", ({ visit, site }, _request, reply) =>
    sendParticipantPage(reply, withdrawalPage(participantView(visit), site)),
  );

  route("POST", "/withdraw", async ({ token, site }, _request, reply) => {
    await participants.withdraw(token);
    return reply.redirect(site.address, 303);
  });
}
