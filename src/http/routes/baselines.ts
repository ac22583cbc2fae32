import type { App, Services } from "../operation.js";

export function baselineRoutes(_app: App, _services: Services): void {}
