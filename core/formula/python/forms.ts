// The Python form of each operation. Unknown is None, a flag is a bool, a number or a date a float,
// and a Decimal Python's own. As a rule the form is a call of the operation's namesake in the .py
// files here, such as `_add_days`. This table has what Python's own operators say better.
import { DAY } from "../../data/values/dates";
import { type Call, type Formula, isCall, isColumn, typeOf } from "../formula";
import type { OperationName } from "../operations/table";
import { pythonText } from "./literals";

/** An argument as it was printed. */
export interface Operand {
  /** In brackets if it has an operator. */
  code: string;
  isNeverUnknown: boolean;
}

/** Gives nothing where the usual call is needed. A form with an operator is in brackets. */
type PythonForm = (args: Operand[], call: Call) => string | undefined;

export const calling = (op: OperationName, args: readonly string[]): string =>
  `_${op.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)}(${args.join(", ")})`;

const codesOf = (args: Operand[]): string[] => args.map(({ code }) => code);
const areKnown = (args: Operand[]): boolean => args.every((arg) => arg.isNeverUnknown);

const infix =
  (sign: string): PythonForm =>
  (args) =>
    areKnown(args) ? `(${codesOf(args).join(` ${sign} `)})` : undefined;

const ordering =
  (sign: string): PythonForm =>
  (args, call) =>
    typeOf(call.args[0]) === "text"
      ? calling(
          call.op,
          codesOf(args).map((code) => `_halves(${code})`),
        )
      : infix(sign)(args, call);

/** Python warns of `is` beside a literal. */
const absence =
  (test: string, ofKnown: string): PythonForm =>
  ([x]) =>
    x.isNeverUnknown ? ofKnown : `(${x.code} ${test} None)`;

/** Whether it is a value that a flattened ruleset or a formula writes out. */
export function isConstant(formula: Formula): boolean {
  if (!isCall(formula)) return !isColumn(formula);
  const { op, args } = formula;
  if (op === "parseDecimal") return digitsIn(formula) !== undefined;
  const isLiteral = args.every((arg) => typeof arg === "number");
  return (
    (isLiteral && ["true", "false", "decimal"].includes(op)) ||
    (isLiteral && op === "dateAt" && Math.abs(args[0]) <= 8.64e15)
  );
}

function digitsIn({ args: [x] }: Call): string | undefined {
  const isText = typeof x === "object" && "text" in x;
  return isText && /^-?\d{1,150}(\.\d{0,149}[1-9])?$/.test(x.text) ? x.text : undefined;
}

const decimalOf = (digits?: string): string | undefined =>
  digits && `Decimal(${pythonText(digits)})`;

export const PYTHON_FORMS: Partial<Record<OperationName, PythonForm>> = {
  true: () => "True",
  false: () => "False",
  PI: () => "math.pi",
  E: () => "math.e",
  eq: infix("=="),
  ne: infix("!="),
  lt: ordering("<"),
  le: ordering("<="),
  gt: ordering(">"),
  ge: ordering(">="),
  and: infix("and"),
  or: infix("or"),
  not: ([x]) => (x.isNeverUnknown ? `(not ${x.code})` : undefined),
  isUnknown: absence("is", "False"),
  isKnown: absence("is not", "True"),
  isIn([x, ...items]) {
    if (items.length === 1 && items[0].isNeverUnknown) return `(${x.code} == ${items[0].code})`;
    return `(${x.code} in {${codesOf(items).join(", ")}})`;
  },
  if: ([test, yes, no]) =>
    test.isNeverUnknown ? `(${yes.code} if ${test.code} else ${no.code})` : undefined,
  coalesce: ([x, fallback]) => (fallback.code === "False" ? `(${x.code} is True)` : undefined),
  decimal: (_, { args: [x] }) => decimalOf(typeof x === "number" ? String(x) : undefined),
  parseDecimal: (_, call) => decimalOf(digitsIn(call)),
  dateAt(_, { args: [time] }) {
    if (typeof time !== "number" || time % DAY !== 0 || Math.abs(time) > 8.64e15) return undefined;
    const day = new Date(time);
    return `_date(${day.getUTCFullYear()}, ${day.getUTCMonth() + 1}, ${day.getUTCDate()})`;
  },
};
