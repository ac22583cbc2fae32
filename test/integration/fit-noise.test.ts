// The files here have the layout of the two public repositories, and their people are simulated by adm itself.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { DecisionMaker } from "../../src/adm/decision-maker.js";
import { openSession } from "../../src/index.js";
import { seeded, times, unitBox } from "../support/numbers.js";
import { cleanUp, scratchFolder } from "../support/processes.js";
import { sh } from "./shell.js";

afterAll(cleanUp);

const PEOPLE = 60;
const ATTRIBUTES = ["a", "b", "c", "d", "e"];
/** Each attribute has its own unit, and more of it is better where that is negative. */
const UNITS = [1, -10, 500, -2, 4];
const random = seeded(1);

/** The choices of people with this noise. One more always takes the first option, and another leaves early. */
function choicesWith(noise, count) {
  return times(PEOPLE + 2, (person) => {
    const valueFunction = { kind: "linear", weights: ATTRIBUTES.map(() => 1e-9 - Math.log(1 - random())) };
    const request = { ...unitBox(5), valueFunction, decisionMaker: { imperfections: { noise } }, seed: person };
    const decisionMaker = new DecisionMaker(openSession(request).settings);
    return times(person === PEOPLE ? count - 1 : count, (choice) => {
      const options = times(2, () => ATTRIBUTES.map(random));
      const [a, b] = options.map((option) => decisionMaker.perceived(choice).score(option));
      const [first, second] = options.map((option) => option.map((level, axis) => level * UNITS[axis]));
      return { person, first, second, choseFirst: person > PEOPLE || a > b };
    });
  }).flat();
}

function write(file, rows) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, rows.map((row) => `${row.join()}\r\n`).join(""));
}

function writeMorris(folder, choices) {
  const columns = { opts1: ({ first }) => first, opts2: ({ second }) => second, choice: (c) => [2 - c.choseFirst] };
  for (const [name, cellsOf] of Object.entries(columns)) {
    const rows = choices.map((choice) => [choice.person, ...cellsOf(choice)]);
    write(join(folder, "real1", `modeling_${name}.csv`), rows);
  }
}

/** Each choice is followed by a fixed pair with the opposite answer, which must be left out. */
function writeKidney(file, id, choices) {
  const header = [id, "pairid", ...["l", "r"].flatMap((side) => ATTRIBUTES.map((name) => side + name)), "chosen"];
  const rows = choices.flatMap(({ person, first, second, choseFirst }, index) => [
    [person, "random", ...first, ...second, 1 - choseFirst],
    [person, ["attcheck", "easy1", "hard_2"][index % 3], ...first, ...second, +choseFirst],
  ]);
  write(file, [header, ...rows]);
}

test("the fit finds the noise that the people were given", async () => {
  const folder = scratchFolder();
  const noises = { homes: 0.15, movies: 0.6, "kidneys 1": 0.3, "kidneys 2": 0.8 };
  writeMorris(join(folder, "ma_choice2-main/data/v4"), choicesWith(noises.homes, 100));
  writeMorris(join(folder, "ma_choice2-main/data/v4_movies"), choicesWith(noises.movies, 100));
  const kidneys = join(folder, "Preference-Instability/Study 1&2/data");
  writeKidney(join(kidneys, "ipmdata0316722.csv"), "uid", choicesWith(noises["kidneys 1"], 200));
  writeKidney(join(kidneys, "final_exp_2_data.csv"), "id", choicesWith(noises["kidneys 2"], 200));

  const output = await sh(`python scripts/fit_noise.py ${folder}`, { env: { OMP_NUM_THREADS: "1" } });
  for (const [name, noise] of Object.entries(noises)) {
    const [, people, found] = new RegExp(`${name}: (\\d+) people.*matching noise ([\\d.]+)`).exec(output).map(Number);
    expect(people).toBe(PEOPLE);
    expect(Math.abs(found - noise), output).toBeLessThan(0.07);
  }
});

test("a folder without the files is refused, by the name of one", async () => {
  expect(await sh(`! python scripts/fit_noise.py ${scratchFolder()} 2>&1`)).toContain("modeling_opts1.csv");
});
