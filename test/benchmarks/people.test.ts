import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { deal } from "../../src/benchmarks/deal.js";
import { digestOf, setupOf } from "../../src/benchmarks/definition.js";
import { buildBenchmark } from "../../src/benchmarks/people.js";
import { planOf } from "../../src/benchmarks/request.js";
import { standardBenchmark } from "../../src/benchmarks/standard.js";
import { openSession } from "../../src/index.js";
import { exported, sendArchive, verified } from "../archive/helpers.js";
import { useApi } from "../support/api.js";
import { onSphere, times, unitBox } from "../support/numbers.js";

const [api, other] = [useApi(), useApi()];

const modelOf = ({ decisionMaker }) => decisionMaker.kind;
const noiseOf = ({ decisionMaker }) => decisionMaker.imperfections.noise;
const kindOf = (run) => `${modelOf(run)} ${noiseOf(run)}`;
const groupOf = ({ problem, valueFunction }) => `${problem} ${valueFunction.kind}`;

/** How often each key occurs, in ascending order. */
function counts(items, keyOf) {
  const keys = items.map(keyOf);
  return [...new Set(keys)].map((key) => keys.filter((each) => each === key).length).sort((a, b) => a - b);
}

/** The largest difference between the counts of `size` keys. */
function spread(items, keyOf, size) {
  const all = counts(items, keyOf);
  return all.at(-1) - (all.length < size ? 0 : all[0]);
}

describe.each([
  ["exact", "981f0e5f092ef79226857e733957afc9f782a084ccf47e0db756c511572fe286"],
  ["black-box", "c451cda1eadb24735a0d0f97246c11f8890879639a619fd0756f09d8650699dd"],
])("%s-2", (kind, digest) => {
  const [first, second] = [1, 2].map((number) => standardBenchmark(`${kind}-${number}`));

  test("is frozen, and differs from the first only in its people", () => {
    expect([digestOf(second), second.digest]).toEqual([digest, digest]);
    expect({ ...second.rules, decisionMakers: undefined }).toEqual(first.rules);
    expect([second.problems, second.runs.length]).toEqual([first.problems, first.runs.length]);
    const seeds = [...first.runs, ...second.runs].map(({ seed }) => seed);
    expect(new Set(seeds).size).toBe(seeds.length);
  });

  test("has as many runs of each model and level of noise, and all five models in each group", () => {
    const { runs, instanceCount } = second;
    expect(counts(runs, kindOf)).toEqual(times(10, () => runs.length / 10));
    expect(counts(runs, (run) => `${groupOf(run)} ${kindOf(run)}`).at(-1)).toBe(1);
    expect(new Set(counts(runs, (run) => `${groupOf(run)} ${modelOf(run)}`))).toEqual(new Set([instanceCount / 5]));
    const byLevel = counts(runs, (run) => `${groupOf(run)} ${noiseOf(run)}`);
    expect([...new Set(byLevel)]).toEqual(kind === "exact" ? [5] : [2, 3]);
  });

  test("gives other people to a benchmark like it than to one like the first, with the same seed", () => {
    const [a, b] = [first, second].map(({ name }) =>
      buildBenchmark("mine", planOf({ like: name, instanceCount: 1, problems: ["zdt1"] })),
    );
    expect(new Set([...a.runs, ...b.runs].map(({ seed }) => seed)).size).toBe(6);
  });
});

test("a deal is even after any number of rounds, in all and in each group", () => {
  const upTo = (max) => fc.integer({ min: 1, max });
  fc.assert(
    fc.property(upTo(60), upTo(5), upTo(4), upTo(25), (groups, models, levels, instances) => {
      const cycle = deal(groups, models, levels);
      const rounds = times(instances, (instance) => cycle[instance % cycle.length]);
      for (const cards of [rounds.flat(), ...times(groups, (group) => rounds.map((round) => round[group]))]) {
        expect(spread(cards, ({ model }) => model, models)).toBeLessThan(2);
        for (const model of times(models, (index) => index)) {
          const ofModel = cards.filter((card) => card.model === model);
          if (ofModel.length > 0) expect(spread(ofModel, ({ level }) => level, levels)).toBeLessThan(2);
        }
      }
    }),
  );
});

