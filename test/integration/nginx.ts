import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { expect, vi } from "vitest";
import { start } from "../support/processes.js";
import { ROOT, sh } from "./shell.js";

const [, DOCUMENTED] = /```nginx\n(.*?)```/s.exec(readFileSync(`${ROOT}/docs/reference/deployment.md`, "utf8"));

export async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** Runs the block from the docs, with its certificate and its access.log in `folder`. `output` has its errors. */
export async function startNginx(folder, port, upstream) {
  const subject = "-subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1";
  await sh(`openssl req -x509 -newkey rsa:2048 -nodes ${subject} -keyout lab.example.key -out lab.example.crt`, {
    cwd: folder,
  });
  const block = DOCUMENTED.replace("listen 443", `listen 127.0.0.1:${port}`)
    .replace("http://127.0.0.1:8080", upstream)
    .replace("http://127.0.0.1:8080", upstream.replace(/\/$/, "/join"))
    .replace("http://127.0.0.1:8080", upstream.replace(/\/$/, "/trials"))
    .replaceAll("/etc/ssl", folder);
  const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${kind};`);
  const http = `access_log access.log; ${scratch.join(" ")} ${block}`;
  writeFileSync(`${folder}/nginx.conf`, `daemon off; master_process off; pid nginx.pid; events {} http { ${http} }`);
  const { output } = start(["-p", folder, "-c", "nginx.conf", "-e", "stderr"], { program: ["/usr/sbin/nginx"] });
  // The file is written once the port is open.
  const started = () => output.stderr || readFileSync(`${folder}/nginx.pid`, "utf8");
  await vi.waitFor(() => expect(started()).toMatch(/^\d+\n$/), { timeout: 60_000 });
  return { output };
}
