import type { SuiteSummary } from "../api/suite-summary.js";
import type { Suite, SuiteHeading } from "../api/suites.js";
import { meaningsOf } from "../reports/estimates.js";
import { study, summary } from "./study-examples.js";

/** The story of the OpenAPI document's examples ends with its study in a suite. */

export const suiteRequest = {
  problems: [
    { problem: "dtlz2", objectiveCount: 3 },
    { label: "truss", ideal: [1, 0], nadir: [3, 4] },
  ],
  instances: { count: 6 },
};

const progress = [{ method: "mine", finished: 1, failed: 0, active: 0, missing: 0 }];
const member = { objectiveCount: 2, decisionMaker: "potential-region", instanceCount: 1 };

export const suiteHeading: SuiteHeading = {
  name: "trial",
  createdAt: study.createdAt,
  studyCount: 1,
  instanceCount: 1,
  progress,
};

export const suite: Suite = {
  ...suiteHeading,
  studies: [{ name: study.name, ...member, progress }],
  deletedStudies: [],
  warnings: [],
};

const cell = { name: "mine", runs: 1, failedRuns: 0, mean: summary.methods[0].anytimeAccuracy?.mean };

const studyVerdict = [
  "mine had anytime accuracy 96.2% and accuracy 96.2% within 10 iterations, on average over 1 run.",
  "Add a second method for a comparison.",
];

export const suiteSummary: SuiteSummary = {
  name: suite.name,
  version: summary.version,
  verdict: [
    "Under the decision maker potential-region there is one problem, so the methods are compared person by person.",
    ...studyVerdict,
    "Nothing here shows that a method listens to the person. To test that, add the decision maker random, a placebo that says random things.",
    meaningsOf(["anytimeAccuracy", "accuracy"]),
  ],
  indicator: "anytimeAccuracy",
  reference: "mine",
  complete: true,
  methods: ["mine"],
  baselines: [],
  rows: [{ study: study.name, title: study.name, ...member, methods: [cell] }],
  rankings: [
    {
      decisionMaker: member.decisionMaker,
      problemCount: 1,
      methods: [{ name: "mine", meanRank: 1, mean: cell.mean ?? 0 }],
      sharesPeople: false,
      pairs: [],
      otherOrders: [],
      setApart: [],
      studyVerdict,
      leftOut: [],
    },
  ],
  listening: [],
  deletedStudies: [],
  cautions: [],
  notes: summary.notes.map(({ code, message }) => ({
    code,
    message: `On first (2) under potential-region: ${message}`,
  })),
  studyDefinitions: [study.definition],
};
