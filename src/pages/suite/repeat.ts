import type { SuiteFindings } from "../../api/suite-summary.js";
import { type Html, html } from "../html.js";

function distinct<Item>(items: Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

/** The request that makes a suite's studies again; undefined unless they are each problem under each model of a person. */
export function requestFor({ studyDefinitions }: SuiteFindings): object | undefined {
  const parts = studyDefinitions.map((definition) => {
    const {
      problem,
      label,
      ideal,
      nadir,
      objectives,
      paretoFrontDigest,
      optimalValues,
      approximateFront,
      variableCount,
      decisionMaker,
      valueFunction,
      ...rest
    } = definition;
    const space = problem ? { objectiveCount: ideal.length } : { ideal, nadir, objectives };
    return {
      entry: { problem, label, ...space, paretoFrontDigest, optimalValues, approximateFront, variableCount },
      decisionMaker,
      valueFunction,
      rest,
    };
  });
  const problems = distinct(parts.map(({ entry }) => entry));
  const decisionMakers = distinct(parts.map(({ decisionMaker }) => decisionMaker));
  const valueFunctions = distinct(parts.map(({ valueFunction }) => valueFunction));
  const values = valueFunctions.length > 1 ? { valueFunctions } : { valueFunction: valueFunctions[0] };
  const settings = distinct(parts.map(({ rest }) => rest));
  const sizes = [problems.length * decisionMakers.length * valueFunctions.length, distinct(parts).length];
  return settings.length === 1 && sizes.every((size) => size === parts.length)
    ? { problems, decisionMakers, ...values, ...settings[0] }
    : undefined;
}

export function howToRepeat(summary: SuiteFindings, origin: string): Html {
  const { rows, studyDefinitions } = summary;
  const request = requestFor(summary);
  const fields = Object.entries(
    request ?? Object.fromEntries(rows.map(({ study }, at) => [study, studyDefinitions[at]])),
  );
  const lines = fields.map(([field, value]) => `  ${JSON.stringify(field)}: ${JSON.stringify(value)}`);
  const hasFronts = studyDefinitions.some(({ paretoFrontDigest }) => paretoFrontDigest);
  const steps = request
    ? html`Send this to <code>PUT /v1/suites/{name}</code>`
    : html`Group the studies that these definitions make, each sent to <code>PUT /v1/studies/{name}</code>`;
  return html`<h2>How to repeat it</h2>
    <p>${origin} ${steps}${hasFronts && html`, with each <code>paretoFront</code> that the server has not been sent`}:</p>
    <pre>{\n${lines.join(",\n")}\n}</pre>`;
}
