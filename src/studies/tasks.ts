import type { Notice } from "../api/sessions.js";
import { GrowthRequest } from "../api/studies.js";
import type { RawBody } from "../input/raw-body.js";
import { optionalJson, readingBody } from "../input/raw-body.js";
import { readAs } from "../input/validate.js";
import { unflatten } from "../run/rows.js";
import type { Page } from "../store/statements.js";
import type { Tables } from "../store/store.js";
import { estimated } from "../work/work.js";
import { buildInstances } from "./instances.js";
import { reviewFront } from "./known-front.js";
import { readProposal } from "./request.js";
import { findStudy, frontNotKept, instancesIn, studyListView, studyView } from "./views.js";

export const studyTasks = {
  proposal: readingBody(({ raw }: { raw: RawBody }) => readProposal(raw)),
  growth: readingBody(
    ({ raw }: { raw: RawBody }): number => readAs(GrowthRequest, optionalJson(raw) ?? {}, []).instanceCount,
  ),
  study: estimated({
    run: ({ name, warnings }: { name: string; warnings: Notice[] }, tables: Tables): string =>
      JSON.stringify(studyView(tables, findStudy(tables, name), warnings)),
    milliseconds: ({ name }, tables) => findStudy(tables, name).instanceCount / 100,
  }),
  list: estimated({
    run: (page: Page, tables: Tables): string => JSON.stringify(studyListView(tables, page)),
    milliseconds: (page, tables) => instancesIn(tables.studies.list(page).studies) / 100,
  }),
  front(name: string, tables: Tables): string {
    const study = findStudy(tables, name);
    const front = tables.studies.front(study);
    if (!front) throw frontNotKept(study, 404);
    return JSON.stringify({ paretoFront: unflatten(front, study.shared.ideal.length) });
  },
};

export const instanceTasks = { instances: buildInstances, reviewFront };
