import type { FastifyReply, FastifyRequest } from "fastify";
import { Refusal } from "../api/refusal.js";
import { type Choices, type Parameters, queryOf, type RefusedChoices } from "../pages/choices.js";
import { NAME_SEPARATOR } from "../studies/summary-options.js";
import { sendPage } from "./replies.js";

/** Makes a page: by the options in its address, or by its defaults if those were refused. */
type PageWriter = (refused?: RefusedChoices) => Promise<string>;

/**
 * Sends a page that has the form of `choiceForm`. A browser submits every field, so the form's request is redirected to an
 * address with only what differs from the defaults. Choices that cannot be followed are explained beside the form.
 */
export async function sendPageWithForm(
  request: FastifyRequest,
  reply: FastifyReply,
  address: string,
  write: PageWriter,
): Promise<FastifyReply> {
  const { offered, methods: list, ...others } = request.query as Parameters & Omit<Choices, "methods">;
  const methods = list === undefined ? undefined : String(list).split(NAME_SEPARATOR);
  const refuse = async (reason: string, status: number, ticked = methods): Promise<FastifyReply> => {
    const page = await write({ choices: { ...others, methods: ticked }, reason });
    return sendPage(reply.code(status).removeHeader("etag"), page);
  };
  if (offered !== undefined) {
    const unticked = Number(offered) - (methods?.length ?? 0);
    if (unticked > 0 && !methods) return refuse("Tick at least one method.", 400, []);
    return reply.redirect(address + queryOf({ ...others, methods: unticked > 0 ? methods : undefined }), 303);
  }
  try {
    return sendPage(reply, await write());
  } catch (error) {
    // Where the fault is not in the choices, writing the page without them throws it again.
    if (error instanceof Refusal && error.status < 500) return refuse(error.message, error.status);
    throw error;
  }
}
