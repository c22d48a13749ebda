// SMT-LIB as text. What is plainly true or false is folded away.

export const TRUE = "true";
export const FALSE = "false";

function chain(operator: string, neutral: string, decisive: string, parts: string[]): string {
  const kept = [...new Set(parts)].filter((part) => part !== neutral);
  if (kept.includes(decisive)) return decisive;
  return kept.length > 1 ? `(${operator} ${kept.join(" ")})` : (kept[0] ?? neutral);
}

export const allOf = (parts: string[]): string => chain("and", TRUE, FALSE, parts);
export const anyOf = (parts: string[]): string => chain("or", FALSE, TRUE, parts);

export function negation(truth: string): string {
  if (truth === TRUE || truth === FALSE) return truth === TRUE ? FALSE : TRUE;
  return truth.startsWith("(not ") ? truth.slice(5, -1) : `(not ${truth})`;
}

export const implication = (premise: string, conclusion: string): string =>
  anyOf([negation(premise), conclusion]);

export function ite(test: string, yes: string, no: string): string {
  if (test === TRUE || yes === no) return yes;
  if (test === FALSE) return no;
  if (yes === TRUE) return anyOf([test, no]);
  if (yes === FALSE) return allOf([negation(test), no]);
  if (no === TRUE) return implication(test, yes);
  return no === FALSE ? allOf([test, yes]) : `(ite ${test} ${yes} ${no})`;
}

/** A number by the digits that it is written with. A whole one is an Int. */
export function numeral(value: { toString(): string }): string {
  const [, sign, whole, fraction = "", exponent = "0"] =
    /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/.exec(value.toString())!;
  const point = whole.length + Number(exponent);
  const digits = (whole + fraction).padEnd(point, "0");
  const plain =
    point <= 0
      ? `0.${"0".repeat(-point)}${digits}`
      : digits.slice(0, point) + (point < digits.length ? `.${digits.slice(point)}` : "");
  return sign ? `(- ${plain})` : plain;
}

/** An infinite bound says nothing. */
export const between = (value: string, low: number, high: number): string =>
  allOf([
    low > -Infinity ? `(>= ${value} ${numeral(low)})` : TRUE,
    high < Infinity ? `(<= ${value} ${numeral(high)})` : TRUE,
  ]);

export const within = (value: string, center: string, error: string): string =>
  error === "0"
    ? `(= ${value} ${center})`
    : `(and (<= ${value} (+ ${center} ${error})) (>= ${value} (- ${center} ${error})))`;

export const absolute = (value: string): string => `(ite (>= ${value} 0) ${value} (- ${value}))`;
