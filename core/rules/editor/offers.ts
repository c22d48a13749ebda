/** The lists that completion chooses from. */
import { type Builtin, BUILTINS } from "../language/builtins/catalogue";
import { isMethodOf, signatureOf } from "../language/check/builtins";
import { DESCRIBED_TYPES } from "../language/check/calls";
import { HEDGES, SHAPES } from "../language/check/fuzzy";
import { TYPE_NAMES } from "../language/check/typing";
import type { Field, FuzzyDefinition, Local, Ruleset } from "../language/checked";
import { ENGINE_NAMES, ENGINES } from "../language/engines";
import type { Environment } from "../language/environment";
import { quoteName } from "../language/syntax/names";
import { type Type, typeName } from "../language/types";
import type { Digest } from "./digest";

export interface Offer {
  label: string;
  kind: "variable" | "property" | "function" | "class" | "type" | "constant" | "keyword" | "text";
  detail?: string;
  help?: string;
  /** What to write, if not the label. */
  insert?: string;
  /** Or a snippet, where `${name}` is a place for the cursor. */
  snippet?: string;
  /** Declared by the ruleset, and so more likely. */
  own?: boolean;
}

const keyword = (label: string, snippet?: string, help?: string): Offer => ({
  label,
  kind: "keyword",
  snippet,
  help,
});

export const MEMBERS: Offer[] = [
  keyword("variables", "variables {\n\t${}\n}"),
  keyword("inputs", "inputs { ${} };"),
  keyword("outputs", "outputs { ${} };"),
  keyword(
    "table",
    "table ${name} first {\n\t| ${input} | -> ${output} |\n\t| - | |\n}",
    "A decision table.",
  ),
  keyword("class", "class ${Name} {\n\t${}\n}"),
  keyword(
    "functions",
    "functions { ${name}/${count} };",
    "Functions that the host or a plug-in supplies.",
  ),
  keyword(
    "guarantees",
    "guarantees {\n\t${Name}: ${premise} implies ${conclusion};\n}",
    "What has to be true after every run.",
  ),
  keyword("void", "void ${process}() using ${Forward} {\n\t${}\n}", "A block of rules."),
  keyword("using"),
];

export const IMPLIES = keyword("implies");

const KEYWORDS: Offer[] = [
  keyword("if", "if (${condition}) then ${action};"),
  keyword("when", "when (${Class} ${name} (${test})) do {\n\t${}\n}"),
  keyword("preconditions", "preconditions (${condition}) decisions {\n\t${}\n}"),
  keyword("while", "while (${condition}) do {\n\t${}\n}"),
  keyword("for", "for (${Type} ${name} : ${list}) {\n\t${}\n}"),
  keyword(
    "template",
    "template ${Name}(${Double} ${limit}): ${}",
    "A pattern for rules that differ only in their values.",
  ),
  ..."then else do until and or not is exists true false null this new return break continue disabled wm ARL"
    .split(" ")
    .map((word) => keyword(word)),
];

function named(name: string, kind: Offer["kind"], detail?: string, help?: string): Offer {
  return { label: name, kind, detail, help, insert: quoteName(name), own: true };
}

const ofField =
  (kind: Offer["kind"]) =>
  ({ name, type, comment }: Field): Offer =>
    named(name, kind, typeName(type), comment);

export function variables(ruleset: Ruleset): Offer[] {
  return ruleset.variables.map(ofField("variable"));
}

export function locals(all: readonly Local[]): Offer[] {
  return [
    ...new Map(
      all.map(({ name, type }) => [name, named(name, "variable", typeName(type))]),
    ).values(),
  ];
}

export function engines({ engines: plugins = [] }: Environment): Offer[] {
  return [
    ...ENGINE_NAMES.map((label): Offer => ({
      label,
      kind: "type",
      help: ENGINES.get(label)!.help,
    })),
    ...plugins.map((name) => named(name, "type", "plug-in")),
  ];
}

export function setsAndHedges({ sets }: FuzzyDefinition): Offer[] {
  return [
    ...sets.map(({ name, shape }) => named(name, "constant", shape)),
    ...[...HEDGES].map(([label, help]): Offer => ({
      label,
      kind: "keyword",
      detail: "hedge",
      help,
    })),
  ];
}

function classes(ruleset: Ruleset): Offer[] {
  return ruleset.classes
    .filter(({ isBox }) => !isBox)
    .map(({ name, comment }) => named(name, "class", "class", comment));
}

function shapes(): Offer[] {
  return [...SHAPES].map(([label, { usage }]) => ({ label, kind: "type", detail: `(${usage})` }));
}

export function types(ruleset: Ruleset, amongSets: boolean): Offer[] {
  if (amongSets) return shapes();
  const builtIn = [...TYPE_NAMES.keys()].filter((name) => /^[A-Z]/.test(name));
  return [
    ...classes(ruleset),
    ...builtIn.map((label): Offer => ({ label, kind: "type" })),
    keyword("static"),
  ];
}

export function constructors(ruleset: Ruleset): Offer[] {
  const described = ["List", ...DESCRIBED_TYPES].map((label): Offer => ({ label, kind: "type" }));
  return [
    ...classes(ruleset),
    ...ofBuiltins(BUILTINS.filter(({ form }) => form === "constructor")),
    ...described,
    ...shapes(),
  ];
}

/** The columns of the project's models and tables, as names to declare. */
export function columns(
  { ruleset, environment: { models, tables } }: Pick<Digest, "ruleset" | "environment">,
  forField: boolean,
): Offer[] {
  const taken = new Set(forField ? [] : ruleset.variables.map(({ name }) => name));
  return [...(models ?? []), ...(tables ?? [])].flatMap(([owner, described]) =>
    described.columns
      .filter((column) => !taken.has(column) && taken.add(column))
      .map((column) => named(column, "property", `column of ${owner}`)),
  );
}

function ofBuiltins(builtins: readonly Builtin[], prefix = ""): Offer[] {
  const offered = new Map<string, Offer>();
  for (const builtin of builtins) {
    const label = builtin.name.slice(prefix.length);
    if (offered.has(label) || label.includes(".")) continue;
    const takesAny = builtin.parameters.length > (builtin.form === "method" ? 1 : 0);
    const snippet =
      builtin.form === "value" ? undefined : takesAny ? `${label}(\${})` : `${label}()`;
    offered.set(label, {
      label,
      kind: snippet ? "function" : "constant",
      snippet,
      help: `${signatureOf(builtin)}\n${builtin.help}`,
    });
  }
  return [...offered.values()];
}

export function functions(prefix: string): Offer[] {
  const found = BUILTINS.filter(
    ({ form, name }) => (form === "function" || form === "value") && name.startsWith(prefix),
  );
  return ofBuiltins(found, prefix);
}

export function members(ruleset: Ruleset, type: Type): Offer[] {
  if (type.kind === "class") return ruleset.classes[type.index].fields.map(ofField("property"));
  return type.kind === "object"
    ? []
    : ofBuiltins(BUILTINS.filter((builtin) => isMethodOf(type, builtin)));
}

export function inExpression(ruleset: Ruleset): Offer[] {
  return [
    ...variables(ruleset),
    ...ruleset.blocks.map(({ name, comment }) => named(name, "function", "block", comment)),
    ...ruleset.functions.map(({ name, arity }) => named(name, "function", `/${arity}`)),
    ...types(ruleset, false).filter(({ kind }) => kind !== "keyword"),
    ...functions(""),
    ...KEYWORDS,
  ];
}
