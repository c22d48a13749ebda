// The functions that a formula may call: the language's built-ins that have an operation, and its own.
import { isOperation, type OperationName, operationOf } from "../../../formula";
import { type BuiltinId, BUILTINS } from "../builtins/catalogue";

const CALLED_OTHERWISE = new Map<BuiltinId, OperationName>([
  ["Date.dayOfWeek", "weekday"],
  ["Date.isAfter", "gt"],
  ["Date.isBefore", "lt"],
  ["Math.E", "E"],
  ["new Date", "date"],
  ["String.equals", "eq"],
]);

/** The operation that has a built-in's body. */
export function operationFor(id: BuiltinId): OperationName | undefined {
  const op = CALLED_OTHERWISE.get(id) ?? id.replace(/^(Date|String)\./, "");
  return isOperation(op) && operationOf({ op }).row ? op : undefined;
}

/** These become one operation or another, by what they are given. */
const BY_ARGUMENTS: readonly BuiltinId[] = ["toString", "toInteger", "String.split"];

export const servesInFormulas = (id: BuiltinId): boolean =>
  operationFor(id) !== undefined || BY_ARGUMENTS.includes(id);

const ORDER = "by = group, time = when";
const rolling = (name: string, what: string): [string, [string, string]] => [
  name,
  [
    `${name}(x, rows, ${ORDER}, least = 1)`,
    `${what} this row and those before it: so many rows, a span such as "7d", or all so far.`,
  ],
];

/** What only a formula has, each with how it is written and a line of help. */
export const OWN_FUNCTIONS = new Map<string, [usage: string, help: string]>([
  ["lag", [`lag(x, rows, ${ORDER})`, "The value so many rows before, or one."]],
  ["delta", [`delta(x, rows, ${ORDER})`, "The change since so many rows before, or one."]],
  rolling("rollingMean", "The mean of"),
  rolling("rollingSum", "The sum of"),
  rolling("rollingMin", "The least of"),
  rolling("rollingMax", "The greatest of"),
  rolling("rollingCount", "The number of known values in"),
  rolling("rollingStd", "The sample standard deviation of"),
  rolling("rollingVariance", "The sample variance of"),
  ["rowNumber", ["rowNumber()", "The row's number, from 0."]],
  ["atTime", ["atTime(days, times)", "A column of days, at the times of day in another."]],
  [
    "windowTest",
    [
      'windowTest(x, test = "mean", window = "15m", compare = "GT", threshold = 10, time = when)',
      "1 where a window that passes the test ends, and otherwise 0.",
    ],
  ],
]);

export const FUNCTION_NAMES = [
  ...BUILTINS.flatMap(({ form, id, name }) =>
    form !== "constructor" && !name.includes(".") && servesInFormulas(id) ? name : [],
  ),
  ...OWN_FUNCTIONS.keys(),
];
