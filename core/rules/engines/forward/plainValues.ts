/**
 * Expressions over JavaScript's own locals: variable 3 is `$v3`, and local 3 is `$l3`. An unknown
 * Integer or Double is NaN there, so that arithmetic and comparisons need no test for it.
 */
import type { Code, Compiler, Scope } from "../../compiler/compiler";
import { emitExpression } from "../../compiler/expressions";
import type { Expression, Statement, Variable } from "../../language/checked";
import { COMPARISONS, needOf } from "../../language/logic";
import {
  conjunctsOf,
  containsPart,
  hasEffect,
  hasTrait,
  operandsOf,
  walkExpression,
} from "../../language/walk";
import { isScalar } from "../../runtime/values";
import type { PlainWords } from "./plainWords";

type Part<Kind> = Extract<Expression, { kind: Kind }>;

/** Thrown at whatever a plain cycle cannot do. */
export class Unsuited extends Error {}

export function demand(suits: unknown): asserts suits {
  if (!suits) throw new Unsuited();
}

const TEXT_TESTS = new Map([
  ["String.contains", "includes"],
  ["String.startsWith", "startsWith"],
  ["String.endsWith", "endsWith"],
]);
const OPERATORS = ["compare", "arithmetic", "and", "or", "not", "negate"];
// prettier-ignore
const HARMLESS = [
  "literal", "variable", "local", "list", "isNull", "and", "or", "not", "negate", "List.contains",
  ...TEXT_TESTS.keys(), "String.equals", "String.equalsIgnoreCase", "String.toUpperCase",
  "String.toLowerCase", "String.trim", "String.length", "String.isEmpty", "String.isBlank",
];
/** A longer list of constants is searched as a Set. */
const MOST_COMPARED = 6;

export const isNumber = ({ type }: Pick<Expression, "type">): boolean =>
  type.kind === "integer" || type.kind === "double";

const isPrimitive = (part: Expression): boolean =>
  isNumber(part) || part.type.kind === "string" || part.type.kind === "boolean";

const isLeaf = ({ kind }: Expression): boolean =>
  kind === "variable" || kind === "local" || kind === "literal";

const isTextTest = (part: Expression): part is Part<"builtin"> =>
  part.kind === "builtin" && TEXT_TESTS.has(part.id);

const isListTest = (part: Expression): part is Part<"builtin"> =>
  part.kind === "builtin" && part.id === "List.contains";

/** Such as `date("2025-01-01")`. */
const isConstantCall = (part: Expression): boolean =>
  part.kind === "builtin" &&
  isScalar(part.type) &&
  part.arguments.every(({ kind }) => kind === "literal") &&
  !hasTrait(part, "readsClock");

/** Whether it matters that the expression is evaluated: it may fail, or count the firings of a block. */
export const mayAct = (expression: Expression): boolean =>
  containsPart(expression, (part) =>
    part.kind === "compare"
      ? operandsOf(part).some(({ type }) => type.kind === "object")
      : !HARMLESS.includes(part.kind === "builtin" ? part.id : part.kind),
  );

/** The variable whose list a statement adds to. */
export function listAddedTo(each: Statement): number | undefined {
  const call = each.kind === "evaluate" ? each.expression : undefined;
  const list = call?.kind === "builtin" && call.id === "List.add" ? call.arguments[0] : undefined;
  return list?.kind === "variable" ? list.variable : undefined;
}

export class PlainValues implements Scope {
  /** Set wherever its code is in reach. */
  words: PlainWords | undefined;
  /** The variables that are never unknown. */
  private readonly known = new Set<number>();
  /** The text inputs that no rule assigns. */
  private readonly texts: Set<number>;
  /** The variables that hold the same list in every row. */
  private readonly lists = new Map<number, Expression>();

  constructor(
    private readonly compiler: Compiler,
    /** All that a cycle can run. */
    statements: readonly Statement[],
    private readonly call: (part: Part<"callBlock">) => Code,
  ) {
    const { variables, inputs } = compiler.ruleset;
    const grown = new Set(statements.map(listAddedTo));
    const sources: [variable: number, value: Expression][] = [];
    for (const { index, initial, static: isStatic } of variables) {
      if (!initial || isStatic || inputs.includes(index)) continue;
      this.known.add(index);
      sources.push([index, initial]);
      if (!grown.has(index) && literalsOf(initial)) this.lists.set(index, initial);
    }
    for (const each of statements)
      if (each.kind === "assign" && each.target.kind === "variable")
        sources.push([each.target.variable, each.value]);
    this.texts = new Set(inputs.filter((input) => variables[input].type.kind === "string"));
    for (const [variable] of sources) this.texts.delete(variable);
    while (sources.filter(([at, value]) => !this.isKnown(value) && this.known.delete(at)).length);
  }

  /** What a variable starts with. A list that never changes is made once. */
  initialOf({ index, initial }: Variable): Expression | undefined {
    return initial && this.lists.has(index)
      ? { ...initial, kind: "variable", variable: index }
      : initial;
  }

