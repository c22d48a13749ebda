import { hasTrait } from "../walk";
import { breakNote, nearestName, ReckonError } from "../../../base";
import {
  type Builtin,
  type BuiltinParameter,
  BUILTINS,
  type TypePattern,
} from "../builtins/catalogue";
import { checkZone, parsePeriod, periodArguments } from "../builtins/timePeriod";
import type { Expression } from "../checked";
import { remedyForMissing } from "../environment";
import type { ExpressionSyntax, Name, Span } from "../syntax/tree";
import {
  DOUBLE,
  INTEGER,
  javaName,
  listOf,
  OBJECT,
  SERIES,
  STRING,
  type Type,
  typeName,
} from "../types";
import { boxed, boxOf, classType } from "./boxes";
import { type Context, FAULTY } from "./context";
import { inDecimal } from "./decimals";
import type { Checker } from "./expressions";
import { findBlock } from "./signatures";
import {
  coerce,
  described,
  fit,
  fitOf,
  holdsDecimals,
  join,
  knownType,
  literalText,
} from "./typing";

const BY_NAME = new Map<string, Builtin[]>();
for (const builtin of BUILTINS) {
  const key = `${builtin.form} ${builtin.name}`;
  BY_NAME.set(key, [...(BY_NAME.get(key) ?? []), builtin]);
}

export function findBuiltins(form: Builtin["form"], name: string): Builtin[] {
  return BY_NAME.get(`${form} ${name}`) ?? [];
}

/** The names that follow a prefix such as `wm.`. */
export function builtinNames(form: Builtin["form"], prefix: string): string[] {
  return BUILTINS.filter((builtin) => builtin.form === form && builtin.name.startsWith(prefix)).map(
    ({ name }) => name.slice(prefix.length),
  );
}

export function isMethodOf(type: Type, { form, parameters }: Builtin): boolean {
  if (form !== "method") return false;
  const receiver = parameters[0].type;
  const [own, wanted] = [
    javaName(type),
    typeof receiver === "string" ? undefined : javaName(receiver),
  ];
  if (type.kind === "object") return own ? own === wanted : wanted !== "Set";
  if (wanted) return own === wanted;
  if (typeof receiver === "string") return type.kind === "list";
  return receiver.kind === type.kind && (!holdsDecimals(receiver) || holdsDecimals(type));
}

/** An Object is taken for a string if the method allows, and otherwise for a list. */
export function methodsOf(type: Type, name: string): Builtin[] {
  const rank = ({ parameters: [{ type: receiver }] }: Builtin): number =>
    typeof receiver === "string" ? 1 : receiver.kind === "string" ? 0 : 2;
  const all = findBuiltins("method", name).filter((method) => isMethodOf(type, method));
  const isOwn = ({ parameters: [{ type: receiver }] }: Builtin): boolean =>
    (typeof receiver === "string" ? undefined : javaName(receiver)) === javaName(type);
  return (all.some(isOwn) ? all.filter(isOwn) : all).sort((a, b) => rank(a) - rank(b));
}

export function methodNames(type: Type): string[] {
  return BUILTINS.filter((builtin) => isMethodOf(type, builtin)).map(({ name }) => name);
}

/** `Double round(Double x, Integer digits)`. */
export function signatureOf({ form, name, parameters, result }: Builtin): string {
  const spell = (type: BuiltinParameter["type"]): string =>
    typeof type === "string" ? type : typeName(type);
  const listed = parameters
    .slice(form === "method" ? 1 : 0)
    .map(
      (parameter) =>
        `${spell(parameter.type)} ${parameter.name}${parameter.rest ? "…" : parameter.optional ? "?" : ""}`,
    );
  if (form === "value") return `${spell(result)} ${name}`;
  return `${form === "constructor" ? "new" : spell(result)} ${name}(${listed.join(", ")})`;
}

