import type { Question } from "../api/trials.js";

/** What participants read, unless the trial has its own. The questions are this project's, and not a validated instrument. */

export const DEFAULT_TITLE = "Find the solution that suits you";

export const DEFAULT_STORY =
  "This problem has several goals, and no solution is best on all of them. To gain on one goal, you must give up some of another.";

export const DEFAULT_CONSENT = `This study compares computer programs that help people to make decisions. It tests the programs, not you.

We record what you ask for and choose, your answers to a few questions, and how long each step takes. If a recruiting service sent you here, we also record the number that it gave you. We do not record your name, your internet address or your browser. The records may be published, with nothing that identifies you.

Taking part is voluntary. You can stop at any time. You can also withdraw, which erases all that you gave.`;

const STEPS =
  "In each round you tell a program what you want, and it shows you solutions that are possible. Pick the one that you like best, and use the next round to look for a better one.";

export function defaultInstructions(isAssigned: boolean): string {
  return isAssigned
    ? `You decide for someone else, and are told how much each goal matters to them. Each solution earns points, and 100 is the most that is possible.\n\n${STEPS} Stop when you think that you cannot get more points.`
    : `There is no right answer: look for the solution that you yourself would choose.\n\n${STEPS} Stop whenever you are satisfied with it.`;
}

export const DEFAULT_ANCHORS = { low: "Not at all", high: "Very much" };

export const DEFAULT_QUESTIONS: Question[] = [
  { id: "satisfaction", kind: "rating", text: "How satisfied are you with your final solution?", high: "Completely" },
  {
    id: "confidence",
    kind: "rating",
    text: "How sure are you that no other solution would suit you better?",
    high: "Completely",
  },
  {
    id: "heeded",
    kind: "rating",
    text: "How well did the new solutions follow what you asked for?",
    high: "Very well",
  },
  { id: "ease", kind: "rating", text: "How easy was it to say what you wanted?", high: "Very easy" },
  {
    id: "effort",
    kind: "rating",
    text: "How much effort did this task take?",
    low: "None",
    high: "A great deal",
    lowerIsBetter: true,
  },
  {
    id: "frustration",
    kind: "rating",
    text: "How frustrated did you feel during this task?",
    high: "Extremely",
    lowerIsBetter: true,
  },
  { id: "comment", kind: "text", text: "Is there anything else that you want to tell us? Please give no names." },
];
