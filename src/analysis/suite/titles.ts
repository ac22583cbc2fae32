import type { SuiteStudy } from "../../api/suites.js";

const LONGEST = 40;

export type TitledStudy = SuiteStudy & { title: string };

/** What each study's problem is called. Where that would not tell two studies apart, it is the study's own name. */
export function titlesOf(studies: SuiteStudy[]): string[] {
  const titles = studies.map(({ name, problem, label }) => {
    const letters = [...(label?.trim() || (problem ?? name))];
    return letters.length > LONGEST ? `${letters.slice(0, LONGEST - 1).join("")}…` : letters.join("");
  });
  const keys = studies.map(({ objectiveCount, decisionMaker, valueFunction }, place) =>
    JSON.stringify([titles[place], objectiveCount, decisionMaker, valueFunction]),
  );
  return keys.map((key, place) => (keys.indexOf(key) === keys.lastIndexOf(key) ? titles[place] : studies[place].name));
}
