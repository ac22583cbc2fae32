import type { Study } from "../api/studies.js";
import type { Summary } from "../api/summary.js";
import { VERSION } from "../package-files.js";
import { meaningsOf } from "../reports/estimates.js";
import { openedSession, sessionRequest } from "./examples.js";

/** The story of the OpenAPI document's examples goes on as a study. */

const { createdAt, settings: shared } = openedSession;

export const studyRequest = { ...sessionRequest, instances: { weights: [[1, 1]] }, optimalValues: [0.2601] };

const definition: Study["definition"] = {
  ...shared,
  ...studyRequest,
  valueFunction: { kind: "cobb-douglas" },
  horizon: 10,
  targetValue: 0.95,
};

export const studyHeading = { name: "first", createdAt, instanceCount: 1, progress: [] };

export const study: Study = {
  ...studyHeading,
  definition,
  optimumSource: "optimal-values",
  instances: [{ instance: 1, weights: [1, 1], seed: 680603531, optimalValue: 0.2601 }],
  warnings: [],
};

const only = (value: number): { count: number; mean: number; median: number } => ({
  count: 1,
  mean: value,
  median: value,
});

export const summary: Summary = {
  name: "first",
  version: VERSION,
  verdict: [
    "mine reached 96.2% of the optimum within 10 iterations, on average over 1 run.",
    "Add a second method for a comparison.",
    meaningsOf(["accuracy", "anytimeAccuracy"]),
  ],
  definition,
  instanceCount: 1,
  optimumSource: "optimal-values",
  complete: true,
  methods: [
    {
      name: "mine",
      isBaseline: false,
      runs: 1,
      failures: 0,
      failedRuns: 0,
      restarts: 0,
      accuracy: only(0.9615532487504805),
      iterationsToTarget: only(1),
      volume: only(0.52),
      poolSize: only(1),
      anytimeAccuracy: only(0.9615532487504805),
      finalAccuracy: only(0.9615532487504805),
      pointsSeen: only(1),
      queries: only(0),
      phi: only(0.8333333333333334),
      chosenAccuracy: only(0.9615532487504805),
      distinctPoints: only(1),
      expectedIterations: 1,
      warnings: [],
    },
  ],
  setApart: [],
  orders: ["accuracy", "anytimeAccuracy"].map((indicator) => ({
    indicator,
    instances: 1,
    methods: [{ name: "mine", mean: 0.9615532487504805 }],
  })),
  comparisons: [],
  leftOut: [],
  cautions: [],
  notes: [
    {
      code: "rows-unchecked",
      message:
        "No front is known, so nothing has checked that the solutions sent are attainable. Send a paretoFront or name a problem.",
    },
    {
      code: "ended-before-horizon",
      message: "1 run ended before the horizon of 10 iterations, and kept the last figures.",
    },
  ],
};
