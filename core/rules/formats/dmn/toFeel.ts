/** Checked expressions of the rule language as FEEL. */
import type { Expression, Ruleset } from "../../language/checked";

export interface FeelContext {
  ruleset: Ruleset;
  /** What FEEL calls a variable or a local. */
  nameOf(value: Expression & { kind: "variable" | "local" }): string;
  refuse(value: Expression): never;
}

/** `$1` is the first argument. A pattern serves only calls with as many as it names. */
const FUNCTIONS: Partial<Record<string, string[]>> = {
  abs: ["abs($1)"],
  floor: ["floor($1)"],
  ceil: ["ceiling($1)"],
  trunc: ["round down($1, 0)"],
  round: ["round half up($1, 0)", "round half up($1, $2)"],
  roundEven: ["decimal($1, 0)", "decimal($1, $2)"],
  pow: ["(($1) ** ($2))"],
  sqrt: ["sqrt($1)"],
  log: ["log($1)"],
  exp: ["exp($1)"],
  min: ["min($1)", "min($1, $2)", "min($1, $2, $3)"],
  max: ["max($1)", "max($1, $2)", "max($1, $2, $3)"],
  sum: ["sum($1)"],
  mean: ["mean($1)"],
  orNull: ["($1)"],
  coalesce: ["(if ($1) = null then $2 else $1)"],
  today: ["today()"],
  now: ["now()"],
  yearsBetween: ["years and months duration($1, $2).years"],
  "Date.year": ["($1).year"],
  "Date.month": ["($1).month"],
  "Date.day": ["($1).day"],
  "Date.dayOfWeek": ["($1).weekday"],
  "String.length": ["string length($1)"],
  "String.toUpperCase": ["upper case($1)"],
  "String.toLowerCase": ["lower case($1)"],
  "String.contains": ["contains($1, $2)"],
  "String.startsWith": ["starts with($1, $2)"],
  "String.endsWith": ["ends with($1, $2)"],
  "String.concat": ["(($1) + ($2))"],
  "List.size": ["count($1)"],
  "List.contains": ["list contains($1, $2)"],
};

/** FEEL's names hold fewer signs. */
export function feelName(name: string): string {
  const kept = name
    .replace(/[^\p{L}\p{M}\p{N}_ ]+/gu, " ")
    .trim()
    .replace(/ +/g, " ");
  return /^[\p{L}_]/u.test(kept) ? kept : `_${kept}`;
}

export const feelString = (text: string): string =>
  JSON.stringify(text).replace(/\\[\\bf]/g, (escape) =>
    escape === "\\b" ? "\\u0008" : escape === "\\f" ? "\\u000c" : escape,
  );

const feelDate = (iso: string): string =>
  iso.length > 10
    ? `date and time("${iso.replace(" ", "T")}${iso.length === 16 ? ":00" : ""}")`
    : `date("${iso}")`;

/** FEEL 1.3 has no exponents. */
function feelNumber(digits: string): string {
  const [, sign, whole, fraction = "", exponent] =
    /^(-?)(\d+)(?:\.(\d+))?e(.+)$/.exec(digits) ?? [];
  if (!exponent) return digits;
  const point = whole.length + Number(exponent);
  const all = whole + fraction;
  if (point <= 0) return `${sign}0.${"0".repeat(-point)}${all}`;
  return (
    sign +
    (point >= all.length ? all.padEnd(point, "0") : `${all.slice(0, point)}.${all.slice(point)}`)
  );
}

