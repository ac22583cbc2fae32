import { isCaution, type Note } from "../analysis/notes.js";
import type { Notice } from "../api/sessions.js";

/** For each code, the sentences that say what its note means. */
export type Wording<Own extends Note> = { [Code in Own["code"]]: (note: Extract<Own, { code: Code }>) => string };

export function noticeOf<Own extends Note>(wording: Wording<Own>, note: Own): Notice {
  return { code: note.code, message: (wording[note.code as Own["code"]] as (own: Own) => string)(note) };
}

/** A summary's `cautions` and its `notes`, which begin with those. */
export function noticesOf<Own extends Note>(notes: Own[], worded: (note: Own) => Notice) {
  return { cautions: notes.filter(isCaution).map(worded), notes: notes.map(worded) };
}
