import fc from "fast-check";
import { expect, test } from "vitest";
import { normal, randomFor } from "../../src/adm/random.js";
import { openSession } from "../../src/index.js";
import { seeded, times, unitBox } from "../support/numbers.js";
import { plainValue } from "../support/plain.js";
import { plainLocalModel } from "../support/plain-local.js";

const KINDS = ["gradient-step", "trade-off", "satisficing"];
const FORMS = [{ kind: "cobb-douglas" }, { kind: "distance" }, { kind: "ces", exponent: -2 }, { kind: "linear" }];
const near = (levels) => levels.map((level) => expect.closeTo(level, 9));

function open(kind, weights, form = { kind: "linear" }) {
  return openSession({ ...unitBox(weights.length), decisionMaker: { kind }, valueFunction: { ...form, weights } });
}

test.each(KINDS)("%s agrees with a plain second implementation", (kind) => {
  const cases = [fc.integer({ min: 2, max: 8 }), fc.constantFrom(...FORMS), fc.constantFrom(0, 0.15, 0.6), fc.nat()];
  fc.assert(
    fc.property(...cases, (k, form, noise, seed) => {
      const random = seeded(seed);
      const { ideal, nadir } = unitBox(k);
      const weights = times(k, () => 0.2 + 2 * random());
      const decisionMaker = { kind, imperfections: { noise } };
      const session = openSession({ ideal, nadir, decisionMaker, valueFunction: { ...form, weights }, seed });
      const plain = plainLocalModel(kind, k);
      // Some levels are at the sides of the box or beyond them, and some iterations bring nothing.
      const level = () => (random() < 0.2 ? [0, 1, -0.1, 1.2][Math.floor(4 * random())] : random());
      for (let iteration = 1; iteration <= 12; iteration++) {
        const stream = randomFor(seed, "noise", iteration);
        const perceived = { ...form, weights: weights.map((weight) => weight * Math.exp(noise * normal(stream))) };
        const value = (point) => plainValue(perceived, ideal, nadir, point);
        const score = ["cobb-douglas", "ces"].includes(form.kind) ? (point) => Math.log(value(point)) : value;
        const { aspiration, current } = session.state.preference;
        expect(aspiration, `iteration ${iteration}`).toEqual(near(plain(score, current?.objectives)));
        session.send(times(Math.floor(3 * random()), () => times(k, level)));
      }
    }),
  );
});

test.each(KINDS)("%s opens by rank, takes the earlier of equals, and reserves the nadir", (kind) => {
  const { aspiration, reservation } = open(kind, [1, 3, 1, 2]).state.preference;
  expect(aspiration).toEqual(near([0.4, 0.15, 0.55, 0.3]));
  expect(reservation).toEqual([1, 1, 1, 1]);
});

test("gradient-step halves its step with each stall, and equal gains leave only the 0.02", () => {
  const session = open("gradient-step", [3, 2, 1]);
  expect(session.send([[0.5, 0.5, 0.5]]).preference.aspiration).toEqual(near([0.23, 0.48, 0.73]));
  expect(session.send([]).preference.aspiration).toEqual(near([0.355, 0.48, 0.605]));
  expect(open("gradient-step", [1, 1]).send([[0.3, 0.6]]).preference.aspiration).toEqual(near([0.28, 0.58]));
});

test("trade-off improves one objective, gives up one, and keeps the rest, even at the sides of the box", () => {
  const { aspiration, classification } = open("trade-off", [5, 4, 3, 2, 1]).send([[0, 0.5, 0.5, 0.5, 1]]).preference;
  expect(aspiration).toEqual(near([0, 0.3, 0.5, 0.7, 1]));
  expect(classification.map(({ symbol }) => symbol)).toEqual(["=", "<=", "=", ">=", "="]);
});

test("trade-off only improves when it has nothing to give up", () => {
  expect(open("trade-off", [2, 1]).send([[0.5, 1]]).preference.aspiration).toEqual(near([0.3, 1]));
});

test("satisficing concedes on the cheaper missed level, insists on the other, and raises a met one", () => {
  const session = open("satisficing", [3, 2, 1]);
  expect(session.send([[0.35, 0.55, 0.4]]).preference.aspiration).toEqual(near([0.15, 0.45, 0.35]));
});
