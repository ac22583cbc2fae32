import { parseHTML } from "linkedom";
import { sh } from "./shell.js";

/** The words of each sheet of a PDF, with their boxes in points. */
export async function sheetsOf(file) {
  const { document } = parseHTML(await sh(`pdftotext -bbox ${file} -`));
  return [...document.querySelectorAll("page")].map((sheet) => ({
    width: Number(sheet.getAttribute("width")),
    words: [...sheet.querySelectorAll("word")].map((word) => {
      const [left, top, right] = ["xMin", "yMin", "xMax"].map((edge) => Number(word.getAttribute(edge)));
      return { text: word.textContent, left, top, right };
    }),
  }));
}

/** Joins the words of a line that are closer than two columns of a table can be. */
function cellsOf(words) {
  const cells = [];
  for (const word of words.toSorted((a, b) => a.left - b.left)) {
    const cell = cells.findLast(({ top, right }) => Math.abs(top - word.top) < 2 && word.left - right < 4.2);
    if (cell) Object.assign(cell, { text: cell.text + word.text, right: word.right });
    else cells.push({ ...word });
  }
  return cells.sort((a, b) => a.top - b.top);
}

/** For each cell on the paper that matches `figure`: the match, and all the text that stands above it, joined. */
export function figuresUnderHeadings(sheets, figure) {
  return sheets.flatMap(({ words, width }) => {
    const cells = cellsOf(words);
    return cells
      .filter(({ text, left, right }) => figure.test(text) && left >= 0 && right <= width)
      .map(({ text, top, left, right }) => {
        const above = cells.filter((cell) => cell.top < top - 2 && cell.left < right && cell.right > left);
        return { text: figure.exec(text)[0], above: above.map((cell) => cell.text).join("") };
      });
  });
}
