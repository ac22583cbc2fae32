import Type, { type Static } from "typebox";
import { response, text, whole } from "./parts.js";

export const BaselineProgress = response("BaselineProgress", "How far the server has come with a method, in runs.", {
  method: text("The built-in method."),
  done: Type.Boolean({ description: "Whether every run has ended." }),
  finished: whole("Played to their end."),
  failed: whole("Marked as failed by a client."),
  active: whole("Opened, and not yet ended."),
  missing: whole("Not yet opened."),
});
export type BaselineProgress = Static<typeof BaselineProgress>;
