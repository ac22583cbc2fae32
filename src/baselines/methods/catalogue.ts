import { asf } from "./asf.js";
import { deaf } from "./deaf.js";
import { guess } from "./guess.js";
import type { Method } from "./method.js";
import { nimbus } from "./nimbus.js";
import { rpm } from "./rpm.js";
import { stom } from "./stom.js";
import { tchebycheff } from "./tchebycheff.js";

export const METHODS = new Map<string, Method>(Object.entries({ rpm, nimbus, asf, tchebycheff, guess, stom, deaf }));
