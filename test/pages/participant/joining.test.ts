import { expect, onTestFinished, test, vi } from "vitest";
import { openApi, useApi } from "../../support/api.js";
import { openBrowser, playUntil } from "../../support/participant-browser.js";
import { makeTrial } from "../../support/trials.js";

const api = useApi();
const linkOf = ({ joinUrl }) => new URL(joinUrl).pathname;
const peopleOf = ({ name }) => api.store.participants.of(api.store.trials.byName(name).key);
const stepsOf = (trial) => peopleOf(trial).map(({ steps }) => steps);
const CONSENT = { consent: "yes" };

test("a code may be typed in any case and with dashes, or pasted as the link; a wrong one is kept", async () => {
  const trial = await makeTrial(api, { title: "Our study" });
  const form = await openBrowser(api).load("/join");
  for (const code of [` ${trial.joinCode.toUpperCase().replace(/.{4}/g, "$&-")} `, `${trial.joinUrl}?a=b`])
    expect(await form.submit({ code })).toMatchObject({ url: linkOf(trial), heading: "Our study" });
  const wrong = await form.submit({ code: '"><b>' });
  expect([wrong.status, wrong.fields.code, wrong.texts(".fault").length]).toEqual([403, '"><b>', 1]);
  const mangled = await openBrowser(api).load(`/join/${trial.joinCode.toUpperCase()}.?externalId=7`);
  expect(mangled.url).toBe(`${linkOf(trial)}?externalId=7`);
});

test("opening the link takes no place, and consenting twice takes one, even the last", async () => {
  for (const valueFunction of [undefined, { kind: "linear" }]) {
    const trial = await makeTrial(api, { participants: 1, valueFunction });
    const consent = await openBrowser(api).load(`${linkOf(trial)}?externalId=p1`);
    await consent.submit();
    expect(peopleOf(trial)).toEqual([]);
    const pages = [
      ...(await Promise.all([consent.submit(CONSENT), consent.submit(CONSENT)])),
      await consent.submit(CONSENT),
    ];
    expect(pages.map(({ heading, url }) => [heading, url])).toEqual(Array(3).fill(["The problem", pages[0].url]));
    expect(peopleOf(trial)).toHaveLength(1);
  }
});

test("someone whose consent got no answer finds their place through the link", async () => {
  const trial = await makeTrial(api, { participants: 1 });
  const browser = openBrowser(api);
  const consent = await browser.load(linkOf(trial));
  const before = [...browser.cookies];
  const { url } = await consent.submit(CONSENT);
  browser.cookies.clear();
  for (const [key, cookie] of before) browser.cookies.set(key, cookie);
  expect(await (await consent.reload()).follow("That was me")).toMatchObject({ url, heading: "The problem" });
});

test("a browser that keeps no cookies takes no place, and is told why", async () => {
  const trial = await makeTrial(api);
  const browser = openBrowser(api);
  const consent = await browser.load(linkOf(trial));
  browser.cookies.clear();
  expect((await consent.submit(CONSENT)).heading).toBe("Please allow cookies");
  expect(peopleOf(trial)).toEqual([]);
});

test("the link's id is stored, and joins once; other parameters and unfilled templates are ignored", async () => {
  const trial = await makeTrial(api);
  const queries = [
    "externalId=a%26b%20c",
    "PROLIFIC_PID=5f3&STUDY_ID=1&SESSION_ID=2&fbclid=x",
    "externalId=&PROLIFIC_PID=6e4&PROLIFIC_PID=6e4",
    "PROLIFIC_PID={{%PROLIFIC_PID%}}",
    "PROLIFIC_PID={{%PROLIFIC_PID%}}",
  ];
  for (const query of queries) await openBrowser(api).begin(`${trial.joinUrl}?${query}`);
  const ids = peopleOf(trial).map(({ key }) => api.store.participants.externalId(key));
  expect(ids).toEqual(["a&b c", "5f3", "6e4", undefined, undefined]);
  const again = await (await openBrowser(api).load(`${linkOf(trial)}?externalId=5f3`)).submit(CONSENT);
  expect([again.status, again.heading]).toEqual([409, "You have already joined"]);
});

