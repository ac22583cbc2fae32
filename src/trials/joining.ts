import { randomInt } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import type { Joined, JoinRequest } from "../api/participants.js";
import { invalid, Refusal } from "../api/refusal.js";
import { TRIAL_LIMITS } from "../api/trials.js";
import { sum } from "../lists.js";
import { newSecret } from "../secret.js";
import { sha256 } from "../sha256.js";
import type { Store } from "../store/store.js";
import type { Assignment, StoredTask } from "../store/tasks.js";
import type { StoredTrial } from "../store/trials.js";
import { dropped, type Work } from "../work/work.js";
import { emptiest, sequencesOf } from "./orders.js";
import { newCode, newSeed, PARTICIPANT_PREFIX, RUN_PREFIX, tidyCode } from "./secrets.js";
import { idleBefore, statusOf } from "./status.js";
import { advanced, type Visit } from "./visit.js";
import type { Visits } from "./visits.js";
import type { trialWork } from "./work.js";

/** Older previews are deleted, since anyone who has the link can make more. */
const KEPT_PREVIEWS = 500;

/** What a link leads to. */
export interface Invitation {
  trial: StoredTrial;
  isPreview: boolean;
  /** Why nobody can join through it now, if nobody can. */
  refusal?: Refusal;
}

export function wrongCode(): Refusal {
  const advice = "Check that you have all of it, or ask whoever invited you.";
  return new Refusal(403, "wrong-code", `This link or code opens no study. ${advice}`);
}

/** Lets people into trials. The refusals are worded for those people. */
export class Joining {
  /** By code, the times of the last minute's joins. It is never by address, since a whole class may share one. */
  private readonly recent = new Map<string, number[]>();

  constructor(
    private readonly store: Store,
    private readonly work: Work<typeof trialWork>,
    private readonly visits: Visits,
  ) {}

  /** A wrong code and a wrong name get the same refusal, which tells nothing about the server's trials. */
  invitation(typedCode: string, name?: string): Invitation {
    const code = tidyCode(typedCode);
    const trial = this.store.trials.byCode(code);
    if (!trial || (name ?? trial.name) !== trial.name) throw wrongCode();
    const isPreview = code === trial.previewCode;
    return { trial, isPreview, refusal: this.whyNot(trial, isPreview) };
  }

  /** A caller that makes the `token` beforehand may repeat the request, and takes only one place. */
  async join(
    { code, consent, externalId }: JoinRequest,
    signal: AbortSignal,
    { name, token = newSecret(PARTICIPANT_PREFIX) }: { name?: string; token?: string } = {},
  ): Promise<Joined> {
    const { store } = this;
    const tokenHash = sha256(token);
    if (store.participants.byToken(tokenHash)) return { token };
    const admit = (): Invitation => {
      const invitation = this.invitation(code, name);
      if (!consent) throw invalid("/consent", "To take part, you must agree to what is recorded.");
      if (
        externalId !== undefined &&
        !invitation.isPreview &&
        store.participants.hasExternalId(invitation.trial.key, externalId)
      )
        throw new Refusal(
          409,
          "already-joined",
          "You have already joined this study. To go on, use the browser in which you started.",
        );
      if (invitation.refusal) throw invitation.refusal;
      return invitation;
    };
    const { trial, isPreview } = admit();
    this.countJoin(tidyCode(code));
    const { methods, design, valueFunction } = trial.definition;
    const seeds = Array.from({ length: isPreview || design === "within" ? methods.length : 1 }, newSeed);
    const assignments = valueFunction ? await this.work.run("assign", { trial, seeds }, signal) : [];
    await this.visits.move(() => {
      const before = this.visits.ofToken(token);
      if (before) return { before, after: before };
      const now = admit().trial;
      if (!isDeepStrictEqual(now.definition, trial.definition)) throw dropped();
      return { after: this.insert(now, isPreview, assignments, { tokenHash, externalId }) };
    });
    return { token };
  }

  private whyNot(trial: StoredTrial, isPreview: boolean): Refusal | undefined {
    const status = statusOf(this.store, trial);
    if (status === "closed")
      return new Refusal(409, "trial-closed", "This study has ended. Thank you for your interest.");
    if (isPreview || (status === "open" && sum(this.taken(trial)) < trial.wanted)) return undefined;
    const later = status === "open" ? " A place may come free later." : "";
    return new Refusal(
      409,
      "trial-full",
      `This study has all the people that it needs.${later} Thank you for your interest.`,
    );
  }

  /** For each order of methods, how many people have finished or are under way. */
  private taken(trial: StoredTrial): number[] {
    const taken = sequencesOf(trial.definition).map(() => 0);
    for (const { sequence, finished, underWay } of this.store.trials.counts(trial.key, idleBefore(trial)))
      taken[sequence] = finished + underWay;
    return taken;
  }

  private countJoin(code: string): void {
    const now = Date.now();
    const times = (this.recent.get(code) ?? []).filter((time) => now - time < 60_000);
    if (times.length >= TRIAL_LIMITS.joinsAMinute)
      throw new Refusal(429, "too-many-joins", "Too many people are joining at once. Please try again in a minute.");
    this.recent.set(code, [...times, now]);
  }

  private insert(
    trial: StoredTrial,
    isPreview: boolean,
    assignments: Assignment[],
    secrets: { tokenHash: string; externalId?: string },
  ): Visit {
    const { trials, participants } = this.store;
    const { methods } = trial.definition;
    const sequence = isPreview ? 0 : emptiest(this.taken(trial), randomInt(2 ** 32) / 2 ** 32);
    const order = isPreview ? [...methods.keys()] : sequencesOf(trial.definition)[sequence];
    const number = isPreview ? 0 : trial.joined + 1;
    if (isPreview) participants.keepLatestPreviews(trial.key, KEPT_PREVIEWS - 1);
    else trials.update({ ...trial, joined: number, planned: trial.planned ?? trial.wanted });
    const now = Date.now();
    const fields = { trial: trial.key, number, sequence, joinedAt: now, activeAt: now, finishedAt: null, steps: 0 };
    const participant = participants.insert(
      { ...fields, seed: newSeed(), completionCode: newCode(8).toUpperCase() },
      secrets.tokenHash,
      isPreview ? undefined : secrets.externalId,
    );
    const tasks = order.map(
      (method, index): StoredTask => ({
        participant: participant.key,
        position: index + 1,
        trial: trial.key,
        method: methods[method].name,
        runId: newSecret(RUN_PREFIX),
        status: "pending",
        turn: null,
        claims: 0,
        leaseSeconds: null,
        seed: newSeed(),
        assignment: assignments[index],
        iterations: [],
        queries: [],
        secondsWaited: 0,
      }),
    );
    return advanced({ trial, participant, tasks, isCutOff: false });
  }
}
