import { expect } from "vitest";

export const bearer = (token) => ({ authorization: `Bearer ${token}` });
export const baseline = (name, more = {}) => ({ name, baseline: true, ...more });

let count = 0;

/** Makes a trial on dtlz2 with the baseline rpm, unless `fields` say otherwise. */
export function makeTrial(api, fields = {}, headers = {}) {
  const problem = fields.ideal ? {} : { problem: "dtlz2" };
  const definition = { ...problem, methods: [baseline("rpm")], maxIterations: 3, ...fields };
  return api.ok("PUT", `/v1/trials/trial-${++count}`, definition, headers);
}

/** A simulated participant, who keeps their latest view. */
export async function join(api, { name, joinCode }, fields = {}) {
  const { token } = await api.ok("POST", `/v1/trials/${name}/participants`, {
    code: joinCode,
    consent: true,
    ...fields,
  });
  const person = {
    token,
    async look(wait = 0) {
      person.view = await api.ok("GET", `/v1/participant?wait=${wait}`, undefined, bearer(token));
      return person.view;
    },
    send: (content, step = person.view.step) =>
      api.call("PUT", `/v1/participant/steps/${step}`, content, bearer(token)),
    async step(content) {
      const { status, body } = await person.send(content);
      expect(status, JSON.stringify(body)).toBe(200);
      person.view = body;
      return body;
    },
    /** Takes steps, and waits for the methods, until the stage is `last` or there is nothing left. */
    async playUntil(last = "done", answer = usualStep) {
      while (![last, "done"].includes((await person.look(20)).stage)) await person.step(answer(person.view));
      return person.view;
    },
  };
  await person.look();
  return person;
}

/** The same, with the server that a link names. No connection is kept, since that server may restart. */
export function joinByLink(link, name) {
  const [url, joinCode] = link.split("/join/");
  const call = async (method, path, body, headers) => {
    const response = await fetch(url + path, {
      method,
      body: JSON.stringify(body),
      headers: { ...headers, connection: "close" },
    });
    return { status: response.status, body: await response.json() };
  };
  const ok = async (...request) => {
    const { status, body } = await call(...request);
    expect(status, JSON.stringify(body)).toBeLessThan(300);
    return body;
  };
  return join({ call, ok }, { name, joinCode });
}

/** A step that fits any stage. */
export function usualStep({ stage, answers, mustFinish, solutions, ideal, nadir, query, questions, step }) {
  if (stage === "questions") {
    const responseTo = ({ kind, options }) => ({ rating: 1 + (step % 7), choice: options?.[0], text: "Fine." })[kind];
    return { responses: Object.fromEntries(questions.map((question) => [question.id, responseTo(question)])) };
  }
  if (stage === "final-choice") return { preferred: 0 };
  if (stage === "query")
    return query.kind === "choice" ? { preferred: 1 } : { ranks: query.points.map((_, at) => at + 1) };
  const current = solutions.length > 0 ? solutions.length - 1 : undefined;
  if (mustFinish) return { current, finish: true };
  if (answers === "aspirations")
    return {
      current,
      aspiration: ideal.map((best, axis) => best + ((1 + ((step + axis) % 5)) / 7) * (nadir[axis] - best)),
    };
  const gaps = solutions[current].objectives.map((level, axis) => (level - ideal[axis]) / (nadir[axis] - ideal[axis]));
  const worst = gaps.indexOf(Math.max(...gaps));
  return { current, classification: gaps.map((_, axis) => (axis === worst ? "improve" : "free")) };
}

/** A method's worker, over plain HTTP. */
export function workerFor(api, { name }, method = "mine") {
  return {
    claim: (query = "") => api.call("POST", `/v1/trials/${name}/methods/${method}/claim${query}`),
    take: (query = "") => api.ok("POST", `/v1/trials/${name}/methods/${method}/claim${query}`),
    look: ({ id }, wait = 0) => api.call("GET", `/v1/runs/${id}?wait=${wait}`),
    show: ({ id }, n, solutions, more = {}) =>
      api.call("PUT", `/v1/runs/${id}/iterations/${n}`, { solutions, ...more }),
    ask: ({ id }, n, query, wait = 0) => api.call("PUT", `/v1/runs/${id}/queries/${n}?wait=${wait}`, query),
    finish: ({ id }, body = {}) => api.call("POST", `/v1/runs/${id}/finish`, body),
  };
}

export function expectRefusal({ status, body }, expectedStatus, code, pointer) {
  expect([status, body.code], JSON.stringify(body)).toEqual([expectedStatus, code]);
  if (pointer !== undefined) expect(body.errors[0].pointer).toBe(pointer);
}
