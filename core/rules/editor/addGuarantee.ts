import { ReckonError } from "../../base";
import { parseExpression, parseRuleset } from "../language/parse/parse";
import { applyEdits } from "../language/problem";
import { quoteName } from "../language/syntax/names";
import { indentAt } from "./variableEdits";

interface NewGuarantee {
  name: string;
  /** Blank for one that holds always. */
  when: string;
  then: string;
}

/** A ruleset's text with one more guarantee. Only its syntax is checked. */
export function addGuarantee(source: string, { name, when, then }: NewGuarantee): string {
  if (name.trim() === "") throw new ReckonError("A guarantee needs a name.");
  const sides = (when.trim() === "" ? [then] : [when, then]).map((side) => side.trim());
  for (const side of sides) {
    if (!parseExpression(side).syntax) throw new ReckonError(`"${side}" is not one whole test.`);
  }
  const line = `${quoteName(name.trim())}: ${sides.join(" implies ")};`;
  const { syntax } = parseRuleset(source);
  const section = syntax.members.findLast(({ kind }) => kind === "guarantees");
  const end = (section ?? syntax).to - 1;
  if (source[end] !== "}") throw new ReckonError("The ruleset has a syntax error. Mend it first.");
  const indent = section ? indentAt(source, section.from) : "  ";
  const insert = section
    ? `\n${indent}  ${line}\n${indent}`
    : `\n\n  guarantees {\n    ${line}\n  }\n`;
  return applyEdits(source, [{ from: source.slice(0, end).trimEnd().length, to: end, insert }]);
}
