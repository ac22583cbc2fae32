import { request } from "node:http";
import { json } from "node:stream/consumers";

/** Sends the first `bytes` of a POST, and leaves it open. `answer` is undefined if the connection ends without one. */
export function startUpload(url, headers, bytes) {
  const upload = request(url, { method: "POST", headers, agent: false });
  const answer = new Promise((resolve) => {
    upload.on("error", () => resolve(undefined));
    upload.on("response", (response) =>
      resolve(json(response).then((body) => ({ status: response.statusCode, body }))),
    );
  });
  upload.write(" ".repeat(bytes));
  return { answer, end: () => upload.end(), hangUp: () => upload.destroy() };
}
