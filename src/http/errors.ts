import { STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { LIMITS } from "../api/limits.js";
import { list, optional, response, text, whole } from "../api/parts.js";
import { invalid, Refusal } from "../api/refusal.js";
import { errorPage } from "../pages/error.js";
import { refusalPage } from "../pages/participant/joining.js";
import { sqliteCode } from "../store/committer.js";
import { listed, quoted } from "../text/words.js";
import { isParticipantPage, sendParticipantPage } from "./participant-pages.js";
import { sendPage } from "./replies.js";

export const PROBLEM_JSON = "application/problem+json";

export const ProblemDetails = response(
  "ProblemDetails",
  "A failure, as RFC 9457 describes it. The request changed nothing.",
  {
    type: text("Always `about:blank`; `code` tells failures apart."),
    title: text("The name of the status."),
    status: whole("The HTTP status."),
    code: text("Stable, for programs. New codes may appear."),
    detail: text("What is wrong, and how to fix it."),
    errors: optional(
      list(
        response("FieldError", "What is wrong with one part of a request.", {
          pointer: text("A JSON pointer into the body, counting from 0, or a parameter's name."),
          detail: text("For people, counting from 1."),
        }),
        "With every 400.",
      ),
    ),
    expectedQuery: optional(whole("With a 409 about a query: the one to send.")),
    expectedBatch: optional(whole("With a 409 about a batch of evaluations: the one to send.")),
    expectedStep: optional(whole("With a 409 about a participant's step: the one to send.")),
    expectedIteration: optional(whole("With a 409 from an active session: the iteration to send.")),
  },
);

function problemJson({ status, code, message, extras }: Refusal): string {
  return JSON.stringify({ type: "about:blank", title: STATUS_CODES[status], status, code, detail: message, ...extras });
}

/** The refusal that an error amounts to; undefined for a fault of our own. */
function refusalFor(error: unknown, bodyLimit: number): Refusal | undefined {
  if (error instanceof Refusal) return error;
  const storage = sqliteCode(error) ?? "";
  if (/^SQLITE_(BUSY|LOCKED)/.test(storage)) {
    return new Refusal(
      503,
      "database-busy",
      "Another process holds the database. Nothing was changed; send the same request again shortly.",
    );
  }
  if (storage === "SQLITE_FULL") {
    return new Refusal(
      507,
      "disk-full",
      "The server's disk is full. Nothing was changed; free some space, then send the same request again.",
    );
  }
  if (/^SQLITE_(IOERR|READONLY|CANTOPEN)/.test(storage)) {
    const detail = `The server cannot write its database (${storage}); its disk or quota may be full. Fix that, then send the same request again.`;
    return new Refusal(507, "storage-failed", detail);
  }
  const { code, statusCode = 500, message } = error as FastifyError;
  if (code === "FST_ERR_CTP_BODY_TOO_LARGE") {
    return new Refusal(
      413,
      "limit-exceeded",
      `The body is too large: the limit is ${bodyLimit / 2 ** 20} MiB. Send fewer rows or variables.`,
    );
  }
  if (statusCode === 400) return invalid("", `The request is malformed: ${message}.`, "malformed-request");
  return statusCode < 500
    ? new Refusal(statusCode, "malformed-request", `The request is malformed: ${message}.`)
    : undefined;
}

export function sendError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const refusal =
    refusalFor(error, request.routeOptions?.bodyLimit ?? LIMITS.bodyBytes) ??
    new Refusal(500, "internal-error", `This is a fault in adm. The server's log has it as ${request.id}.`);
  // One entrant's flood must not fill the log.
  if (refusal.status >= 500 && refusal.code !== "too-many-requests" && !reply.raw.destroyed)
    request.log[refusal.status === 503 ? "warn" : "error"]({ err: error }, refusal.message);
  reply.code(refusal.status);
  if (refusal.status === 503) reply.header("retry-after", "1");
  if (refusal.status === 429) reply.header("retry-after", "60");
  const isBrowsing =
    request.headers.accept?.startsWith("text/html") &&
    /^\/+(?:$|\?|sessions|studies|suites|benchmarks|trials)/.test(request.url);
  if (isParticipantPage(request)) sendParticipantPage(reply, refusalPage(refusal));
  else if (isBrowsing) sendPage(reply, errorPage(refusal));
  else reply.type(PROBLEM_JSON).send(problemJson(refusal));
}

/** For what is not HTTP at all, or has headers that are too large. */
export function sendClientError(error: Error & { code?: string }, socket: Socket): void {
  if (error.code === "ECONNRESET") socket.destroy();
  const status = { HPE_HEADER_OVERFLOW: 431, ERR_HTTP_REQUEST_TIMEOUT: 408 }[error.code ?? ""];
  const detail = `The request is not readable HTTP: ${error.message}.`;
  const refusal = status ? new Refusal(status, "malformed-request", detail) : invalid("", detail, "malformed-request");
  refuseAndHangUp(socket, refusal);
}

/** Answers a request that was not read to its end, after which the connection cannot carry another. */
export function refuseAndHangUp(socket: Socket, refusal: Refusal): void {
  if (!socket.writable) {
    socket.destroy();
    return;
  }
  const body = problemJson(refusal);
  const head = [
    `HTTP/1.1 ${refusal.status} ${STATUS_CODES[refusal.status]}`,
    `Content-Type: ${PROBLEM_JSON}`,
    `Content-Length: ${Buffer.byteLength(body)}`,
  ];
  socket.end(`${head.join("\r\n")}\r\nConnection: close\r\n\r\n${body}`, () => socket.destroy());
}

export function handleErrors(app: FastifyInstance): void {
  app.setErrorHandler(sendError);
  app.setNotFoundHandler((request, reply) => {
    const [url] = request.url.split("?");
    const allowed = (["GET", "POST", "PUT", "PATCH", "DELETE"] as const).filter((method) =>
      app.findRoute({ method, url }),
    );
    if (allowed.length === 0) {
      const docs = `${app.publicUrl?.prefix ?? ""}/docs`;
      throw new Refusal(404, "route-not-found", `There is no route ${quoted(url)}. ${docs} lists the routes.`);
    }
    reply.header("allow", allowed.flatMap((method) => (method === "GET" ? [method, "HEAD"] : method)).join(", "));
    throw new Refusal(
      405,
      "method-not-allowed",
      `${quoted(url)} takes ${listed(allowed, "or")}, not ${request.method}.`,
    );
  });
}
