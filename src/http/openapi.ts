import swagger from "@fastify/swagger";
import swaggerUi from "@fastify/swagger-ui";
import type { FastifyInstance } from "fastify";
import { BY_OBJECTIVE, COMPONENTS, IN_TRIALS } from "../api/parts.js";
import { isRecord } from "../input/json-schema.js";
import { VERSION } from "../package-files.js";
import { addressOf } from "./public-url.js";

const DESCRIPTION = `An artificial decision maker for testing interactive multiobjective optimization methods.

Open a session with the ideal and nadir, derive solutions from its preference, send them, and repeat while it is active.
A vector is an array in the order of the objectives, in your own signs. A value that does not apply is left out.
Answers may gain fields in later versions.`;

const TAGS = {
  sessions: "One method with one decision maker.",
  studies: "Several methods with the same decision makers.",
  suites: "Several studies in one table.",
  benchmarks: "Fixed rules and people, which give each method one score.",
  trials: "Methods with real people.",
  participants: "What a person in a trial does.",
  runs: "One method with one person of a benchmark or a trial.",
  habits: "How real people set their aspirations, and which model they resemble.",
  archives: "A study, a suite or an entry of a benchmark as one file.",
  problems: "The built-in problems.",
  service: "The server itself.",
};

/** Serves the document at /openapi.json and its reference page at /docs. Call it before adding routes. */
export async function documentApi(app: FastifyInstance): Promise<void> {
  const { publicUrl } = app;
  for (const schema of COMPONENTS.values()) app.addSchema(schema);
  await app.register(swagger, {
    openapi: {
      openapi: "3.0.3",
      info: { title: "adm", version: VERSION, description: DESCRIPTION },
      servers: [{ url: publicUrl ? addressOf(publicUrl) : "/", description: "The server that served this document." }],
      tags: Object.entries(TAGS).map(([name, description]) => ({ name, description })),
      components: {
        securitySchemes: {
          apiKey: { type: "http", scheme: "bearer", description: "Only where the server has `ADM_API_KEY`." },
        },
      },
      security: [{ apiKey: [] }, {}],
    },
    refResolver: { buildLocalReference: (schema) => String(schema.$id) },
    transformObject: (document) => forGenerators("openapiObject" in document ? document.openapiObject : {}) as object,
  });
  await app.register(async (docs) => {
    docs.addHook("onRoute", (route) => {
      route.config = { ...route.config, token: "itself" };
    });
    docs.addHook("onSend", async (_request, _reply, payload) =>
      typeof payload === "string" ? asOwnPage(payload, publicUrl?.prefix) : payload,
    );
    await docs.register(swaggerUi, {
      routePrefix: "/docs",
      indexPrefix: publicUrl?.prefix,
      theme: { title: "adm API" },
      uiConfig: { layout: "BaseLayout" },
      staticCSP: DOCS_POLICY,
    });
  });
  app.get("/openapi.json", { config: { token: "itself" }, schema: { hide: true } }, () => app.swagger());
}

/** Swagger UI has no option for a viewport, or for a link that leaves it. */
function asOwnPage(text: string, prefix = ""): string {
  const nav = `<nav style="max-width: 1460px; margin: auto; padding: 16px 20px 0; font: 16px sans-serif"><a href="${prefix}/">← adm's home page</a></nav>
    <noscript><p>This reference needs JavaScript. It is made from <a href="${prefix}/openapi.json">openapi.json</a>.</p></noscript>`;
  return text
    .replace("</head>", '<meta name="viewport" content="width=device-width, initial-scale=1"></head>')
    .replace("<body>", `<body>${nav}`);
}

const OPTIONAL_BODIES = ["finishSession", "runBaseline", "putEntry", "finishRun"];

const DOCS_POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

/** Turns what JSON Schema allows into what OpenAPI 3.0 and its client generators expect. */
function forGenerators(part: unknown): unknown {
  if (Array.isArray(part)) return part.map(forGenerators);
  if (!isRecord(part)) return part;
  const { [BY_OBJECTIVE]: _, [IN_TRIALS]: inTrials, ...fields } = part;
  if (Array.isArray(inTrials)) fields.enum = [...(fields.enum as string[]), ...inTrials];
  const result = Object.fromEntries(Object.entries(fields).map(([field, value]) => [field, forGenerators(value)]));
  for (const [exclusive, bound] of Object.entries({ exclusiveMinimum: "minimum", exclusiveMaximum: "maximum" })) {
    if (typeof result[exclusive] === "number") Object.assign(result, { [bound]: result[exclusive], [exclusive]: true });
  }
  if (isRecord(result.schema) && Array.isArray(result.schema.allOf)) {
    Object.assign(result, { schema: result.schema.allOf[0], example: result.schema["x-example"] });
  }
  if (OPTIONAL_BODIES.includes(String(result.operationId)) && isRecord(result.requestBody))
    result.requestBody.required = false;
  return result;
}
