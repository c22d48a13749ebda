/** FEEL as expressions of the rule language. */
import { suggestName } from "../../../base";
import { quoteName } from "../../language/syntax/names";
import { LEVEL } from "../../language/syntax/operators";
import {
  ANY,
  arithmetic,
  BOOLEAN,
  bracketed,
  call,
  choice,
  type Code,
  common,
  comparison,
  describeType,
  equality,
  exact,
  fallible,
  type FeelType,
  field,
  infix,
  isDuration,
  isVague,
  listOf,
  logic,
  method,
  negation,
  NULL,
  NUMBER,
  numberCode,
  orElse,
  settled,
  STRING,
  stringCode,
  truthCode,
} from "./code";
import { dateArithmetic, partOfTime } from "./dates";
import type { Site } from "./draft";
import type { Feel, Test, Tests } from "./feel";
import { callFunction } from "./functions";
import { filterList, loopOver, mapList } from "./loops";
import { conform, fieldType, type Given, inPlaces, listCode, objectOf } from "./values";

/** Some parts are written twice, so nesting could double the text at each level. */
const LONGEST = 1_000_000;

/** `expected` gives a type to what has none of its own. */
export function translate(feel: Feel, site: Site, expected?: FeelType): Code {
  const code = translateKind(feel, site, expected);
  return code.text.length > LONGEST ? site.refuse("An expression is too involved.") : code;
}

function translateAs(feel: Feel, site: Site, type: FeelType): Code {
  return conform(translate(feel, site, type), type, site);
}

function translateKind(feel: Feel, site: Site, expected?: FeelType): Code {
  switch (feel.kind) {
    case "number":
      return numberCode(feel.text);
    case "string":
      return stringCode(feel.text);
    case "true":
    case "false":
      return truthCode(feel.kind === "true");
    case "null":
      return NULL;
    case "name":
      return site.lookUp(feel.text, expected);
    case "negate":
      return negative(translate(feel.operand, site, NUMBER), site);
    case "binary":
      return binary(feel, site, expected);
    case "in":
      return holds({ negated: false, tests: feel.tests }, translate(feel.value, site), site);
    case "if": {
      const condition = translateAs(feel.condition, site, BOOLEAN);
      const whenTrue = translate(feel.whenTrue, site, expected);
      const other = expected ?? (isVague(whenTrue.type) ? undefined : whenTrue.type);
      return choice(condition, whenTrue, translate(feel.whenFalse, site, other));
    }
    case "path":
      return pathOf(translate(feel.object, site), feel.name, site);
    case "filter":
      return filterList(
        translate(feel.list, site, listOf(ANY)),
        (where) => translate(feel.test, where),
        site,
      );
    case "call":
      return invoke(
        feel.name,
        feel.arguments.map(({ name, value }) => [name, (type) => translate(value, site, type)]),
        site,
      );
    case "list": {
      const item = expected?.kind === "list" && !isVague(expected.item) ? expected.item : undefined;
      const items = feel.items.map((each) => translate(each, site, item));
      return listCode(items, item, site);
    }
    case "context":
      return contextOf(feel.entries, site, expected);
    case "range":
      return site.refuse("A range can only be tested against.", "Write x in [1..5].");
    default:
      return loopOver(feel, translate, site, expected);
  }
}

function contextOf(entries: [string, Feel][], site: Site, expected?: FeelType): Code {
  const values = new Map<string, Code>();
  let inner = site;
  for (const [name, feel] of entries) {
    const value = translate(feel, inner, fieldType(expected, name));
    values.set(name, value);
    inner = inner.with(name, value, site.localsInSight());
  }
  return objectOf(values, site, expected);
}

export function pathOf(object: Code, name: string, site: Site): Code {
  const { type } = object;
  const part = object.parts?.get(name) ?? partOfTime(object, name);
  if (part) return part;
  if (object === NULL) return NULL;
  if (type.kind === "list")
    return mapList(object, site, (item, inner) => pathOf(item, name, inner));
  if (type.kind === "any")
    return { text: `${bracketed(settled(object), LEVEL.primary)}[${stringCode(name).text}]`, type };
  const found = fieldType(type, name);
  if (found) return field(object, name, found);
  const hint = type.kind === "structure" ? suggestName(name, [...type.fields.keys()]) : undefined;
  return site.refuse(`${object.text} is ${describeType(type)}, which has no "${name}".`, hint);
}

function negative(code: Code, site: Site): Code {
  if (code === NULL) return NULL;
  if (code.type.kind === "number" && /^\d/.test(code.literal ?? ""))
    return numberCode(`-${code.literal}`);
  const value = isDuration(code.type) ? code : exact(conform(code, NUMBER, site));
  const text = `-${bracketed(value, LEVEL.is)}`;
  return { ...value, text, level: LEVEL.sign, literal: undefined };
}

