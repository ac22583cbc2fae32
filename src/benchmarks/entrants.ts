import { Refusal } from "../api/refusal.js";
import { sha256 } from "../sha256.js";
import type { Tables } from "../store/store.js";
import { quoted } from "../text/words.js";
import { findContest, isPublic } from "./contests.js";
import { isBlackBox } from "./definition.js";
import { findBenchmark } from "./stored.js";

/** All that a contest's token opens. */

/** The holder of a token. */
export interface Entrant {
  /** The contest. */
  benchmark: string;
  entry: string;
  practice?: string;
}

/** What the address of a request names: a benchmark or a problem, an entry, or a run. */
export type Target = Partial<Record<"name" | "entry" | "id", string>>;

interface Rule {
  allows(entrant: Entrant, target: Target, tables: Tables): boolean;
  /** Completes "This token plays the entry … in the contest …". It depends on nothing that the token cannot see. */
  otherwise: string;
}

const SCOPES = {
  itself: { allows: () => true, otherwise: "" },
  rules: {
    allows: ({ benchmark, practice }, { name }) => name !== undefined && [benchmark, practice].includes(name),
    otherwise: "It opens no other benchmark but the contest's practice.",
  },
  entry: { allows: isOwnEntry, otherwise: "It opens no other entry." },
  run: {
    allows: (entrant, target, tables) => benchmarkOfRun(entrant, target, tables) !== undefined,
    otherwise: "It opens only that entry's runs, and this is not one.",
  },
  record: {
    allows: (entrant, target, tables) =>
      benchmarkOfRun(entrant, target, tables) === entrant.benchmark && findContest(tables, entrant.benchmark).isClosed,
    otherwise: "It opens the pages and records of that entry's runs once the contest has closed, and no others.",
  },
  practice: {
    allows: (entrant, target, tables) => target.name === entrant.practice && isOwnEntry(entrant, target, tables),
    otherwise: "It can delete only its own entry and runs in the practice benchmark. Finish a run that cannot go on.",
  },
  problems: {
    allows: ({ benchmark }, _, tables) => !isBlackBox(findBenchmark(tables, benchmark)),
    otherwise: "Under the black-box rules, problems are evaluated only through a run.",
  },
  results: {
    allows: ({ benchmark, entry }, target, tables) =>
      target.name === benchmark && (target.entry ?? entry) === entry && findContest(tables, benchmark).isClosed,
    otherwise: "It opens that contest's results and its own archive once the contest has closed, and no others.",
  },
} satisfies Record<string, Rule>;

export type Scope = keyof typeof SCOPES;

function isOwnEntry({ benchmark, entry, practice }: Entrant, { name, entry: named }: Target, tables: Tables): boolean {
  if (name === undefined || named !== entry) return false;
  return name === benchmark || (name === practice && !tables.entries.byName(name, entry)?.isBaseline);
}

/** Undefined unless the run is one of the entrant's. */
function benchmarkOfRun(entrant: Entrant, { id = "" }: Target, tables: Tables): string | undefined {
  const key = tables.sessions.byId(id)?.inEntry?.entry;
  const entry = key === undefined ? undefined : tables.entries.byKey(key);
  return entry && isOwnEntry(entrant, { name: entry.benchmark, entry: entry.name }, tables)
    ? entry.benchmark
    : undefined;
}

/** Undefined unless the token is an entry's latest. */
export function entrantWith(tables: Tables, token: string): Entrant | undefined {
  const entry = tables.entries.byToken(sha256(token));
  if (!entry) return undefined;
  const { practice } = findContest(tables, entry.benchmark);
  // The practice may have been deleted since, and its name given to a contest.
  const isUsable = practice !== undefined && isPublic(tables, practice);
  return { benchmark: entry.benchmark, entry: entry.name, practice: isUsable ? practice : undefined };
}

/** Undefined if the entrant may make the request. A route without a scope is closed. */
export function refusalOf(
  tables: Tables,
  entrant: Entrant,
  scope: Scope | undefined,
  target: Target,
): Refusal | undefined {
  const rule: Rule | undefined = scope && SCOPES[scope];
  if (rule?.allows(entrant, target, tables)) return undefined;
  const fact = `This token plays the entry ${quoted(entrant.entry)} in the contest ${quoted(entrant.benchmark)}.`;
  return new Refusal(403, "forbidden", `${fact} ${rule?.otherwise ?? "It does not open this address."}`);
}