test("a full, closed or wrong link gets a polite page, and people under way keep their way in", async () => {
  const trial = await makeTrial(api, { participants: 1 });
  const [inside, late] = [openBrowser(api), openBrowser(api)];
  const tooLate = await late.load(linkOf(trial));
  await inside.begin(trial.joinUrl);
  for (const page of [await tooLate.submit(CONSENT), await tooLate.reload()])
    expect([page.status, page.heading]).toEqual([409, "The study is full"]);
  await api.ok("POST", `/v1/trials/${trial.name}/close`);
  expect((await tooLate.reload()).heading).toBe("The study has ended");
  const cutOff = await (await inside.load(linkOf(trial))).follow("That was me");
  expect(cutOff.texts("#code")).toEqual([peopleOf(trial)[0].completionCode]);
  for (const path of [
    "/join/nothing",
    "/join/a/b/c/d",
    `${linkOf(trial)}?externalId=${"x".repeat(201)}&new`,
    "/join/%zz",
  ]) {
    const page = await late.load(path);
    expect([page.status < 500, page.headers["content-type"]], path).toEqual([true, "text/html; charset=utf-8"]);
    expect(page.all("a:not([href^='/join'])")).toEqual([]);
  }
});

test("the next person can use the browser, and the first one's tabs can do nothing as them", async () => {
  const trial = await makeTrial(api, { maxIterations: 1 });
  const browser = openBrowser(api);
  const staleConsent = await browser.load(linkOf(trial));
  const staleStep = await browser.begin(trial.joinUrl);
  const staleWithdrawal = await staleStep.follow("Withdraw");
  const end = await playUntil(staleStep);
  expect((await staleConsent.submit(CONSENT)).heading).toBe("Have you been here before?");
  const consent = await end.follow("Let the next person start");
  // Looking at the consent does not yet shut the first person out.
  expect((await end.reload()).texts("#code")).toEqual(end.texts("#code"));
  const second = await (await consent.submit(CONSENT)).submit();
  expect(second.fields).toEqual(staleStep.fields);
  for (const page of [await staleStep.submit(), await staleWithdrawal.submit(), await end.reload()])
    expect([page.status, page.heading]).toEqual([403, "This page is no longer open here"]);
  expect(stepsOf(trial)).toEqual([3, 0]);
});

test("a preview, its trial and another trial stay apart in one browser", async () => {
  const [one, other] = [await makeTrial(api), await makeTrial(api)];
  const browser = openBrowser(api);
  const pages = [];
  for (const link of [one.previewUrl, one.joinUrl, other.joinUrl]) pages.push(await browser.begin(link));
  expect(pages.map(({ texts }) => texts(".banner b"))).toEqual([["Preview."], [], []]);
  await playUntil(pages[0]);
  await pages[2].submit();
  expect([stepsOf(one), stepsOf(other)]).toEqual([[0], [1]]);
});

test("withdrawing asks first, erases the person, and may be repeated", async () => {
  const trial = await makeTrial(api);
  const page = await (await openBrowser(api).begin(trial.joinUrl)).submit();
  const question = await page.follow("Withdraw");
  expect((await question.follow("No, go back")).fields).toEqual(page.fields);
  const after = [...(await Promise.all([question.submit(), question.submit()])), await page.submit({ favourite: "0" })];
  expect(after.map(({ heading }) => heading)).toEqual(Array(3).fill("Your answers have been erased"));
  expect(await api.get(`/v1/trials/${trial.name}`)).toMatchObject({ underWay: 0, withdrawn: 1 });
});

test("reading the problem is not counted as thinking", async () => {
  const trial = await makeTrial(api);
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
  const problem = await (await openBrowser(api).load(linkOf(trial))).submit(CONSENT);
  vi.advanceTimersByTime(90_000);
  const first = await problem.submit();
  vi.advanceTimersByTime(7000);
  const second = await first.submit();
  vi.advanceTimersByTime(4000);
  await problem.submit();
  await second.submit({ favourite: "0" });
  expect(api.store.participants.steps(peopleOf(trial)[0].key).map((step) => step.secondsThinking)).toEqual([7, 4]);
});

test("on an open server, one click on the home page starts a demonstration that no list shows", async () => {
  const open = await openApi({ open: true, host: "0.0.0.0" });
  onTestFinished(() => open.close());
  const browser = openBrowser(open);
  const button = (await browser.load("/")).all("button").find(({ textContent }) => /decision maker/.test(textContent));
  const first = await browser.load(button.closest("form").getAttribute("action"), {});
  expect(first.heading).toBe("Round 1 of up to 5");
  const end = await (await playUntil(first, "Pick your final solution")).submit({ finish: "yes" });
  expect([end.heading, end.all("#code")]).toEqual(["You were the decision maker", []]);
  expect((await (await end.follow("Try again")).submit(CONSENT)).heading).toBe("Round 1 of up to 5");
  expect((await open.get("/v1/trials")).total).toBe(0);
});
