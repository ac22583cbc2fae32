import * as Plot from "@observablehq/plot";
import { rankable } from "../../analysis/suite/blocks.js";
import type { ScoredStudy, SuiteResults } from "../../analysis/suite/results.js";
import { inForce } from "../../api/summary.js";
import { personInWords } from "../../reports/suite/parts.js";
import { reaches } from "../../run/state.js";
import { exactPercent } from "../../text/numbers.js";
import { counted, listed } from "../../text/words.js";
import { type Chart, iterationAxis, numberAxis } from "../chart.js";
import type { Pen } from "../pens.js";

/** From easy to hard, so that no one target decides the picture. */
const TARGETS = [0.5, 0.7, 0.8, 0.9, 0.95, 0.98, 0.99];

/** For each iteration: the share, in per cent, of the pairs of a run and a target that are reached. Blocks weigh alike. */
export function sharesReached(
  blocks: ScoredStudy[][],
  method: string,
  targetsOf: (study: ScoredStudy) => number[],
  last: number,
): number[] {
  const shares = new Array<number>(last).fill(0);
  for (const block of blocks) {
    for (const study of block) {
      const [runs, targets] = [[...(study.relativeValues.get(method)?.values() ?? [])], targetsOf(study)];
      const weight = 100 / (blocks.length * block.length * runs.length * targets.length);
      const firsts = runs.flatMap((run) => targets.map((target) => run.findIndex((value) => reaches(value, target))));
      for (const first of firsts) if (first >= 0 && first < last) shares[first] += weight;
    }
  }
  for (let index = 1; index < last; index++) shares[index] += shares[index - 1];
  return shares;
}

/** One decision maker's two charts, over the studies that are ranked. */
export function reachedCharts(studies: ScoredStudy[], results: SuiteResults, penOf: (method: string) => Pen): Chart[] {
  const { methods, blocks } = rankable(studies, results.indicator);
  if (blocks.length === 0) return [];
  const person = personInWords(studies[0]);
  const settings = blocks.flat().map(({ figures }) => inForce(figures));
  const last = Math.min(...settings.map(({ horizon }) => horizon));
  const [target, other] = new Set(settings.map(({ targetValue }) => exactPercent(targetValue)));
  const chart = (
    file: string,
    label: string,
    targetsOf: (study: ScoredStudy) => number[],
  ): Omit<Chart, "title" | "caption"> => ({
    file: `${file}-${person.replace(/\W+/g, "-")}`,
    keys: methods.map((method) => ({ label: method, ...penOf(method), mark: "line" })),
    plot: {
      x: iterationAxis(last),
      y: { ...numberAxis(label), domain: [0, 100] },
      marks: methods.map((method) => {
        const { colour, dash } = penOf(method);
        return Plot.line(
          sharesReached(blocks, method, targetsOf, last).map((share, index) => [index + 1, share]),
          {
            curve: "step-after",
            stroke: colour,
            strokeDasharray: dash,
            strokeWidth: 2.25,
            marker: last === 1 && "dot",
          },
        );
      }),
    },
  });
  const over = `averaged over ${counted(blocks.length, "problem")}`;
  return [
    {
      ...chart("runs-reached", "Runs (%)", ({ figures }) => [inForce(figures).targetValue]),
      title: `Runs at ${other ? "their target" : target} under ${person}`,
      caption: `The share of finished runs that had reached the target by each iteration, ${over}.`,
    },
    {
      ...chart("targets-reached", "Runs and targets (%)", () => TARGETS),
      title: `Targets reached under ${person}`,
      caption: `The share of all pairs of a finished run and a target that were reached, ${over}. The targets are ${listed(TARGETS.map(exactPercent))} of the optimum.`,
    },
  ];
}
