import { once } from "node:events";
import { createServer } from "node:http";

/**
 * Stands between a client and the server as a bad network and a later version would: it loses some answers after the
 * server has acted, turns some requests away as busy, and adds a field to every object.
 */
export async function unreliableProxy(target) {
  const counts = { requests: 0, lost: 0, busy: 0 };
  const proxy = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    const turn = ++counts.requests;
    if (turn % 29 === 5) {
      counts.busy++;
      response.writeHead(503, { "content-type": "application/problem+json", "retry-after": "0" });
      response.end(
        JSON.stringify({
          type: "about:blank",
          title: "Service Unavailable",
          status: 503,
          code: "queue-full",
          detail: "Busy.",
        }),
      );
      return;
    }
    const headers = Object.entries(request.headers).filter(([name]) =>
      ["authorization", "content-type"].includes(name),
    );
    const answer = await fetch(target + request.url, {
      method: request.method,
      headers,
      body: request.method === "GET" ? undefined : body,
    });
    const [type, text] = [answer.headers.get("content-type"), await answer.text()];
    if (turn % 13 === 3) {
      counts.lost++;
      response.destroy();
      return;
    }
    const grow = (_, value) => (value?.constructor === Object ? { ...value, addedLater: [1] } : value);
    response
      .writeHead(answer.status, type ? { "content-type": type } : {})
      .end(type?.includes("json") ? JSON.stringify(JSON.parse(text, grow)) : text);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${proxy.address().port}`, counts, close: () => proxy.close() };
}
