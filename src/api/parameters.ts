import type Type from "typebox";
import type { TSchema } from "typebox";
import { type KindTable, type Parameter, parametersIn } from "../adm/parameters.js";
import { listed } from "../text/words.js";
import { LIMITS } from "./limits.js";
import { optional, real, rows, whole } from "./parts.js";

/** A parameter with the help that its field and its flag both show. */
export interface Described extends Pick<Parameter, "type" | "bounds" | "help"> {
  name: string;
}

/** The parameters of all the kinds of a table. The help says which kinds have each. */
export function ofKinds(table: KindTable): Described[] {
  return [...parametersIn(table)].map(([name, owners]) => {
    const sentences = [...new Set(owners.map(([, parameter]) => parameter))].map((parameter) => {
      const kinds = listed(owners.filter(([, declared]) => declared === parameter).map(([kind]) => `\`${kind}\``));
      if (parameter.default !== undefined) return `For ${kinds}: ${parameter.help}. Default ${parameter.default}.`;
      return `For ${kinds}${parameter.isOptional ? "" : ", which needs it"}: ${parameter.help}.`;
    });
    return { ...owners[0][1], name, help: sentences.join(" ") };
  });
}

export function ofAll(parameters: Record<string, Parameter>): Described[] {
  return Object.entries(parameters).map(([name, { help, ...rest }]) => ({
    ...rest,
    name,
    help: `${help.replace(/^[a-z]/, (letter) => letter.toUpperCase())}.`,
  }));
}

type Fields<Values> = { [Name in keyof Values]-?: Type.TOptional<Type.TUnsafe<NonNullable<Values[Name]>>> };

/** No field has a schema default: generated clients would send it, whatever the kind. */
export function fieldsOf<Values>(parameters: Described[]): Fields<Values> {
  const schemaOf = ({ type, help, bounds }: Described): TSchema =>
    type === "points" ? rows(help, LIMITS.iterations) : (type === "real" ? real : whole)(help, bounds);
  return Object.fromEntries(
    parameters.map((parameter) => [parameter.name, optional(schemaOf(parameter))]),
  ) as Fields<Values>;
}
