// How often habits name the right model, and how long they take. See docs/reference/habits.md.
import { resemblanceOf } from "../dist/analysis/habits/resemblance.js";
import { TWIN_MODELS } from "../dist/analysis/habits/twins.js";
import { playTwins } from "../dist/habits/play-twins.js";
import { habitsJobOf } from "../dist/habits/request.js";
import { twinStudies } from "../dist/habits/twin-studies.js";
import { buildApp } from "../dist/http/app.js";
import { Store } from "../dist/store/store.js";
import { crowd, times } from "../test/habits/support.js";
import { ms, report } from "./tools.mjs";

const GROUPS = 1000;
const SIZES = [3, 5, 8, 10];
const SETTINGS = [3, 5].map((objectiveCount) => ({ problem: "dtlz2", objectiveCount }));
/** So many groups share one set of twins. */
const BATCH = 50;

const share = (flags) => `${((100 * flags.filter(Boolean).length) / flags.length).toFixed(1)}%`;

/** Calls `each` for every group, with a source of new people and a function that compares them with the twins. */
function overGroups(count, each) {
  const outcomes = [];
  for (let seed = 1; outcomes.length < count; seed++) {
    const setting = SETTINGS[seed % SETTINGS.length];
    const people = crowd({ ...setting, seed });
    const { twins: job, definition } = habitsJobOf({
      ...setting,
      method: "rpm",
      seed,
      sessions: [people.atRandom()],
    });
    const twins = twinStudies(job.plan).flatMap((study) => playTwins({ ...job, study }));
    const modelsFor = (group) =>
      resemblanceOf(
        group.map((iterations) => ({ iterations })),
        definition,
        twins,
      ).comparison.models;
    for (let left = BATCH; left > 0 && outcomes.length < count; left--)
      outcomes.push(each(people, modelsFor, TWIN_MODELS[outcomes.length % TWIN_MODELS.length], outcomes.length));
  }
  return outcomes;
}

const differs = (models, kind) => models.find(({ model }) => model === kind).pValue < 0.05;

async function speed(problem, count) {
  const people = crowd({ problem, objectiveCount: problem === "dtlz2" ? 3 : undefined });
  const sessions = times(count, people.atRandom);
  const app = await buildApp(Store.open(":memory:"));
  const started = performance.now();
  const answer = await app.inject({
    method: "POST",
    url: "/v1/habits",
    payload: { problem, method: "rpm", sessions, files: true },
  });
  if (answer.statusCode !== 200) throw new Error(answer.body);
  report(`${count} people on ${problem}, with twins and the report`, ms(performance.now() - started));
  await app.close();
}

export async function habits() {
  console.log("  With rpm and four iterations");
  await speed("dtlz2", 200);
  await speed("crashworthiness", 10);

  console.log(`  In ${GROUPS} groups that follow one model, on dtlz2 with 3 or 5 objectives`);
  const outcomes = overGroups(GROUPS, (people, modelsFor, kind) => {
    const group = times(10, () => people.ofModel(kind));
    return SIZES.map((size) => ({ kind, models: modelsFor(group.slice(0, size)) }));
  });
  SIZES.forEach((size, index) => {
    const sized = outcomes.map((outcome) => outcome[index]);
    const matched = share(sized.map(({ kind, models }) => models[0].model === kind));
    const wronged = share(sized.map(({ kind, models }) => differs(models, kind)));
    const told = sized.flatMap(({ kind, models }) =>
      TWIN_MODELS.filter((other) => other !== kind).map((other) => differs(models, other)),
    );
    report(
      `${size} people`,
      `${matched} matched with it; ${wronged} said to differ from it, ${share(told)} from another`,
    );
  });
  const alike = overGroups(GROUPS / 5, (people, modelsFor, kind, index) =>
    differs(modelsFor(times(30, () => people.ofModel(kind, index % 2 ? 0.15 : 0.6))), kind),
  );
  report(`${GROUPS / 5} groups of 30 with one level of noise`, `${share(alike)} said to differ from their model`);
  const aimless = overGroups(GROUPS / 5, (people, modelsFor) =>
    modelsFor(times(10, people.atRandom)).every(({ pValue }) => pValue < 0.05),
  );
  report(`${GROUPS / 5} groups of 10 who ask for random points`, `${share(aimless)} said to differ from every model`);
}
