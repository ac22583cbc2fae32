import type { Subject } from "../api/archive.js";
import type { SuiteSummary } from "../api/suite-summary.js";
import type { Summary } from "../api/summary.js";
import { isRecord } from "../input/json-schema.js";

/** Figures of a summary that an earlier version computed otherwise. A path such as `rows.title` passes through lists. */
interface Correction {
  what: string;
  paths: string[];
}

/** The versions before incomplete methods were set apart, intervals were bounded, and a lead needed the people's test. */
const UNCORRECTED = /^0\.[0-2]\./;

/** What cannot be compared in a summary of that version. Each applies only where it can matter, so the rest is checked. */
export function correctionsSince(version: string, kind: Subject["kind"], computed: object): Correction[] {
  if (!UNCORRECTED.test(version)) return [];
  const all = kind === "study" ? ofStudy(computed as Summary) : ofSuite(computed as SuiteSummary);
  return all.filter((correction) => correction !== false);
}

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
  if (Array.isArray(value)) return value.map((entry) => without(entry, paths, at));
  if (!isRecord(value)) return value;
  const fields = Object.keys(value).filter((field) => !paths.includes(at + field));
  return Object.fromEntries(fields.map((field) => [field, without(value[field], paths, `${at}${field}.`)]));
}
