import { createPredictor } from "../../learning";
import { exampleFor, walkRuleset } from "../../rules";
import type { Decision, RulesDecision } from "../decision";
import { importOf, rowsInPython } from "./pythonRows";

/** A program that imports `toPython`'s module from the current folder. `moduleName` has no `.py`. */
export function pythonSnippet(decision: Decision, moduleName: string): string {
  const [call, rows] =
    "model" in decision
      ? ["predict", rowsInPython(createPredictor(decision.model).typical, decision.origin)]
      : ["run", rowsInPython(exampleOf(decision))];
  return `${importOf(moduleName, [call, "read_rows"])}

${rows}

for row in rows:  # ${call}_frame takes a pandas data frame
    print(${call}(row))
`;
}

/**
 * An input has its domain's first value, or else the value that is typical to a model, or else the
 * first constant that it is compared with.
 */
function exampleOf({ ruleset, models }: RulesDecision): Record<string, unknown> {
  const { inputs, variables } = ruleset;
  const named = new Map<number, unknown>();
  function offer(variable: number, kind: string, value: unknown): void {
    const fits =
      kind === "integer"
        ? Number.isSafeInteger(value)
        : kind === "string"
          ? typeof value === "string" && value !== ""
          : (kind === "double" || kind === "decimal") && typeof value === "number";
    // Rules often guard a division by a comparison with 0.
    if (fits && value !== 0 && !named.has(variable)) named.set(variable, value);
  }
  for (const model of models.values()) {
    const { typical } = createPredictor(model);
    for (const at of inputs) offer(at, variables[at].type.kind, typical[variables[at].name]);
  }
  walkRuleset(ruleset, (part) => {
    if (part.kind !== "compare") return;
    const sides = [part.left, part.right].map((side) =>
      side.kind === "cast" ? side.operand : side,
    );
    const input = sides.find((side) => side.kind === "variable");
    const constant = sides.find((side) => side.kind === "literal");
    if (input && constant) offer(input.variable, input.type.kind, constant.value);
  });
  return Object.fromEntries(
    inputs.map((at) => {
      const { name, domain } = variables[at];
      return [name, (domain ? undefined : named.get(at)) ?? exampleFor(variables[at])];
    }),
  );
}
