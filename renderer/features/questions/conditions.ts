// Tests of one variable, put together from choices by someone who does not know the syntax.
import { ReckonError } from "../../../core/base";
import { gridsOf, printString, quoteName, type Ruleset, type Variable } from "../../../core/rules";

export const TESTS = {
  "==": "is",
  "!=": "is not",
  "<": "is less than",
  "<=": "is at most",
  ">": "is more than",
  ">=": "is at least",
  "!= null": "is known",
  "== null": "is unknown",
};

export interface Condition {
  variable: string;
  test: keyof typeof TESTS;
  value: string;
}

const ORDERED = ["integer", "double", "decimal", "date"];

export const needsValue = ({ test }: Pick<Condition, "test">): boolean => !test.endsWith("null");

/** The inputs, the outputs, and then the others that a condition can test. */
export function testableIn({ variables, inputs, outputs }: Ruleset): Variable[] {
  return [...new Set([...inputs, ...outputs, ...variables.keys()])]
    .map((index) => variables[index])
    .filter(({ type }) => [...ORDERED, "string", "boolean"].includes(type.kind));
}

export function testsFor({ type }: Variable): Condition["test"][] {
  const all = Object.keys(TESTS) as Condition["test"][];
  return ORDERED.includes(type.kind) ? all : all.filter((test) => !/[<>]/.test(test));
}

/** The values that a ruleset mentions for a variable, to choose from. Others are allowed. */
export function valuesOf({ name, type, domain }: Variable, source: string): string[] {
  if (type.kind === "boolean") return ["true", "false"];
  if (domain && domain.kind !== "continuous") return domain.values.map(String);
  if (type.kind !== "string") return [];
  const inCells = gridsOf(source).flatMap(({ columns, rows }) => {
    const at = columns.findIndex((column) => column.name === name);
    return rows.flatMap(
      ({ cells }) => /^"?(\p{L}[^",]*)"?$/u.exec(cells[at]?.text ?? "")?.[1] ?? [],
    );
  });
  const inRules = [...source.matchAll(/(`[^`\n]*`|[\p{ID_Continue}$]+)\s*[=!]?=\s*"([^"\\\n]+)"/gu)]
    .filter(([, written]) => written === quoteName(name))
    .map(([, , value]) => value);
  return [...new Set([...inCells, ...inRules])].filter((value) => !value.startsWith("not "));
}

/** Text and dates are values. For a number, `15%` or a calculation such as `income / 2` serves too. */
export function printCondition(condition: Condition, { name, type }: Variable): string {
  const start = `${quoteName(name)} ${condition.test}`;
  const value = condition.value.trim();
  if (!needsValue(condition)) return start;
  if (value === "") throw new ReckonError(`Give a value for ${name}.`);
  if (type.kind === "string") return `${start} ${printString(value.replace(/^"(.*)"$/, "$1"))}`;
  if (type.kind === "date" && /^\d/.test(value)) return `${start} date(${printString(value)})`;
  const [, percent] = /^(-?\d*\.?\d+)\s*%$/.exec(value) ?? [];
  if (percent) return `${start} ${Number(`${percent}e-2`)}`;
  return `${start} ${/^[\w.%+\-*/() `]+$/.test(value) && !/\b(and|or)\b/.test(value) ? value : `(${value})`}`;
}

/** Such as `decision == "accept"`, for each output that has a few values. */
export function likelyAims({ variables, outputs, source }: Ruleset): string[] {
  return outputs.flatMap((index) => {
    const variable = variables[index];
    return valuesOf(variable, source)
      .filter((value) => value.trim() !== "")
      .map((value) => printCondition({ variable: variable.name, test: "==", value }, variable));
  });
}
