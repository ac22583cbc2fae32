export interface FieldError {
  pointer: string;
  detail: string;
}

/** A request that is refused, and has changed nothing. `message` says what is wrong and how to fix it. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    detail: string,
    readonly extras: { errors?: FieldError[] } & Partial<
      Record<`expected${"Iteration" | "Query" | "Batch" | "Step"}`, number>
    > = {},
  ) {
    super(detail);
    this.name = "Refusal";
  }
}

/** A 400 about the part of the request that the JSON pointer names. */
export function invalid(pointer: string, detail: string, code = "invalid-request"): Refusal {
  return new Refusal(400, code, detail, { errors: [{ pointer, detail }] });
}

export function overLimit(pointer: string, detail: string): Refusal {
  return invalid(pointer, detail, "limit-exceeded");
}
