import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { openForReading } from "../../src/store/database.js";
import { Tables } from "../../src/store/store.js";
import { onSphere } from "../support/numbers.js";
import { cleanUp, scratchFolder, serve, start } from "../support/processes.js";
import { bearer } from "../support/trials.js";
import { launchBrowser, seriousFaults } from "./chromium.js";
import { keyboardOf, pointer } from "./hands.js";
import { freePort, startNginx } from "./nginx.js";
import { ROOT } from "./shell.js";

const KEY = "trial-key";
const folder = scratchFolder();
const db = `${folder}/adm.sqlite`;
let [browser, nginx, server, worker, trial, base, port] = [];

async function startServer() {
  server = await serve(["--db", db, "--port", String(port)], { env: { ADM_API_KEY: KEY, ADM_PUBLIC_URL: base } });
}

function startWorker() {
  worker = start([`${ROOT}/test/integration/trial_methods.py`], {
    program: ["python"],
    cwd: folder,
    env: { PATH: `${ROOT}/.cache/python/bin:${process.env.PATH}`, ADM_URL: server.url, ADM_API_KEY: KEY },
  });
}

beforeAll(async () => {
  const proxyPort = await freePort();
  [base, port] = [`https://127.0.0.1:${proxyPort}/adm`, await freePort()];
  [browser] = await Promise.all([launchBrowser(), startServer()]);
  nginx = await startNginx(folder, proxyPort, server.url);
  startWorker();
  await vi.waitFor(() => expect(worker.output.stdout + worker.output.stderr).toContain("/join/"), { timeout: 120_000 });
  trial = (await server.call("GET", "/v1/trials/browser", undefined, bearer(KEY))).body;
});

afterAll(async () => {
  await browser.close();
  cleanUp();
});

/** Fills in the page's form. Gives the step that this should become, and the button that sends it. */
async function fillIn(page, hands, step) {
  const named = (name) => page.locator(`[name="${name}"]`);
  const button = (name) => page.getByRole("button", { name });
  const [parts, situation] = [await named("parts").inputValue(), await named("situation").inputValue()];
  const content = {};
  if (parts.includes("favourite")) {
    await hands.pick(named("favourite").first());
    content.current = Number(await named("favourite").first().inputValue());
  }
  if (situation === "last") return [{ ...content, finish: true }, button("Finish with my favourite")];
  if (parts.includes("aspiration")) {
    await hands.type(named("level-1"), `0,${step}`);
    return [{ ...content, aspiration: [0.5, Number(`0.${step}`), 0.5] }, button(/^Find/)];
  }
  if (parts.includes("classification")) {
    await hands.pick(page.locator("[name=class-0][value=improve]"));
    await hands.pick(page.locator("[name=class-2][value=worsen-until]"));
    await hands.type(named("level-2"), "0.9");
    const classification = [{ action: "improve" }, { action: "keep" }, { action: "worsen-until", level: 0.9 }];
    return [{ ...content, classification }, button(/^Find/)];
  }
  if (parts === "choice") {
    await hands.pick(named("option").nth(1));
    return [{ preferred: [1] }, button("Send my choice")];
  }
  if (parts === "ranking") {
    for (const [index, rank] of [2, 3, 1].entries()) await hands.select(named(`rank-${index}`), rank);
    return [{ ranks: [2, 3, 1] }, button("Send my ranking")];
  }
  const responses = { comment: `Step ${step} <b>` };
  for (const [index, { id }] of trial.definition.questions.slice(0, 6).entries()) {
    responses[id] = 1 + ((step + index) % 3);
    await hands.pick(named(`question-${index}`).nth(responses[id] - 1));
  }
  await hands.type(page.getByRole("textbox"), responses.comment);
  return [{ responses }, button("Send my answers")];
}

/**
 * A simulated participant takes the whole trial, and the database must then hold just what they entered. `mishap` gets the
 * function that sends their second aspiration.
 */
