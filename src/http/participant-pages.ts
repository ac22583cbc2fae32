import type { FastifyReply, FastifyRequest } from "fastify";
import { TRIAL_LIMITS } from "../api/trials.js";
import { type Mode, PARTICIPANT_POLICY, type Site } from "../pages/participant/frame.js";
import { sha256 } from "../sha256.js";
import { DEMO_NAME, type StoredTrial } from "../store/trials.js";
import { PARTICIPANT_PREFIX } from "../trials/secrets.js";
import { setCookie } from "./cookies.js";
import { sendPage } from "./replies.js";

/**
 * What the routes of the participants' pages share. A cookie's path is the link that invited the person, so a browser keeps
 * trials and previews apart. A person's address holds a digest of their token, so a stale tab cannot act for the next person.
 */

export const FOR_PARTICIPANTS = {
  config: { isForParticipants: true },
  schema: { hide: true },
  // A form spells a character with up to nine bytes.
  bodyLimit: 2 * TRIAL_LIMITS.stepBytes,
};

/** `newcomer` is the token that the next person to consent will get, so that consenting twice takes one place. */
type Cookie = "participant" | "newcomer";

const COOKIE_SECONDS = 90 * 24 * 3600;

export function isParticipantPage({ url }: FastifyRequest): boolean {
  return /^\/+join(?:$|[/?])/.test(url);
}

export function sendParticipantPage(reply: FastifyReply, page: string): FastifyReply {
  // Under `no-referrer`, a form would send `Origin: null`, and be refused.
  return sendPage(reply.header("referrer-policy", "same-origin"), page, PARTICIPANT_POLICY);
}

export function formFieldsOf({ body }: FastifyRequest): URLSearchParams {
  return new URLSearchParams(Buffer.isBuffer(body) ? body.toString() : "");
}

export function tokenIn({ headers }: FastifyRequest, name: Cookie): string | undefined {
  return new RegExp(`(?:^|; *)adm-${name}=(${PARTICIPANT_PREFIX}[0-9a-f]{32})(?:;|$)`).exec(headers.cookie ?? "")?.[1];
}

/** Without a token, the cookie is removed. */
export function setToken(reply: FastifyReply, code: string, name: Cookie, token?: string): void {
  const path = `${reply.server.publicUrl?.prefix ?? ""}${linkOf(code)}`;
  setCookie(reply, `adm-${name}`, token ?? "", `Path=${path}; Max-Age=${token ? COOKIE_SECONDS : 0}`);
}

export function linkOf(code: string): string {
  return `/join/${encodeURIComponent(code)}`;
}

/** The last part of a person's address. It opens nothing without the token. */
export function visitId(token: string): string {
  return sha256(`address ${token}`).slice(0, 12);
}

export function modeOf({ name, previewCode }: StoredTrial, code: string): Mode {
  if (name === DEMO_NAME) return "demo";
  return code === previewCode ? "preview" : "real";
}

export function siteOf(trial: StoredTrial, code: string, token: string): Site {
  return { mode: modeOf(trial, code), link: linkOf(code), address: `${linkOf(code)}/${visitId(token)}` };
}
