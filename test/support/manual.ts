import { readdirSync, readFileSync } from "node:fs";
import { packageFile } from "../../src/package-files.js";

export const PAGES = [
  "README.md",
  ...readdirSync(packageFile("docs"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name.replaceAll("\\", "/")}`),
];

const FENCED = /^```(.*)\n([\s\S]*?)^```$/gm;

const read = (page) => readFileSync(packageFile(page), "utf8");

/** A page's code blocks. `kind` is all that follows the fence, such as "python" or "sh skip". */
export const blocksOf = (page) => [...read(page).matchAll(FENCED)].map(([, kind, code]) => ({ kind, code }));

export const proseOf = (page) => read(page).replace(FENCED, "");
