import { createPredictor } from "../../learning";
import { exampleFor, type Ruleset } from "../../rules";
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

const exampleOf = ({ inputs, variables }: Ruleset): Record<string, unknown> =>
  Object.fromEntries(inputs.map((at) => [variables[at].name, exampleFor(variables[at])]));