  /** As a run has it. */
  value(part: Expression): Code {
    return this.compiler.expression(part, this);
  }

  /** As a local of this type holds it. */
  held(part: Expression, slot: Pick<Expression, "type">): Code {
    return isNumber(slot) ? this.number(part) : this.value(part);
  }

  expression(part: Expression): Code | undefined {
    if (part.kind === "callBlock") return this.call(part);
    const leavesTrace =
      hasEffect(part, this.compiler.ruleset) ||
      hasTrait(part, "asksModel") ||
      hasTrait(part, "readsRunState");
    demand(!leavesTrace && part.kind !== "this" && part.kind !== "new");
    const own = this.ownNumber(part);
    if (own) return this.isKnown(part) ? own : `((t=${own})!==t?null:t)`;
    const list = part.kind === "variable" && this.lists.get(part.variable);
    if (list) return this.compiler.helper(this.value(list));
    const name = nameOf(part);
    if (name) return name;
    if (isConstantCall(part))
      return `(${this.compiler.constant("[null]")}[0]??=${this.compiler.expression(part)})`;
    const isTest = part.type.kind === "boolean" && part.kind !== "literal" && this.isKnown(part);
    return isTest ? this.test(part, true) : undefined;
  }

  /** Gives a Boolean: whether a condition has just this truth. */
  is(part: Expression, wanted: boolean): Code {
    const { words } = this;
    const word = words && this.wordOf(part);
    if (word !== undefined) this.words = undefined;
    const test = this.test(part, wanted) ?? `(${this.value(part)}===${wanted})`;
    this.words = words;
    return word === undefined ? test : words!.recall(word, test);
  }

  /** Gives a Boolean: whether a condition that is not false is unknown. Empty if it never is. */
  isUnknown(condition: Expression): Code {
    const isMixed = ({ kind }: Expression): boolean => kind === "and" || kind === "or";
    const tests = conjunctsOf(condition).flatMap((part) => {
      const blanks = this.blanksOf(part);
      if (!blanks) return `!${this.is(part, true)}`;
      if (blanks.length === 0 || !containsPart(part, isMixed)) return blanks;
      return `(${[...new Set(blanks)].join("||")})&&!${this.is(part, true)}`;
    });
    return [...new Set(tests)].join("||");
  }

  isKnown(part: Expression): boolean {
    return this.blanksOf(part)?.length === 0;
  }

  /** Tests of variables, one of which holds whenever the value is unknown. */
  private blanksOf(part: Expression): Code[] | undefined {
    if (part.kind === "literal") return part.value === null ? undefined : [];
    if (part.kind === "variable" && this.known.has(part.variable)) return [];
    const name = nameOf(part);
    if (name) return [isBlank(name, part)];
    if (part.kind === "isNull" || part.kind === "list") return [];
    if (part.kind === "arithmetic" && part.type.kind === "string") return [];
    if (isListTest(part)) return this.blanksOf(part.arguments[0]);
    const isWidening = part.kind === "cast" && part.operand.kind === "literal";
    if (!OPERATORS.includes(part.kind) && !isTextTest(part) && !isWidening) return undefined;
    const operands = operandsOf(part);
    if (operands.some(({ type }) => type.kind === "object")) return undefined;
    const all = operands.map((operand) => this.blanksOf(operand));
    return all.every((each) => each !== undefined) ? all.flat() : undefined;
  }

  /** The text input, if a test reads nothing else and cannot fail. */
  private wordOf(test: Expression): number | undefined {
    const names = new Set<number>();
    walkExpression(test, (part) => {
      if (part.kind === "local") names.add(-1);
      if (part.kind === "variable" && !this.lists.has(part.variable)) names.add(part.variable);
    });
    const [only] = names;
    return names.size === 1 && this.texts.has(only) && !mayAct(test) ? only : undefined;
  }

  private number(part: Expression): Code {
    if (part.kind === "literal") return part.value === null ? "NaN" : this.value(part);
    return this.ownNumber(part) ?? `(${this.value(part)}??NaN)`;
  }

  private ownNumber(part: Expression): Code | undefined {
    if (!isNumber(part)) return undefined;
    if (part.kind === "negate") return `(0-${this.number(part.operand)})`;
    if (part.kind !== "arithmetic") return nameOf(part);
    const { left, operator, right, type } = part;
    const isOwn = type.kind === "double" ? operator !== "%" : "+-*".includes(operator);
    if (!isOwn || !isNumber(left) || !isNumber(right)) return undefined;
    // Not an error of Reckon's, which `orNull` would catch.
    const giveUp = `${this.compiler.helper("()=>{throw null;}")}()`;
    const second = this.number(right);
    const result = `(t=${this.number(left)}${operator}${operator === "/" ? `((t=${second})===0?${giveUp}:t)` : second})`;
    if (type.kind === "double") return `(${result}-t===0||t!==t?t:${giveUp})`;
    const most = Number.MAX_SAFE_INTEGER;
    return `(${result}>${most}||t<-${most}?${giveUp}:t+0)`;
  }

