import type { SuiteNote } from "../../analysis/suite/notes.js";
import type { Notice } from "../../api/sessions.js";
import { counted, grouped, listed, quoted } from "../../text/words.js";
import { noticeOf, type Wording } from "../notes.js";
import { optionsGiven, studyNotice } from "../study/notes.js";
import { personInWords, problemInWords } from "./parts.js";

/** The studies' notes of one code: their total, or else the first as an example. */
function inStudies({ notes, total, studies, studyCount }: Extract<SuiteNote, { code: "studies" }>): string {
  const messages = (total ? [total] : notes).map((note) => studyNotice(note).message);
  const first = `${problemInWords(studies[0])} under ${personInWords(studies[0])}`;
  if (studies.length === 1) return `On ${first}: ${messages[0]}`;
  const problems = [...new Set(studies.map(problemInWords))];
  const where =
    studies.length === studyCount
      ? `In all ${counted(studyCount, "study")}`
      : `In ${grouped(studies.length)} of the ${counted(studyCount, "study")}${problems.length <= 3 ? `, on ${listed(problems)}` : ""}`;
  return `${where}${new Set(messages).size === 1 ? "" : `; for example, on ${first}`}: ${messages[0]}`;
}

const WORDING: Wording<SuiteNote> = {
  studies: inStudies,
  "phi-alone": () => "PHI also rewards rows that are merely spread out. Where the fronts are known, see rHv too.",
  "lead-unconfirmed": ({ leads }) => {
    const named = leads.map(
      ({ methods, ranking }) => `${methods.map(quoted).join(" and ")} under ${personInWords(ranking)}`,
    );
    const advice = leads.some(({ ranking }) => ranking.sharesPeople)
      ? ", or draw new people for each problem (the setting instances.independent)"
      : "";
    return `The test across problems finds a difference between ${listed(named, "and between", 4)}, but resampling the people does not confirm it. It may be luck, so no lead is named; use more instances${advice}.`;
  },
  "runs-failed": ({ progress }) =>
    `Runs marked as failed are left out, which can flatter the method that failed: ${listed(progress.map(({ method, failed, finished }) => `${grouped(failed)} of ${grouped(failed + finished)} for ${quoted(method)}`))}.`,
  "studies-deleted": ({ names }) =>
    `The suite has lost ${counted(names.length, "study")} by deletion: ${listed(names.map(quoted), "and", 3)}. Leaving out a bad problem flatters a method.`,
  "suite-incomplete": ({ progress }) =>
    `The suite is not complete, so all of this may change. Runs yet to end: ${listed(progress.map(({ method, active, missing }) => `${grouped(active + missing)} of ${quoted(method)}`))}.`,
  "options-given": optionsGiven,
  "same-front": ({ inRanks, inGains, isMixed }) => {
    const [ranks, gains] = [inRanks, inGains].map((blocks) =>
      [...new Set(blocks.map((block) => listed(block.map(problemInWords))))].join("; "),
    );
    const where =
      ranks === gains
        ? [`the ranks and the gains: ${ranks}`]
        : [ranks && `the ranks: ${ranks}`, gains && `the gains: ${gains}`].filter(Boolean);
    return `These are averaged, and count as one problem in ${where.join(". So do these in ")}. They are the same problem, or have the same front once it is scaled, and a baseline sees only the front.${isMixed ? " To rank a real solver on each, choose methods with at most one baseline among them." : ""}`;
  },
  "shared-instances": () =>
    "On each problem, the ranks use only the instances where every method has a figure, so they may not follow the table's means.",
  "horizons-differ": ({ horizons }) =>
    `The studies' horizons differ: ${listed(horizons)}. Give a horizon to use one for all.`,
  "no-placebo": ({ names }) =>
    `No study of the placebo has the same problem, instances and settings as ${listed(names.map(quoted), "or", 3)}, so no gain from listening is measured there.`,
  "too-few-pairs": ({ studyCount, needed }) =>
    `In ${counted(studyCount, "study")} there are too few runs for some signs to be anything but =: the test needs up to ${counted(needed, "pair")} of runs.`,
};

export function suiteNotice(note: SuiteNote): Notice {
  const notice = noticeOf(WORDING, note);
  return note.code === "studies" ? { ...notice, code: studyNotice(note.notes[0]).code } : notice;
}
