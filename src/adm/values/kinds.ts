import type { AnyParameters } from "../parameters.js";
import { ces } from "./ces.js";
import { chebyshev } from "./chebyshev.js";
import { cobbDouglas } from "./cobb-douglas.js";
import { distance } from "./distance.js";
import type { Formula, ValueKind } from "./formula.js";
import { linear } from "./linear.js";
import { sigmoid } from "./sigmoid.js";

export const VALUE_KINDS = { "cobb-douglas": cobbDouglas, linear, ces, chebyshev, sigmoid, distance };

export type ValueKindName = keyof typeof VALUE_KINDS;

export type FormulaParameters = AnyParameters<typeof VALUE_KINDS>;

/** A value function with every parameter of its kind filled in. */
export interface ValueFunction extends FormulaParameters {
  kind: ValueKindName;
  weights: number[];
}

/** For settings that have been resolved, and so hold that kind's parameters. */
export function valueKindOf({ kind }: { kind: ValueKindName }): ValueKind {
  return VALUE_KINDS[kind];
}

export function formulaOf(valueFunction: ValueFunction, weights = valueFunction.weights): Formula {
  return valueKindOf(valueFunction).create(weights, valueFunction);
}
