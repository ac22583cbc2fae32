// Trials of simulated people, as the analysis takes them. For the tests and bench/trial-verdicts.mjs.
import { normal } from "../../dist/adm/random.js";
import { sequencesOf } from "../../dist/trials/orders.js";

const RATING = { id: "satisfaction", kind: "rating", text: "How satisfied are you?" };

/** A trial that has ended. A person has an `order`, and for each task a rating, or a status if it was not finished. */
export function trialOf(names, people, { design = "within", status = "full", question, ...more } = {}) {
  const methods = names.map((name) => ({ name, answers: "aspirations", baseline: false }));
  const orders = sequencesOf({ design, methods }).map((order) => order.map((index) => names[index]));
  const persons = people.map(({ order, ratings, chosen, waited = {} }, index) => ({
    number: index + 1,
    order,
    isFinished: ratings.every((rating) => typeof rating === "number" || rating === "failed"),
    finalChoice: chosen && { methods: chosen },
    tasks: orders[order].map((method, at) => ({
      method,
      position: at + 1,
      status: typeof ratings[at] === "number" ? "finished" : ratings[at],
      iterations: [{ solutions: [] }],
      steps: [],
      secondsWaited: waited[method] ?? 0,
      responses: { satisfaction: ratings[at] },
    })),
  }));
  const finished = persons.filter(({ isFinished }) => isFinished).length;
  return {
    heading: { name: "simulated", status, participants: finished, finished, withdrawn: 0 },
    definition: {
      ...{ methods, design, maxIterations: 10, maxSolutions: 5, objectives: [], ideal: [0, 0] },
      questions: [{ ...RATING, ...question }],
      primary: more.primary ?? RATING.id,
    },
    orders,
    people: persons,
    twins: [],
    ...more,
  };
}

/**
 * A rating is a person's own level, plus the effect of the position, plus `lead` for the first method, plus an error, rounded
 * to the scale. The final choice is the best before rounding. `dropOut` is the chance of leaving during the last task in every
 * other order; in the rest it is a tenth. People join until `count` have finished, taking the orders in turn.
 */
export function simulatedTrial(random, settings) {
  const { methods = 2, count = 20, lead = 0, orderEffect = 1, dropOut = 0.6, error = 1, ...more } = settings;
  const names = [..."abcdefgh".slice(0, methods)];
  const { orders } = trialOf(names, [], more);
  const people = [];
  for (let finished = 0; finished < count; ) {
    const order = people.length % orders.length;
    const level = 3.7 + 0.7 * normal(random);
    const feelings = orders[order].map(
      (method, at) => level + orderEffect * Math.sqrt(at) + (method === "a" ? lead : 0) + error * normal(random),
    );
    const ratings = feelings.map((feeling) => Math.max(1, Math.min(7, Math.round(feeling))));
    const chosen = [orders[order][feelings.indexOf(Math.max(...feelings))]];
    const leaves = random() < (order % 2 ? dropOut : 0.1);
    people.push(leaves ? { order, ratings: ratings.with(-1, "unfinished") } : { order, ratings, chosen });
    finished += !leaves;
  }
  return trialOf(names, people, more);
}

/** Equal methods. With two methods and 20 people, about 14 finish in one order and 6 in the other. */
export const TIES = {
  "2 methods, 20 people": {},
  "2 methods, 60 people": { count: 60 },
  "2 methods, 20 people, ratings that mostly tie": { error: 0.3, orderEffect: 0.2 },
  "2 methods, 20 people, by the final choice": { primary: "final-choice" },
  "3 methods, 36 people": { methods: 3, count: 36 },
  "3 methods, 36 people, by the final choice": { methods: 3, count: 36, primary: "final-choice" },
  "4 methods, 40 people": { methods: 4, count: 40 },
  "2 methods, 40 people who meet one each": { design: "between", count: 40 },
};
