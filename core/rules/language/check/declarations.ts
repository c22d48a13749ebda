import type { Class, Domain, Field, Variable } from "../checked";
import { printType } from "../syntax/names";
import type {
  ClassSyntax,
  Declaration,
  Declarator,
  ExpressionSyntax,
  FunctionsSyntax,
  Name,
  NamesSyntax,
} from "../syntax/tree";
import { walkExpression } from "../walk";
import { DESCRIBED_TYPES } from "./calls";
import { docOf } from "./comments";
import { type Context, entryFor, Scope } from "./context";
import { Checker } from "./expressions";
import { checkSets } from "./fuzzy";
import { findVariable } from "./names";
import { resolveType, TYPE_NAMES } from "./typing";

const MOST_ARITY = 255;

const USAGE = new Map([
  ["Categorical", '"low", "high"'],
  ["Discrete", "1, 2, 3"],
  ["Continuous", "0, 100"],
  ["Fuzzy", "0, 100"],
]);

/** Checks an initial value, once everything that it may name has been declared. */
export type Initialiser = () => void;

export function declareClasses(context: Context, syntaxes: readonly ClassSyntax[]): Initialiser[] {
  const { classes } = context.ruleset;
  for (const syntax of syntaxes) {
    const { name } = syntax;
    const { comment } = docOf(syntax);
    const declared: Class = { comment, fields: [], ...entryFor(classes, name) };
    classes.push(declared);
    if (TYPE_NAMES.has(name.text) && !["Table", "Model", "Series"].includes(name.text))
      context.duplicate(name, "type");
    else context.register(context.classes, name, declared, "class");
    context.define(declared, name, "class", () => `class ${name.text}`, comment);
  }
  return syntaxes.flatMap(({ declarations }, index) => {
    const { fields } = classes[index];
    const taken = new Map<string, Field>();
    return eachDeclarator(declarations).map(([declaration, declarator]) => {
      const field = fieldOf(context, fields, declaration, declarator.name);
      fields.push(field);
      context.register(taken, declarator.name, field, "field");
      context.define(
        field,
        declarator.name,
        "field",
        () => `${printType(declaration.type)} ${field.name}`,
        field.comment,
      );
      if (declaration.type.name.text === "Fuzzy") {
        context.error(
          declaration.type,
          "bad-declaration",
          "A field cannot be Fuzzy.",
          "Declare it in variables { … }.",
        );
        return () => undefined;
      }
      return () => initialise(context, field, declaration, declarator);
    });
  });
}

export function declareVariables(
  context: Context,
  declarations: readonly Declaration[],
): Initialiser[] {
  const { variables } = context.ruleset;
  return eachDeclarator(declarations).map(([declaration, declarator]) => {
    const field = fieldOf(context, variables, declaration, declarator.name);
    const prompt = docOf(declaration).prompt ?? field.comment;
    const variable: Variable = { ...field, static: declaration.static === true, prompt };
    variables.push(variable);
    context.register(context.variables, declarator.name, variable, "variable");
    const signature = (): string =>
      `${variable.static ? "static " : ""}${printType(declaration.type)} ${field.name}`;
    context.define(variable, declarator.name, "variable", signature, field.comment ?? prompt);
    if (isDescribed(declaration) && declaration.type.name.text === "Fuzzy")
      variable.fuzzy = { low: 0, high: 1, sets: [] };
    return () => {
      initialise(context, variable, declaration, declarator);
      checkInitial(context, variable);
    };
  });
}

function eachDeclarator(declarations: readonly Declaration[]): [Declaration, Declarator][] {
  return declarations.flatMap((declaration) =>
    declaration.declarators.map((declarator): [Declaration, Declarator] => [
      declaration,
      declarator,
    ]),
  );
}

function fieldOf(context: Context, list: Field[], declaration: Declaration, name: Name): Field {
  const type = resolveType(context, declaration.type);
  return { type, comment: docOf(declaration).comment, ...entryFor(list, name) };
}

function isDescribed({ type }: Declaration): boolean {
  return type.dimensions === 0 && DESCRIBED_TYPES.includes(type.name.text);
}