/** Calls the first of a built-in's signatures that fits, preferring one that needs no cast. */
export function callBuiltin(
  checker: Checker,
  overloads: readonly Builtin[],
  { from, to }: Span,
  name: Name,
  given: readonly ExpressionSyntax[],
  receiver?: Expression,
): Expression {
  const { context } = checker;
  const skipped = receiver ? 1 : 0;
  const counted = overloads.filter((builtin) => takes(builtin, given.length + skipped));
  const values = given.map((syntax, at) => {
    const kind = counted.length === 1 ? parameterAt(counted[0], at + skipped).type : undefined;
    return kind === "class" || kind === "rule" || kind === "block"
      ? named(checker, kind, syntax)
      : checker.value(syntax);
  });
  if (receiver) values.unshift(receiver);
  if (counted.length === 0) {
    const hint = `Write ${overloads.slice(0, 3).map(signatureOf).join(" or ")}.`;
    const count = given.length === 1 ? "1 argument" : `${given.length} arguments`;
    return context.error(
      { from, to },
      "argument-count",
      `${name.text} cannot take ${count}.`,
      hint,
    );
  }
  return applyBuiltin(context, counted, { from, to }, name, values);
}

/** The same for arguments that have been checked, and signatures that take so many. */
export function applyBuiltin(
  context: Context,
  overloads: readonly Builtin[],
  { from, to }: Span,
  name: Name,
  values: readonly Expression[],
): Expression {
  const counted = overloads.filter((builtin) => takes(builtin, values.length));
  const matches = counted.map((builtin) => match(context, builtin, values));
  const best = matches.reduce((chosen, other) => (other.cost < chosen.cost ? other : chosen));
  const { builtin } = best;
  context.references?.push({
    from: name.from,
    to: name.to,
    symbol: {
      kind: "builtin",
      name: builtin.name,
      signature: signatureOf(builtin),
      help: builtin.help,
    },
  });
  const checked = values.map((value, at) => {
    const parameter = parameterAt(builtin, at);
    const what = parameter.name === "self" ? name.text : `The "${parameter.name}" of ${name.text}`;
    if (best.result.kind === "decimal" && best.types[at].kind === "object") return inDecimal(value);
    if (builtin.id === "wm.assertAll" && value.type.kind === "list")
      boxOf(context, value.type.element, value);
    const given = parameter.type === "fact" ? boxed(context, value) : value;
    if (parameter.type !== "fact" || isFact(given.type))
      return coerce(context, given, best.types[at], what);
    const message = `${name.text} needs an instance of a class, but ${context.text(value)} is ${described(value.type)}.`;
    return context.error(value, "type-mismatch", message);
  });
  if (checked.some(({ type }) => type === FAULTY)) return context.faulty({ from, to });
  const call: Expression = {
    kind: "builtin",
    id: builtin.id,
    overload: BUILTINS.indexOf(builtin),
    pure: builtin.pure,
    arguments: checked,
    type: best.result,
    from,
    to,
  };
  if (builtin.result === "number" && best.loose) context.loose.add(call);
  if (builtin.id === "List.remove") context.risks++;
  checkLiteralArguments(context, call);
  return call;
}

function takes({ parameters }: Builtin, count: number): boolean {
  let least = 0;
  for (const { optional, rest } of parameters) if (!optional && !rest) least++;
  return count >= least && (count <= parameters.length || parameters.at(-1)?.rest === true);
}

function parameterAt({ parameters }: Builtin, at: number): BuiltinParameter {
  return parameters[Math.min(at, parameters.length - 1)];
}

function isFact({ kind }: Type): boolean {
  return kind === "class" || kind === "object" || kind === "null";
}

interface Match {
  builtin: Builtin;
  /** What each argument has to be. */
  types: Type[];
  result: Type;
  /** Misfits weigh more than any number of casts. */
  cost: number;
  /** Its `number` is a Double only because an Object may be one. */
  loose: boolean;
}

