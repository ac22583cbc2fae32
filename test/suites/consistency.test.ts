import fc from "fast-check";
import { expect, test } from "vitest";
import { FIGURES } from "../../src/indicators/table.js";
import { tablesIn } from "../../src/reports/report.js";
import { studyReport, summariseStudy } from "../../src/reports/study/report.js";
import { suiteReport, summariseSuite } from "../../src/reports/suite/report.js";
import { seeded, times } from "../support/numbers.js";
import { definitionOf, simulateStudy, simulateSuite } from "../support/simulation.js";
import { claimsIn } from "../support/verdict-claims.js";

const ITERATIONS = 4;
const SHARES = ["accuracy", "anytimeAccuracy", "finalAccuracy", "chosenAccuracy"];
const INDICATORS = [...SHARES, "targetScore", "pointsSeen", "evaluations", "iterationsToTarget"];
const MODELS = ["smooth-front", "potential-region"];

/** Methods that start well or end well, that tie, that stop early, and that lack runs. The first two problems are twins. */
const cases = fc
  .record({
    seed: fc.nat(),
    methodCount: fc.integer({ min: 1, max: 4 }),
    problemCount: fc.constantFrom(1, 1, 2, 3, 7, 9),
    modelCount: fc.integer({ min: 1, max: 2 }),
    count: fc.constantFrom(1, 3, 8, 12, 20),
    horizon: fc.integer({ min: 1, max: ITERATIONS + 1 }),
    indicator: fc.constantFrom(undefined, ...INDICATORS),
    isBestFound: fc.boolean(),
  })
  .map(({ seed, methodCount, problemCount, modelCount, count, horizon, indicator, isBestFound }) => {
    const random = seeded(seed);
    const kinds = [...MODELS.slice(0, modelCount), "random"];
    const definitions = times(problemCount, (at) =>
      kinds.map((kind) => ({
        ...definitionOf(`p${at}`, 2, {
          stop: { maxIterations: ITERATIONS },
          instances: { count },
          decisionMaker: { kind },
        }),
        problem: ["dtlz2", "wfg4"][at],
      })),
    ).flat();
    const gaps = random() < 0.3 ? 0.1 : 0;
    const twinsAgree = random() < 0.5;
    const played = [];
    for (let method = 0; method < methodCount; method++) {
      const temper = kinds.map(() => ({ start: 0.5 + 0.5 * random(), end: 0.7 + 0.4 * random(), cost: random() }));
      const runOf = ({ start, end, cost }) => {
        if (random() < gaps) return random() < 0.5 ? null : undefined;
        const scores = times(random() < 0.1 ? 2 : ITERATIONS, (step) =>
          Math.min(1, start + ((end - start) * step) / (ITERATIONS - 1) - 0.1 * random()),
        );
        return scores.map((score, step) => ({
          score,
          chosen: scores[Math.floor(random() * (step + 1))],
          rows: 1 + Math.floor(3 * cost + random()),
          evaluations: Math.round(100 * (cost + random())),
        }));
      };
      const runs = definitions.map((_, place) => times(count, () => runOf(temper[place % kinds.length])));
      if (twinsAgree && problemCount > 1) runs.copyWithin(kinds.length, 0, kinds.length);
      played.push(method > 0 && random() < 0.15 ? played[0] : runs);
    }
    const methods = Object.fromEntries(played.map((runs, at) => [`m${at}`, ({ place, index }) => runs[place][index]]));
    return { definitions, methods, indicator, options: { isBestFound, median: 0.4, given: { horizon } } };
  });

const number = (figure) => Number.parseFloat(figure);
const meanOf = (cell) => cell.split(/ |†/)[0];
const ofKind = (claims, ...kinds) => claims.filter(({ kind }) => kinds.includes(kind));

