import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { fixture, useApi } from "../support/api.js";
import { expectNear } from "../support/expect.js";

const api = useApi();
const names = readdirSync(new URL("../fixtures/traces", import.meta.url));

test("all ten traces are there", () => expect(names).toHaveLength(10));

test.each(names)("%s replays through HTTP", async (name) => {
  const trace = fixture(`traces/${name}`);
  const { ideal, nadir } = trace.session;
  const scaled = (vector) => vector.map((level, axis) => level / (nadir[axis] - ideal[axis]));
  let session = await api.open(trace.session);
  for (const step of trace.iterations) {
    const { aspiration, reservation, weights, current, classification, iteration } = session.preference;
    expectNear(
      [aspiration, reservation].map(scaled),
      [step.aspiration, step.reservation].map(scaled),
      1e-9,
      `iteration ${iteration}`,
    );
    expect(weights).toEqual(reservation.map((level, axis) => 1 / Math.abs(level - aspiration[axis])));
    if (step.current)
      expect([current.objectives, classification.map(({ symbol }) => symbol)]).toEqual([step.current, step.symbols]);
    session = await api.send(session, step.solutions);
  }
  const { iterations } = await api.get(`/v1/sessions/${session.id}/iterations`);
  expectNear(
    iterations.map(({ volume, poolSize }, index) => [volume / trace.iterations[index].volume, poolSize]),
    trace.iterations.map(({ poolSize }) => [1, poolSize]),
  );
});

test("the authors' RPM run with weights (1, 1, 1) starts at 76.8% and first passes 95% in its fifth iteration", async () => {
  const trace = fixture("traces/three-wells-rpm-1-1-1.json");
  let session = await api.open({ ...trace.session, optimalValue: 0.12730728, stop: { targetValue: 0.95 } });
  session = await api.send(session, trace.iterations[0].solutions);
  expect(session.best.relativeValue).toBeCloseTo(0.768, 3);
  while (session.preference) session = await api.send(session, trace.iterations[session.completedIterations].solutions);
  expect(session).toMatchObject({ stopReason: "target-reached", completedIterations: 5 });
});
