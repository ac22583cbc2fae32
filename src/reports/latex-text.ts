import { printable } from "./report.js";

/** Pairs such as "α alpha", with white space between. */
function pairs(text: string, command: (name: string) => string): [string, string][] {
  return [...text.matchAll(/(\S) (\S+)/gu)].map(([, letter, name]) => [letter, command(name)]);
}

/** What pdflatex can set with no package, whatever the paper's input and font encodings. */
const COMMANDS = new Map([
  ...[..."&%$#_{}"].map((mark): [string, string] => [mark, `\\${mark}`]),
  ...pairs("[ [ ] ] * * \" '' ” '' “ `` ‘ ` ’ ' – -- — --- ` `", (marks) => `{${marks}}`),
  ...pairs(
    `\\ textbackslash ~ textasciitilde ^ textasciicircum < textless > textgreater | textbar … ldots † dag ‡ ddag § S
     ß ss æ ae Æ AE œ oe Œ OE ø o Ø O ł l Ł L ı i`,
    (name) => `\\${name}{}`,
  ),
  ...pairs(
    `α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ϑ vartheta ι iota κ kappa λ lambda μ mu µ mu
     ν nu ξ xi π pi ρ rho σ sigma ς varsigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta
     Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega ± pm × times · cdot ≤ leq ≥ geq ≈ approx ≠ neq ∞ infty → to`,
    (name) => `$\\${name}$`,
  ),
  ...pairs("− - ° ^\\circ ¹ ^1 ² ^2 ³ ^3 ₀ _0 ₁ _1 ₂ _2 ₃ _3", (maths) => `$${maths}$`),
  // These Greek letters look like Latin ones, and have no command.
  ...pairs("Α A Β B Ε E Ζ Z Η H Ι I Κ K Μ M Ν N Ο O Ρ P Τ T Χ X ο o", String),
]);

/** By combining mark. */
const ACCENTS = new Map(
  pairs(
    "\u0300 ` \u0301 ' \u0302 ^ \u0303 ~ \u0304 = \u0306 u \u0307 . \u0308 \" \u030a r \u030b H \u030c v \u0323 d \u0327 c",
    (name) => `\\${name}`,
  ),
);

/** Users' text for LaTeX. A character that pdflatex cannot set is written as its code point, such as [U+4E2D]. */
export function latexText(text: string): string {
  return printable(text)
    .normalize()
    .replace(/\s+/g, " ")
    .replace(/(?<=^|[ (])"/g, "“")
    .replace(/[^A-Za-z0-9 .,:;()'!?@/+=-]/gu, (character) => {
      const [base, mark, ...more] = character.normalize("NFD");
      if (/[A-Za-z]/.test(base) && ACCENTS.has(mark) && more.length === 0) return `${ACCENTS.get(mark)}{${base}}`;
      const point = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
      return COMMANDS.get(character) ?? `{[}U+${point}{]}`;
    });
}