function match(context: Context, builtin: Builtin, values: readonly Expression[]): Match {
  let item: Type | undefined;
  const numbers = new Set<Type["kind"]>();
  for (const [at, value] of values.entries()) {
    const pattern = parameterAt(builtin, at).type;
    const element = value.type.kind === "list" ? value.type.element : OBJECT;
    if (pattern === "number") numbers.add(context.loose.has(value) ? "object" : value.type.kind);
    else if (pattern === "number[]") numbers.add(element.kind);
    else if (pattern === "class") item = classNamed(context, value);
    else if (pattern === "T" || pattern === "T[]") {
      const own = pattern === "T" ? value.type : element;
      // What changes a list has to keep to the list's own type.
      item = !item ? own : builtin.pure ? (join(item, own) ?? item) : item;
    }
  }
  const number =
    numbers.has("double") || numbers.has("decimal") || numbers.has("object") ? DOUBLE : INTEGER;
  const spell = (pattern: TypePattern, value?: Expression): Type => {
    if (typeof pattern !== "string") return pattern;
    if (pattern === "T" || pattern === "fact") return pattern === "T" ? (item ?? OBJECT) : OBJECT;
    if (pattern === "T[]") return listOf(item ?? OBJECT);
    if (pattern === "number") return value ? DOUBLE : number;
    if (
      pattern === "numbers" &&
      value &&
      (value.type.kind === "series" || value.type.kind === "object")
    ) {
      return value.type.kind === "series" ? SERIES : OBJECT;
    }
    return listOf(value ? DOUBLE : number);
  };
  const types = values.map((value, at) => {
    const pattern = parameterAt(builtin, at).type;
    return pattern === "class" || pattern === "rule" || pattern === "block"
      ? STRING
      : spell(pattern, value);
  });
  const costs = { yes: 0, cast: 1, no: 1e6 };
  const cost = values.reduce(
    (sum, value, at) =>
      sum + costs[fitOf(context, value, types[at])] + crossing(value.type, types[at]),
    0,
  );
  return {
    builtin,
    types,
    result: spell(builtin.result),
    cost,
    loose: numbers.has("object") && !numbers.has("double"),
  };
}

/** A Decimal keeps to the signatures that are exact, and other values leave those alone. */
function crossing(from: Type, to: Type): number {
  if (holdsDecimals(from) === holdsDecimals(to)) return 0;
  return holdsDecimals(from) ? 100 : 0.25;
}

function classNamed(context: Context, value: Expression): Type {
  const name = literalText(value)?.text ?? "";
  const found = context.classes.get(name);
  return found ? classType(found) : (knownType(name) ?? OBJECT);
}

/** The name of a class, rule or block, bare or quoted, as a string. */
export function named(
  checker: Checker,
  kind: "class" | "rule" | "block",
  syntax: ExpressionSyntax,
): Expression {
  const { context, scope } = checker;
  const { from, to } = syntax;
  const table = { class: context.classes, rule: context.labels, block: context.blocks }[kind];
  if (kind === "rule") context.ties++;
  const bare =
    syntax.kind === "member" && syntax.name.text === "class" && kind === "class"
      ? syntax.object
      : syntax;
  let name: Name;
  if (bare.kind === "string") name = { text: bare.text, from, to };
  else if (bare.kind !== "name" || scope.find(bare.name.text)) return checker.value(syntax);
  else {
    const variable = context.variables.get(bare.name.text);
    if (variable && fit(variable.type, STRING) !== "no") return checker.value(syntax);
    name = bare.name;
  }
  // ABLE names a class with its package, and a block with its signature.
  if (kind === "class" && !table.has(name.text))
    name = { ...name, text: name.text.replace(/^.*[.$]/, "") };
  const box = kind === "class" ? boxOf(context, knownType(name.text) ?? OBJECT, name) : undefined;
  const block = kind === "block" ? findBlock(context, name.text) : undefined;
  const thing = block ?? table.get(name.text) ?? box;
  if (!thing)
    return context.unknown(name, `unknown-${kind}`, `There is no ${kind} "${name.text}".`, () =>
      table.keys(),
    );
  const value = "name" in thing ? thing.name : name.text;
  if (value === name.text) context.refer(name, thing, bare.kind === "string");
  return { kind: "literal", value, type: STRING, from, to };
}

