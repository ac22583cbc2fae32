import type { Notice } from "../api/sessions.js";
import { GrowthRequest } from "../api/studies.js";
import { readAs } from "../input/validate.js";
import { unflatten } from "../run/rows.js";
import type { RawBody } from "../sessions/raw-body.js";
import { optionalJson } from "../sessions/raw-body.js";
import type { Page } from "../store/statements.js";
import type { Tables } from "../store/store.js";
import { buildInstances } from "./instances.js";
import { reviewFront } from "./known-front.js";
import { readProposal } from "./request.js";
import { findStudy, frontNotKept, studyListView, studyView } from "./views.js";

export const studyTasks = {
  proposal: ({ raw }: { raw: RawBody }) => readProposal(raw),
  growth: ({ raw }: { raw: RawBody }): number => readAs(GrowthRequest, optionalJson(raw) ?? {}, []).instanceCount,
  study: ({ name, warnings }: { name: string; warnings: Notice[] }, tables: Tables): string =>
    JSON.stringify(studyView(tables, findStudy(tables, name), warnings)),
  list: (page: Page, tables: Tables): string => JSON.stringify(studyListView(tables, page)),
  front(name: string, tables: Tables): string {
    const study = findStudy(tables, name);
    const front = tables.studies.front(study);
    if (!front) throw frontNotKept(study, 404);
    return JSON.stringify({ paretoFront: unflatten(front, study.shared.ideal.length) });
  },
};

export const instanceTasks = { instances: buildInstances, reviewFront };
