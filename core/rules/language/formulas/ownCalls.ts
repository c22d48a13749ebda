// Reads the calls that only a formula has. Their settings are named: lag(sales, 7, by = shop).
import { createLiveTest, parseDuration } from "../../../analytics";
import { ReckonError } from "../../../base";
import type { Call, Formula, OperationName, Reach, WindowTestSettings } from "../../../formula";
import { alongRowNumbers, typeOf, WINDOW_TESTS } from "../../../formula";
import type { ExpressionSyntax, Span, SyntaxOf } from "../syntax/tree";
import { OWN_FUNCTIONS } from "./functions";
import type { FormulaChecker } from "./readFormula";

export interface Order {
  by: Formula[];
  time?: Formula;
}

/** Ends the reading of a call whose fault is at `span`. */
class Fault extends Error {
  constructor(
    readonly span: Span,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

interface Arguments extends Span {
  name: string;
  plain: ExpressionSyntax[];
  named: Map<string, ExpressionSyntax>;
}

/** Gives nothing if it has reported a fault. */
export function readOwnCall(checker: FormulaChecker, syntax: SyntaxOf<"call">): Call | undefined {
  const name = syntax.name.text;
  const outer = checker.order;
  try {
    if (name === "rowNumber") return argumentsOf(syntax, 0, 0, []) && { op: name, args: [] };
    if (name === "atTime") return atTime(checker, argumentsOf(syntax, 2, 2, []));
    if (name === "windowTest") return windowTest(checker, argumentsOf(syntax, 1, 1, TEST_SETTINGS));
    const settings = ["by", "time", ...(name.startsWith("rolling") ? ["least"] : [])];
    return overGroups(checker, argumentsOf(syntax, 1, 2, settings));
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const hint = error.hint ?? `Write ${OWN_FUNCTIONS.get(name)![0]}.`;
    checker.context.error(error.span, "bad-argument", error.message, hint);
    return undefined;
  } finally {
    checker.order = outer;
  }
}

function argumentsOf(
  { name: { text: name }, arguments: given, from, to }: SyntaxOf<"call">,
  fewest: number,
  most: number,
  settings: readonly string[],
): Arguments {
  const found: Arguments = { name, plain: [], named: new Map(), from, to };
  for (const argument of given) {
    if (argument.kind === "binary" && argument.operator === "=" && argument.left.kind === "name") {
      const setting = argument.left.name;
      if (!settings.includes(setting.text))
        throw new Fault(setting, `${name} has no setting "${setting.text}".`);
      if (found.named.has(setting.text))
        throw new Fault(setting, `"${setting.text}" is given twice.`, "A list is written [a, b].");
      found.named.set(setting.text, argument.right);
    } else if (found.plain.push(argument) > most)
      throw new Fault(argument, `${name} takes no more arguments without a name.`);
  }
  if (found.plain.length < fewest) throw new Fault(found, `${name} lacks an argument.`);
  return found;
}

/** The value of what must be written out. */
function written(syntax: ExpressionSyntax): number | string | boolean | undefined {
  if (syntax.kind === "string") return syntax.text;
  if (syntax.kind === "number") return Number(syntax.text.replaceAll("_", ""));
  if (syntax.kind === "unary" && syntax.operator === "-" && syntax.operand.kind === "number")
    return -Number(written(syntax.operand));
  return syntax.kind === "true" || syntax.kind === "false" ? syntax.kind === "true" : undefined;
}

function countAt(syntax: ExpressionSyntax): number {
  const count = written(syntax);
  if (typeof count === "number" && Number.isSafeInteger(count) && count >= 1) return count;
  const hint = Number(count) < 0 ? "A formula never looks ahead." : undefined;
  throw new Fault(syntax, "This has to be a whole number, written out, from 1 up.", hint);
}

/** Gives an error of `work` its place. */
function at<Result>(span: Span, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof ReckonError ? new Fault(span, error.reason, error.hint) : error;
  }
}

function quantity(checker: FormulaChecker, syntax: ExpressionSyntax, ...types: string[]): Formula {
  const formula = checker.formula(syntax);
  const type = typeOf(formula);
  if (type === "number" || types.includes(type)) return formula;
  const needed = types.includes("date") ? "dates or numbers" : "numbers";
  const message = `${checker.context.text(syntax)} is ${type === "date" ? "a date" : type === "text" ? "text" : "a Boolean"}, where ${needed} are needed.`;
  const hint =
    type === "date" ? "For the seconds since the row before, write x - lag(x)." : undefined;
  throw new Fault(syntax, message, hint);
}

function overGroups(checker: FormulaChecker, { name, plain, named }: Arguments): Call {
  const [value, length] = plain as [ExpressionSyntax, ExpressionSyntax?];
  const [by, time, least] = ["by", "time", "least"].map((setting) => named.get(setting));
  const order = { ...checker.order };
  checker.order = { by: [] };
  if (by) order.by = (by.kind === "list" ? by.items : [by]).map((key) => checker.formula(key));
  if (time) order.time = quantity(checker, time, "date");

  const reach: Reach = {};
  if (length?.kind === "string" && name.startsWith("rolling")) {
    reach.seconds = at(length, () => parseDuration(length.text, true));
    if (!(reach.seconds > 0) || !/[a-z]\s*$/i.test(length.text))
      throw new Fault(length, 'A span of time is more than 0, and has a unit: "7d" or "15m".');
    const dates = checker.columns.filter(({ type }) => type === "date");
    if (dates.length === 1) order.time ??= { column: dates[0].name, type: "date" };
    if (order.time === undefined || typeOf(order.time) !== "date")
      throw new Fault(time ?? length, "A span of time needs a column of dates as its time.");
  } else if (length) reach.rows = countAt(length);
  if (least) reach.least = countAt(least);
  if (least && reach.least! > (reach.rows ?? Infinity))
    throw new Fault(least, `The window has only ${reach.rows} rows.`);
  if (order.time !== undefined) reach.timed = true;

  checker.order = order;
  const takesAny = name === "lag" || name === "rollingCount";
  const first = takesAny ? checker.formula(value) : quantity(checker, value, "flag");
  const times = order.time === undefined ? [] : [order.time];
  return { op: name as OperationName, args: [first, ...times, ...order.by], reach };
}

function atTime(checker: FormulaChecker, { plain }: Arguments): Call {
  const args = plain.map((syntax, place) => {
    const column = checker.columnAt(syntax);
    if (column?.type === (place === 0 ? "date" : "text")) return { column: column.name };
    throw new Fault(
      syntax,
      `This has to be a column of ${place === 0 ? "days" : "times such as 14:05"}.`,
    );
  });
  return { op: "atTime", args };
}

const TEST_SETTINGS = [
  ...["test", "window", "compare", "threshold", "lower", "lowerCompare"],
  ...["absolute", "allowResets", "time"],
];

function windowTest(checker: FormulaChecker, call: Arguments): Call {
  const { plain, named } = call;
  function setting<Value>(name: string, ...types: string[]): Value | undefined {
    const syntax = named.get(name);
    const value = syntax && written(syntax);
    if (!syntax || types.includes(typeof value)) return value as Value | undefined;
    throw new Fault(syntax, `"${name}" has to be a ${types.join(" or a ")}, written out.`);
  }
  const either = (name: string): number | string | undefined => setting(name, "number", "string");
  const test = WINDOW_TESTS.find((each) => each === setting("test", "string"));
  const window = either("window");
  if (!test)
    throw new Fault(named.get("test") ?? call, `The tests are ${WINDOW_TESTS.join(", ")}.`);
  if (window === undefined) throw new Fault(call, "The test needs a window.");
  const lower = setting<number>("lower", "number");
  const stated: WindowTestSettings = {
    test,
    window,
    compare: either("compare"),
    threshold: either("threshold"),
    lower:
      lower === undefined ? lower : { compare: either("lowerCompare") ?? "GE", threshold: lower },
    absolute: setting("absolute", "boolean"),
    allowResets: setting("allowResets", "boolean"),
  };
  const time = named.get("time");
  const settings = at(call, () => (time ? stated : alongRowNumbers(stated)));
  at(call, () => createLiveTest(settings, () => undefined));
  const along: Formula = time ? quantity(checker, time, "date") : { op: "rowNumber", args: [] };
  return { op: "window", args: [quantity(checker, plain[0], "flag"), along], test: settings };
}
