import { LRUCache } from "lru-cache";
import { TWIN_COUNT, type Twin } from "../analysis/habits/twins.js";
import { sha256 } from "../sha256.js";
import { SharedWork } from "../work/shared-work.js";
import { inParallel, type Work, whileListening } from "../work/work.js";
import type { TwinJob } from "./play-twins.js";
import type { twinTasks } from "./tasks.js";
import { twinStudies } from "./twin-studies.js";

/** In ms: how long twins are played on with nobody waiting, so that a client may ask again now and then. */
const LINGER = 30_000;
/** About 30 MB, or 30 sets of twins with ten iterations of five solutions. */
const MOST_POINTS = 360_000;

/** Plays a baseline's twins on threads. They follow from their plan, so they are kept only in memory. */
export class Twins {
  private readonly playing = new SharedWork<Twin[][]>(LINGER);
  /** By job, and then by study: those that have been played. */
  private readonly kept = new LRUCache<string, Twin[][]>({ maxSize: MOST_POINTS });

  /** A counter that rises whenever more twins have been played. */
  revision = 0;

  constructor(private readonly work: Work<typeof twinTasks>) {}

  /** All the twins; or, if they take more than `seconds`, those that have been played by then. */
  async of(job: TwinJob, signal: AbortSignal, seconds?: number): Promise<Twin[]> {
    const key = sha256(JSON.stringify([job.plan, job.method]));
    const waiting = new AbortController();
    const all = this.playing.join(key, waiting.signal, (shared) => this.play(key, job, shared));
    const soFar = new Promise<Twin[][]>((resolve) => {
      waiting.signal.addEventListener("abort", () => resolve(this.kept.get(key) ?? []));
    });
    const timer = seconds === undefined ? undefined : setTimeout(() => waiting.abort(), 1000 * seconds);
    try {
      return (await whileListening(signal, () => waiting.abort(), Promise.race([all, soFar]))).flat();
    } finally {
      clearTimeout(timer);
    }
  }

  private async play(key: string, job: TwinJob, signal: AbortSignal): Promise<Twin[][]> {
    const { iterations, maxSolutions } = job.plan;
    const played = this.kept.get(key) ?? [];
    this.kept.set(key, played, { size: Math.min(TWIN_COUNT * iterations * (maxSolutions + 1), MOST_POINTS / 10) });
    const unplayed = [...twinStudies(job.plan).entries()].filter(([index]) => !played[index]);
    await inParallel(unplayed, this.work.threads, async ([index, study]) => {
      played[index] = await this.work.run("playTwins", { ...job, study }, signal);
      this.revision++;
    });
    return played;
  }
}
