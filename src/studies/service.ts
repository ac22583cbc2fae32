import { DecisionMaker } from "../adm/decision-maker.js";
import { LIMITS } from "../api/limits.js";
import type { ProblemDefinition } from "../api/problems.js";
import { overLimit, Refusal } from "../api/refusal.js";
import type { Notice, Session } from "../api/sessions.js";
import type { Study, StudyList, StudyRequest } from "../api/studies.js";
import { grouped, quoted } from "../api/words.js";
import { warningsAbout } from "../sessions/rows.js";
import { newSession } from "../sessions/service.js";
import { sessionView } from "../sessions/views.js";
import type { Page } from "../store/statements.js";
import type { Store, Tables } from "../store/store.js";
import type { StoredStudy } from "../store/studies.js";
import { firstDifference, optimumSourceOf, resolveDefinition } from "./definition.js";
import { settingsOf } from "./instances.js";
import type { StudyWork } from "./tasks.js";

export function findStudy(tables: Tables, name: string): StoredStudy {
  const study = tables.studies.byName(name);
  if (study) return study;
  throw new Refusal(
    404,
    "study-not-found",
    `There is no study ${quoted(name)}. PUT its definition first; GET /v1/studies lists those that exist.`,
  );
}

export function studyView(tables: Tables, study: StoredStudy): Study {
  const { name, createdAt, instanceCount } = study;
  const definition = tables.studies.definition(study.key);
  const instances = tables.studies.instances(study.key).map(({ optimumScore: _, ...instance }) => instance);
  const progress = tables.studies.progress(study);
  return {
    name,
    createdAt,
    instanceCount,
    progress,
    definition,
    optimumSource: optimumSourceOf(definition),
    instances,
    warnings: [],
  };
}

export function studyListView(tables: Tables, page: Page): StudyList {
  const { studies, total } = tables.studies.list(page);
  return {
    studies: studies.map((study) => {
      const { name, createdAt, instanceCount, shared } = study;
      return {
        name,
        createdAt,
        instanceCount,
        progress: tables.studies.progress(study),
        problem: shared.problem,
        label: shared.label,
      };
    }),
    total,
  };
}

/** The life of a study. Every step can be repeated, so workers need no coordinator. */
export class Studies {
  constructor(
    private readonly store: Store,
    private readonly workers: StudyWork,
  ) {}

  async createOrJoin(
    name: string,
    request: StudyRequest,
    problem: ProblemDefinition | undefined,
    notices: Notice[],
  ): Promise<{ study: Study; isNew: boolean }> {
    const { studies } = this.store;
    const definition = resolveDefinition(request, problem);
    let isNew = false;
    if (!studies.byName(name)) {
      const instances = await this.workers.run("instances", { definition, paretoFront: request.paretoFront });
      isNew = await this.store.write(() => {
        if (studies.byName(name)) return false;
        studies.insert(name, new Date().toISOString(), definition, instances);
        return true;
      });
    }
    const study = studyView(this.store, findStudy(this.store, name));
    const difference = firstDifference(study.definition, definition);
    if (difference) {
      const mend = "Send the same definition to join it, choose another name, or delete it.";
      throw new Refusal(
        409,
        "study-conflict",
        `The study ${quoted(name)} exists with another definition: ${difference}. ${mend}`,
      );
    }
    const settings = settingsOf(definition, study.instances[0]);
    const decisionMaker = new DecisionMaker(settings);
    const front = request.paretoFront?.map((row) => decisionMaker.space.flip(row)) ?? [];
    return { study: { ...study, warnings: [...notices, ...warningsAbout(decisionMaker, settings, front)] }, isNew };
  }

  async openRun(name: string, method: string, number: number): Promise<Session> {
    const { sessions, studies } = this.store;
    const existing = sessions.byRun(findStudy(this.store, name).key, method, number);
    if (existing) return sessionView(existing);
    return this.store.write(() => {
      const study = findStudy(this.store, name);
      const opened = sessions.byRun(study.key, method, number);
      if (opened) return sessionView(opened);
      const instance = studies.instance(study.key, number);
      if (!instance) {
        const detail = `The study ${quoted(name)} has no instance ${number}: they run from 1 to ${grouped(study.instanceCount)}.`;
        throw new Refusal(404, "instance-not-found", detail);
      }
      if (!studies.hasMethod(study.key, method) && studies.progress(study).length >= LIMITS.methods) {
        throw overLimit(
          "/method",
          `The limit is ${LIMITS.methods} methods a study. Delete one, or start another study.`,
        );
      }
      const setup = { settings: settingsOf(study.shared, instance), optimumScore: instance.optimumScore };
      return sessionView(sessions.insert(newSession(setup, { study: name, method, instance: number }), study.key));
    });
  }

  async delete(name: string): Promise<void> {
    await this.store.write(() => this.store.bin.discardStudy(findStudy(this.store, name).key));
    await this.store.emptyBin();
  }

  async deleteMethod(name: string, method: string): Promise<void> {
    await this.store.write(() => {
      if (this.store.bin.discardMethod(findStudy(this.store, name).key, method)) return;
      throw new Refusal(
        404,
        "method-not-found",
        `The study ${quoted(name)} has no runs of ${quoted(method)}. GET the study for its methods.`,
      );
    });
    await this.store.emptyBin();
  }
}
