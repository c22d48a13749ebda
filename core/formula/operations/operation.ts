import type { OnnxWriter } from "../onnxWriter";

/**
 * All but `text` and `decimal` are doubles. A `date` is in milliseconds since 1970, and a `flag` is 0 or 1; both
 * also serve as numbers. A `day` is a column of dates at midnight, and a `time` one of times of day.
 * Only a flattened ruleset has a `decimal`.
 */
export type ValueType = "number" | "text" | "date" | "flag" | "day" | "time" | "decimal";

/** `T` stands for one type throughout an operation. */
export type Pattern = ValueType | "T" | "any";

/** An operator's name, or a way to build it, which gives nothing if it cannot for these arguments. */
export type OnnxForm = string | ((onnx: OnnxWriter, ...args: string[]) => string | undefined);

/**
 * An operation's types, and its form in each target that has one. In all of them an unknown
 * argument gives an unknown result, and so does a result that is no finite number or no date.
 */
export interface Operation {
  takes: readonly Pattern[];
  gives: ValueType | "T";
  /** So many of the last arguments may be left out. */
  optional?: number;
  /** The last argument may repeat. */
  rest?: true;
  /** Its forms are given unknown arguments too, and decide what follows. */
  seesUnknown?: true;
  /** Some everyday arguments have no result, which in a ruleset is an error. */
  partial?: true;
  /** Only a flattened ruleset has it, and `exactFunctionOf` gives its JavaScript. */
  exact?: true;
  /** In JavaScript. It is also the body of the rule language's built-in. What is not `exact` and lacks it looks back. */
  row?: (...args: never[]) => number | string | boolean;
  onnx?: OnnxForm;
}

export const patternAt = ({ takes }: Operation, at: number): Pattern =>
  takes[Math.min(at, takes.length - 1)];

/** `signature` is like `date number: date`, where `?` marks an optional argument and `...` a repeated one. */
export function operation<Row extends Operation["row"]>(
  signature: string,
  row: Row,
  onnx?: OnnxForm,
  traits?: Pick<Operation, "seesUnknown" | "partial" | "exact">,
): Operation & { row: Row } {
  const [list, gives] = signature.split(": ");
  return {
    takes: (list.match(/\w+/g) ?? []) as Pattern[],
    gives: gives as Operation["gives"],
    optional: list.split("?").length - 1,
    ...(list.endsWith("...") && { rest: true }),
    ...traits,
    row,
    onnx,
  };
}

export const PARTIAL = { partial: true } as const;
export const SEES_UNKNOWN = { seesUnknown: true } as const;
