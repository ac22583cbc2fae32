import { MODELS, type ModelName } from "../../adm/models/kinds.js";
import { Refusal } from "../../api/refusal.js";
import { suggestion } from "../../input/path.js";
import { listed, quoted } from "../../text/words.js";
import { METHODS } from "./catalogue.js";
import type { Method } from "./method.js";

const DEFAULT_METHODS = ["rpm", "nimbus"];

export function findMethod(name: string): Method {
  const method = METHODS.get(name);
  if (method) return method;
  const detail = `There is no built-in method ${quoted(name)}. ${suggestion(name, [...METHODS.keys()])}`;
  throw new Refusal(404, "method-not-found", detail);
}

/**
 * The methods to run: those wanted, or else the default ones that fit. One that needs what the model may not give is
 * refused now, and not run by run.
 */
export function methodsFor(wanted: string[] | undefined, kind: ModelName): string[] {
  const names = [...METHODS.keys()];
  const fits = (name: string): boolean => {
    const needs = METHODS.get(name)?.needs;
    return needs === undefined || MODELS[kind].gives.includes(needs);
  };
  for (const name of wanted ?? []) {
    const method = findMethod(name);
    if (fits(name)) continue;
    const advice = `Use ${listed(names.filter(fits), "or")}, or the decision maker potential-region.`;
    throw new Refusal(
      409,
      "method-does-not-fit",
      `${name} needs the preference's ${method.needs} in every iteration, which ${kind} does not always give. ${advice}`,
    );
  }
  return [...new Set(wanted ?? DEFAULT_METHODS.filter(fits))];
}
