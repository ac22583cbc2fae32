import type { AnyParameters } from "../parameters.js";
import type { Imperfections } from "../perception.js";
import { largestGap } from "./largest-gap.js";
import { gradientStep } from "./local/gradient-step.js";
import { satisficing } from "./local/satisficing.js";
import { tradeOff } from "./local/trade-off.js";
import type { Model } from "./model.js";
import { potentialRegion } from "./potential-region.js";
import { random } from "./random.js";
import { referenceVector } from "./reference-vector.js";
import { scripted } from "./scripted.js";
import { smoothFront } from "./smooth-front/smooth-front.js";

export const MODELS = {
  "potential-region": potentialRegion,
  "reference-vector": referenceVector,
  "largest-gap": largestGap,
  "smooth-front": smoothFront,
  random,
  scripted,
  "gradient-step": gradientStep,
  "trade-off": tradeOff,
  satisficing,
};

export type ModelName = keyof typeof MODELS;

export type ModelParameters = AnyParameters<typeof MODELS>;

/** For settings that have been resolved, and so hold that model's parameters. */
export function modelOf({ kind }: { kind: ModelName }): Model {
  return MODELS[kind];
}

/** A model with every one of its parameters filled in. */
export interface ModelSettings extends ModelParameters {
  kind: ModelName;
  imperfections?: Imperfections;
}