  private test(part: Expression, wanted: boolean): Code | undefined {
    const not = wanted ? "" : "!";
    if (part.kind === "not" || part.kind === "and" || part.kind === "or") {
      const need = needOf(part, wanted);
      if ("test" in need) return this.is(need.test, need.wanted);
      // A run goes on past an unknown operand.
      const skips =
        need.needsAll &&
        need.parts.slice(1).some(mayAct) &&
        !need.parts.slice(0, -1).every((each) => this.isKnown(each));
      if (skips) return `(${emitExpression(part, this.compiler, this)}===${wanted})`;
      const tests = need.parts.map((each) => this.is(each, need.wanted));
      return `(${tests.join(need.needsAll ? "&&" : "||")})`;
    }
    if (part.kind === "compare") return this.comparison(part, wanted);
    if (part.kind === "isNull") {
      const name = nameOf(part.operand);
      return name && `${part.negated === wanted ? "!" : ""}(${isBlank(name, part.operand)})`;
    }
    if (isTextTest(part) && part.arguments.every((each) => this.isSimple(each))) {
      const [text, piece] = part.arguments.map((each) => this.value(each));
      return this.ifKnown(part.arguments, `${not}${text}.${TEXT_TESTS.get(part.id)}(${piece})`);
    }
    if (!isListTest(part) || !isPrimitive(part.arguments[1])) return undefined;
    const [list, item] = part.arguments;
    const items = literalsOf(list.kind === "variable" ? this.lists.get(list.variable) : list);
    const codes = items?.map((each) => this.value(each));
    if (!codes && !nameOf(list)) return undefined;
    if (!codes) {
      if (mayAct(item)) return undefined;
      return this.ifKnown([list], `${not}${nameOf(list)}.includes(${this.value(item)})`);
    }
    const sought = this.held(item, item);
    if (codes.length > MOST_COMPARED || !this.isSimple(item))
      return `${not}${this.compiler.helper(`new Set([${codes.join()}])`)}.has(${sought})`;
    const any = codes.map((code) => `${sought}===${code}`).join("||") || "false";
    return not + this.ifKnown(isNumber(item) ? [] : [item], `(${any})`);
  }

  private comparison(part: Part<"compare">, wanted: boolean): Code | undefined {
    const sides = [part.left, part.right];
    const operator = (wanted ? part.operator : COMPARISONS[part.operator].negated).replace(
      /^[=!]=/,
      "$&=",
    );
    const areSimple = sides.every((side) => this.isSimple(side));
    const inNumbers = ([left, right]: Code[]): Code =>
      operator !== "!==" ? `(${left}${operator}${right})` : `(Math.abs(${left}-${right})>0)`;
    if (sides.every(isNumber)) return inNumbers(sides.map((side) => this.number(side)));
    if (sides.every(({ type }) => type.kind === "date"))
      return inNumbers(sides.map((side) => `(${this.value(side)}?.getTime()??NaN)`));
    if (!areSimple) return undefined;
    const values = sides.map((side) => this.held(side, side));
    if (sides.every(isPrimitive)) return this.ifKnown(sides, values.join(operator));
    if (!sides.every((side) => isNumber(side) || side.type.kind === "decimal")) return undefined;
    const areShort = sides.flatMap((side, at) =>
      side.type.kind === "decimal" ? `typeof(${values[at]})==="number"` : [],
    );
    const order = `(order(${sides.map((side) => this.value(side)).join()})??NaN)`;
    return `(${areShort.join("&&")}?${inNumbers(values)}:${inNumbers([order, "0"])})`;
  }

  /** Cheap and harmless to evaluate twice. */
  private isSimple(part: Expression): boolean {
    return isLeaf(part) && this.blanksOf(part) !== undefined;
  }

  /** Asking first also lets V8 compare texts without a call. */
  private ifKnown(operands: readonly Expression[], test: Code): Code {
    const blanks = operands.flatMap((operand) => this.blanksOf(operand)!);
    return `(${[...blanks.map((blank) => `!(${blank})`), test].join("&&")})`;
  }
}

function nameOf(part: Expression): Code | undefined {
  if (part.kind === "variable") return `$v${part.variable}`;
  return part.kind === "local" ? `$l${part.local}` : undefined;
}

export const isBlank = (name: Code, slot: Pick<Expression, "type">): Code =>
  isNumber(slot) ? `${name}!==${name}` : `${name}===null`;

function literalsOf(list: Expression | undefined): Expression[] | undefined {
  const isLiteral = (item: Expression): boolean => item.kind === "literal" && item.value !== null;
  return list?.kind === "list" && list.items.every(isLiteral) ? list.items : undefined;
}
