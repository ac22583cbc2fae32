import { move, transferableSymbol, valueSymbol } from "piscina";
import type { Moving } from "../api/work.js";
import run, { type Order } from "./tasks.js";

/** The entry point of a worker thread. */
export default async function runAndMove(order: Order): Promise<unknown> {
  const outcome = await run(order);
  const moved = "result" in outcome ? (outcome.result as Moving | undefined)?.moved : undefined;
  return moved?.length ? move({ [transferableSymbol]: moved, [valueSymbol]: outcome } as never) : outcome;
}
