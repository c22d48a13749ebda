import type { Expression, Ruleset } from "../../checked";
import { errorAt, type Finding, quickFix } from "../../problem";
import { quote } from "../../quote";
import type { Type } from "../../types";
import { operandsOf } from "../../walk";
import {
  holderOf,
  liesIn,
  numberIn,
  operandText,
  operandType,
  passedOn,
  type Use,
  wrappedIn,
} from "./uses";

type Arithmetic = Extract<Expression, { kind: "arithmetic" }>;

const takesFractions = ({ kind }: Type): boolean => kind === "double" || kind === "decimal";

/** `integer-division`: a quotient that has lost its fraction meets one, or is multiplied. */
export function integerDivisionErrors(ruleset: Ruleset, uses: readonly Use[]): Finding[] {
  const found = new Map<number, Finding>();
  const stored = new Map<string | undefined, Arithmetic[]>();
  for (const { value, holder } of uses) {
    // `n /= 2` says that it stays whole.
    const quotients = holder ? quotientsIn(value).filter((each) => !isShorthand(each)) : [];
    if (quotients.length > 0) stored.set(holder, [...(stored.get(holder) ?? []), ...quotients]);
  }

  function isShorthand({ left, right }: Arithmetic): boolean {
    return left.to < right.from && /^\s*\/=/.test(ruleset.source.slice(left.to, right.from));
  }

  function report(quotient: Arithmetic, before: string, ...fixes: Finding["remedies"]): void {
    if (found.has(quotient.from)) return;
    const message = `${quote(ruleset, quotient)} divides two Integers, so its fraction is dropped before ${before}.`;
    const advice =
      "To keep the fraction, divide a Double or a Decimal. To drop it, write trunc(…).";
    const meant = quickFix("Drop the fraction, with trunc", ...wrappedIn("trunc", quotient));
    found.set(
      quotient.from,
      errorAt(quotient, "integer-division", message, advice, ...fixes, meant),
    );
  }

  /** `mustBeWhole` if a Double would not fit where the value goes. */
  function visit(part: Expression, as: Type, mustBeWhole: boolean): void {
    const isWhole = part.type.kind === "integer";
    if (takesFractions(as)) {
      for (const quotient of quotientsIn(part))
        report(
          quotient,
          `it meets a ${as.kind === "double" ? "Double" : "Decimal"}`,
          keep(quotient),
        );
    }
    const operands = operandsOf(part);
    const isProduct = part.kind === "arithmetic" && part.operator === "*";
    operands.forEach((operand, at) => {
      if (isProduct && isWhole) {
        for (const quotient of quotientsIn(operand)) {
          const fixes = mustBeWhole ? multiplyFirst(part, quotient) : [keep(quotient)];
          report(quotient, "it is multiplied", ...fixes);
        }
      }
      if (stored.size > 0 && (isProduct || part.kind === "compare"))
        visitHolder(operand, operands[1 - at], isProduct);
      const type = operandType(ruleset, part, at, as);
      const goesOn = isWhole && (part.kind === "arithmetic" || passedOn(part).includes(operand));
      const isTaken = part.kind === "index" || (part.kind !== "compare" && type.kind === "integer");
      visit(operand, type, goesOn ? mustBeWhole : isTaken);
    });
  }

  /**
   * An Integer variable may hold a count of weeks or boxes, which is rightly multiplied by a price.
   * It holds a ratio if it is compared with a fraction, or made a percentage.
   */
  function visitHolder(holder: Expression, other: Expression, isProduct: boolean): void {
    const constant = numberIn(other);
    for (const quotient of stored.get(holderOf(holder)) ?? []) {
      const isInUnits = numberIn(quotient.right) !== undefined;
      const isRatio = isProduct
        ? constant === 100 && !isInUnits
        : constant === undefined
          ? takesFractions(other.type) && !isInUnits
          : !Number.isInteger(constant);
      if (!isRatio) continue;
      const how = isProduct ? "multiplied by" : "compared with";
      const before = `${quote(ruleset, holder)} is ${how} ${quote(ruleset, other)}`;
      report(quotient, before, ...widen(holder, quotient));
    }
  }

  function multiplyFirst(product: Arithmetic, quotient: Arithmetic): Finding["remedies"] {
    const { left, right, from, to } = product;
    const isPlain =
      (left === quotient || right === quotient) &&
      liesIn(product, left, right) &&
      liesIn(quotient, quotient.left, quotient.right) &&
      !ruleset.source.slice(left.to, right.from).includes("=");
    if (!isPlain) return [];
    const [dividend, factor, divisor] = [
      quotient.left,
      left === quotient ? right : left,
      quotient.right,
    ].map((each) => operandText(ruleset, each));
    const insert = `${dividend} * ${factor} / ${divisor}`;
    return [quickFix("Multiply first", { from, to, insert })];
  }

  function widen(holder: Expression, quotient: Arithmetic): Finding["remedies"] {
    const declared =
      holder.kind === "variable"
        ? ruleset.variables[holder.variable]
        : holder.kind === "local"
          ? ruleset.locals[holder.local]
          : holder.kind === "field"
            ? ruleset.classes[holder.class].fields[holder.field]
            : undefined;
    const start = Math.max(0, (declared?.from ?? 0) - 40);
    const type = /\b(Integer|int)\s+$/.exec(ruleset.source.slice(start, declared?.from ?? 0));
    if (!declared || !type) return [];
    const from = start + type.index;
    return [
      quickFix(
        `Keep the fraction, and make ${declared.name} a Double`,
        { from, to: from + type[1].length, insert: "Double" },
        widened(quotient),
      ),
    ];
  }

  for (const { value, as } of uses) visit(value, as, as.kind === "integer");
  return [...found.values()];
}

const widened = ({ from }: Arithmetic): { from: number; to: number; insert: string } => ({
  from,
  to: from,
  insert: "1.0 * ",
});
const keep = (quotient: Arithmetic): Finding["remedies"][number] =>
  quickFix("Keep the fraction", widened(quotient));

/** The quotients whose lost fractions an Integer lacks. A remainder has no use for them. */
function quotientsIn(part: Expression): Arithmetic[] {
  if (part.type.kind !== "integer") return [];
  if (part.kind !== "arithmetic") return passedOn(part).flatMap(quotientsIn);
  const { operator, left, right } = part;
  // A product's own quotients are reported where it is.
  if (operator === "%" || operator === "*") return [];
  if (operator !== "/") return [...quotientsIn(left), ...quotientsIn(right)];
  return (numberIn(left) ?? NaN) % (numberIn(right) ?? NaN) === 0 ? [] : [part];
}
