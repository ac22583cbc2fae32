import type { StoredSession } from "../../store/sessions.js";
import type { Tables } from "../../store/store.js";
import { namedProblem } from "../../studies/instances.js";
import { findStudy } from "../../studies/views.js";
import { type Choices, queryOf, type RunListing } from "../choices.js";
import { html } from "../html.js";
import { studyAddress } from "../parts.js";
import type { Place } from "../session/place.js";
import { studyTitle, suiteLinks } from "./place.js";

/** `view` is what the reader had chosen on the way here. */
export function placeInStudy(
  tables: Tables,
  run: NonNullable<StoredSession["run"]>,
  view: Choices & RunListing,
): Place {
  const study = findStudy(tables, run.study);
  const suites = tables.suites.holding(study.key);
  const title = studyTitle(study.name, study.shared, suites);
  return {
    title: `${run.method}, instance ${run.instance}`,
    trail: [suiteLinks(suites, view), html`<a href="${studyAddress(study.name)}${queryOf(view)}#runs">${title}</a>`],
    pen: tables.studies.progress(study).findIndex(({ method }) => method === run.method),
    problem: namedProblem(study.shared),
  };
}
