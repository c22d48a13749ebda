// Formulas under construction. Each operation is a node, made once, and folded where it is known.
import type { Call, Formula, OperationName, Scalar, ValueType } from "../../../formula";
import { exactFunctionOf, LARGEST_INTEGER, operationOf, patternAt, typeOf } from "../../../formula";
import { callOf } from "../../language/formulas/lower";
import type { FlatInput, ModelStep, Obstacle } from "./flat";

type NodeType = Exclude<ValueType, "day" | "time">;

/** It serves as a column, so that no formula here is more than one operation deep. */
export interface Node {
  column: string;
  type: NodeType;
  /** Greater than those of the nodes that it reads. */
  id: number;
  line: number;
  isNeverUnknown: boolean;
  /** Of a number or a Decimal: its size is at most this. */
  bound: number;
  /** A node has at most one of these three, and an input has none. */
  call?: Call;
  model?: Omit<ModelStep, "name" | "line">;
  /** Why it has no formula. That matters only if something wanted reads it. */
  obstacle?: Obstacle;
  /** Of a constant. */
  value?: Scalar;
  /** It only chooses among constants. */
  isChoice?: boolean;
  /** Its operation may have no result for known arguments. */
  mayFail?: boolean;
}

export const COLUMN_TYPES = {
  boolean: "flag",
  integer: "number",
  double: "number",
  decimal: "decimal",
  string: "text",
  date: "date",
} as const satisfies Record<FlatInput["type"], NodeType>;

/** Ends a flattening that cannot go on. */
export class TooLarge extends Error {}

const MOST_NODES = 1_500_000;
/** Of one `and` or `or`. */
const MOST_OPERANDS = 100;

const flag = (id: number, op: "true" | "false"): Node => ({
  ...{ column: "", type: "flag", id, line: 0, isNeverUnknown: true, bound: 1 },
  ...{ call: { op, args: [] }, value: id },
});

export const FALSE = flag(0, "false");
export const TRUE = flag(1, "true");
/** It takes the type of the place where it is used. */
export const NULL: Formula = { unknown: "number" };

export const isNode = (formula: Formula): formula is Node =>
  typeof formula === "object" && "id" in formula;

export const isNull = (value: Formula | object): boolean =>
  typeof value === "object" && "unknown" in value;

export function constantOf(formula: Formula): Scalar | undefined {
  if (typeof formula === "number") return formula;
  if (isNode(formula)) return formula.value;
  return "text" in formula ? formula.text : NaN;
}

/** The formula of a constant, outside any graph. */
export function written(value: Scalar, type: ValueType): Formula {
  if (Number.isNaN(value)) return { unknown: type };
  if (typeof value === "string")
    return type === "decimal" ? { op: "parseDecimal", args: [{ text: value }] } : { text: value };
  if (type === "flag") return { op: value === 1 ? "true" : "false", args: [] };
  if (type === "date") return { op: "dateAt", args: [value] };
  return type === "decimal" ? { op: "decimal", args: [value] } : value;
}

function idOf(formula: Formula): string {
  if (typeof formula === "number") return `=${formula}`;
  if (isNode(formula)) return String(formula.id);
  return "text" in formula ? JSON.stringify(formula.text) : "?";
}

export const isSame = (a: Formula, b: Formula): boolean =>
  a === b || (!isNode(a) && !isNode(b) && idOf(a) === idOf(b));

const isNeverUnknown = (formula: Formula): boolean =>
  isNode(formula) ? formula.isNeverUnknown : !isNull(formula);

const isChoice = (formula: Formula): boolean => !isNode(formula) || formula.isChoice === true;

export const boundOf = (formula: Formula): number =>
  typeof formula === "number" ? Math.abs(formula) : isNode(formula) ? formula.bound : 0;

const argumentsOf = (formula: Formula, op: OperationName): Formula[] | undefined =>
  isNode(formula) && formula.call?.op === op ? formula.call.args : undefined;

/** Of a choice among constants, these are worked out for each constant, where they are exact. */
const CONVERSIONS = new Set<OperationName>([
  ...(["decimal", "decimalNumber", "decimalInteger", "decimalText", "parseDecimal"] as const),
  ...(["parseDate", "dateText", "numberText", "toDouble", "whole"] as const),
]);

/** Those that give a number, and always have a result. */
// prettier-ignore
const TOTAL = new Set<OperationName>([
  "negate", "abs", "sign", "min", "max", "clamp", "floor", "ceil", "trunc", "cbrt", "sin", "cos",
  "tan", "atan", "atan2", "tanh", "toRadians", "length", "compareTo", "indexOf", "lastIndexOf",
  "pieceCount", "year", "month", "day", "dayOfYear", "hour", "minute", "second", "weekday",
  "secondsAfter", "daysBetween", "yearsBetween", "decimal", "decimalNumber",
]);

