const WIDTH = 30;

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** One line of progress. Runs that were done before this start do not count towards the pace. */
export function progressLine(done: number, total: number, doneBefore: number, seconds: number): string {
  const filled = Math.floor((WIDTH * done) / total);
  const left = done > doneBefore ? `, ${duration((seconds * (total - done)) / (done - doneBefore))} left` : "";
  return `[${"#".repeat(filled)}${"-".repeat(WIDTH - filled)}] ${done}/${total} runs${left}`;
}

/** A bar on standard error, where that is a terminal. */
export class ProgressBar {
  private readonly started = performance.now();
  private done: number;

  constructor(
    private readonly total: number,
    private readonly doneBefore: number,
  ) {
    this.done = doneBefore;
    this.draw();
  }

  show(done: number): void {
    this.done = done;
    this.draw();
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  }

  private draw(): void {
    if (!process.stderr.isTTY) return;
    process.stderr.write(
      `\r${progressLine(this.done, this.total, this.doneBefore, (performance.now() - this.started) / 1000)}\x1b[K`,
    );
  }
}
