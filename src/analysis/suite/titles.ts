import type { SuiteStudy } from "../../api/suites.js";

const LONGEST = 40;
/** Of a long label that others resemble, this many letters are kept of its start. */
const START = 14;

export type TitledStudy = SuiteStudy & { title: string };

/** What each study's problem is called. Where two studies of a group have one label, it is the study's name. */
export function titlesOf(studies: SuiteStudy[]): string[] {
  const labels = studies.map(({ name, problem, label }) => label?.trim() || (problem ?? name));
  const titles = shortened([...new Set(labels)]);
  const keys = studies.map(({ objectiveCount, decisionMaker, valueFunction }, index) =>
    JSON.stringify([labels[index], objectiveCount, decisionMaker, valueFunction]),
  );
  return studies.map(({ name }, index) =>
    keys.indexOf(keys[index]) === keys.lastIndexOf(keys[index]) ? (titles.get(labels[index]) ?? name) : name,
  );
}

/** A title for each of some distinct labels: its start, or else the part that tells it apart, or else all of it. */
function shortened(labels: string[]): Map<string, string> {
  const letters = labels.map((label) => [...label]);
  const starts = letters.map((label) => cut(label, LONGEST));
  const titles = letters.map((label, index) => {
    const alike = letters.filter((_, other) => other !== index && starts[other] === starts[index]);
    if (alike.length === 0) return starts[index];
    const parting = Math.min(...alike.map((other) => sharedLength(label, other)));
    const wordStart = label.lastIndexOf(" ", parting - 1) + 1;
    const from = Math.max(wordStart, parting - START);
    return `${label.slice(0, START).join("").trimEnd()}…${cut(label.slice(from), LONGEST - START - 1)}`;
  });
  const isDistinct = (title: string): boolean => titles.indexOf(title) === titles.lastIndexOf(title);
  return new Map(labels.map((label, index) => [label, isDistinct(titles[index]) ? titles[index] : label]));
}

function cut(letters: string[], most: number): string {
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : letters.join("");
}

function sharedLength(first: string[], second: string[]): number {
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  return length;
}
