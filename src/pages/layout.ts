import { VERSION } from "../package-files.js";
import { asset, policyFor } from "./assets.js";
import { Html, html } from "./html.js";

/** The style and the script are inline, so that a report is one file. */
const STYLE = asset("style.css");
const SCRIPT = asset("live.js");

export const CONTENT_SECURITY_POLICY = policyFor(STYLE, SCRIPT);

/** A `live` page keeps itself current. A `standalone` one is read without the server. */
export function page(title: string, content: Html, mode: "still" | "live" | "standalone" = "still"): string {
  const header = html`<header><a class="skip" href="#content">Skip to the content</a>
    <a class="brand" href="/">adm</a><a href="/">Home</a><a href="/docs">API</a></header>`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${CONTENT_SECURITY_POLICY}">
<title>${title} · adm</title>
<link rel="icon" href="data:,">
<style>${new Html(STYLE)}</style>
</head>
<body>
${mode !== "standalone" && header}
${mode === "live" && html`<p id="notice" role="status"></p>`}
<main id="content">${content}</main>
<footer>adm ${VERSION}, an artificial decision maker after Podkopaev, Miettinen and Ojalehto (2021).</footer>
${mode === "live" && html`<script type="module">${new Html(SCRIPT)}</script>`}
</body>
</html>
`.markup;
}
