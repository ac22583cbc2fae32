import { FIGURES } from "../../src/indicators/table.js";

/** Reads a verdict as a person would: from its sentences alone. Methods must be named m0, m1 and so on. */

const NAMES = Object.fromEntries(Object.entries(FIGURES).map(([name, { label }]) => [label.toLowerCase(), name]));
const LABEL = `(${Object.keys(NAMES)
  .sort((a, b) => b.length - a.length)
  .join("|")})`;
const matches = (sentence, pattern) => [...sentence.matchAll(new RegExp(pattern, "g"))].map(([, ...parts]) => parts);

/** "m0 (1.25) and m1 (1.75)" as a map from each name to its figure, in order. */
const figuresIn = (list) => new Map(matches(list, "(m\\d) \\(([^)]+)\\)"));

/** Each claim has its `kind`, the `person` that it holds under, and the `indicator` that it names or goes on with. */
export function claimsIn(sentences) {
  const claims = [];
  let [person, topic] = [];
  for (const sentence of sentences) {
    person = /^Under (?:the decision maker )?([a-z-]+)/.exec(sentence)?.[1] ?? person;
    const add = (kind, label, claim) =>
      claims.push({ kind, person, indicator: NAMES[label] ?? topic, sentence, ...claim });
    const each = (pattern, read) => {
      for (const parts of matches(sentence, pattern)) read(...parts);
    };
    const isOnOtherRuns = /that (all|both) have/.test(sentence);
    each(`^By mean ${LABEL}.*? (the order is|a tie between) (.*?\\))(?:[.;]|, and)`, (label, words, list) => {
      topic = NAMES[label];
      add("order", label, { figures: figuresIn(list), isTied: words.includes("tie"), isOnOtherRuns });
    });
    each(`the order by ${LABEL} .*?problems? is (.*?);`, (label, list) => {
      topic = NAMES[label];
      add("ranks", label, { figures: figuresIn(list) });
    });
    each(`maker [a-z-]+, (.*) have the same average place by ${LABEL}`, (list, label) => {
      topic = NAMES[label];
      add("ranks", label, { figures: new Map(list.match(/m\d/g).map((name) => [name, "tied"])), isTied: true });
    });
    each("^The means are (.*)", (list) => {
      const means = matches(list, "(\\S+)(?: \\([^)]*\\))? for (m\\d)").map(([mean, name]) => [name, mean]);
      add("means", undefined, { figures: new Map(means), isReversed: list.includes("another order") });
    });
    each(`(m\\d) tends to .*? than (m\\d) in ${LABEL}`, (winner, loser, label) =>
      add("lead", label, { winner, loser, isOnOtherRuns }),
    );
    each("(m\\d) tends to reach .* sooner than (m\\d)", (winner, loser) =>
      add("lead", "iterations to the target", { winner, loser }),
    );
    const against = sentence.indexOf("Against the mean ranks");
    for (const { 1: winner, 2: loser, index } of sentence.matchAll(/(m\d) ahead of (m\d)/g))
      add("lead", undefined, { winner, loser, isAgainstOrder: against >= 0 && index > against });
    for (const words of ["is shown in", "are identical in", "have .* too few to judge"])
      each(
        `(m\\d) and (m\\d) ${words} (?:${LABEL}|the iterations needed)`,
        (first, second, label = "iterations to the target") => add("draw", label, { pair: [first, second] }),
      );
    each("name no winner, since runs missed it: (m\\d).*(m\\d)", (...pair) =>
      add("draw", "iterations to the target", { pair }),
    );
    each("^(No method|Neither) is shown to be ahead|too few for a test", () => add("no-lead"));
    each(`depends on the indicator: by ${LABEL} it is (.*)`, (label, list) =>
      add("other-order", label, { names: list.match(/m\d/g) }),
    );
    each(`(m\\d) comes before (m\\d) by ${LABEL}, and after it by ${LABEL}`, (first, second, label, other) => {
      add("before", label, { pair: [first, second] });
      add("before", other, { pair: [second, first] });
    });
    each(`^By ${LABEL}, the order is (not )?the same`, (label, not) => add("agreement", label, { isSame: !not }));
    each(`points of ${LABEL} over the placebo, (.*)`, (label, clauses) => {
      for (const clause of clauses.split("; "))
        for (const [method, gain] of matches(clause, "(m\\d) \\(([^,)]+)"))
          add("gain", label, { method, gain, isShown: clause.startsWith("a gain") });
    });
    each("within (\\d+) iteration", (horizon) => add("horizon", undefined, { horizon: Number(horizon) }));
    each("“(.*?)” is ", (label) => add("meaning", label.toLowerCase()));
  }
  return claims;
}
