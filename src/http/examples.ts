import type { Iteration, Session } from "../api/sessions.js";

/** The examples in the OpenAPI document. They tell one small story, which a test replays. */

const objectives: Session["settings"]["objectives"] = [
  { name: "f1", sense: "min" },
  { name: "f2", sense: "min" },
];
const createdAt = "2026-01-15T09:30:00.000Z";

export const sessionRequest = { ideal: [0, 0], nadir: [1, 1], seed: 7 };
export const iterationRequest = { solutions: [[0.4, 0.6]] };
export const table = "f1,f2\n0.4,0.6\n0.9,0.1\n";

const shared = {
  ...sessionRequest,
  objectives,
  decisionMaker: { kind: "potential-region", optimism: 0.5 },
  tolerance: 1e-6,
  stop: { maxIterations: 25 },
} satisfies Partial<Session["settings"]>;

const firstPreference = { iteration: 1, aspiration: [0.5, 0.5], reservation: [1, 1], weights: [2, 2] };

export const openedSession: Session = {
  id: "3f2b8c1e-5d47-4a09-b6f1-7c9e2a4d8b30",
  status: "active",
  completedIterations: 0,
  completedQueries: 0,
  preference: firstPreference,
  settings: { ...shared, valueFunction: { kind: "cobb-douglas", weights: [1, 1] } },
  createdAt,
  warnings: [],
};

export const solution = { objectives: [0.4, 0.6], value: 0.2501, iteration: 1, index: 0 };

export const session: Session = {
  ...openedSession,
  completedIterations: 1,
  preference: {
    iteration: 2,
    aspiration: [0.7, 0.3],
    reservation: [1, 0.6],
    weights: [3.333333333333333, 3.3333333333333335],
    current: solution,
    classification: [
      { action: "worsen-until", symbol: ">=", level: 0.7 },
      { action: "improve-until", symbol: "<=", level: 0.3 },
    ],
  },
  best: solution,
};

export const finishedSession: Session = { ...session, status: "finished", stopReason: "client", preference: undefined };

export const iteration: Iteration = {
  iteration: 1,
  preference: firstPreference,
  ...iterationRequest,
  value: 0.2501,
  poolSize: 1,
  volume: 0.52,
  relativeVolume: 0.52,
};

export const region = { boxes: [{ best: [0.4, 0], worst: [1, 0.6], value: 0.2201 }], warnings: [] };
export const rankingRequest = { solutions: [solution.objectives, [0.9, 0.1]] };
export const ranking = { values: [0.2501, 0.1001], ranks: [1, 2], preferred: [0], warnings: [] };

export const queryRequest = { kind: "choice", points: rankingRequest.solutions };
export const queryAnswer = { query: 1, iteration: 2, preferred: [0], warnings: [] };
export const query = { query: 1, iteration: 2, ...queryRequest, preferred: [0] };
