import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { emptyContext, learn } from "../../src/adm/context.js";
import { DecisionMaker } from "../../src/adm/decision-maker.js";
import { RegionShares } from "../../src/adm/volume/volume.js";
import { resolveSettings } from "../../src/run/settings.js";
import { script } from "../support/arbitraries.js";
import { expectNear } from "../support/expect.js";
import { seeded, spherePoints, times, unitBox } from "../support/numbers.js";
import { PlainDecisionMaker } from "../support/plain.js";

/** Plays the tuned code and the plain algorithm side by side, and calls `check` after each iteration. */
function sideBySide({ k, valueFunction, optimism, iterations }, imperfections, check = () => {}) {
  const settings = resolveSettings({ ...unitBox(k), valueFunction, decisionMaker: { optimism, imperfections } }, 5);
  const tuned = new DecisionMaker(settings);
  const perceived = tuned.perceived(1);
  const plain = new PlainDecisionMaker(settings, imperfections && ((z) => perceived.value(perceived.score(z))));
  let context = emptyContext(k);
  let memo = {};
  for (const [index, rows] of [...iterations, []].entries()) {
    const [question, box] = [tuned.ask(index + 1, context, memo), plain.best()];
    expect(question?.memo.box).toEqual(box && { lo: box.lo, hi: box.hi });
    if (!question) return;
    expect(question.truncated).toBe(false);
    context = learn(tuned.space, context, index + 1, rows, question.memo.box).context;
    memo = question.memo;
    plain.send(rows, box);
    check(tuned, context, plain);
  }
}

describe("against the plain keep-every-box algorithm", () => {
  test("the search picks the same box, and the pool and the volume are the same", () => {
    fc.assert(
      fc.property(script(), (session) =>
        sideBySide(session, undefined, (tuned, context, plain) => {
          expect(times(context.pool.size, (member) => [...context.pool.vertex(member)])).toEqual(
            plain.pool.map(({ vertex }) => vertex),
          );
          const isNothingInside = plain.pool.every(({ vertex }) => vertex.some((level) => level >= 1));
          const share = isNothingInside && plain.volume() < 1e-14 ? 1 : plain.volume();
          expectNear(new RegionShares(tuned.space, 0).of(context), { share }, 1e-12);
        }),
      ),
    );
  });

  test("the most promising boxes are the same, in the same order", () => {
    fc.assert(
      fc.property(script({ most: 4 }), fc.integer({ min: 2, max: 12 }), (session, limit) =>
        sideBySide(session, undefined, (tuned, context, plain) => {
          const left = new Set(plain.boxes());
          const expected = times(Math.min(limit, left.size), () => {
            const box = plain.best([...left]);
            left.delete(box);
            return box.point;
          });
          expect(tuned.region(1, context, limit).boxes.map(({ point }) => point)).toEqual(expected);
        }),
      ),
    );
  });

  test("the bounds stay valid when objectives are mixed or ignored", () => {
    const imperfections = fc.record({
      mixing: fc.constantFrom(0, 0.3, 0.8, 1),
      ignoredObjectives: fc.constantFrom(0, 1),
    });
    fc.assert(fc.property(script(), imperfections, (session, flaws) => sideBySide(session, flaws)));
  });

  test.each([
    [2, 4, 300],
    [3, 7, 100],
    [4, 10, 5],
    [5, 6, 5],
    [6, 7, 3],
    [7, 3, 3],
  ])("with %i objectives and %i iterations of %i solutions on a sphere", (k, count, size) => {
    const random = seeded(k);
    const valueFunction = { weights: times(k, () => 1 + random()) };
    sideBySide(
      { k, valueFunction, optimism: 0.5, iterations: times(count, () => spherePoints(size, k, random)) },
      undefined,
    );
  });
});
