import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Summarised } from "../api/archive.js";
import { pathOf } from "../api/archive.js";
import type { BaselineProgress, BaselineRequest } from "../api/baselines.js";
import type { Benchmark } from "../api/benchmarks.js";
import { LIMITS } from "../api/limits.js";
import type { Notice } from "../api/sessions.js";
import type { Study, StudyRequest } from "../api/studies.js";
import type { Suite, SuiteRequest } from "../api/suites.js";
import { sourceIn } from "../baselines/source.js";
import { Client, ClientError } from "../client/client.js";
import { exists, studiesIn } from "../exports/subject.js";
import type { ExportFile, ExportOptions } from "../exports/tasks.js";
import { asRawBody } from "../input/raw-body.js";
import { Services } from "../services.js";
import { networkWarning } from "../store/file-system.js";
import { Store } from "../store/store.js";
import { frontDigest } from "../studies/definition.js";
import { proposalOf } from "../studies/request.js";
import { suiteProposalOf } from "../suites/request.js";
import { NEVER_ABORTED } from "../work/work.js";
import { onStop, serverAt, UsageError } from "./options.js";
import { inFolder, remark, warn } from "./output.js";
import type { StudyFlags } from "./study-flags.js";

/** Where a command's study, suite or benchmark lives: in a database that the command owns, or on a running server. */
export interface Backend {
  /** Undefined if there is none of that name. */
  get<View extends Study | Suite | Benchmark>(subject: Summarised): Promise<View | undefined>;
  /** Creates or joins it. With `mayGrow`, a suite that has less is grown. */
  put<View extends Study | Suite | Benchmark>(subject: Summarised, request: object, mayGrow?: boolean): Promise<View>;
  /** Adds people to a benchmark. */
  growBenchmark(name: string, instanceCount: number): Promise<Benchmark>;
  /** Starts or resumes a baseline. A repeat waits a little for its end. */
  runBaseline(subject: Summarised, method: string, source?: BaselineRequest): Promise<BaselineProgress>;
  /** The text of each file. */
  render(subject: Summarised, options: ExportOptions, files: ExportFile[]): Promise<string[]>;
}

/** Gives `work` the server that the flags name, or else their database. */
export async function withBackend(
  flags: Pick<StudyFlags, "url" | "db" | "out" | "workers">,
  work: (backend: Backend) => Promise<void>,
): Promise<void> {
  const server = flags.url === undefined ? undefined : serverAt(flags.url);
  inFolder(flags.out, () => mkdirSync(flags.out, { recursive: true }));
  // Every run that has been counted is already on disk.
  onStop(() => console.error("\nStopped. Run the same command again to resume."));
  if (server) return work(new RemoteBackend(new Client(server)));

  const db = flags.db ?? join(flags.out, "study.sqlite");
  const services = new Services(Store.open(db), { threads: flags.workers });
  try {
    const warning = networkWarning(services.store.file);
    if (warning) warn(warning);
    await services.tidyUp();
    await work(new LocalBackend(services));
    remark(`To see each run: adm serve --db ${db}`);
  } finally {
    await services.close();
  }
}

class LocalBackend implements Backend {
  constructor(private readonly services: Services) {}

  async get<View>(subject: Summarised): Promise<View | undefined> {
    return exists(this.services.store, subject) ? this.view(subject, []) : undefined;
  }

  async put<View>(subject: Summarised, request: object, mayGrow = false): Promise<View> {
    const { studies, suites, benchmarks, store } = this.services;
    const { kind, name } = subject;
    if (kind === "benchmark") {
      await benchmarks.createOrJoin(name, asRawBody(request), NEVER_ABORTED);
      return this.view(subject, []);
    }
    if (kind === "study")
      return this.view(subject, (await studies.createOrJoin(name, proposalOf(request), NEVER_ABORTED)).warnings);
    const proposal = suiteProposalOf(name, request);
    if (mayGrow && exists(store, subject)) return this.view(subject, await suites.grow(name, proposal, NEVER_ABORTED));
    return this.view(subject, (await suites.createOrJoin(name, proposal, NEVER_ABORTED)).warnings);
  }

