import { expect, test } from "vitest";
import { sharesReached } from "../../src/pages/suite/reached.js";

test("the share of targets reached keeps what a run has reached, and weighs problems alike", () => {
  const study = (...runs) => ({ relativeValues: new Map([["mine", new Map(runs.entries())]]) });
  const blocks = [[study([0.6, 0.1, 0.9], [0.2])], [study([0.95]), study([0.1, 0.5])]];
  expect(sharesReached(blocks, "mine", () => [0.5, 0.9], 3)).toEqual([12.5 + 25, 12.5 + 37.5, 25 + 37.5]);
});
