import { ces } from "./ces.js";
import { chebyshev } from "./chebyshev.js";
import { cobbDouglas } from "./cobb-douglas.js";
import type { Formula, FormulaParameters } from "./formula.js";
import { linear } from "./linear.js";
import { sigmoid } from "./sigmoid.js";

export const VALUE_KINDS = { "cobb-douglas": cobbDouglas, linear, ces, chebyshev, sigmoid };

export type ValueKindName = keyof typeof VALUE_KINDS;

/** A value function with every parameter of its kind filled in. */
export interface ValueFunction extends FormulaParameters {
  kind: ValueKindName;
  weights: number[];
}

export function formulaOf(valueFunction: ValueFunction, weights = valueFunction.weights): Formula {
  return VALUE_KINDS[valueFunction.kind].create(weights, valueFunction as Required<FormulaParameters>);
}