/** The size of a result is at most this, and it surely has a result if that is at most the limit. */
function sizeOf({ op, args }: Call): [bound: number, limit?: number] {
  const [x, y] = args.map(boundOf);
  const divisor = args.length === 2 ? Math.abs(Number(constantOf(args[1]))) : NaN;
  switch (op) {
    case "add":
    case "subtract":
      return [x + y, Number.MAX_VALUE];
    case "multiply":
      return [x * y, Number.MAX_VALUE];
    case "divide":
      return [x / divisor, Number.MAX_VALUE];
    case "addIntegers":
    case "subtractIntegers":
      return [x + y, LARGEST_INTEGER - 1];
    case "multiplyIntegers":
      return [x * y, LARGEST_INTEGER - 1];
    case "addDecimals":
    case "subtractDecimals":
      return [(x + y) * (1 + 1e-9), 1e300];
    case "divideIntegers":
    case "remainder":
      return [x, divisor > 0 ? Infinity : undefined];
    case "round":
    case "roundEven":
      return args.length === 1 ? [x + 1, Infinity] : [2 * x, 1e300];
    case "floor":
    case "ceil":
      return [x + 1];
    case "if":
      return [Math.max(y, boundOf(args[2]))];
    case "coalesce":
    case "min":
    case "max":
    case "clamp":
    case "abs":
    case "negate":
    case "trunc":
    case "whole":
    case "decimal":
    case "decimalNumber":
      return [Math.max(...args.map(boundOf))];
    default:
      return [Infinity];
  }
}

export class Graph {
  /** The line that new nodes come from. */
  line = 1;
  private count = 2;
  private readonly nodes = new Map<string, Formula>();

  input({ name, type, domain }: FlatInput): Node {
    let bound = type === "integer" ? LARGEST_INTEGER : Number.MAX_VALUE;
    if (domain?.kind === "continuous") bound = Math.max(-domain.low, domain.high);
    if (domain?.kind === "discrete") bound = domain.values.reduce((a, b) => Math.max(a, b, -b), 0);
    return Object.assign(this.node(COLUMN_TYPES[type]), { column: name, bound });
  }

  constant(value: Scalar, type: ValueType): Formula {
    if (type === "flag" && !Number.isNaN(value)) return value === 1 ? TRUE : FALSE;
    const formula = written(value, type);
    if (typeof formula === "number" || !("op" in formula)) return formula;
    const traits = { isNeverUnknown: true, isChoice: true, bound: Math.abs(Number(value)) };
    return this.once(`constant ${type} ${value}`, () =>
      Object.assign(this.node(type), { call: formula, value, ...traits }),
    );
  }

  opaque(type: ValueType, obstacle: Obstacle): Node {
    return Object.assign(this.node(type), { obstacle });
  }

  model(model: NonNullable<Node["model"]>, mayFail: boolean): Formula {
    const key = [model.model, model.score, Object.values(model.inputs).map(idOf)];
    return this.once(JSON.stringify(key), () =>
      Object.assign(this.node(model.type), { model, isNeverUnknown: !mayFail }),
    );
  }

  /** Numbers among Decimals become Decimals. */
  call(op: OperationName, ...given: Formula[]): Formula {
    if (op === "and" || op === "or") return this.chain(op, given);
    if (op === "not") return this.not(given[0]);
    const operation = operationOf({ op });
    const isExact = given.some((arg) => isNode(arg) && arg.type === "decimal");
    const call = callOf(
      op,
      ...given.map((arg, at) => {
        const pattern = patternAt(operation, at);
        return pattern === "decimal" || (pattern === "T" && isExact) ? this.asDecimal(arg) : arg;
      }),
    );
    const { args } = call;
    if (!operation.seesUnknown && args.some(isNull)) return { unknown: typeOf(call) };
    const constants = args.map(constantOf);
    if (constants.every((value) => value !== undefined))
      return this.constant(exactFunctionOf(call)(constants), typeOf(call));
    const key = `${op} ${args.map(idOf).join()}`;
    return this.once(key, () => this.simplified(call) ?? this.operation(call));
  }

  asDecimal(formula: Formula): Formula {
    return typeOf(formula) === "number" ? this.call("decimal", formula) : formula;
  }

  and(...flags: Formula[]): Formula {
    return this.chain("and", flags);
  }

  or(...flags: Formula[]): Formula {
    return this.chain("or", flags);
  }

  not(truth: Formula): Formula {
    if (truth === TRUE || truth === FALSE) return truth === TRUE ? FALSE : TRUE;
    if (isNull(truth)) return { unknown: "flag" };
    return (
      argumentsOf(truth, "not")?.[0] ??
      this.once(`not ${idOf(truth)}`, () => this.operation({ op: "not", args: [truth] }))
    );
  }

  /** Whether a truth is true. Never unknown, as are the three that follow. */
  holds(truth: Formula): Formula {
    return isNeverUnknown(truth) ? truth : this.call("coalesce", truth, FALSE);
  }