function binary(feel: Feel & { kind: "binary" }, site: Site, expected?: FeelType): Code {
  const { operator } = feel;
  if (operator === "and" || operator === "or")
    return logic(
      operator,
      [feel.left, feel.right].map((side) => translateAs(side, site, BOOLEAN)),
    );
  const isArithmetic = /^[-+*/]/.test(operator);
  const literal = { number: NUMBER, string: STRING }[feel.right.kind as string];
  const usual = /^[*/]/.test(operator) ? NUMBER : isArithmetic ? expected : undefined;
  const left = translate(feel.left, site, literal ?? usual);
  const isLike = !isVague(left.type) && !(isArithmetic && left.type.kind === "date");
  const right = translate(feel.right, site, isLike ? left.type : usual);
  if (!isArithmetic) return compared(left, operator, right, site);
  if (left === NULL || right === NULL) return NULL;
  const dated = dateArithmetic(left, operator, right, site);
  if (dated) return dated;
  const sides = [left, right];
  const isText =
    sides.some(({ type }) => type.kind === "string") ||
    (expected?.kind === "string" && sides.every(({ type }) => isVague(type)));
  if (operator === "+" && isText) {
    const [start, end] = sides.map((side) => conform(side, STRING, site));
    if (start.known && end.known) return infix(start, "+", end, STRING);
    return method(start, "concat", STRING, end);
  }
  const [a, b] = sides.map((side) => conform(side, NUMBER, site));
  if (operator === "**") return fallible(call("pow", NUMBER, exact(a), b));
  return arithmetic(a, operator, b);
}

function compared(left: Code, operator: string, right: Code, site: Site): Code {
  const isAlike = common(left.type, right.type).kind !== "any";
  if (!isAlike && !isVague(left.type) && !isVague(right.type)) {
    const [a, b] = [left, right].map(({ type }) => describeType(type));
    site.refuse(`${left.text} is ${a}, which cannot be compared with ${b}.`);
  }
  if (operator !== "=" && operator !== "!=") return comparison(left, operator, right);
  const same = equality(left, right, site.refuse);
  return operator === "=" ? same : negation(same);
}

/** Whether a value passes unary tests. In them, `?` is the value. */
export function holds({ negated, tests }: Tests, subject: Code, site: Site): Code {
  const inner = site.with("?", subject, site.localsInSight());
  const operand = (feel: Feel): Code => translate(feel, inner, subject.type);
  function passes(test: Test): Code {
    if (test.kind === "compare") return compared(subject, test.operator, operand(test.value), site);
    if (test.kind === "range")
      return logic("and", [
        compared(subject, test.lowOpen ? ">" : ">=", operand(test.low), site),
        compared(subject, test.highOpen ? "<" : "<=", operand(test.high), site),
      ]);
    const { value } = test;
    if (value.kind === "range") return passes(value);
    if (value.kind === "list" && subject.type.kind !== "list")
      return logic(
        "or",
        value.items.map((item) => passes({ kind: "value", value: item })),
      );
    const code = operand(value);
    const isCondition = code.type.kind === "boolean" && !code.literal;
    if (mentionsSubject(value) || (isCondition && subject.type.kind !== "boolean")) return code;
    if (code.type.kind !== "list" || subject.type.kind === "list")
      return compared(subject, "=", code, site);
    return orElse(method(code, "contains", BOOLEAN, subject), truthCode(false));
  }
  const any = logic("or", tests.map(passes));
  return negated ? negation(any) : any;
}

export function mentionsSubject(feel: object): boolean {
  if ("kind" in feel && feel.kind === "name") return "text" in feel && feel.text === "?";
  return Object.values(feel).some(
    (part: unknown) => part instanceof Object && mentionsSubject(part),
  );
}

/** Calls a knowledge model, or one of FEEL's functions. */
export function invoke(name: string, given: Given[], site: Site): Code {
  const callable = site.draft.callable(name);
  if (!callable) return callFunction(name, given, site);
  const { block, parameters, result } = callable;
  const names = parameters.map(([parameter]) => parameter);
  const values = inPlaces(name, names, given, site).map((value, at) => {
    const type = parameters[at][1];
    return settled(conform(value?.(type) ?? NULL, type, site));
  });
  if (given.every(([named]) => !named) && given.length < names.length)
    site.refuse(`${name} takes ${names.join(", ")}.`);
  return call(quoteName(block), result ?? ANY, ...values);
}
