import { expect, test } from "vitest";
import { useApi } from "../support/api.js";
import { seeded, spherePoints, unitBox } from "../support/numbers.js";

const api = useApi();

test("the largest iteration there can be gets an answer that says it is truncated", async () => {
  const session = await api.send(
    await api.open({ ...unitBox(32), valueFunction: { kind: "linear" } }),
    spherePoints(10_000, 32, seeded(1)),
  );
  expect(session.preference).toMatchObject({ truncated: true, classification: expect.any(Array) });
  expect(session.warnings.map(({ code }) => code)).toEqual(["search-truncated"]);
  const { iterations } = await api.get(`/v1/sessions/${session.id}/iterations`);
  expect(iterations[0].volumeError).toBeGreaterThan(0);
});