  isFalse(truth: Formula): Formula {
    return this.holds(this.not(truth));
  }

  isKnown(formula: Formula): Formula {
    return this.call("isKnown", formula);
  }

  isUnknown(formula: Formula): Formula {
    return this.call("isUnknown", formula);
  }

  chain(op: "and" | "or", flags: readonly Formula[]): Formula {
    const [decisive, neutral] = op === "and" ? [FALSE, TRUE] : [TRUE, FALSE];
    if (flags.includes(decisive)) return decisive;
    const args = [...new Set(flags)].filter((each) => each !== neutral);
    if (args.length <= 1) return args[0] ?? neutral;
    if (args.length > MOST_OPERANDS) {
      const parts = Array.from({ length: Math.ceil(args.length / MOST_OPERANDS) }, (_, at) =>
        this.chain(op, args.slice(at * MOST_OPERANDS, (at + 1) * MOST_OPERANDS)),
      );
      return this.chain(op, parts);
    }
    if (args.every(isNull)) return { unknown: "flag" };
    const isOpposed = (each: Formula): boolean =>
      isNeverUnknown(each) && args.includes(argumentsOf(each, "not")?.[0] ?? neutral);
    if (args.some(isOpposed)) return decisive;
    return this.once(`${op} ${args.map(idOf).join()}`, () => this.operation(callOf(op, ...args)));
  }

  private simplified({ op, args }: Call): Formula | undefined {
    const [x, y, z] = args;
    if (op === "isKnown" && isNeverUnknown(x)) return TRUE;
    if (op === "isUnknown" && isNeverUnknown(x)) return FALSE;
    if (op === "coalesce") return isNull(x) ? y : isNeverUnknown(x) || isNull(y) ? x : undefined;
    if (op === "if") return this.simpleChoice(x, y, z);
    if (CONVERSIONS.has(op) && isChoice(x)) return this.converted(op, x);
    return op === "decimalNumber" ? argumentsOf(x, "decimal")?.[0] : undefined;
  }

  private simpleChoice(test: Formula, yes: Formula, no: Formula): Formula | undefined {
    if (test === TRUE || test === FALSE) return test === TRUE ? yes : no;
    if (isNull(test) || (isNull(yes) && isNull(no))) return { unknown: typeOf(yes) };
    if (!isNeverUnknown(test)) return undefined;
    if (isSame(yes, no)) return yes;
    if (yes === TRUE) return this.or(test, no);
    if (no === FALSE) return this.and(test, yes);
    if (yes === FALSE) return this.and(this.not(test), no);
    if (no === TRUE) return this.or(this.not(test), yes);
    const inner = argumentsOf(yes, "if");
    if (!inner || !isNeverUnknown(inner[0]) || !isSame(inner[2], no)) return undefined;
    return this.call("if", this.and(test, inner[0]), inner[1], no);
  }

  /** From the constants up, since a choice may be thousands deep. */
  private converted(op: OperationName, choice: Formula): Formula {
    const open = new Set([choice as Node]);
    for (const { call } of open) {
      for (const side of call!.args.slice(1))
        if (argumentsOf(side, "if") && !this.nodes.has(`${op} ${idOf(side)}`))
          open.add(side as Node);
    }
    for (const node of [...open].sort((a, b) => a.id - b.id)) {
      const [test, ...sides] = node.call!.args;
      const result = this.call("if", test, ...sides.map((side) => this.call(op, side)));
      this.nodes.set(`${op} ${node.id}`, result);
    }
    return this.call(op, choice);
  }

  private operation(call: Call): Node {
    const { op, args } = call;
    const { gives, partial } = operationOf(call);
    const node = this.node(typeOf(call));
    node.call = call;
    const [bound, limit = -1] = gives === "flag" ? [1] : sizeOf(call);
    const isTotal = gives === "flag" || gives === "T" || (gives === "text" && !partial);
    node.mayFail = !isTotal && !TOTAL.has(op) && !(bound <= limit);
    if (!Number.isNaN(bound)) node.bound = Math.min(bound, Number.MAX_VALUE);
    node.isChoice = op === "if" && isChoice(args[1]) && isChoice(args[2]);
    node.isNeverUnknown =
      op === "coalesce"
        ? args.some(isNeverUnknown)
        : ["isKnown", "isUnknown", "isIn"].includes(op) ||
          (!node.mayFail && op !== "lastPiece" && args.every(isNeverUnknown));
    return node;
  }

  private once(key: string, make: () => Formula): Formula {
    let formula = this.nodes.get(key);
    if (formula === undefined) this.nodes.set(key, (formula = make()));
    return formula;
  }

  private node(type: ValueType): Node {
    if (this.count >= MOST_NODES) throw new TooLarge();
    // prettier-ignore
    return {
      column: "", type: type as NodeType, id: this.count++, line: this.line, isNeverUnknown: false,
      bound: Number.MAX_VALUE, call: undefined, mayFail: false, isChoice: false,
    };
  }
}