async function takePart(options, handsFor, mishap) {
  const page = await browser.newPage({ ignoreHTTPSErrors: true, ...options });
  page.setDefaultTimeout(120_000);
  const hands = handsFor(page);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Content Security/.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(`${base}/join/`) || faults.push(request.url()));
  const examined = new Set();
  async function examine(kind) {
    if (examined.has(kind) || options.javaScriptEnabled === false) return;
    examined.add(kind);
    faults.push(...(await seriousFaults(page)).map((fault) => `${kind}: ${fault}`));
    if (await page.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth"))
      faults.push(`${kind} is too wide`);
  }

  await page.goto(trial.joinUrl);
  for (const name of ["I agree", "Start"]) {
    await page.getByRole("button", { name }).waitFor();
    await examine(name);
    await hands.press(page.getByRole("button", { name }));
  }
  const sent = [];
  for (let step = 1; ; step++) {
    await page.locator(`[name=step][value="${step}"], #code`).waitFor({ state: "attached" });
    await page.waitForLoadState();
    if (await page.locator("#code").count()) break;
    const [content, button] = await fillIn(page, hands, step);
    await examine(`${Object.keys(content)} ${await page.getByRole("heading", { level: 1 }).textContent()}`);
    sent.push(content);
    const send = () => hands.press(button);
    await (content.aspiration && "current" in content ? mishap({ page, send, examine }) : send());
  }
  await examine("the end");
  const code = await page.locator("#code").textContent();
  await page.close();
  expect(faults).toEqual([]);

  const tables = new Tables(openForReading(db));
  const person = tables.participants.of(tables.trials.byName("browser").key).at(-1);
  const [steps, tasks] = [tables.participants.steps(person.key), tables.tasks.of(person.key)];
  tables.db.close();
  expect(person.completionCode).toBe(code);
  expect(steps.map(({ content }) => content)).toEqual(sent);
  expect(sent).toHaveLength(16);
  expect(tasks.map(({ status, iterations }) => [status, iterations.length])).toEqual(Array(4).fill(["finished", 2]));
  const projections = sent.flatMap(({ aspiration }) =>
    aspiration ? [[onSphere(aspiration).map((x) => expect.closeTo(x, 9))]] : [],
  );
  expect(tasks.find(({ method }) => method === "projector").iterations.map(({ solutions }) => solutions)).toEqual(
    projections,
  );
}

const waiting = (page) => page.getByRole("heading", { name: "The program is working" }).waitFor();
const unreachable = (page) => page.getByText("cannot be reached just now").waitFor();

test("a person on a phone finishes, though the server is killed before a step is sent, and again after", () =>
  takePart(
    { viewport: { width: 390, height: 800 }, isMobile: true, hasTouch: true, colorScheme: "dark" },
    () => pointer("tap"),
    async ({ page, send, examine }) => {
      await server.stop("SIGKILL");
      await send();
      await unreachable(page);
      await examine("unreachable");
      // The worker stands still, so that the second kill is sure to come while its method has the turn.
      worker.child.kill("SIGSTOP");
      await startServer();
      await waiting(page);
      await examine("waiting");
      await server.stop("SIGKILL");
      await unreachable(page);
      await startServer();
      worker.child.kill("SIGCONT");
    },
  ));

test("a person with only a keyboard finishes, though the Python worker is killed in mid-task", () =>
  takePart({}, keyboardOf, async ({ page, send, examine }) => {
    worker.child.kill("SIGSTOP");
    await send();
    await waiting(page);
    await examine("waiting");
    worker.child.kill("SIGKILL");
    await worker.done;
    startWorker();
  }));

test("a person with no JavaScript finishes, though the server is killed while they think", () =>
  takePart(
    { javaScriptEnabled: false },
    () => pointer(),
    async ({ send }) => {
      await server.stop("SIGKILL");
      await startServer();
      await send();
    },
  ));

test("the worker ends with the trial, and nginx has logged none of its pages", async () => {
  const { code, stderr } = await worker.done;
  expect(code, stderr).toBe(0);
  const page = await browser.newPage({ ignoreHTTPSErrors: true });
  await page.goto(`${base}/health`);
  const logs = () => readFileSync(`${folder}/access.log`, "utf8") + nginx.output.stderr;
  await expect.poll(logs).toContain("/adm/health");
  expect(logs()).not.toContain("/join");
});
