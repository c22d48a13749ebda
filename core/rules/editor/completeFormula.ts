import type { ColumnInfo } from "../../data";
import { findBuiltins } from "../language/check/builtins";
import { rulesetOver } from "../language/formulas/columnScope";
import { FUNCTION_NAMES, OWN_FUNCTIONS, servesInFormulas } from "../language/formulas/functions";
import { completeAt, type Place } from "./complete";
import { functions, type Offer, variables } from "./offers";

const word = (label: string): Offer => ({ label, kind: "keyword" });

/** `completeAt` for a formula over `columns`. */
export function completeFormula(
  columns: readonly ColumnInfo[],
  place: Place,
): ReturnType<typeof completeAt> {
  const ruleset = rulesetOver(columns, "");
  const found = completeAt({ ruleset, environment: {}, outline: [], predicates: [] }, place);
  if (!found || place.tree.resolveInner(place.offset, -1).name === "String") return undefined;
  const { from } = found;
  const before = place.slice(0, from);
  if (before.endsWith(".")) {
    const serves = ({ label }: Offer): boolean =>
      FUNCTION_NAMES.includes(label) ||
      findBuiltins("value", `Math.${label}`).some(({ id }) => servesInFormulas(id));
    return { from, offers: found.offers.filter(serves) };
  }
  const own = [...OWN_FUNCTIONS].map(([label, [usage, help]]): Offer => ({
    label,
    kind: "function",
    snippet: `${label}(\${})`,
    help: `${usage}\n${help}`,
  }));
  const isAmongSettings = /\b(?:lag|delta|rolling\w+)\(.*,\s*$/s.test(before);
  const offers = [
    ...variables(ruleset),
    ...functions("").filter(({ label }) => FUNCTION_NAMES.includes(label)),
    ...own,
    ...["and", "or", "not", "true", "false", "null"].map(word),
    ...(isAmongSettings ? ["by", "time", "least"] : []).map((name) => ({
      ...word(name),
      insert: `${name} = `,
    })),
  ];
  return { from, offers };
}
