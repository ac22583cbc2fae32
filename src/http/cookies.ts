import type { FastifyReply } from "fastify";

/** Sets a cookie that no script can read. `attributes` are those that differ between cookies, such as the path. */
export function setCookie(reply: FastifyReply, name: string, value: string, attributes: string): void {
  const secure = reply.server.publicUrl?.origin.startsWith("https:") ? "; Secure" : "";
  reply.header("set-cookie", `${name}=${value}; ${attributes}; HttpOnly; SameSite=Lax${secure}`);
}