test("with one instance the balance holds, and a run's problem does not tell its model", () => {
  const request = { like: "exact-2", instanceCount: 1, problems: ["zdt1", "zdt3", "dtlz1", "dtlz2"], secret: true };
  const contests = times(12, (secret) => buildBenchmark("mine", planOf(request, `secret ${secret}`)).runs);
  for (const runs of contests) {
    expect(counts(runs, modelOf)).toEqual([2, 2, 2, 3, 3]);
    expect(counts(runs, noiseOf)).toEqual([6, 6]);
    expect(counts(runs, kindOf)).toHaveLength(10);
  }
  const firstGroup = contests.map((runs) => runs.find((run) => groupOf(run) === "0 distance"));
  expect(counts(firstGroup, kindOf).length).toBeGreaterThan(4);
});

test("a person with nothing left to ask stops, or with keepsAsking repeats the aspiration beside a new favourite", () => {
  const play = (stop) => {
    const session = openSession({ ...unitBox(2), stop });
    return times(3, () => session.send([[0.5, 0.5]])).concat(session.state.preference ? session.send([]) : []);
  };
  expect(play({}).at(-1).stopReason).toBe("region-exhausted");
  const [, last, ...repeats] = play({ keepsAsking: true }).map(({ preference }) => preference);
  expect(repeats).toEqual([4, 5].map((iteration) => ({ ...last, iteration })));
});

describe("over HTTP", () => {
  const base = "/v1/benchmarks/mixed";

  test("every run has ten iterations and the same fields, whatever its person, and the archive verifies", async () => {
    await api.ok("PUT", base, {
      like: "exact-2",
      instanceCount: 4,
      problems: [{ problem: "dtlz2", objectiveCount: 2 }],
    });
    await api.ok("PUT", `${base}/entries/mine`, {});
    const { instances } = await api.get(`${base}/instances`);
    const shapes = new Set();
    for (const instance of instances) {
      let run = await api.ok("PUT", `${base}/entries/mine/runs/${instance.run}`);
      const { settings } = api.store.sessions.byId(run.id);
      expect(settings.decisionMaker).toEqual(instance.decisionMaker);
      const said = [run];
      while (run.preference) {
        const path = `/v1/runs/${run.id}/iterations/${run.preference.iteration}`;
        run = await api.ok("PUT", path, { solutions: [onSphere([1, 1])] });
        said.push(run);
      }
      expect(JSON.stringify(said)).not.toMatch(new RegExp(`noise|decisionMaker|${modelOf(instance)}`));
      shapes.add(
        JSON.stringify(said.map((each) => [Object.keys(each), Object.keys(each.preference ?? {}), each.warnings])),
      );
      expect([run.completedIterations, run.stopReason]).toEqual([10, "max-iterations"]);
    }
    expect([counts(instances, kindOf).length, shapes.size]).toEqual([10, 1]);

    const archive = await exported(api, "mine", "benchmarks/mixed/entries");
    await verified(archive);
    expect((await sendArchive(other, archive)).status).toBe(201);
    expect(await other.get(`${base}/entries/mine`)).toEqual(await api.get(`${base}/entries/mine`));
  });

  test("the list of benchmarks has only a released kind where older clients read one", async () => {
    const { benchmarks } = await api.get("/v1/benchmarks");
    expect(new Set(benchmarks.map(({ rules }) => rules.decisionMaker.kind))).toEqual(new Set(["smooth-front"]));
    expect(benchmarks.find(({ name }) => name === "exact-2").rules.decisionMakers).toHaveLength(10);
  });
});

test("a run of a standard has its own model and noise", () => {
  const standard = standardBenchmark("exact-2");
  for (const run of [1, 2, 3, 4]) {
    const { settings } = setupOf(standard, run);
    expect(openSession(settings).settings).toEqual({
      ...settings,
      decisionMaker: standard.runs[run - 1].decisionMaker,
    });
  }
});
