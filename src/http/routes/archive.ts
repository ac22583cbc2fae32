import type { App, Services } from "../operation.js";

export function archiveRoutes(_app: App, _services: Services): void {}
