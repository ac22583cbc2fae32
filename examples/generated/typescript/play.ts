// A session and a study through openapi-fetch, with the types that openapi-typescript generates.
import { setTimeout as sleep } from "node:timers/promises";
import createClient from "openapi-fetch";
import type { components, paths } from "./build/adm.js";

type Schemas = components["schemas"];

const baseUrl = process.env.ADM_URL ?? "http://127.0.0.1:8080";
const adm = createClient<paths>({ baseUrl, headers: { authorization: `Bearer ${process.env.ADM_API_KEY}` } });

/** Repeats a request that gets lost or finds the server busy. */
async function call<Answer>(
  send: () => Promise<{ data?: Answer; error?: Schemas["ProblemDetails"] }>,
): Promise<Answer> {
  for (let attempt = 0; attempt < 8; attempt++) {
    const reply = await send().catch(() => undefined);
    if (reply?.data) return reply.data;
    if (reply?.error && reply.error.status !== 503) throw new Error(reply.error.detail);
    await sleep(100 * 2 ** attempt);
  }
  throw new Error(`Cannot reach ${baseUrl}.`);
}

async function play(session: Schemas["Session"]): Promise<Schemas["Session"]> {
  if (!session.preference) return session;
  const { aspiration, iteration } = session.preference;
  // Your method goes here. This one scales the aspiration onto the front of DTLZ2.
  const body = { solutions: [aspiration.map((level) => level / Math.hypot(...aspiration))] };
  const params = { path: { id: session.id, n: iteration } };
  return play(await call(() => adm.PUT("/v1/sessions/{id}/iterations/{n}", { params, body })));
}

const session = await play(
  await call(() => adm.POST("/v1/sessions", { body: { ideal: [0, 0, 0], nadir: [1, 1, 1] } })),
);
console.log(`best: ${session.best?.value.toFixed(6)}`);

const params = { path: { name: "typescript" } };
const study = await call(() =>
  adm.PUT("/v1/studies/{name}", { params, body: { problem: "dtlz2", instances: { count: 2 } } }),
);
for (const { instance } of study.instances) {
  const path = { ...params.path, method: "mine", instance };
  await play(await call(() => adm.PUT("/v1/studies/{name}/methods/{method}/runs/{instance}", { params: { path } })));
}
const summary = await call(() => adm.GET("/v1/studies/{name}/summary", { params }));
console.log(`accuracy: ${summary.methods[0].accuracy.mean?.toFixed(6)}`);
