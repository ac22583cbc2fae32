import { sum } from "../../adm/values/formula.js";
import { DEFAULT_INDICATOR, type Listening } from "../../api/suite-summary.js";
import { inForce } from "../../api/summary.js";
import { FIGURES, type FigureName } from "../../indicators/table.js";
import { pairedDifferences } from "../../statistics/paired.js";
import { pooledMean } from "../../statistics/pooled.js";
import { groupedBy, keyOf } from "../keys.js";
import { blocksOf, isPlacebo, personOf, strataOf } from "./blocks.js";
import type { ScoredStudy, SuiteResults } from "./results.js";

/** The other indicators depend on what was asked, or on the target, and say nothing of what the person got. */
const GAINS: FigureName[] = ["accuracy", "anytimeAccuracy", "finalAccuracy"];

/** Equal for studies that have the same instances of one problem, and the same rules but for the length of a run. */
function settingKey({ definition }: ScoredStudy): string {
  const { decisionMaker: _, horizon: _horizon, targetValue: _target, label, instances, stop, ...rest } = definition;
  const isNamed = (rest.problem ?? rest.paretoFrontDigest) !== undefined;
  return keyOf([rest, { ...instances, count: 0 }, { ...stop, maxIterations: 0 }, isNamed || label]);
}

/** The placebo's study for each of one decision maker's that has one. Where several would fit, the label must decide. */
export function controlsOf(studies: ScoredStudy[], all: ScoredStudy[]): Map<ScoredStudy, ScoredStudy> {
  const placebos = groupedBy(all.filter(isPlacebo), settingKey);
  const controls = new Map<ScoredStudy, ScoredStudy>();
  for (const [key, alike] of groupedBy(studies, settingKey)) {
    const candidates = placebos.get(key) ?? [];
    for (const study of alike) {
      const { label, problem, paretoFrontDigest } = study.definition;
      const isAlone = alike.length === 1 && candidates.length === 1;
      const isKnown = (label ?? problem ?? paretoFrontDigest) !== undefined;
      const control = candidates.find(({ definition }) => isAlone || (isKnown && definition.label === label));
      if (control) controls.set(study, control);
    }
  }
  return controls;
}

export function listeningOf(decisionMaker: string, studies: ScoredStudy[], results: SuiteResults): Listening[] {
  const indicator = GAINS.includes(results.indicator) ? results.indicator : DEFAULT_INDICATOR;
  const controls = controlsOf(studies, results.studies);
  return results.methods.flatMap((method) => {
    const gains = new Map([...controls].map(([study, control]) => [study, gainsOf(method, indicator, study, control)]));
    // A single pair has no spread, so it counts only while no study has more.
    const fewest = [...gains.values()].some(({ size }) => size > 1) ? 2 : 1;
    const paired = [...gains].filter(([, { size }]) => size >= fewest).map(([study]) => study);
    if (paired.length === 0) return [];
    const blocks = blocksOf(paired, results);
    const strata = strataOf(blocks, (study) => gains.get(study) ?? new Map());
    const { mean, ...test } = pooledMean(strata);
    const pairs = sum(strata.map(({ differences }) => differences.size));
    return { method, decisionMaker, indicator, problemCount: blocks.length, pairs, meanGain: mean, ...test };
  });
}

/** By subject. */
function gainsOf(method: string, indicator: FigureName, study: ScoredStudy, control: ScoredStudy): Map<string, number> {
  const both = [study, control];
  const lengths = both.map(({ definition }) => definition.stop.maxIterations);
  // A longer run would gain by its length alone.
  const horizon = Math.min(
    ...both.map(({ figures }) => inForce(figures).horizon),
    ...(lengths[0] === lengths[1] ? [] : lengths),
  );
  const gains = new Map<string, number>();
  for (const instance of study.relativeValues.get(method)?.keys() ?? []) {
    // Where each study's optimum is the best that was found in it, both must be measured against the higher.
    const optima = both.map(({ bestFound }) => bestFound?.get(instance) ?? 0);
    const [own, placebo] = both.map(({ relativeValues }, side) => {
      const share = optima[side] > 0 ? optima[side] / Math.max(...optima) : 1;
      const steps = relativeValues
        .get(method)
        ?.get(instance)
        ?.map((value) => ({ relativeValue: share * value, poolSize: 0, rows: 0 }));
      return steps && FIGURES[indicator].of({ steps, effort: [] }, horizon);
    });
    for (const gain of pairedDifferences([own], [placebo])) gains.set(personOf(study, instance), gain);
  }
  return gains;
}
