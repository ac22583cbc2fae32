import { createHash } from "node:crypto";
import { gunzipSync, gzipSync } from "node:zlib";

export const linesOf = (archive) => gunzipSync(archive).toString().trimEnd().split("\n").map(JSON.parse);

/** Packs lines as a forger would, with a last line that fits them. */
export function sealed(lines) {
  const text = lines.flatMap((line) => (line.type === "end" ? [] : `${JSON.stringify(line)}\n`)).join("");
  const sha256 = createHash("sha256").update(text).digest("hex");
  return gzipSync(`${text}${JSON.stringify({ type: "end", sha256 })}\n`);
}

/** A point of the front of `DEFINITION`, whose second objective is maximised. */
export const onFront = (angle) => [1 - Math.cos(angle), 10 - 8 * (1 - Math.sin(angle))];

export const DEFINITION = {
  ideal: [0, 10],
  nadir: [1, 2],
  objectives: [{ name: "cost" }, { name: "yield", sense: "max" }],
  // The last row is dominated, so that the study has a warning about its front.
  paretoFront: [...Array.from({ length: 21 }, (_, step) => onFront((step * Math.PI) / 40)), [0.9, 3]],
  decisionMaker: { kind: "potential-region", imperfections: { errorRate: 0.3 } },
  instances: { count: 3 },
  stop: { maxIterations: 4 },
};

/** Gives a study everything that an archive keeps. `ok(method, path, body)` makes a request and returns its answer. */
export async function fillStudy(ok, name) {
  const study = `/v1/studies/${encodeURIComponent(name)}`;
  const runPath = (method, instance) => `${study}/methods/${encodeURIComponent(method)}/runs/${instance}`;
  const play = async (method, instance, length, end) => {
    let session = await ok("PUT", runPath(method, instance));
    const path = `/v1/sessions/${session.id}`;
    let queries = 0;
    const ask = (query) => ok("PUT", `${path}/queries/${++queries}`, query);
    for (let n = 1; n <= length && session.status === "active"; n++) {
      const solutions = [0.1, 0.5].map((shift) => onFront((shift + 0.37 * n + 0.2 * instance + method.length) % 1.5));
      let more = { variables: [0, 1].map((row) => [n, row + 0.5, 1e20]), evaluations: 50 };
      if (method === "asks") {
        await ask({ kind: n % 2 ? "choice" : "ranking", points: [...solutions, onFront(0.8)] });
        more = { attributes: [{ shape: "=round", sizes: [1, n] }, { note: "Größe\n2" }] };
      } else if (n === 2) solutions[1] = [1e20, 2];
      const isEmpty = method === "asks" && n === 2;
      session = await ok("PUT", `${path}/iterations/${n}`, isEmpty ? { solutions: [] } : { solutions, ...more });
    }
    if (session.status !== "active") return;
    if (method === "asks") await ask({ kind: "aspiration", best: [0.1, 9], worst: [0.8, 4] });
    else await ok("POST", `${path}/rankings`, { solutions: [onFront(1)] });
    if (end) await ok("POST", `${path}/finish`, end);
  };
  await ok("PATCH", study, { instanceCount: 4 });
  await play("sends, ö", 1, 1, {});
  await ok("DELETE", runPath("sends, ö", 1));
  for (const method of ["asks", "sends, ö"]) {
    await play(method, 1, 4);
    await play(method, 2, 3, {});
    await play(method, 3, 2);
  }
  await play("asks", 4, 1, { failure: "The solver diverged." });
  await play("sends, ö", 4, 0);
}
