import type { FastifyInstance } from "fastify";
import { Counter, Gauge, Histogram, Registry } from "prom-client";
import { keysOf } from "../api/parts.js";
import type { Services } from "../services.js";
import { type Kind, WORK_KINDS } from "../threads/kinds.js";

const SECONDS = [0.0001, 0.001, 0.005, 0.025, 0.1, 0.5, 2, 10];
/** These kinds of work share the label `background`, which users' dashboards read. */
const LANES: Partial<Record<Kind, string>> = {
  baselines: "background",
  exports: "background",
  imports: "background",
  sources: "problems",
};

/** Labels hold route patterns, never users' names or ids. */
export function collectMetrics(app: FastifyInstance, services: Services): Registry {
  const { store, workers } = services;
  const registry = new Registry();
  const named = (name: string, help: string): { name: string; help: string; registers: Registry[] } => ({
    name,
    help,
    registers: [registry],
  });
  const requests = new Counter({
    ...named("adm_http_requests_total", "Requests answered."),
    labelNames: ["method", "route", "status"],
  });
  const durations = new Histogram({
    ...named("adm_http_request_duration_seconds", "Time to answer a request."),
    labelNames: ["route"],
    buckets: SECONDS,
  });
  const iterations = new Counter(named("adm_iterations_total", "Iterations accepted, without retries."));
  const truncations = new Counter(named("adm_searches_truncated_total", "Searches that reached their limit of work."));
  const searches = new Histogram({
    ...named(
      "adm_search_duration_seconds",
      "Time to admit an iteration and find the next preference, with any wait for a thread.",
    ),
    labelNames: ["thread"],
    buckets: SECONDS,
  });
  new Counter({
    ...named("adm_commits_total", "Durable commits; requests that arrive together share one."),
    collect() {
      this.reset();
      this.inc(store.committer.commits);
    },
  });
  new Gauge({
    ...named("adm_pending_tasks", "Tasks that are running on a worker thread or waiting for one."),
    labelNames: ["lane"],
    collect() {
      this.reset();
      // Users' dashboards read this label. Quick iterations never wait for a thread.
      this.set({ lane: "quick" }, 0);
      for (const kind of keysOf(WORK_KINDS)) this.inc({ lane: LANES[kind] ?? kind }, workers.pending(kind));
    },
  });
  new Gauge({
    ...named("process_resident_memory_bytes", "Resident memory, with all threads."),
    collect() {
      this.set(process.memoryUsage.rss());
    },
  });

  app.addHook("onResponse", (request, reply, done) => {
    const labels = { method: request.method, route: request.routeOptions.url ?? "unknown", status: reply.statusCode };
    requests.inc(labels);
    durations.observe({ route: labels.route }, reply.elapsedTime / 1000);
    request.log.debug({ ...labels, milliseconds: reply.elapsedTime }, "answered");
    done();
  });
  services.observe = ({ seconds, thread, truncated }) => {
    iterations.inc();
    searches.observe({ thread }, seconds);
    if (truncated) truncations.inc();
  };
  return registry;
}
