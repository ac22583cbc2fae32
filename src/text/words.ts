/** Users' text inside a message: in quotes, on one line, and not too long. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** `counted(3, "row")` is "3 rows", and `counted(2, "query")` is "2 queries". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${count === 1 ? noun : `${noun.replace(/(?<=[^aeiou])y$/, "ie")}s`}`;
}

export function peopleInWords(count: number): string {
  return `${grouped(count)} ${count === 1 ? "person" : "people"}`;
}

/** "a, b and c", cut short after `most` items unless only one is left to name. */
export function listed(items: readonly (string | number)[], conjunction = "and", most = 12): string {
  const shown = items.length > most + 1 ? [...items.slice(0, most), `${grouped(items.length - most)} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

/** A field's flag: `flagOf("maxIterations")` is "--max-iterations". */
export function flagOf(field: string): string {
  return `--${field.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** A model or a value function in words, such as "ces (exponent -2)". */
export function withParameters({
  kind,
  ...rest
}: {
  kind: string;
  weights?: number[];
  imperfections?: object;
}): string {
  const { weights: _, imperfections, ...parameters } = rest;
  const words = Object.entries({ ...parameters, ...imperfections }).map(([name, value]) =>
    Array.isArray(value)
      ? `${grouped(value.length)} ${name}`
      : `${flagOf(name).slice(2).replaceAll("-", " ")} ${value}`,
  );
  return words.length > 0 ? `${kind} (${words.join(", ")})` : kind;
}