export function toFeel(value: Expression, context: FeelContext): string {
  const plain = (part: Expression): string => toFeel(part, context);
  const inner = (part: Expression): string =>
    /^(arithmetic|compare|isNull|and|or|conditional|negate)$/.test(part.kind)
      ? `(${plain(part)})`
      : plain(part);
  switch (value.kind) {
    case "literal":
      if (typeof value.value === "string") return feelString(value.value);
      return feelNumber(value.digits ?? String(value.value));
    case "variable":
    case "local":
      return context.nameOf(value);
    case "field":
      return `${inner(value.object)}.${feelName(context.ruleset.classes[value.class].fields[value.field].name)}`;
    case "member":
      return `${inner(value.object)}.${feelName(value.name)}`;
    case "index":
      if (value.index.kind !== "literal" || typeof value.index.value !== "string") break;
      return `${inner(value.object)}.${feelName(value.index.value)}`;
    case "cast": {
      const { operand, type } = value;
      if (operand.kind !== "literal" || typeof operand.value !== "string") return inner(operand);
      return type.kind === "date" ? feelDate(operand.value) : feelNumber(operand.value);
    }
    case "list":
      return `[${value.items.map(plain).join(", ")}]`;
    case "negate":
      return `-${inner(value.operand)}`;
    case "not":
      return `not(${plain(value.operand)})`;
    case "and":
    case "or":
      return value.operands.map(inner).join(` ${value.kind} `);
    case "isNull":
      return `${inner(value.operand)} ${value.negated ? "!=" : "="} null`;
    case "compare":
      return `${inner(value.left)} ${value.operator.replace("==", "=")} ${inner(value.right)}`;
    case "conditional":
      return `if ${plain(value.condition)} then ${inner(value.whenTrue)} else ${plain(value.whenFalse)}`;
    case "arithmetic": {
      const { operator, left, right, type } = value;
      if ([left, right].some((side) => side.type.kind === "date")) break;
      const [a, b] = [left, right].map((side) =>
        type.kind === "string" && side.type.kind !== "string"
          ? `string(${plain(side)})`
          : inner(side),
      );
      if (operator === "%") return `${a} - ${b} * round down(${a} / ${b}, 0)`;
      if (operator === "/" && type.kind === "integer") return `round down(${a} / ${b}, 0)`;
      return `${a} ${operator} ${b}`;
    }
    case "builtin": {
      const { id, arguments: values } = value;
      const [first] = values;
      const text = first?.kind === "literal" && typeof first.value === "string" && first.value;
      if (id === "date" && text) return feelDate(text);
      if (id === "toDecimal" && first.type.kind !== "string") return inner(first);
      if (id === "toDecimal" && text) return feelNumber(text);
      const patterns = FUNCTIONS[id] ?? FUNCTIONS[id.replace(/^(Decimal(\[\])?|List)\./, "")];
      const pattern = patterns?.find((each) => new Set(each.match(/\$\d/g)).size === values.length);
      if (pattern) return pattern.replace(/\$(\d)/g, (_, at: string) => plain(values[+at - 1]));
    }
  }
  return context.refuse(value);
}

/** The condition of an input cell as unary tests. */
export function toTests(test: Expression | undefined, context: FeelContext): string {
  if (!test) return "-";
  const itemsIn = (part: Expression): Expression[] => (part.kind === "or" ? part.operands : [part]);
  const operand = (part: Expression): string =>
    part.kind === "compare" ? toFeel(part.right, context) : context.refuse(part);
  const item = (part: Expression): string => {
    if (part.kind === "isNull") return part.negated ? "? != null" : "null";
    if (part.kind === "and") {
      const [low, high] = part.operands;
      const isOpen = (end: Expression): boolean =>
        end.kind === "compare" && end.operator.length === 1;
      return `${isOpen(low) ? "(" : "["}${operand(low)}..${operand(high)}${isOpen(high) ? ")" : "]"}`;
    }
    if (part.kind !== "compare" || part.operator === "==") return operand(part);
    if (part.operator === "!=") return `? != null and ? != (${operand(part)})`;
    return `${part.operator} ${operand(part)}`;
  };
  if (test.kind === "isNull" && test.negated) return "not(null)";
  if (test.kind === "compare" && test.operator === "!=") return `not(${operand(test)}, null)`;
  if (test.kind !== "not") return itemsIn(test).map(item).join(", ");
  // A cell's `not car` does not take an unknown input, and FEEL's would.
  return `not(${[...new Set([...itemsIn(test.operand).map(item), "null"])].join(", ")})`;
}
