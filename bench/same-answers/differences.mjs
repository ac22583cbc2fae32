import { parse } from "csv-parse/sync";

/** Where an answer has lost or changed something that the other checkout's has. An answer is its status, a line break, and its text. */
export function differences(here, there) {
  return here === there ? [] : [...compared(parsed(here), parsed(there), "")];
}

/** JSON and lines of JSON become values, CSV becomes records, and any other text stays whole. */
function parsed(answer) {
  const [status, ...lines] = answer.trimEnd().split("\n");
  const text = lines.join("\n");
  if (text.startsWith("{")) return { status, body: lines.map((line) => JSON.parse(line)) };
  return { status, body: /^\ufeff?\w+(,\w+){3}/.test(text) ? parse(text, { columns: true, bom: true }) : text };
}

function* compared(here, there, where) {
  const isObject = (value) => typeof value === "object" && value !== null;
  if (isObject(here) && isObject(there)) {
    if (here.length !== there.length) yield { where: `${where}.length`, here: here.length, there: there.length };
    else
      for (const [key, value] of Object.entries(there))
        yield* compared(here[key], value, Array.isArray(there) ? `${where}[]` : `${where}.${key}`);
  } else if (here !== there) {
    const [a, b] = [here, there].map((value) => JSON.stringify(value) ?? "absent");
    const from = Math.max(0, a.split("").findIndex((letter, index) => letter !== b[index]) - 60);
    yield { where, here: a.slice(from, from + 160), there: b.slice(from, from + 160) };
  }
}
