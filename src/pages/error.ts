import { STATUS_CODES } from "node:http";
import type { Refusal } from "../api/refusal.js";
import { html } from "./html.js";
import { page } from "./layout.js";

export function errorPage({ status, message }: Refusal): string {
  const title = STATUS_CODES[status] ?? "Error";
  return page(title, html`<h1>${title}</h1><p>${message}</p><p><a href="/">Go to the home page</a></p>`);
}
