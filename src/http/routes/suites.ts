import type { App, Services } from "../operation.js";

export function suiteRoutes(_app: App, _services: Services): void {}
