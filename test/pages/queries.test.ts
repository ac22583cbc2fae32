import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { sessionPage } from "../../src/pages/session/page.js";
import { useApi } from "../support/api.js";
import { times } from "../support/numbers.js";

const api = useApi();
const pageOf = ({ id }, query = {}) => parseHTML(sessionPage(api.store, api.store.sessions.byId(id), query)).document;

test("a run's page lists its queries, and marks the answers that were wrong", async () => {
  const session = await api.open({ seed: 1, decisionMaker: { kind: "random" } });
  const points = [0.2, 0.7].map((level) => [level, level]);
  const expected = [];
  for (const [index, kind] of times(12, (n) => (n % 2 ? "choice" : "ranking")).entries()) {
    const [winner] = (await api.ok("PUT", `/v1/sessions/${session.id}/queries/${index + 1}`, { kind, points }))
      .preferred;
    const said = kind === "choice" ? `point ${winner}` : `points ${winner} > ${1 - winner}`;
    expected.push(winner === 0 ? said : `${said} wrong`);
  }
  const page = pageOf(session);
  expect([...page.querySelectorAll("[aria-label=Queries] td:nth-child(5)")].map((cell) => cell.textContent)).toEqual(
    expected,
  );
  const losses = [...page.querySelectorAll("[aria-label=Queries] td:last-child")].map((cell) => cell.textContent);
  // The default value is the product of the distances from just beyond the nadir: 0.81² and 0.31².
  const loss = "Point 0 was best, worth 0.6561. Point 1 is worth 0.0961.";
  expect(losses).toEqual(expected.map((said) => (said.endsWith("wrong") ? loss : "")));
  expect(page.body.textContent).toMatch(/Of 12 answers.*What it asked.*may never have read it/s);
  const wrong = expected.filter((said) => said.endsWith("wrong")).length;
  expect(page.body.textContent).toContain(`Of 12 answers, ${wrong} were wrong`);
});

test("it says why the whole space was asked about again", async () => {
  const session = await api.send(await api.open(), [[3, 4]]);
  const says = (iteration) => pageOf(session, { iteration }).body.textContent.includes("asks about the whole space");
  expect([says(1), says(2)]).toEqual([false, true]);
});
