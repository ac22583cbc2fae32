import type { Static } from "typebox";
import { list, optional, real, response, text, whole } from "./parts.js";
import { Refusal } from "./refusal.js";
import { Notice } from "./sessions.js";

/** In bytes. The longest line has room for the largest iteration that a request can bring. */
export const ARCHIVE_LIMITS = { body: 2 ** 30, unpacked: 8 * 2 ** 30, line: 128 * 2 ** 20 } as const;

export const ARCHIVE_TYPE = "application/octet-stream";

export function checkBodySize(bytes: number): void {
  if (bytes <= ARCHIVE_LIMITS.body) return;
  const limit = `The archive is too large to send: the limit is ${ARCHIVE_LIMITS.body / 2 ** 30} GiB.`;
  throw new Refusal(413, "limit-exceeded", `${limit} Import it on the server's own machine, with --db.`);
}

export const KINDS = ["study", "suite"] as const;

/** What an archive holds. A study and a suite may have the same name. */
export interface Subject {
  kind: (typeof KINDS)[number];
  name: string;
}

/** What has a summary. */
export type Summarised = Subject | { kind: "benchmark"; name: string };

/** One method's runs in a benchmark. */
export interface EntrySubject {
  kind: "entry";
  benchmark: string;
  name: string;
}

export function pathOf(subject: Summarised | EntrySubject): string {
  const name = encodeURIComponent(subject.name);
  if (subject.kind === "entry") return `/v1/benchmarks/${encodeURIComponent(subject.benchmark)}/entries/${name}`;
  return `/v1/${subject.kind === "study" ? "studies" : `${subject.kind}s`}/${name}`;
}

export const Restored = response("Restored", "What an archive held.", {
  kind: text("`study`, `suite` or `entry`."),
  benchmark: optional(text("For an entry: its benchmark.")),
  score: optional(real("For an entry: its score, computed again.")),
  name: text("Its name here."),
  studies: whole("How many studies."),
  runs: whole("How many runs."),
  iterations: whole("How many iterations."),
  queries: whole("How many queries."),
  warnings: list(
    Notice,
    "`replay-differs`, if this version would not have answered as the archive says, and `answers-unproved`, if an entry under `comparisons` asked for none.",
  ),
});
export type Restored = Static<typeof Restored>;
