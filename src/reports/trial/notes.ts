import type { TrialNote } from "../../analysis/trial/notes.js";
import { fixed } from "../../text/numbers.js";
import { counted, grouped, listed, peopleInWords } from "../../text/words.js";
import type { Wording } from "../notes.js";

const byMethod = ({ methods, counts }: { methods: string[]; counts: number[] }): string =>
  listed(methods.map((method, index) => `${counted(counts[index], "task")} of ${method}`));

export const TRIAL_WORDING: Wording<TrialNote> = {
  "closed-early": ({ finished }) =>
    `The trial ended with ${peopleInWords(finished)} finished, fewer than were planned. If the figures so far had a part in that decision, a lead may be false.`,
  enlarged: () =>
    "The trial was enlarged after it began. If the figures so far had a part in that decision, a lead may be false.",
  "too-few-people": ({ reason, people, methods, isBetween }) => {
    const which = methods.length > 0 ? "For some pairs of methods, there" : "There";
    const lack = isBetween
      ? "nobody finished one of the two methods"
      : "in some order of the methods nobody finished both tasks, so the effect of the order cannot be taken out";
    const causes = {
      untested: lack,
      hopeless: `with ${peopleInWords(people)}, no result could be significant`,
      few: `with ${peopleInWords(people)}, only a very large lead would show`,
    };
    return `${which} are too few people: ${causes[reason]}.`;
  },
  "unequal-drop-out": ({ most, least }) =>
    `${grouped(most.left)} of ${grouped(most.begun)} people did not finish their task with ${most.name}, against ${grouped(least.left)} of ${grouped(least.begun)} with ${least.name}. Those who leave may be the least satisfied, which would flatter ${most.name}.`,
  "failed-tasks": (note) =>
    `The method failed in ${byMethod(note)}. Failed tasks are left out, and may have been the hardest.`,
  "restarted-tasks": (note) =>
    `In ${byMethod(note)}, a new worker took over and did not repeat what the person had seen. Those tasks are counted.`,
  "beyond-optimum": (note) =>
    `In ${byMethod(note)}, a solution beat the best of the front, and so got full marks. Look for infeasible solutions or a negated objective. If there are none, the front is too coarse, or only approximate.`,
  "unequal-waiting": ({ methods, seconds }) =>
    `For each iteration, people waited ${fixed(seconds[0])} s for ${methods[0]} and ${fixed(seconds[1])} s for ${methods[1]}. Waiting may colour their answers.`,
  "approximate-front": () =>
    "The front is approximate. Each task's optimum is the best of that front and of all that finished tasks have shown, so a score can fall as more people finish. The points that people saw were shares of the front's best.",
  "left-out": () =>
    "Two methods are compared only on the people who finished both tasks. A method's own figures have all who finished it.",
  withdrawals: ({ count }) => `${peopleInWords(count)} withdrew. Nothing is kept of them, not even their methods.`,
  "twins-playing": ({ methods, played, total }) =>
    `The server has played ${grouped(played)} of the ${grouped(total)} simulated twins of ${listed(methods)}. Their figures appear once it has played all.`,
  "twins-unplayed": ({ methods, played, total }) =>
    `${grouped(played)} of the ${grouped(total)} simulated twins of ${listed(methods)} have been played. It takes all of them to compare the people with the models. Call adm.trial again, or see PUT /v1/trials/{name}/twins.`,
};
