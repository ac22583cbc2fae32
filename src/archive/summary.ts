import { statisticsIn } from "../analysis/study/summary.js";
import type { Subject } from "../api/archive.js";
import type { Summary } from "../api/summary.js";
import type { FigureName } from "../indicators/table.js";
import { isRecord } from "../input/json-schema.js";
import { VERSION } from "../package-files.js";
import { inFormat } from "../reports/formats.js";
import { studyReport, summariseStudy } from "../reports/study/report.js";
import { suiteReport, summariseSuite } from "../reports/suite/report.js";
import type { Tables } from "../store/store.js";
import { FOR_SUMMARY, loadResults } from "../studies/results.js";
import { loadSuiteResults } from "../suites/results.js";
import { quoted } from "../text/words.js";
import { Audit, LAST_DIGITS, type Margin, ofItsSize } from "./audit.js";
import { type Correction, correctionsSince, without } from "./corrections.js";
import { damaged, ENTRIES_PER_LINE, FORMAT, type Line } from "./format.js";
import type { Reader } from "./reader.js";

type Json = Record<string, unknown>;

/** More than the lists of the largest summary have in all. */
const MOST_ENTRIES = 2_000_000;
/** What is put into sentences, which a later version may do better. */
const WORDS = ["verdict", "cautions", "notes"];
const NESTED_WORDS = ["rankings.studyVerdict"];
/** Figures that are in the units of their indicator, and may be far smaller than the numbers that they came from. */
const SPREADS = /^(sd|low|high|meanGain|\w+Difference)$/;

/** As the summary route gives it with no options. */
export function summaryOf(tables: Tables, { kind, name }: Subject): Json & { verdict: string[] } {
  if (kind === "suite") {
    const results = loadSuiteResults(tables, { name, options: {} });
    const findings = summariseSuite(results);
    return JSON.parse(inFormat("json", findings, suiteReport(findings)));
  }
  const findings = summariseStudy(loadResults(tables, name, FOR_SUMMARY));
  return JSON.parse(inFormat("json", findings, studyReport(findings)));
}

function ownerOf({ kind, name }: Subject): { study?: string } {
  return { study: kind === "study" ? name : undefined };
}

export function* summaryLines(subject: Subject, summary: Json): Iterable<Line> {
  const long = Object.entries(summary).filter(
    (entry): entry is [string, Json[]] => Array.isArray(entry[1]) && entry[1].length > ENTRIES_PER_LINE,
  );
  const cut = Object.fromEntries(long.map(([field, entries]) => [field, entries.slice(0, ENTRIES_PER_LINE)]));
  yield { type: "summary", ...ownerOf(subject), summary: { ...summary, ...cut } };
  for (const [field, entries] of long) {
    for (let from = ENTRIES_PER_LINE; from < entries.length; from += ENTRIES_PER_LINE)
      yield { type: "more", ...ownerOf(subject), field, entries: entries.slice(from, from + ENTRIES_PER_LINE) };
  }
}

export async function readSummary(reader: Reader, subject: Subject): Promise<Json> {
  const { summary } = await reader.take("summary", ownerOf(subject));
  for (let count = 0; (await reader.peek()) === "more"; ) {
    const { field, entries } = await reader.take("more", ownerOf(subject));
    const list = summary[field];
    count += entries.length;
    reader.at(() => {
      if (!Array.isArray(list) || count > MOST_ENTRIES) throw damaged(`No summary has so much of ${quoted(field)}.`);
      for (const entry of entries) list.push(entry);
    });
  }
  return summary;
}

/** What wrote an archive, from its first line. */
export interface Writer {
  version: string;
  format: number;
}

/** The figures come first, since the sentences follow from them. */
export function compareSummaries(audit: Audit, subject: Subject & Writer, recorded: Json, computed: Json): void {
  const { kind, name, version, format } = subject;
  const title = `The summary of the ${kind} ${quoted(name)}`;
  const part = (summary: Json, isWords: boolean): Json =>
    Object.fromEntries(Object.entries(summary).filter(([field]) => WORDS.includes(field) === isWords));
  const figures = part({ ...computed, version }, false);
  if (version === VERSION && format === FORMAT) {
    audit.compare(title, part(recorded, false), figures, marginIn(computed, figures));
    audit.compare(title, part(recorded, true), part(computed, true));
    return;
  }
  const compareWithout = (comparer: Audit, corrections: Correction[]): void => {
    const kept = without(part(recorded, false), [...NESTED_WORDS, ...corrections.flatMap(({ paths }) => paths)]);
    const known = asKnownTo(kept, figures) as Json;
    comparer.compare(title, kept, known, marginIn(computed, known));
  };
  const possible = correctionsSince(version, kind, computed);
  const isNeeded = (correction: Correction): boolean => {
    const trial = new Audit(false);
    compareWithout(
      trial,
      possible.filter((other) => other !== correction),
    );
    return trial.difference !== undefined;
  };
  const corrections = possible.filter((correction) => !correction.isRare || isNeeded(correction));
  compareWithout(audit, corrections);
  audit.skip("summary", `the sentences, and any figure that the file lacks: adm ${version} wrote it.`);
  for (const { what } of corrections) audit.skip("summary", `${what}, which a later version corrected.`);
}

/** Leaves out the fields, and the entries for whole indicators, that a later version has added. */
function asKnownTo(recorded: unknown, computed: unknown): unknown {
  if (Array.isArray(recorded) && Array.isArray(computed)) {
    const indicators = new Set([undefined, ...recorded.map((entry) => entry?.indicator)]);
    const kept = computed.filter((entry) => indicators.has(entry?.indicator));
    return kept.map((entry, index) => asKnownTo(recorded[index], entry));
  }
  if (!isRecord(recorded) || !isRecord(computed)) return computed;
  const fields = Object.keys(computed).filter((field) => Object.hasOwn(recorded, field));
  return Object.fromEntries(fields.map((field) => [field, asKnownTo(recorded[field], computed[field])]));
}

/** A spread or a difference is judged against the means that it belongs to. */
function marginIn(summary: Json, compared: Json): Margin {
  const { methods = [] } = summary as Partial<Summary>;
  return (path, computed) => {
    let scale = 0;
    let part: unknown = compared;
    for (const step of SPREADS.test(String(path.at(-1))) ? path : []) {
      const { mean, indicator } = part as { mean?: number; indicator?: FigureName };
      // A gain is a share of the optimum.
      if (step === "listening") scale = 1;
      const means = indicator ? methods.map((method) => statisticsIn(method, indicator)?.mean) : [mean];
      scale = Math.max(scale, ...means.map((mean) => Math.abs(mean ?? 0)));
      part = (part as Json)[step];
    }
    return Math.max(ofItsSize(path, computed), LAST_DIGITS * scale);
  };
}
