import { type Findings, knowsFront } from "../../api/summary.js";
import { flagOf } from "../../text/words.js";
import { type Html, html } from "../html.js";
import { WITHOUT_ADM } from "../parts.js";

/** The command that runs a study's built-in methods again; undefined where flags cannot express its definition. */
export function commandFor({ definition, methods }: Findings): string | undefined {
  const { problem, instances, seed, horizon, targetValue, tolerance, stop, optimalValues, paretoFrontDigest } =
    definition;
  const builtIn = methods.filter(knowsFront).map(({ name }) => name);
  const stopsAsFlag = stop.targetValue === targetValue && stop.minIterations === Math.min(horizon, stop.maxIterations);
  if (!problem || builtIn.length === 0 || instances.independent || optimalValues || paretoFrontDigest) return undefined;
  if (stop.targetValue !== undefined && !stopsAsFlag) return undefined;
  const { kind: valueFunction, ...valueParameters } = definition.valueFunction;
  const { kind: decisionMaker, imperfections, ...modelParameters } = definition.decisionMaker;
  const flags = {
    problem,
    objectives: definition.ideal.length,
    methods: builtIn,
    instances: instances.count,
    distribution: instances.distribution,
    weightRange: instances.weightRange,
    weights: instances.weights,
    grid: instances.grid,
    ...{ seed, horizon, target: targetValue, maxIterations: stop.maxIterations, tolerance },
    maxSolutions: definition.maxSolutions,
    maxQueries: definition.maxQueries,
    maxEvaluations: definition.maxEvaluations,
    ...{ valueFunction, ...valueParameters, decisionMaker, ...modelParameters, ...imperfections },
  };
  const words = Object.entries(flags)
    .filter(([, value]) => value !== undefined)
    .map(
      ([name, value]) => `${flagOf(name)} ${Array.isArray(value) && Array.isArray(value[0]) ? value.join("/") : value}`,
    );
  return ["adm study", ...words, ...(stopsAsFlag ? ["--stop-at-target"] : [])].join(" ");
}

export function howToRepeat(summary: Findings): Html {
  const { definition, version } = summary;
  const command = commandFor(summary);
  const { paretoFrontDigest } = definition;
  const fields = Object.entries(definition).map(
    ([field, value]) => `  ${JSON.stringify(field)}: ${JSON.stringify(value)}`,
  );
  return html`<h2>How to repeat it</h2>
    <p>Computed by adm ${version}, with the seed ${definition.seed}.${command && html` This runs the built-in methods again. ${WITHOUT_ADM}`}</p>
    ${command && html`<pre>${command}</pre>`}
    <p>For any method, send this definition to <code>PUT /v1/studies/{name}</code>${paretoFrontDigest && html`, with the same <code>paretoFront</code> if that server has not been sent it`}:</p>
    <pre>{\n${fields.join(",\n")}\n}</pre>`;
}
