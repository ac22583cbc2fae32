import type { Participant } from "../api/participants.js";
import type { Trial } from "../api/trials.js";
import { trialProposalOf } from "../trials/definition.js";

export const request = {
  problem: "crashworthiness",
  methods: [{ name: "mine" }, { name: "nimbus", baseline: true }],
  participants: 20,
};

const { definition } = trialProposalOf(request);
const { title, story, instructions, objectives, ideal, nadir, maxIterations } = definition;
const address = "https://lab.example/adm";

export const heading = {
  name: "pilot",
  createdAt: "2027-01-04T09:00:00.000Z",
  status: "open",
  participants: 20,
  finished: 0,
  underWay: 1,
  idle: 0,
  withdrawn: 0,
} as const;

export const trial: Trial = {
  ...heading,
  definition,
  methods: definition.methods.map((method) => ({ ...method, hasWorker: true, unclaimed: 0, finished: 0, failed: 0 })),
  joinCode: "k7mq2xw9rtbd",
  joinUrl: `${address}/join/k7mq2xw9rtbd`,
  previewUrl: `${address}/join/p4zc8hn3vsfg`,
  url: `${address}/trials/pilot`,
  warnings: [],
};

export const participant: Participant = {
  stage: "steering",
  step: 1,
  isPreview: false,
  ...{ title, story, instructions, objectives, ideal, nadir, maxIterations },
  taskCount: 2,
  task: 1,
  label: "A",
  answers: "aspirations",
  iteration: 1,
  mustFinish: false,
  solutions: [],
};
