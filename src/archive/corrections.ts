import type { Subject } from "../api/archive.js";
import type { SuiteSummary } from "../api/suite-summary.js";
import type { Summary } from "../api/summary.js";
import { PHASES } from "../indicators/table.js";
import { isRecord } from "../input/json-schema.js";

/**
 * Figures of a summary that an earlier version computed otherwise. A path such as `rows.title` passes through lists, and
 * one such as `orders[rHv]` leads to a list's entries for an indicator.
 */
export interface Correction {
  what: string;
  paths: string[];
  /** Whether it matters to few summaries, which cannot be told beforehand. It then applies only where its figures differ. */
  isRare?: boolean;
}

/** The versions before incomplete methods were set apart, intervals were bounded, and a lead needed the people's test. */
const BEFORE_0_3 = /^0\.[0-2]\./;
/** The versions in which rounding could decide an indicator, and small p-values were noise. */
const BEFORE_0_4 = /^0\.[0-3]\./;

/** What cannot be compared in a summary of that version. Each applies only where it can matter, so the rest is checked. */
export function correctionsSince(version: string, kind: Subject["kind"], computed: object): Correction[] {
  const isStudy = kind === "study";
  return [
    ...(BEFORE_0_3.test(version) ? (isStudy ? ofStudy(computed as Summary) : ofSuite(computed as SuiteSummary)) : []),
    ...(BEFORE_0_4.test(version) ? (isStudy ? RARE_IN_STUDIES : RARE_IN_SUITES) : []),
  ].filter((correction) => correction !== false);
}

const RARE_IN_STUDIES = ["targetScore", "phi", "rHv", "rIgd", "dPhi"].map((indicator): Correction => {
  const figures = [indicator, ...PHASES.map((phase) => `phases.${phase}.${indicator}`)];
  const paths = figures.flatMap((figure) => [`methods.${figure}`, `orders[${figure}]`, `comparisons[${figure}]`]);
  return { what: `the figures of ${indicator} that rounding decided`, paths, isRare: true };
});

const RARE_IN_SUITES: Correction[] = [
  { what: "the small p-values over the people", paths: ["rankings.pairs.peoplePValue", "listening.pValue"] },
  { what: "the orders by other indicators", paths: ["rankings.otherOrders"] },
  { what: "the titles of problems with long labels", paths: ["rows.title"] },
].map((correction) => ({ ...correction, isRare: true }));

function ofStudy({ setApart, optimumSource }: Summary): (Correction | false)[] {
  const tests =
    optimumSource === "best-found" ? ["comparisons"] : ["comparisons.adjustedPValue", "comparisons.leastPValue"];
  return [
    { what: "the intervals", paths: ["comparisons.interval"] },
    setApart.length > 0 && { what: "the orders and tests beside an incomplete method", paths: ["orders", ...tests] },
  ];
}

function ofSuite({ rankings, rows, methods, cautions }: SuiteSummary): (Correction | false)[] {
  const isIncomplete = rows.some(
    (row) => row.methods.length < methods.length || row.methods.some(({ runs }) => runs < row.instanceCount),
  );
  const signs = ["reference", "rows.methods.sign", "rows.methods.adjustedPValue"];
  const isRegrouped = isIncomplete || rows.some(({ valueFunction }) => valueFunction !== undefined);
  const isTied = rankings.some(({ methods: [first, second] }) => second && first.meanRank === second.meanRank);
  const isDoubted = cautions.some(({ code }) => code === "unattainable-rows");
  return [
    {
      what: "the leads and the gains' intervals",
      paths: ["rankings.pairs.ahead", "listening.interval", "listening.pValue"],
    },
    rankings.some(({ problemCount }) => problemCount === 1) && {
      what: "the tests on one problem",
      paths: ["rankings.pairs"],
    },
    isRegrouped && {
      what: "the ranks and gains beside an incomplete method or several value functions",
      paths: ["rankings", "listening", "rows.title"],
    },
    (isRegrouped || isTied || isDoubted) && { what: "the reference and the signs", paths: signs },
  ];
}

/** A copy that lacks what the paths lead to. */
export function without(value: unknown, paths: string[], at = ""): unknown {
  if (Array.isArray(value))
    return value
      .filter(
        (entry) => typeof entry?.indicator !== "string" || !paths.includes(`${at.slice(0, -1)}[${entry.indicator}]`),
      )
      .map((entry) => without(entry, paths, at));
  if (!isRecord(value)) return value;
  const fields = Object.keys(value).filter((field) => !paths.includes(at + field));
  return Object.fromEntries(fields.map((field) => [field, without(value[field], paths, `${at}${field}.`)]));
}
