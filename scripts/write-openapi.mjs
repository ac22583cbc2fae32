// Writes openapi/openapi.json from the routes.
import { writeFileSync } from "node:fs";
import { buildApp } from "../dist/http/app.js";
import { Store } from "../dist/store/store.js";

const app = await buildApp(Store.open(":memory:"));
writeFileSync(new URL("../openapi/openapi.json", import.meta.url), `${JSON.stringify(app.swagger(), undefined, 2)}\n`);
await app.close();
