import { DEFAULT_INDICATOR, type Listening } from "../../api/suite-summary.js";
import { inForce } from "../../api/summary.js";
import { FIGURES, type FigureName } from "../../indicators/table.js";
import { groupedBy } from "../../lists.js";
import { clippedInterval } from "../../statistics/interval.js";
import type { Sample } from "../../statistics/paired.js";
import { differencesBySubject } from "../../statistics/paired.js";
import { canonicalJson } from "../canonical-json.js";
import { blocksOf } from "./blocks.js";
import { isPlacebo, personModelOf } from "./groups.js";
import { meanOverPeople, peopleSeedOf } from "./people.js";
import type { ScoredStudy, SuiteResults } from "./results.js";

/** The other indicators depend on what was asked, or on the target, and say nothing of what the person got. */
const GAINS: FigureName[] = ["accuracy", "anytimeAccuracy", "finalAccuracy", "chosenAccuracy"];

/** What the gains are in, where a suite is summarised by `indicator`. */
export function gainIndicator(indicator: FigureName): FigureName {
  return GAINS.includes(indicator) ? indicator : DEFAULT_INDICATOR;
}

/** Equal for studies that have the same instances of one problem, and the same rules but for the length of a run. */
export function settingKey({ definition }: Pick<ScoredStudy, "definition">): string {
  const { decisionMaker: _, horizon: _horizon, targetValue: _target, label, instances, stop, ...rest } = definition;
  const isNamed = (rest.problem ?? rest.paretoFrontDigest) !== undefined;
  const people = [{ ...instances, count: 0 }, peopleSeedOf(definition)];
  return canonicalJson([rest, people, { ...stop, maxIterations: 0 }, isNamed || label]);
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

export function listeningOf(studies: ScoredStudy[], results: SuiteResults): Listening[] {
  const indicator = gainIndicator(results.indicator);
  const controls = controlsOf(studies, results.studies);
  return results.methods.flatMap((method) => {
    const gains = new Map([...controls].map(([study, control]) => [study, gainsOf(method, indicator, study, control)]));
    const paired = [...gains].filter(([, sample]) => sample.some((gain) => gain !== undefined)).map(([study]) => study);
    const pooled = meanOverPeople(blocksOf(paired, indicator), (study) => gains.get(study) ?? []);
    if (!pooled) return [];
    const { problemCount, count: pairs, mean: meanGain, pValue } = pooled;
    const interval = clippedInterval({ low: -1, high: 1 }, meanGain, pooled.interval);
    return { method, ...personModelOf(studies[0]), indicator, problemCount, pairs, meanGain, interval, pValue };
  });
}

function gainsOf(method: string, indicator: FigureName, study: ScoredStudy, control: ScoredStudy): Sample {
  const both = [study, control];
  const lengths = both.map(({ definition }) => definition.stop.maxIterations);
  // A longer run would gain by its length alone.
  const horizon = Math.min(
    ...both.map(({ figures }) => inForce(figures).horizon),
    ...(lengths[0] === lengths[1] ? [] : lengths),
  );
  return Array.from({ length: study.instanceCount }, (_, index) => {
    const instance = index + 1;
    // Where each study's optimum is the best that was found in it, both must be measured against the higher.
    const optima = both.map(({ bestFound }) => bestFound?.[index] ?? 0);
    const [listening, placebo] = both.map(({ relativeValues, chosenValues }, side) => {
      const share = optima[side] > 0 ? optima[side] / Math.max(...optima) : 1;
      const [values, chosen] = [relativeValues, chosenValues].map((runs) =>
        runs
          ?.get(method)
          ?.get(instance)
          ?.map((value) => share * value),
      );
      const steps = values?.map((relativeValue, at) => ({
        relativeValue,
        chosenValue: chosen?.[at],
        poolSize: 0,
        rows: 0,
      }));
      return steps && FIGURES[indicator].of({ steps, effort: [] }, horizon);
    });
    return differencesBySubject([listening], [placebo])[0];
  });
}
