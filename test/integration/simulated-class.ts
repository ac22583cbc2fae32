import { times } from "../support/numbers.js";
import { joinByLink, usualStep } from "../support/trials.js";

const INVITATION = /The trial (.*) is open: 0 of (\d+) .*\nLink for participants: +(\S+)\n/g;

/** Gives `watch` for a program's output, which sends simulated participants to each trial that it announces. */
export function simulatedClass() {
  const visits = new Map();
  const watch = (output) => {
    for (const [, name, count, link] of output.matchAll(INVITATION))
      if (!visits.has(link)) visits.set(link, attend(link, name, Number(count)));
  };
  return { watch, done: () => Promise.all(visits.values()) };
}

/** Chance decides who gets which order, so the ratings follow a person's number within their order. */
async function attend(link, name, count) {
  const sizes = {};
  const visit = async () => {
    const person = await joinByLink(link, name);
    let { answers } = await person.look(20);
    sizes[answers] = (sizes[answers] ?? 0) + 1;
    const number = sizes[answers];
    await person.playUntil("done", (view) => {
      if (view.stage !== "questions") {
        answers = view.answers;
        return usualStep(view);
      }
      const rating = answers === "aspirations" ? 4 + (number % 3) : 3 + (number % 4);
      const ratings = view.questions.filter(({ kind }) => kind === "rating");
      return { responses: Object.fromEntries(ratings.map(({ id }) => [id, rating])) };
    });
  };
  await Promise.all(times(count, visit));
}
