import { asf } from "./asf.js";
import type { Method } from "./method.js";
import { nimbus } from "./nimbus.js";
import { rpm } from "./rpm.js";
import { tchebycheff } from "./tchebycheff.js";

export const METHODS = new Map<string, Method>(Object.entries({ rpm, nimbus, asf, tchebycheff }));
