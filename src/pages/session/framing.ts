import type { Solvable } from "../../problems/problem.js";
import type { Content } from "../html.js";

/** What the study or benchmark that a session belongs to adds to its page. */
export interface Framing {
  title: string;
  /** Links to the pages above it, from the top. */
  trail: Content[];
  /** The index of its method's pen on those pages. */
  pen: number;
  facts?: Record<string, Content>;
  /** The figure that led the reader here, and what others reached with the same person. It comes first, under its own heading. */
  judgement?: Content;
  /** Where it is a built-in one. */
  problem?: Solvable;
}
