const escaped = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
export const text = (feel: string) => `<text>${escaped(feel)}</text>`;
export const literal = (feel: string) => `<literalExpression>${text(feel)}</literalExpression>`;

export const model = (...parts: string[]) =>
  `<?xml version="1.0"?>\n<definitions xmlns="https://www.omg.org/spec/DMN/20191111/MODEL/" name="M" namespace="m">\n${parts.join("\n")}\n</definitions>`;

export const input = (name: string, type: string) =>
  `<inputData id="${name}" name="${name}"><variable name="${name}" typeRef="${type}"/></inputData>`;

export const decision = (name: string, logic: string, ...needs: string[]) =>
  `<decision id="${name}" name="${name}">${needs.map((need) => `<informationRequirement><requiredDecision href="#${need}"/></informationRequirement>`).join("")}${logic}</decision>`;

/** An input is `expression:type`. Each rule is on a line of its own. */
export function table(policy: string, inputs: string[], outputs: string[], rows: string[][]) {
  const heads = inputs.map((each) => {
    const [feel, type] = each.split(":");
    return `<input><inputExpression${type ? ` typeRef="${type}"` : ""}>${text(feel)}</inputExpression></input>`;
  });
  const rules = rows.map(
    (row) =>
      `\n<rule>${row.map((cell, at) => (at < inputs.length ? `<inputEntry>${text(cell)}</inputEntry>` : `<outputEntry>${text(cell)}</outputEntry>`)).join("")}</rule>`,
  );
  return `<decisionTable hitPolicy="${policy}">${heads.join("")}${outputs.map((name) => `<output name="${name}"/>`).join("")}${rules.join("")}</decisionTable>`;
}
