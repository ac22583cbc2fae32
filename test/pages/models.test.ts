import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { useApi } from "../support/api.js";
import { seeded, spherePoints, times, unitBox } from "../support/numbers.js";

const api = useApi();

/** Plays a session, and returns a function that reads its page. */
async function play(k, decisionMaker, iterations) {
  let session = await api.open({ ...unitBox(k), decisionMaker, seed: 1 });
  for (const rows of iterations) session = await api.send(session, rows);
  return async (iteration) => {
    const page = await api.get(`/sessions/${session.id}?iteration=${iteration}`);
    expect(page.replace(/base64,[^"]+|<script.*/gs, "")).not.toMatch(/NaN|undefined/);
    return parseHTML(page).document.querySelector("main").textContent.replace(/\s+/g, " ");
  };
}

test("smooth-front's page shows its belief, and gives the reason of each iteration", async () => {
  const read = await play(2, { kind: "smooth-front" }, [[[3, 4]], spherePoints(3, 2, seeded(1)), [], []]);
  expect(await read(1)).toMatch(/no belief yet.*nothing to go by/);
  expect(await read(2)).toContain("None lay in or near the box");
  expect(await read(3)).toMatch(
    /Expected front.*had brought a clear gain, so it hoped for a front 0.75 standard deviations/,
  );
  const stalled = await read(5);
  expect(stalled).toContain(
    "None of the last 2 iterations had brought a clear gain, so it took that front at face value",
  );
  expect(stalled).toContain("more than 4% of every objective's range counts as a clear gain");
  expect(stalled).not.toContain("Box asked about");
});

test("with more objectives it shows a section, and says so", async () => {
  const read = await play(4, { kind: "smooth-front" }, [spherePoints(6, 4, seeded(2))]);
  expect(await read(2)).toMatch(/Expected front.*A section along two of the 4 objectives/);
});

test.each([
  [{ kind: "random" }, "It is the placebo"],
  [{ kind: "scripted", aspirations: times(3, () => [0.2, 0.3]) }, "this is aspiration 2 of 3"],
])("%j asks about no box, and its page claims none", async (decisionMaker, reason) => {
  const text = await (await play(2, decisionMaker, [[[0.4, 0.6]]]))(2);
  expect(text).toContain(reason);
  expect(text).not.toMatch(/Box asked about|is indifferent/);
});

test.each([
  ["gradient-step", /mattered most on f2, and least on f1\. It took a step of up to 25%/, "a step of up to 6.3%"],
  ["trade-off", /f2 mattered most, so it asked for 20% .* gave up as much of f1/, "f3, which mattered second least"],
  ["satisficing", /cared least about f3, .* insisted on f2\. It had what it wanted on f1/, "insisted on f2"],
])("%s names the objectives behind its question", async (kind, second, stalled) => {
  const read = await play(3, { kind }, [[[0.1, 0.8, 0.6]], [], []]);
  expect(await read(1)).toContain("on the most important, f1, and 55% on the least, f3");
  expect(await read(2)).toMatch(second);
  expect(await read(4)).toContain(stalled);
  expect(await read(4)).toMatch(/Previous aspiration.*does not look at the boxes/);
  expect(await read(4)).not.toContain("what is left is the potential region");
});

test("a person who keeps asking says that the aspiration is a repeat", async () => {
  let session = await api.open({ ...unitBox(2), stop: { keepsAsking: true } });
  for (const _ of times(3, () => 0)) session = await api.send(session, [[0.5, 0.5]]);
  expect(await api.get(`/sessions/${session.id}?iteration=4`)).toContain("so it repeated its last aspiration");
});
