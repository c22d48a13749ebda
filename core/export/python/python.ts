// A decision as one Python module, and the script that proves it where it is deployed.
import { bracketed, pythonLiteral, pythonText } from "../../formula";
import type { CheckedRow, Decision } from "../decision";
import { modelInPython } from "./model";
import { rulesInPython } from "./rules";

/** A module with `predict(row)` or `run(row)` that needs only the standard library. */
export const toPython = (decision: Decision): string =>
  "model" in decision ? modelInPython(decision.model) : rulesInPython(decision);

/** `moduleName` is the file's without `.py`. The script exits with 1 if any row has another answer. */
export function pythonCheck(
  decision: Decision,
  moduleName: string,
  rows: readonly CheckedRow[],
): string {
  const cases = rows.map(({ row, answer }) =>
    bracketed("(", [row, answer].map(pythonLiteral), ")"),
  );
  return `"""Checks that a module exported from Reckon gives Reckon's answers here. Exits with 1 if not."""

import importlib
import math
import sys
from decimal import Decimal
from typing import Any

MODULE = ${pythonText(moduleName)}

# Each row, with Reckon's answer, or None if that is an error.
CASES: list[tuple[dict[str, Any], Any]] = ${bracketed("[", cases, "]")}


def agrees(found: Any, expected: Any) -> bool:
    """Floats may differ in their last digits, as exp and log do between machines. All else is exact."""
    if isinstance(found, dict) and isinstance(expected, dict):
        return found.keys() == expected.keys() and all(agrees(found[key], expected[key]) for key in found)
    if isinstance(found, list) and isinstance(expected, list):
        return len(found) == len(expected) and all(map(agrees, found, expected))
    if type(expected) in (int, float, Decimal):
        if isinstance(found, float):
            return math.isclose(found, expected, rel_tol=1e-9, abs_tol=1e-12)
        return type(found) in (int, Decimal) and found == Decimal(str(expected))
    return type(found) is type(expected) and found == expected


def main() -> int:
    module = importlib.import_module(MODULE)
    wrong = 0
    for number, (row, expected) in enumerate(CASES, 1):
        try:
            found = shown = module.${"model" in decision ? "predict" : "run"}(row)
        except module.ReckonError as error:
            found, shown = None, error
        if not agrees(found, expected):
            wrong += 1
            print(f"Row {number}: {row!a}\\n  Reckon: {expected or 'an error'!a}\\n  here:   {shown!a}")
    print(f"{len(CASES) - wrong} of {len(CASES)} rows have Reckon's answers.")
    return 1 if wrong or not CASES else 0


if __name__ == "__main__":
    sys.exit(main())
`;
}
