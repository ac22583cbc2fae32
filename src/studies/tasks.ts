import type { Definition } from "../api/studies.js";
import type { Work } from "../api/work.js";
import { builtInProblem } from "../problems/catalogue.js";
import { readSnapshot } from "../store/store.js";
import type { StoredInstance } from "../store/studies.js";
import { buildInstances } from "./instances.js";
import { computeSomeVolumes, type VolumeOrder } from "./volumes.js";

export const tasks = {
  volumes: ({ file, ...order }: { file: string } & VolumeOrder) =>
    readSnapshot(file, (tables) => computeSomeVolumes(tables, order)),
  instances({ definition, paretoFront }: { definition: Definition; paretoFront?: number[][] }): StoredInstance[] {
    const problem =
      definition.problem === undefined ? undefined : builtInProblem(definition.problem, definition.ideal.length);
    return buildInstances(definition, paretoFront, problem?.optimum);
  },
};

export type StudyWork = Work<typeof tasks>;
