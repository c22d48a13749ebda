import { createPredictor } from "../../learning";
import { exampleFor, type Ruleset, walkRuleset } from "../../rules";
import type { Decision } from "../decision";
import { importOf, rowsInPython } from "./pythonRows";

/** A program that imports `toPython`'s module from the current folder. `moduleName` has no `.py`. */
export function pythonSnippet(decision: Decision, moduleName: string): string {
  const [call, rows] =
    "model" in decision
      ? ["predict", rowsInPython(createPredictor(decision.model).typical, decision.origin)]
      : ["run", rowsInPython(exampleOf(decision.ruleset))];
  return `${importOf(moduleName, [call, "read_rows"])}

${rows}

for row in rows:  # ${call}_frame takes a pandas data frame
    print(${call}(row))
`;
}

/** An input has its domain's first value, or else the first constant that it is compared with. */
function exampleOf(ruleset: Ruleset): Record<string, unknown> {
  const { inputs, variables } = ruleset;
  const named = new Map<number, unknown>();
  walkRuleset(ruleset, (part) => {
    if (part.kind !== "compare") return;
    const sides = [part.left, part.right].map((side) =>
      side.kind === "cast" ? side.operand : side,
    );
    const input = sides.find((side) => side.kind === "variable");
    const constant = sides.find((side) => side.kind === "literal");
    if (!input || !constant || named.has(input.variable)) return;
    const { value } = constant;
    const { kind } = input.type;
    const fits =
      kind === "integer"
        ? Number.isSafeInteger(value)
        : kind === "string"
          ? typeof value === "string" && value !== ""
          : (kind === "double" || kind === "decimal") && typeof value === "number";
    // Rules often guard a division by a comparison with 0.
    if (fits && value !== 0) named.set(input.variable, value);
  });
  return Object.fromEntries(
    inputs.map((at) => {
      const { name, domain } = variables[at];
      return [name, (domain ? undefined : named.get(at)) ?? exampleFor(variables[at])];
    }),
  );
}