  async growBenchmark(name: string, instanceCount: number): Promise<Benchmark> {
    await this.services.benchmarks.grow(name, asRawBody({ instanceCount }), NEVER_ABORTED);
    return this.view({ kind: "benchmark", name }, []);
  }

  runBaseline(subject: Summarised, method: string, source: BaselineRequest = {}): Promise<BaselineProgress> {
    if (subject.kind === "benchmark") return this.services.baselines.inBenchmark(subject.name, method);
    const studies = studiesIn(this.services.store, subject);
    return this.services.baselines.inStudies(studies, method, sourceIn(source, studies[0]?.shared));
  }

  render(subject: Summarised, options: ExportOptions, files: ExportFile[]): Promise<string[]> {
    return this.services.exports.render({ ...subject, options, files }, NEVER_ABORTED);
  }

  private async view<View>({ kind, name }: Summarised, warnings: Notice[]): Promise<View> {
    if (kind === "benchmark") return JSON.parse(await this.services.benchmarks.view(name, NEVER_ABORTED));
    return JSON.parse(await this.services[kind === "study" ? "studies" : "suites"].view(name, NEVER_ABORTED, warnings));
  }
}

export class RemoteBackend implements Backend {
  constructor(private readonly client: Client) {}

  get<View>(subject: Summarised): Promise<View | undefined> {
    return this.client.json<View>("GET", pathOf(subject)).catch(unless(404));
  }

  async put<View>(subject: Summarised, request: object, mayGrow = false): Promise<View> {
    const put = this.sendSparingly<View>("PUT", subject, request);
    return mayGrow ? ((await put.catch(unless(409))) ?? this.sendSparingly("PATCH", subject, request)) : put;
  }

  growBenchmark(name: string, instanceCount: number): Promise<Benchmark> {
    return this.client.json("PATCH", pathOf({ kind: "benchmark", name }), { instanceCount });
  }

  runBaseline(subject: Summarised, method: string, source?: BaselineRequest): Promise<BaselineProgress> {
    return this.client.json("PUT", `${pathOf(subject)}/baselines/${method}`, source);
  }

  async render(subject: Summarised, options: ExportOptions, files: ExportFile[]): Promise<string[]> {
    const query = new URLSearchParams(JSON.parse(JSON.stringify(options)));
    const texts: string[] = [];
    for (const file of files) texts.push(await this.client.text("GET", `${pathOf(subject)}/${file}?${query}`));
    return texts;
  }

  /** Sends a definition with digests in place of its fronts, and the fronts themselves only if the server lacks one. */
  private async sendSparingly<View>(method: string, subject: Summarised, request: object): Promise<View> {
    const shorten = (part: StudyRequest): StudyRequest =>
      part.paretoFront ? { ...part, paretoFront: undefined, paretoFrontDigest: frontDigest(part.paretoFront) } : part;
    const { problems } = request as SuiteRequest;
    const short = problems ? { ...request, problems: problems.map(shorten) } : shorten(request);
    const joined = await this.client.json<View>(method, pathOf(subject), short).catch(unless(400));
    if (joined) return joined;
    if (JSON.stringify(request).length <= LIMITS.bodyBytes) return this.client.json(method, pathOf(subject), request);
    const limit = `A request holds at most ${LIMITS.bodyBytes / 2 ** 20} MiB, and the rows given with --front do not fit.`;
    throw new UsageError(`${limit} Thin them, round them to fewer digits, or leave out --url.`);
  }
}

/** Turns a refusal with this status into no answer. */
function unless(status: number): (error: unknown) => undefined {
  return (error) => {
    if (error instanceof ClientError && error.status === status) return undefined;
    throw error;
  };
}
