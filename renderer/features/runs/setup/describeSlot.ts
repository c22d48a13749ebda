import type { Domain, Type } from "../../../../core/rules";

const WORDS: Partial<Record<Type["kind"], string>> = {
  integer: "A whole number",
  double: "A number",
  decimal: "A number",
  string: "Text",
  date: "A date, such as 2025-01-31 09:30",
  list: "Values with commas between them",
  series: "Numbers with commas between them",
  class: "Its fields as JSON",
  object: "Text, a number or JSON",
};

/** What to type for a variable. A list of choices needs no words. */
export function whatToType(type: Type, domain?: Domain): string | undefined {
  if (!domain) return WORDS[type.kind];
  return domain.kind === "continuous" ? `A number from ${domain.low} to ${domain.high}` : undefined;
}
