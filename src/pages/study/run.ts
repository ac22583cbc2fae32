import { FIGURES } from "../../indicators/table.js";
import type { StoredSession } from "../../store/sessions.js";
import type { Tables } from "../../store/store.js";
import { namedProblem } from "../../studies/instances.js";
import { loadResults } from "../../studies/results.js";
import { NAME_SEPARATOR } from "../../studies/summary-options.js";
import { findStudy } from "../../studies/views.js";
import { type Choices, queryOf, type RunListing } from "../choices.js";
import { html } from "../html.js";
import { studyAddress } from "../parts.js";
import type { Framing } from "../session/framing.js";
import { studyTitle, suiteLinks } from "./in-suites.js";
import { figureInView, runJudgement } from "./run-judgement.js";

/** `view` is what the reader had chosen on the way here. */
export function framingInStudy(
  tables: Tables,
  { id, standing }: StoredSession,
  run: NonNullable<StoredSession["run"]>,
  view: Choices & RunListing,
): Framing {
  const study = findStudy(tables, run.study);
  const suites = tables.suites.holding(study.key);
  const title = studyTitle(study.name, study.shared, suites);
  const methods = tables.studies.progress(study).map(({ method }) => method);
  const figure = figureInView(tables.studies.definition(study.key), view);
  const { needs } = FIGURES[figure];
  const chosen = view.methods && [run.method, ...view.methods.filter((method) => methods.includes(method))];
  const results =
    standing.status !== "active" &&
    loadResults(tables, study.name, {
      instance: run.instance,
      given: { horizon: view.horizon, targetValue: view.targetValue, methods: chosen?.join(NAME_SEPARATOR) },
      volumes: needs === "volume" ? "all" : "none",
      closeness: needs === "closeness",
      regret: needs === "regret",
    });
  return {
    title: `${run.method}, instance ${run.instance}`,
    trail: [suiteLinks(suites, view), html`<a href="${studyAddress(study.name)}${queryOf(view)}#runs">${title}</a>`],
    pen: methods.indexOf(run.method),
    judgement: results && runJudgement(results, id, figure, view),
    problem: namedProblem(study.shared),
  };
}
