import { pino } from "pino";
import { expect, onTestFinished, test } from "vitest";
import { parsePublicUrl } from "../../../src/http/public-url.js";
import { openApi } from "../../support/api.js";
import { openBrowser, playUntil, usualAnswers } from "../../support/participant-browser.js";
import { baseline, bearer, makeTrial } from "../../support/trials.js";

const KEY = bearer("the-key");
const METHODS = ["rpm", "nimbus", "tchebycheff"];

async function open(options) {
  const api = await openApi({ apiKey: "the-key", ...options });
  onTestFinished(() => api.close());
  return api;
}

const tokenOf = ({ cookies }) => [...cookies.values()].find(({ name }) => name === "adm-participant").value;

/** Every route that the app has, pages included, read from the router's own listing. */
function routesOf({ app }) {
  const parents = [];
  return app
    .printRoutes({ commonPrefix: false })
    .split("\n")
    .flatMap((line) => {
      const [, indent, part, methods] = /^(.*?)[├└]── (\S+)(?: \((.*)\))?$/.exec(line) ?? [];
      if (!part) return [];
      parents.splice(indent.length / 4, Infinity, part);
      return (methods?.split(", ") ?? []).map((method) => ({ method, path: parents.join("") }));
    });
}

test("a token or a join code, as bearer, password or cookie, opens nothing but the participant's own routes and pages", async () => {
  const api = await open();
  const trial = await makeTrial(api, {}, KEY);
  const [mine, theirs] = [openBrowser(api), openBrowser(api)];
  const [, other] = [await mine.begin(trial.joinUrl), await theirs.begin(trial.joinUrl)];
  const routes = routesOf(api).filter(({ path }) => !/^\/(health|v1\/participant)\b/.test(path));
  const paths = routes.map(({ path }) => path);
  expect(paths).toEqual(
    expect.arrayContaining(["/", "/trials/:name", "/docs", "/metrics", "/join/:code/:id/withdraw"]),
  );
  const values = { name: trial.name, code: trial.joinCode, id: other.url.split("/").at(-1) };
  const opened = new Set();
  for (const secret of [tokenOf(mine), trial.joinCode])
    for (const headers of [
      bearer(secret),
      { authorization: `Basic ${btoa(`:${secret}`)}` },
      { cookie: `adm-participant=${secret}` },
    ])
      for (const { method, path } of routes) {
        const url = path.replace(/:(\w+)|\*/g, (_, name) => values[name] ?? "1").replace(/^(?!\/)/, "/");
        const { statusCode } = await api.app.inject({ method, url, headers });
        if (![401, 403].includes(statusCode)) opened.add(path);
      }
  // These three take the join code in the address or the body, and only let people join.
  expect([...opened].sort()).toEqual(["/join", "/join/:code", "/v1/trials/:name/participants"]);
});

test("no page names a method or the trial, asks for a password or loads anything, and no log has a secret", async () => {
  let log = "";
  const api = await open({ logger: pino({ level: "trace" }, { write: (line) => (log += line) }) });
  const trial = await makeTrial(api, { methods: METHODS.map((name) => baseline(name)) }, KEY);
  const browser = openBrowser(api);
  const end = await playUntil(await browser.begin(trial.joinUrl));
  expect(end.heading).toBe("Thank you. You have finished.");
  await browser.load(new URL(trial.joinUrl).pathname);
  await (await end.follow("Withdraw")).submit();
  const token = tokenOf(browser);
  const pages = browser.seen.filter(({ body }) => body);
  expect(pages.length).toBeGreaterThan(18);
  for (const { url, headers, body } of pages) {
    const { "content-security-policy": _hashes, ...others } = headers;
    expect(body + JSON.stringify(others), url).not.toMatch(
      new RegExp([...METHODS, trial.name, "authenticate"].join("|"), "i"),
    );
    expect(url + body).not.toContain(token);
    expect(headers).toMatchObject({ "referrer-policy": "same-origin", "cache-control": "no-store" });
    expect(body.match(/ (href|src|action)="(?!#|data:,"|\/join\/)[^"]*/g)).toBe(null);
  }
  expect(log).toContain("/join/:code/:id");
  expect([token, trial.joinCode].filter((secret) => log.includes(secret))).toEqual([]);
});

test.each(["/adm", "/join", "/trials"])(
  "under the sub-path %s, the cookie is secret and keeps to its link",
  async (prefix) => {
    const api = await open({ publicUrl: parsePublicUrl(`https://lab.example${prefix}`) });
    const trial = await makeTrial(api, {}, KEY);
    const browser = openBrowser(api);
    expect((await playUntil(await browser.begin(trial.joinUrl))).all("#code")).toHaveLength(1);
    const path = `${prefix}/join/${trial.joinCode}`;
    expect([...browser.cookies.values()]).toMatchObject([{ path, httpOnly: true, secure: true, sameSite: "Lax" }]);
    expect(browser.seen.filter(({ url }) => !url.startsWith(path))).toEqual([]);
  },
);

test("what a researcher or a participant typed stays text", async () => {
  const api = await open();
  const text = `"></textarea><q onx='1'>&amp;`;
  const words = { title: text, story: text, consent: text, instructions: text };
  const objectives = [1, 2].map((n) => ({ name: text + n, sense: "min", unit: '"><q>', description: text }));
  const questions = [
    { id: "r", kind: "rating", text, low: text, high: text },
    { id: "c", kind: "choice", text, options: [text, "b"] },
    { id: "t", kind: "text", text },
  ];
  const front = { ideal: [0, 0], nadir: [1, 1], paretoFront: [0, 0.5, 1].map((x) => [x, 1 - x]) };
  const completionUrl = `https://recruit.example/?${text}`;
  const trial = await makeTrial(api, { ...words, ...front, objectives, questions, completionUrl }, KEY);
  const browser = openBrowser(api);
  const first = await browser.begin(`${trial.joinUrl}?externalId=${encodeURIComponent(text)}`);
  expect((await first.submit({ "level-0": text })).fields["level-0"]).toBe(text);
  const asked = await playUntil(first, "A few questions");
  await asked.submit({ "question-2": text });
  expect((await asked.submit(usualAnswers(asked))).texts(".top span")).toEqual([text]);
  expect(browser.seen.filter(({ body }) => /<q|"><\/textarea/.test(body))).toEqual([]);
});
