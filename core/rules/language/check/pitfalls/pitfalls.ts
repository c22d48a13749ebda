import type { Ruleset } from "../../checked";
import type { Finding } from "../../problem";
import { doubleEqualityFindings } from "./doubleEquality";
import { integerDivisionErrors } from "./integerDivision";
import { itemOrIndexErrors } from "./itemOrIndex";
import { usesIn } from "./uses";

/** What is well typed, but would quietly give a wrong answer. The ruleset has no other errors. */
export function findPitfalls(ruleset: Ruleset): Finding[] {
  const uses = usesIn(ruleset);
  return [integerDivisionErrors, doubleEqualityFindings, itemOrIndexErrors].flatMap((find) =>
    find(ruleset, uses),
  );
}