function initialise(
  context: Context,
  field: Field | Variable,
  declaration: Declaration,
  declarator: Declarator,
): void {
  const checker = new Checker(context, new Scope());
  const { value } = declarator;
  const fuzzy = "fuzzy" in field ? field.fuzzy : undefined;
  if (declaration.sets && !fuzzy)
    context.error(declarator, "bad-declaration", "Only a Fuzzy variable has sets in braces.");
  if (!isDescribed(declaration)) {
    if (value) field.initial = checker.as(value, field.type, field.name);
    return;
  }
  if (fuzzy) checkSets(checker, declaration.sets ?? [], fuzzy);
  if (value?.kind === "invalid") return;
  const kind = declaration.type.name.text;
  const given =
    value?.kind === "new" && value.type.name.text === kind
      ? value.arguments
      : value?.kind === "list"
        ? [value]
        : [];
  const domain = domainOf(
    checker,
    kind,
    given.flatMap((part) => (part.kind === "list" ? part.items : [part])),
  );
  if (typeof domain === "string") {
    const hint = `Write it like: ${kind} ${field.name} = new ${kind}(${USAGE.get(kind)})${fuzzy ? " { … }" : ""};`;
    context.error(value ?? declarator, "bad-declaration", domain, hint);
  } else if (fuzzy && domain?.kind === "continuous")
    Object.assign(fuzzy, { low: domain.low, high: domain.high });
  else field.domain = domain;
}

/** The domain, or what is wrong with it, or nothing if that has been reported. */
function domainOf(
  checker: Checker,
  kind: string,
  given: readonly ExpressionSyntax[],
): Domain | string | undefined {
  const isRange = kind === "Continuous" || kind === "Fuzzy";
  if (isRange ? given.length !== 2 : given.length === 0) {
    return `A ${kind} needs ${isRange ? "its lowest and its highest value" : "the list of its values"}.`;
  }
  if (kind === "Categorical") {
    const values = given.flatMap((part) => (part.kind === "string" ? [part.text] : []));
    return values.length === given.length
      ? { kind: "categorical", values }
      : "The values of a Categorical are texts in quotes.";
  }
  const values = given.map((part) => checker.constant(part));
  if (!values.every((value) => value !== undefined)) return undefined;
  if (!isRange) return { kind: "discrete", values };
  const [low, high] = values;
  if (low > high || (low === high && kind === "Fuzzy"))
    return "The lowest value has to be below the highest.";
  return { kind: "continuous", low, high };
}

function checkInitial(context: Context, variable: Variable): void {
  const { initial } = variable;
  if (!initial) return;
  walkExpression(initial, (part) => {
    if (part.kind !== "variable" || part.variable < variable.index) return;
    const message = `${context.text(part)} has no value yet when ${variable.name} gets its first.`;
    context.error(
      part,
      "used-before-declared",
      message,
      "Variables start in written order: declare it earlier.",
    );
  });
  const [name] = initial.kind === "builtin" && initial.id === "new Model" ? initial.arguments : [];
  if (name?.kind === "literal" && typeof name.value === "string")
    context.modelNames.set(variable.index, name.value);
}

export function declareFunctions(context: Context, syntax: FunctionsSyntax): void {
  const { functions } = context.ruleset;
  for (const { name, arity, from, to } of syntax.functions) {
    const sound = Number.isInteger(arity) && arity <= MOST_ARITY;
    if (!sound)
      context.error(
        { from, to },
        "bad-declaration",
        `A function takes from 0 to ${MOST_ARITY} arguments.`,
      );
    const declared = { arity: sound ? arity : 0, ...entryFor(functions, name) };
    functions.push(declared);
    context.register(context.functions, name, declared, "function");
    context.define(
      declared,
      name,
      "function",
      () => `${name.text}/${arity}`,
      "Supplied by the host or a plug-in.",
    );
  }
}

export function listVariables(context: Context, { kind, names }: NamesSyntax): void {
  if (kind === "predicates") return;
  const indices = context.ruleset[kind];
  const listed = new Set(indices);
  for (const { name } of names) {
    if (name.text === "wm" && !context.variables.has("wm")) {
      context.ruleset.outputsFacts ||= kind === "outputs";
      continue;
    }
    const variable = findVariable(context, name);
    if (!variable) continue;
    if (listed.has(variable.index))
      context.warn(name, "duplicate-name", `${name.text} is among the ${kind} twice.`);
    else indices.push(variable.index);
    listed.add(variable.index);
  }
}
