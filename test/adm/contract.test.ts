import { join } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { MODELS } from "../../src/adm/models/kinds.js";
import { openSession } from "../../src/index.js";
import { openApi, useApi } from "../support/api.js";
import { script, vector } from "../support/arbitraries.js";
import { expectNear } from "../support/expect.js";
import { onSphere, times, unitBox } from "../support/numbers.js";
import { cleanUp, scratchFolder } from "../support/processes.js";

afterAll(cleanUp);
const api = useApi();

const FLAWED = { noise: 0.3, ignoredObjectives: 1, mixing: 0.2, memory: 3 };
const DRAW_NOTHING = ["scripted", "potential-region", "gradient-step", "trade-off", "satisficing"];
const models = Object.keys(MODELS).flatMap((kind) => [
  [kind, "perfect", undefined],
  [kind, "imperfect", FLAWED],
]);

/** A model's settings for k objectives. `out` moves a point of the unit box into the session's units. */
function settingsOf(kind, imperfections, k, out = (row) => row) {
  const aspirations = times(8, (row) => out(times(k, (axis) => ((5 * row + 3 * axis) % 9) / 8)));
  return { kind, imperfections, ...(kind === "scripted" && { aspirations }) };
}

/** A method that improves with time, so that its early solutions are withdrawn, and that fails once. */
function method({ aspiration, iteration }) {
  const near = [0, 1, 2].map((own) => onSphere(aspiration.map((level, axis) => level + (axis === own ? 0.3 : 0.01))));
  return iteration === 3 ? [] : near.map((row) => row.map((level) => level * (iteration < 3 ? 1.3 : 1)));
}

const stateOf = ({ status, stopReason, completedIterations, completedQueries, preference, best, warnings }) => ({
  status,
  stopReason,
  completedIterations,
  completedQueries,
  preference,
  best,
  warnings,
});

describe.each(models)("%s, %s", (kind, _, imperfections) => {
  const request = {
    ...unitBox(3),
    decisionMaker: settingsOf(kind, imperfections, 3),
    seed: 0,
    valueFunction: { weights: [1, 1.5, 2] },
    stop: { maxIterations: 8 },
  };
  const playLocally = (settings) => {
    const session = openSession(settings);
    const states = [session.state];
    while (session.state.preference) states.push(session.send(method(session.state.preference)));
    return states;
  };

  test("the same seed gives the same answers, and another seed others where it draws", () => {
    expect(playLocally(request)).toEqual(playLocally(request));
    const isRandom = !DRAW_NOTHING.includes(kind) || imperfections !== undefined;
    expect(
      [1, 2, 3].some(
        (seed) => JSON.stringify(playLocally({ ...request, seed })) !== JSON.stringify(playLocally(request)),
      ),
    ).toBe(isRandom);
  });

  test("it gives the forms that it promises", () => {
    for (const { preference } of playLocally(request).slice(1, -1)) {
      expect(Object.keys(preference)).toEqual(expect.arrayContaining(["aspiration", "current", ...MODELS[kind].gives]));
    }
  });

  test("a restart after every step changes nothing", async () => {
    const file = join(scratchFolder(), "adm.sqlite");
    const onFreshServer = async (step) => {
      const fresh = await openApi({ file });
      return step(fresh).finally(() => fresh.close());
    };
    const sessions = [await onFreshServer((fresh) => fresh.open(request))];
    for (let [last] = sessions; last.preference; sessions.push(last)) {
      last = await onFreshServer((fresh) => fresh.send(last, method(last.preference)));
    }
    expect(sessions.map(stateOf)).toEqual(playLocally(request));
  });

  test("retries are safe, at once and after later iterations", async () => {
    const sessions = [await api.open(request)];
    for (let [last] = sessions; last.preference; sessions.push(last)) {
      const answer = await api.send(last, method(last.preference));
      expect(await api.send(last, method(last.preference))).toEqual(answer);
      last = answer;
    }
    for (const [index, before] of sessions.slice(0, -1).entries()) {
      expect(await api.send(before, method(before.preference))).toEqual(sessions[index + 1]);
    }
    expect(sessions.map(stateOf)).toEqual(playLocally(request));
  });

  test("mirroring and rescaling objectives mirrors and rescales the session", () => {
    // Powers of two and whole offsets keep exact ties exact.
    const frames = vector(
      5,
      fc.record({ unit: fc.constantFrom(1, -1, 2 ** -30, -(2 ** 30), 8), offset: fc.constantFrom(0, 3, -20) }),
    );
    fc.assert(
      fc.property(script(), frames, ({ k, valueFunction, iterations }, frame) => {
        const out = (row) => row.map((x, axis) => (x + frame[axis].offset) * frame[axis].unit);
        const back = (row) => row?.map((x, axis) => x / frame[axis].unit - frame[axis].offset);
        const objectives = frame.slice(0, k).map(({ unit }) => ({ sense: unit < 0 ? "max" : "min" }));
        const { ideal, nadir } = unitBox(k);
        const plain = openSession({
          ideal,
          nadir,
          valueFunction,
          decisionMaker: settingsOf(kind, imperfections, k),
          seed: 3,
        });
        const moved = openSession({
          ideal: out(ideal),
          nadir: out(nadir),
          objectives,
          valueFunction,
          decisionMaker: settingsOf(kind, imperfections, k, out),
          seed: 3,
        });
        const seen = ({ preference: p, best, stopReason }, undo) => ({
          stopReason,
          best: best && [best.iteration, best.index, best.value],
          vectors: p && [p.aspiration, p.reservation, p.current?.objectives, ...(p.preferredSolutions ?? [])].map(undo),
          ranges: p?.ranges && [p.ranges.map(({ best }) => best), p.ranges.map(({ worst }) => worst)].map(undo),
          classes: p?.classification?.map(({ symbol }) => symbol),
          levels: p?.classification && undo(p.classification.map(({ level }, axis) => level ?? p.aspiration[axis])),
        });
        for (const rows of iterations.map((all) =>
          all.map((row) => row.map((x) => Math.round(x * 2 ** 16) / 2 ** 16)),
        )) {
          if (!plain.state.preference) break;
          expectNear(
            seen(moved.send(rows.map(out)), back),
            seen(plain.send(rows), (row) => row),
          );
        }
      }),
      { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 2) },
    );
  });
});
