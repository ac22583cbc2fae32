import type { Notice } from "../api/sessions.js";
import type { Work } from "../api/work.js";
import { unflatten } from "../run/rows.js";
import type { Page } from "../store/statements.js";
import { readSnapshot } from "../store/store.js";
import { type BacklogOrder, workOff } from "./backlog.js";
import { reviewFront } from "./front.js";
import { buildInstances } from "./instances.js";
import { readProposal } from "./request.js";
import { findStudy, frontNotKept, type OfStudy, studyListView, studyView } from "./views.js";

export const tasks = {
  proposal: readProposal,
  backlog: ({ file, ...order }: { file: string } & BacklogOrder) =>
    readSnapshot(file, (tables) => workOff(tables, order)),
  instances: buildInstances,
  reviewFront,
  study: ({ file, name, warnings }: OfStudy & { warnings: Notice[] }): string =>
    readSnapshot(file, (tables) => JSON.stringify(studyView(tables, findStudy(tables, name), warnings))),
  list: ({ file, page }: { file: string; page: Page }): string =>
    readSnapshot(file, (tables) => JSON.stringify(studyListView(tables, page))),
  front: ({ file, name }: OfStudy): string =>
    readSnapshot(file, (tables) => {
      const study = findStudy(tables, name);
      const front = tables.studies.front(study);
      if (!front) throw frontNotKept(study, 404);
      return JSON.stringify({ paretoFront: unflatten(front, study.shared.ideal.length) });
    }),
};

export type StudyWork = Work<typeof tasks>;