/** What any verdict must keep to, whatever its tables say. */
function expectCoherent(sentences, claims, horizon) {
  expect(sentences.join(" ")).not.toMatch(/undefined|NaN|\bnull\b/);
  for (const claim of ofKind(claims, "horizon")) expect(claim.horizon, claim.sentence).toBe(horizon);
  const explained = ofKind(claims, "meaning").map(({ indicator }) => indicator);
  for (const { indicator, sentence } of ofKind(claims, "order", "ranks", "other-order", "gain"))
    expect(explained, sentence).toContain(indicator);
  const about = (claim, ...kinds) =>
    ofKind(claims, ...kinds).filter(
      ({ person, indicator }) => person === claim.person && indicator === claim.indicator,
    );
  const isBefore = ({ figures }, first, second) => {
    const names = [...figures.keys()];
    return !figures.has(first) || !figures.has(second) || names.indexOf(first) < names.indexOf(second);
  };
  for (const order of ofKind(claims, "order", "ranks")) {
    const sign = order.kind === "ranks" ? 1 : -FIGURES[order.indicator].better;
    const figures = [...order.figures.values()].map((figure) => sign * number(figure) || 0);
    expect(figures, order.sentence).toEqual(figures.toSorted((a, b) => a - b));
    if (order.isTied) expect(new Set(figures).size, order.sentence).toBe(1);
  }
  for (const lead of ofKind(claims, "lead")) {
    const { winner, loser, sentence } = lead;
    expect(about(lead, "no-lead"), sentence).toEqual([]);
    expect(about(lead, "lead").filter((other) => other.winner === loser && other.loser === winner)).toEqual([]);
    expect(about(lead, "draw").filter(({ pair }) => pair.includes(winner) && pair.includes(loser))).toEqual([]);
    for (const order of lead.isOnOtherRuns ? [] : about(lead, "order", "ranks"))
      expect(isBefore(order, winner, loser), `${order.sentence} ${sentence}`).toBe(!lead.isAgainstOrder);
  }
  for (const claim of ofKind(claims, "before"))
    for (const order of about(claim, "order")) expect(isBefore(order, ...claim.pair), claim.sentence).toBe(true);
}

test("no sentence of a study's verdict disagrees with another, or with its tables", () => {
  const seen = new Set();
  fc.assert(
    fc.property(cases, ({ definitions, methods, indicator, options }) => {
      const given = { ...options.given, ...(indicator && { indicator }) };
      const summary = summariseStudy(simulateStudy(definitions[0], methods, { ...options, given }));
      const report = studyReport(summary);
      const claims = claimsIn(report.verdict);
      expectCoherent(report.verdict, claims, given.horizon);
      const [ordered, all, pairs] = tablesIn(report);
      const isRescored = summary.notes.some(({ code }) => code === "compared-without");
      const main = indicator ?? "accuracy";
      for (const claim of claims) {
        seen.add(claim.kind);
        const { label } = FIGURES[claim.indicator] ?? {};
        if (claim.kind === "order" && claim.indicator === main) {
          expect(ordered.rows.slice(0, claim.figures.size).map(([name]) => name)).toEqual([...claim.figures.keys()]);
          expect(/that all have/.test(ordered.caption)).toBe(claim.isOnOtherRuns);
        }
        if (claim.kind === "order" && !claim.isOnOtherRuns && !isRescored) {
          const row = all.rows.find((_, at) => all.runs[at][1].figure === claim.indicator);
          for (const [name, mean] of claim.figures) expect(meanOf(row[all.head.indexOf(name)])).toBe(mean);
        }
        if (claim.kind === "lead") {
          const { winner, loser } = claim;
          const row = pairs.rows.find(([own, both]) => own === label && both.includes(winner) && both.includes(loser));
          expect(number(row[5].replace("<", ""))).toBeLessThan(0.05);
          const side = row[1].startsWith(winner) ? 1 : -1;
          expect(side * FIGURES[claim.indicator].better * number(row[2])).toBeGreaterThanOrEqual(-0);
        }
      }
      const aheadOf = (winner) => ordered.rows.find(([name]) => name === winner)[1];
      for (const { kind, indicator, winner, loser, pair } of claims.filter((claim) => claim.indicator === main)) {
        if (kind === "lead") expect(aheadOf(winner), indicator).toMatch(new RegExp(`${loser}|others`));
        if (kind === "draw")
          expect([aheadOf(pair[0]).includes(pair[1]), aheadOf(pair[1]).includes(pair[0])]).toEqual([false, false]);
      }
    }),
    { numRuns: Math.max(400, Number(process.env.FUZZ_RUNS ?? 0)) },
  );
  expect([...seen].sort()).toEqual(["before", "draw", "horizon", "lead", "meaning", "order"]);
});

