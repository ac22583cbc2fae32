import { formulaOf } from "../adm/values/kinds.js";
import { LIMITS } from "../api/limits.js";
import { namesOf } from "../api/settings.js";
import type { Definition } from "../api/studies.js";
import { givenErrorScale } from "../run/error-scale.js";
import { personOf } from "../run/person.js";
import { checkLength, checkWeights } from "../run/settings.js";
import type { StoredInstance, StoredStudy } from "../store/studies.js";
import { firstDifference, instanceCountOf, optimumSourceOf } from "../studies/definition.js";
import { buildInstances, instanceSettings } from "../studies/instances.js";
import { reviewFront } from "../studies/known-front.js";
import { proposalOf } from "../studies/request.js";
import { setupOfRun } from "../studies/runs.js";
import { findStudy } from "../studies/views.js";
import { grouped, listed, quoted } from "../text/words.js";
import { type Audit, codesOf, LAST_DIGITS, type Margin, ofItsSize } from "./audit.js";
import { checkTime, damaged, type Fields } from "./format.js";
import type { Reader } from "./reader.js";
import { type Counts, type Restoration, restoreRun } from "./restore-run.js";
import { checkRestarts, checkWarnings } from "./run-checks.js";

/** Reads all of a study that follows its first line, up to its summary, and adds it to `counts`. */
export async function restoreStudy(restoration: Restoration, line: Fields<"study">, counts: Counts): Promise<void> {
  const { reader, store, audit } = restoration;
  const { study: name, createdAt, firstInstanceCount, restarts, warnings } = line;
  const definition = reader.at(() => definitionIn(line));
  reader.objectives = namesOf(definition);
  const front = await readFront(reader, name, definition);
  const reviewed = front ? reader.at(() => reviewFront({ definition, front })) : [];
  const lacking = codesOf(reviewed).filter((code) => !codesOf(warnings).includes(code));
  if (lacking.length > 0)
    audit.skip("study", `the warnings about the front: this version adds ${listed([...new Set(lacking)])}.`);

  const instances: StoredInstance[] = [];
  for (let instance = 1; instance <= instanceCountOf(definition.instances); instance++) {
    const { study: _, ...recorded } = await reader.take("instance", { study: name, instance });
    reader.at(() => checkInstance(definition, recorded));
    instances.push(recorded);
  }
  reader.at(() => compareInstances(audit, { name, definition, front }, instances));

  const draft = { definition, instances, front, warnings, createdAt, firstCount: firstInstanceCount, restarts };
  store.studies.reveal(store.studies.stage(draft), name);
  await restoreRuns(restoration, findStudy(store, name), counts);
  counts.studies++;
}

async function restoreRuns(restoration: Restoration, study: StoredStudy, counts: Counts): Promise<void> {
  const { reader, store } = restoration;
  const methods = new Set<string>();
  while ((await reader.peek()) === "run") {
    const { method } = await restoreRun(restoration, counts, {
      key: study.key,
      owner: { study: study.name },
      setupOf: ({ instance }) => setupOfRun(store, study, instance),
    });
    if (methods.add(method).size > LIMITS.methods)
      throw damaged(`The study ${quoted(study.name)} has more methods than the limit, ${LIMITS.methods}.`);
  }
}

/** The definition must pass as a request, and be what that request would store. */
function definitionIn({ definition, createdAt, firstInstanceCount, restarts, warnings }: Fields<"study">): Definition {
  const resolved = proposalOf(structuredClone(definition)).definition;
  const difference = firstDifference(definition, resolved);
  if (difference) throw damaged(`The definition is not as a study keeps it: ${difference}.`);
  checkTime(createdAt);
  checkWarnings(warnings);
  const count = instanceCountOf(resolved.instances);
  if (resolved.instances.count === undefined ? firstInstanceCount !== count : firstInstanceCount > count)
    throw damaged(`firstInstanceCount does not fit the definition, which has ${grouped(count)}.`);
  checkRestarts(restarts);
  return definition as Definition;
}

async function readFront(reader: Reader, study: string, definition: Definition): Promise<Float64Array | undefined> {
  let paretoFront: number[][] = [];
  while (paretoFront.length <= LIMITS.frontRows && (await reader.peek()) === "front")
    paretoFront = paretoFront.concat((await reader.take("front", { study })).paretoFront);
  if (paretoFront.length === 0) return undefined;
  return reader.at(() => {
    if (!definition.paretoFrontDigest)
      throw damaged("The definition has no paretoFrontDigest, so no front belongs here.");
    return proposalOf({ ...structuredClone(definition), paretoFront }).front;
  });
}

function checkInstance(definition: Definition, instance: StoredInstance): void {
  const { weights, optimalValue, optimumScore, errorScale } = instance;
  const settings = instanceSettings(definition, instance);
  checkLength("weights", weights, definition.ideal.length);
  checkWeights(settings, "/weights");
  if (errorScale) givenErrorScale(settings, errorScale);
  const { truth } = personOf(settings);
  const fits =
    optimumSourceOf(definition) === "best-found"
      ? (optimumScore ?? optimalValue) === undefined
      : optimumScore !== undefined && truth.relative(optimumScore, optimumScore) !== undefined;
  if (!fits) throw damaged("An instance has a positive optimum if, and only if, the definition gives one.");
}

function compareInstances(
  audit: Audit,
  { name, definition, front }: { name: string; definition: Definition; front?: Float64Array },
  recorded: StoredInstance[],
): void {
  const lacksFront = definition.paretoFrontDigest !== undefined && !front;
  if (lacksFront)
    audit.skip("study", "the optima: the file has only a digest of the front, as an earlier adm kept no more.");
  const { logarithmic } = formulaOf({ ...definition.valueFunction, weights: recorded[0].weights });
  const marginOf: Margin = (path, computed) => {
    const field = path.at(-1);
    if (field === "seed") return 0;
    const isLogarithm = field === "logarithm" || (field === "optimumScore" && logarithmic);
    return ofItsSize(path, computed) + (isLogarithm ? LAST_DIGITS : 0);
  };
  buildInstances({ definition, front, from: 0, to: recorded.length }).forEach((built, index) => {
    const { optimalValue, optimumScore, errorScale } = recorded[index];
    const computed = lacksFront ? { ...built, optimalValue, optimumScore, errorScale } : built;
    audit.compare(`Study ${quoted(name)}, instance ${index + 1}`, recorded[index], computed, marginOf);
  });
}
