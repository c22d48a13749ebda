import { DATES } from "./dates";
import { EXACT } from "./exact";
import { LOGIC } from "./logic";
import { ARITHMETIC, MATHS } from "./numbers";
import { operation, type Operation, SEES_UNKNOWN } from "./operation";
import { TEXTS } from "./texts";

const overGroups = (value: string, gives: string): Operation =>
  operation(`${value} any?...: ${gives}`, undefined, undefined, SEES_UNKNOWN);

/** These look back. Only whole columns compute them. */
const HISTORY = {
  lag: overGroups("T", "T"),
  delta: overGroups("number", "number"),
  rollingMean: overGroups("number", "number"),
  rollingSum: overGroups("number", "number"),
  rollingMin: overGroups("number", "number"),
  rollingMax: overGroups("number", "number"),
  rollingStd: overGroups("number", "number"),
  rollingVariance: overGroups("number", "number"),
  rollingCount: overGroups("any", "number"),
  rowNumber: operation(": number", undefined),
  /** Of values and their times. A row that lacks either is in no window, and gives 0. */
  window: operation("number number: flag", undefined, undefined, SEES_UNKNOWN),
};

/** The one table. Stored formulas hold its keys, so a key never changes its meaning. */
export const OPERATIONS = {
  ...ARITHMETIC,
  ...MATHS,
  ...LOGIC,
  ...TEXTS,
  ...DATES,
  ...EXACT,
  ...HISTORY,
};

export type OperationName = keyof typeof OPERATIONS;

export const operationOf = ({ op }: { op: OperationName }): Operation => OPERATIONS[op];

export const isOperation = (name: string): name is OperationName => Object.hasOwn(OPERATIONS, name);

/** The plain arithmetic on `count` numbers. */
export function arithmetic(count: number): OperationName[] {
  const names = Object.keys(ARITHMETIC) as OperationName[];
  return names.filter((op) => operationOf({ op }).takes.length === count);
}

/** The JavaScript of some operations, each under its name with `prefix` before it. */
export function bodiesOf<Name extends OperationName, Prefix extends string = "">(
  names: readonly Name[],
  prefix = "" as Prefix,
): { [Each in Name as `${Prefix}${Each}`]: (typeof OPERATIONS)[Each]["row"] } {
  return Object.fromEntries(names.map((name) => [prefix + name, OPERATIONS[name].row])) as never;
}
