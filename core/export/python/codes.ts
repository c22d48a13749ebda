import { pythonText } from "../../formula";
import type { FlatInput } from "../../rules";
import { codesOf } from "../codes";
import type { RulesDecision } from "../decision";
import { codeSettlerOf } from "./readers";

/** Puts back the zeros of a String input's numbers, or refuses numbers if that cannot be done. */
export function textSettlerOf(input: FlatInput, decision: RulesDecision): string {
  const codes = codesOf(input, decision);
  const settler = codes ? codeSettlerOf(codes) : `_no_numbers(${pythonText(input.name)})`;
  return settler
    ? `lambda cells, table: ${settler}(_text_column(cells, table), table)`
    : "_text_column";
}
