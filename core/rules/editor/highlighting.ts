import { styleTags, tags } from "@lezer/highlight";
import { CONTEXTUAL, RESERVED } from "../language/grammar/keywords";

export const LITERALS = ["true", "false", "null"];

export const KEYWORDS = [...RESERVED.keys(), ...CONTEXTUAL.keys(), "table", "guarantees"].filter(
  (word) => ![...LITERALS, "Predicate"].includes(word),
);

/** What kind of word each node of the grammar is, so that the editor and reports colour alike. */
export const highlighting = styleTags({
  [KEYWORDS.join(" ")]: tags.keyword,
  [`${LITERALS.join(" ")} Number TermNumber CellFigure`]: tags.number,
  "Directive/Neck DirectiveName/Atom": tags.keyword,
  "String TermString": tags.string,
  "TypeName Cast HitPolicy TypeArgument EngineName Predicate TermVariable Class/Definition":
    tags.typeName,
  "Label BlockName Ruleset/Definition": tags.labelName,
  "FuzzyWord TermValue": tags.string,
  "PropertyName/... Fields/Declaration/Declarator/Definition/...": tags.propertyName,
  "LineComment BlockComment PercentComment ClauseComment Bar CellNote": tags.comment,
});