type Call = Expression & { kind: "builtin" };

const MOST_LISTED = 10;

/** Checks before the run what a call's literal arguments allow: periods, and names of the project. */
function checkLiteralArguments(context: Context, call: Call): void {
  const [first, second] = call.id.startsWith("new ") ? call.arguments.map(literalText) : [];
  const { models, tables } = context.environment;
  switch (call.id) {
    case "new TimePeriod":
      if (first && (second || call.arguments.length === 1))
        reportFault(context, call, "bad-period", () =>
          parsePeriod(...periodArguments(first.text, second?.text)),
        );
      break;
    case "new Model":
      if (first && models) checkKnown(context, first, "model", models);
      break;
    case "new Table":
      if (first && tables) checkKnown(context, first, "table", tables);
  }
  const zone = call.id !== "new TimePeriod" && zoneOf(call);
  if (zone && zone.kind === "literal" && zone.value !== null)
    reportFault(context, zone, "unknown-zone", () => checkZone(String(zone.value)));
  if (hasTrait(call, "asksModel")) checkModelInput(context, call);
}

function reportFault(context: Context, span: Span, code: string, read: () => unknown): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof ReckonError)) throw error;
    context.error(span, code, error.reason, ...error.remedies);
  }
}

/** The time zone that a call is given, if any. */
export function zoneOf({ overload, arguments: given }: Call): Expression | undefined {
  return given.find((_, at) => BUILTINS[overload].parameters[at]?.name === "zone");
}

function checkKnown(
  context: Context,
  name: Name,
  kind: "model" | "table",
  known: ReadonlyMap<string, unknown>,
): void {
  if (known.has(name.text)) return;
  context.unknown(
    name,
    `unknown-${kind}`,
    `There is no ${kind} "${name.text}".`,
    () => known.keys(),
    remedyForMissing(kind, name.text, known.keys()),
  );
}

/** The columns of the model that an expression stands for, if that is known before the run. */
export function modelColumns(context: Context, model: Expression): readonly string[] | undefined {
  const name = model.kind === "variable" ? context.modelNames.get(model.variable) : undefined;
  return name === undefined ? undefined : context.environment.models?.get(name)?.columns;
}

function checkModelInput(context: Context, { arguments: [model, input] }: Call): void {
  const { type } = input;
  const { classes, variables } = context.ruleset;
  const offered =
    input.kind === "this"
      ? variables
      : type.kind === "class"
        ? classes[type.index].fields
        : undefined;
  const names = offered?.map(({ name }) => name);
  const missing =
    names && modelColumns(context, model)?.filter((column) => !names.includes(column));
  if (!missing?.length) return;
  const owner = type.kind === "class" ? `${type.name} has no field` : "there is no variable";
  const others = missing.slice(1, MOST_LISTED).map((column) => `"${column}"`);
  if (missing.length > MOST_LISTED) others.push(`and ${missing.length - MOST_LISTED} more`);
  const more = others.length > 0 ? ` Also missing: ${others.join(", ")}.` : "";
  const nearest = nearestName(
    missing[0],
    offered!.flatMap(({ name, type }) => (type.kind === "model" ? [] : name)),
  );
  const hint = nearest ? `Is "${nearest}" meant to be it?` : undefined;
  context.warn(
    input,
    "model-column",
    `The model reads "${missing[0]}"${breakNote(missing[0])}, but ${owner} of that name.${more}`,
    hint,
  );
}
