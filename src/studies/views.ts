import { Refusal } from "../api/refusal.js";
import type { Notice } from "../api/sessions.js";
import type { Study, StudyList } from "../api/studies.js";
import { sum } from "../lists.js";
import type { Page } from "../store/statements.js";
import type { Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { quoted } from "../text/words.js";
import { optimumSourceOf } from "./definition.js";

export function findStudy(tables: Tables, name: string): StoredStudy {
  const study = tables.studies.byName(name);
  if (study) return study;
  const hint = "PUT its definition first; GET /v1/studies lists those that exist.";
  throw new Refusal(404, "study-not-found", `There is no study ${quoted(name)}. ${hint}`);
}

export function instancesIn(studies: StoredStudy[]): number {
  return sum(studies.map(({ instanceCount }) => instanceCount));
}

export function studyView(tables: Tables, study: StoredStudy, warnings: Notice[]): Study {
  const { name, createdAt, instanceCount } = study;
  const definition = tables.studies.definition(study.key);
  const instances = tables.studies
    .instances(study.key)
    .map(({ instance, weights, seed, optimalValue }) => ({ instance, weights, seed, optimalValue }));
  const progress = tables.studies.progress(study);
  const optimumSource = optimumSourceOf(definition);
  return { name, createdAt, instanceCount, progress, definition, optimumSource, instances, warnings };
}

export function studyListView(tables: Tables, page: Page): StudyList {
  const { studies, total } = tables.studies.list(page);
  return {
    studies: studies.map((study) => {
      const { name, createdAt, instanceCount, shared } = study;
      const progress = tables.studies.progress(study);
      return { name, createdAt, instanceCount, progress, problem: shared.problem, label: shared.label };
    }),
    total,
  };
}

export function frontNotKept({ name, shared }: StoredStudy, status: number): Refusal {
  const why =
    shared.paretoFrontDigest === undefined
      ? "was not made from a paretoFront."
      : "has only a digest of its front. To store the front, PUT the definition again with its paretoFront.";
  return new Refusal(status, "front-not-found", `The study ${quoted(name)} ${why}`);
}

export function noSuchMethod(study: string, method: string): Refusal {
  const detail = `The study ${quoted(study)} has no runs of ${quoted(method)}. GET the study for its methods.`;
  return new Refusal(404, "method-not-found", detail);
}
