import Type, { type Static } from "typebox";
import { optional, whole } from "../../api/parts.js";
import type { Page } from "../../store/statements.js";
import { PAGING } from "../operation.js";

/** Paging for a list that comes whole unless asked otherwise. Other parameters are ignored. */
export const SLICING = Type.Object({
  limit: optional(whole("The most to return. Default: all.", { minimum: 1, maximum: 2 ** 31 - 1 })),
  offset: PAGING.offset,
});

/** Undefined if the request asks for no page. */
export function pageIn({ limit, offset }: Static<typeof SLICING>): Page | undefined {
  return limit === undefined && offset === undefined ? undefined : { limit: limit ?? Infinity, offset: offset ?? 0 };
}
