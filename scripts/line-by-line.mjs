/** An object as JSON, with a line for each field and for each item of a list, so that a diff shows what has moved. */
export function lineByLine(object) {
  const fields = Object.entries(object).map(([name, value]) => {
    const text = Array.isArray(value)
      ? `[\n${value.map((item) => `    ${JSON.stringify(item)}`).join(",\n")}\n  ]`
      : JSON.stringify(value);
    return `  ${JSON.stringify(name)}: ${text}`;
  });
  return `{\n${fields.join(",\n")}\n}\n`;
}