test("nor does one of a suite's, or disagree with the summary by another indicator", () => {
  const seen = new Set();
  fc.assert(
    fc.property(cases, ({ definitions, methods, indicator = "anytimeAccuracy", options }) => {
      const by = (indicator) => summariseSuite(simulateSuite(definitions, methods, { ...options, indicator }));
      const summary = by(indicator);
      const report = suiteReport(summary);
      const claims = claimsIn(report.verdict);
      for (const { kind } of claims) seen.add(kind);
      expectCoherent(report.verdict, claims, options.given.horizon);
      const under = (person, words) =>
        tablesIn(report).find(({ caption }) => caption.startsWith(`Under ${person}, the ${words}`));
      const cellsIn = (person, title) => {
        const { head, rows } = under(person, "mean");
        const row = rows.find(([first]) => first === title);
        return (name) => row[head.indexOf(name)];
      };
      const main = claims.filter((claim) => claim.indicator === indicator);
      const orders = ofKind(main, "order", "ranks");
      for (const { kind, person, figures, isTied } of orders) {
        const rankOf = cellsIn(person, "Mean rank");
        const ranks = [...figures.keys()].map(rankOf);
        expect(ranks).toEqual(ranks.toSorted());
        expect(new Set(ranks).size === 1).toBe(isTied ?? false);
        if (kind === "ranks" && !isTied) expect(ranks).toEqual([...figures.values()]);
      }
      for (const { person, figures, isReversed } of ofKind(main, "means")) {
        const [mean, rank] = [cellsIn(person, "Mean"), cellsIn(person, "Mean rank")];
        expect([...figures.keys()].map(mean)).toEqual([...figures.values()]);
        const merit = (name) => FIGURES[indicator].better * number(mean(name));
        const names = [...figures.keys()];
        if (names.some((a) => names.some((b) => rank(a) < rank(b) && merit(a) < merit(b))))
          expect(isReversed).toBe(true);
      }
      for (const { kind, person, winner, loser, pair = [winner, loser] } of ofKind(main, "lead", "draw")) {
        const row = under(person, "first")?.rows.find(([both]) => pair.every((name) => both.includes(name)));
        if (row) expect(row[1]).toBe(kind === "lead" ? winner : "neither");
      }
      for (const { person } of ofKind(main, "no-lead"))
        expect(new Set(under(person, "first").rows.map((row) => row[1]))).toEqual(new Set(["neither"]));
      for (const agreement of ofKind(claims, "agreement")) {
        expect([agreement.indicator, orders.length]).toEqual([indicator, 2]);
        const [first, second] = orders.map(({ person }) => cellsIn(person, "Mean rank"));
        const names = [...orders[0].figures.keys()].filter((name) => orders[1].figures.has(name));
        const pattern = (rank) => String(names.flatMap((a) => names.map((b) => rank(a) < rank(b))));
        expect(agreement.isSame).toBe(pattern(first) === pattern(second));
      }
      for (const { person, indicator, names } of ofKind(claims, "other-order")) {
        const { methods } = by(indicator).rankings.find(({ decisionMaker }) => decisionMaker === person);
        const ranks = names.map((name) => methods.find((method) => method.name === name).meanRank);
        if (methods.length === names.length) expect(ranks).toEqual(ranks.toSorted((a, b) => a - b));
      }
      const gains = tablesIn(report).find(({ head }) => head.includes("Gain"));
      for (const { person, method, gain, isShown } of ofKind(claims, "gain")) {
        const at = gains.rows.findIndex(([name, model]) => name === method && model === person);
        expect([gains.rows[at][2], gains.bold[at][2]]).toEqual([gain, isShown]);
      }
      if (!SHARES.includes(indicator)) expect(summary.listening).toEqual(by("anytimeAccuracy").listening);
    }),
    { numRuns: Math.max(150, Number(process.env.FUZZ_RUNS ?? 0)) },
  );
  expect([...seen]).toEqual(
    expect.arrayContaining(["agreement", "gain", "lead", "means", "no-lead", "order", "other-order", "ranks"]),
  );
});
