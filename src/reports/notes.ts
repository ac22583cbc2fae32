import { isCaution, type Note } from "../analysis/notes.js";
import type { Notice } from "../api/sessions.js";

/** For each code, the sentences that say what its note means. */
export type Wording<AnyNote extends Note> = {
  [Code in AnyNote["code"]]: (note: Extract<AnyNote, { code: Code }>) => string;
};

export function noticeOf<AnyNote extends Note>(wording: Wording<AnyNote>, note: AnyNote): Notice {
  return { code: note.code, message: (wording[note.code as AnyNote["code"]] as (note: AnyNote) => string)(note) };
}

/** A summary's `cautions` and its `notes`, which begin with those. */
export function noticesOf<AnyNote extends Note>(notes: AnyNote[], worded: (note: AnyNote) => Notice) {
  return { cautions: notes.filter(isCaution).map(worded), notes: notes.map(worded) };
}

type Noted = Record<"cautions" | "notes", Notice[]>;

export function cautionMessages({ cautions }: Noted): string[] {
  return cautions.map(({ message }) => message);
}

/** The messages of the notes that are not cautions. */
export function remarkMessages({ cautions, notes }: Noted): string[] {
  return notes.slice(cautions.length).map(({ message }) => message);
}
