// Arithmetic in SMT: exact where it can be, and otherwise within bounds that hold of every row.
import { clamp } from "../../base";
import { comparisonFacts } from "./comparisons";
import { COMPUTE, corners, type Operator, spansZero, TRENDS } from "./operators";
import { follows, productFacts, signFacts, sumFacts } from "./roundingFacts";
import {
  absolute,
  allOf,
  between,
  FALSE,
  implication,
  ite,
  negation,
  numeral,
  TRUE,
  within,
} from "./syntax";
import { type Bounds, type Curve, type Estimate, type SmtTerm, sourcesOf } from "./term";
import type { SmtWriter } from "./writer";

export type Rounding = "floor" | "ceil" | "trunc" | "halfAway" | "halfEven";
type Result = SmtTerm | Estimate;

const EXACT = 2 ** 53;
const { MAX_VALUE, MIN_VALUE } = Number;
/** Three roundings, as a share: two operands from their digits, and the result to its own. */
const ROUNDING = 5e-16;
/** More than is lost among the smallest Doubles. Z3 is faster with it than with 1e-323. */
const TINY = 1e-30;
/** What `Math.exp` and its like may be off by, as a share. */
const WOBBLE = 1e-14;
const DEEPEST_CURVE = 50;

const sizeOf = ({ low, high }: Bounds): number => Math.max(-low, high);
const isFixed = ({ constant }: SmtTerm): boolean => constant !== undefined;
const isInteger = (x: Bounds): boolean => x.isWhole === true && sizeOf(x) <= EXACT;
const hasTinyEnd = ({ low, high }: Bounds): boolean =>
  [low, high].some((end) => end !== 0 && Math.abs(end) < 1e-300);
const nonZero = (x: SmtTerm): string => (spansZero(x) ? `(not (= ${x.value} 0))` : TRUE);

/** One spelling for a test, its opposite and its like, as `n > 7` and `n >= 8`, lets them fold. */
function atMost(x: SmtTerm, y: SmtTerm): string {
  const isModest = ({ constant }: SmtTerm): boolean =>
    typeof constant === "number" && Math.abs(constant) < EXACT;
  if (x.isWhole && isModest(y)) return `(<= ${x.value} ${numeral(Math.floor(Number(y.constant)))})`;
  if (y.isWhole && isModest(x))
    return `(not (<= ${y.value} ${numeral(Math.ceil(Number(x.constant)) - 1)}))`;
  return `(<= ${x.value} ${y.value})`;
}

export class SmtNumbers {
  constructor(private readonly smt: SmtWriter) {}

  /** A Bool, which means nothing unless both are known. */
  compare(relation: "<" | "<=" | "=", left: SmtTerm, right: SmtTerm): string {
    const [x, y] = [this.smt.asNumber(left), this.smt.asNumber(right)];
    if (x.value === y.value) return relation === "<" ? FALSE : TRUE;
    if (x.high < y.low || (relation === "<=" && x.high <= y.low))
      return relation === "=" ? FALSE : TRUE;
    if (x.low > y.high || (relation === "<" && x.low >= y.high)) return FALSE;
    const truth =
      relation === "="
        ? `(= ${x.value} ${y.value})`
        : relation === "<"
          ? negation(atMost(y, x))
          : atMost(x, y);
    const [term, limit] = isFixed(y) ? [x, y.constant] : [y, x.constant];
    if (typeof limit !== "number" || !Number.isFinite(limit)) return truth;
    const carried = sourcesOf(term).map((source) => {
      const key = `compared ${source.value} ${source.known} ${limit}`;
      return this.smt.symbols.carry(key, () => comparisonFacts(source, limit));
    });
    return allOf([truth, ...carried]);
  }

  /** Bounds in Doubles that hold of Decimals too. */
  widen(low: number, high: number): [number, number] {
    const below = (x: number): number => {
      if (Number.isNaN(x)) return -Infinity;
      return x > MAX_VALUE / 2 ? MAX_VALUE / 2 : x - Math.abs(x) * 2 * ROUNDING - TINY;
    };
    return [below(low), -below(-high)];
  }

  size(x: SmtTerm): string {
    return x.low >= 0 ? x.value : x.high <= 0 ? `(- ${x.value})` : absolute(x.value);
  }

  abs(x: SmtTerm): SmtTerm {
    const low = Math.max(0, x.low, -x.high);
    return this.smt.number(this.size(x), { ...x, low, high: sizeOf(x) });
  }

  negate(x: SmtTerm): SmtTerm {
    return this.smt.number(`(- ${x.value})`, { ...x, low: 0 - x.high, high: 0 - x.low });
  }

  sign({ value }: SmtTerm): SmtTerm {
    const sign = `(ite (> ${value} 0) 1 (ite (< ${value} 0) (- 1) 0))`;
    return this.smt.number(sign, { low: -1, high: 1, isWhole: true });
  }

  extreme(which: "min" | "max", terms: SmtTerm[]): SmtTerm {
    return terms.reduce((x, y) => {
      const isFirst = which === "min" ? this.compare("<=", x, y) : this.compare("<=", y, x);
      const [low, high] = [Math[which](x.low, y.low), Math[which](x.high, y.high)];
      const isWhole = x.isWhole && y.isWhole;
      return this.smt.number(ite(isFirst, x.value, y.value), { low, high, isWhole });
    });
  }

  /** The term where it is within these limits, and unknown elsewhere. */
  limited(x: SmtTerm, limit: number): SmtTerm {
    const fits = between(
      x.value,
      x.low < -limit ? -limit : -Infinity,
      x.high > limit ? limit : Infinity,
    );
    const [low, high] = [Math.max(x.low, -limit), Math.min(x.high, limit)];
    return this.smt.number(x.value, { ...x, low, high }, allOf([x.known, fits]));
  }

  /** The term where it is a whole number of at most this size, and unknown elsewhere. */
  whole(x: SmtTerm, limit = Infinity): SmtTerm {
    const floor = this.rounded("floor", x);
    return this.limited(this.smt.onlyIf(this.smt.equal(floor, x), floor), limit);
  }

  /** The Double that is nearest to an exact term, which rises or falls with the arguments. */
  nearest(x: SmtTerm, trends: number[]): Result {
    if (isInteger(x)) return x;
    const [low, high] = this.widen(x.low, x.high);
    const error = `(+ ${numeral(TINY)} (* ${numeral(ROUNDING)} ${this.size(x)}))`;
    const facts = (result: string): string => follows(result, "0", x.value, "0");
    return { low, high, sure: TRUE, ideal: x.value, error, facts, trends: () => trends };
  }

  /** Without rounding or limits. A product needs a constant factor, and a quotient a constant divisor. */
  exact(operator: Operator, x: SmtTerm, y: SmtTerm): SmtTerm {
    const isWhole = operator !== "/" && x.isWhole && y.isWhole;
    let [low, high] = corners(operator, x, y);
    if (!isWhole || Math.max(sizeOf(x), sizeOf(y), -low, high) >= EXACT) {
      // Where a sum cancels, what its operands' digits are off by outweighs its own rounding.
      const slack = (a: number, b: number): number =>
        "+-".includes(operator) ? ROUNDING * (Math.abs(a) + Math.abs(b)) : 0;
      const [lower, upper] = operator === "-" ? [y.high, y.low] : [y.low, y.high];
      const isRough = "*/".includes(operator) && [x, y].some(hasTinyEnd);
      [low, high] = isRough
        ? [-Infinity, Infinity]
        : this.widen(low - slack(x.low, lower), high + slack(x.high, upper));
    }
    return this.smt.number(`(${operator} ${x.value} ${y.value})`, { low, high, isWhole });
  }

  /** As Doubles compute it. */
  double(operator: Operator, x: SmtTerm, y: SmtTerm): Result {
    const ends = corners(operator, x, y);
    const [low, high] = ends.map((end) => clamp(end, -MAX_VALUE, MAX_VALUE));
    const isWhole = operator !== "/" && x.isWhole && y.isWhole;
    const isSum = operator === "+" || operator === "-";
    const isHard = !isSum && !isFixed(y) && (operator === "/" || !isFixed(x));
    const areIntegers = isWhole && isInteger(x) && isInteger(y);
    const isExact = areIntegers && Math.max(-low, high) < EXACT;
    if (isExact && !isHard) return this.exact(operator, x, y);
    if (operator === "/" && y.constant === 0) return this.smt.constant(NaN);
    if (y.constant === (isSum ? 0 : 1)) return x;
    if (x.constant === (isSum ? 0 : 1) && "+*".includes(operator)) return y;

    const ideal = `(${operator} ${x.value} ${y.value})`;
    const isModest = (term: SmtTerm): string => between(term.value, -1e100, 1e100);
    const isLarge = (least: number): string =>
      Math.max(y.low, -y.high) >= least ? TRUE : `(>= ${this.size(y)} ${numeral(least)})`;
    const varying = isFixed(y) ? x : isFixed(x) && operator !== "/" ? y : undefined;
    const constant = Number(isFixed(y) ? y.constant : x.constant);
    const compute = (value: number): number =>
      varying === x ? COMPUTE[operator](value, constant) : COMPUTE[operator](constant, value);
    const direction = TRENDS[operator](constant, constant)[varying === x ? 0 : 1];
    return {
      low,
      high,
      isWhole,
      possible: operator === "/" ? nonZero(y) : TRUE,
      sure: ends.every(Number.isFinite)
        ? TRUE
        : allOf([isModest(x), operator === "/" ? isLarge(1e-100) : isModest(y)]),
      ideal,
      isHard,
      error: isExact ? "0" : this.errorOf(operator, x, y, Math.max(-low, high)),
      errorHolds: operator === "/" ? isLarge(TINY) : TRUE,
      facts: (result) =>
        allOf([
          isSum ? sumFacts(result, operator, x, y) : productFacts(result, operator, x, y),
          areIntegers && !isHard
            ? implication(between(ideal, -EXACT, EXACT), `(= ${result} ${ideal})`)
            : TRUE,
        ]),
      curve: varying && direction ? this.curve(varying, direction, compute) : undefined,
      ratio: operator === "/" && isHard ? [x, y] : undefined,
      trends: TRENDS[operator],
    };
  }

  /** As Decimals compute it: exactly, but for a quotient's 34 digits. Enormous results fail. */
  decimal(operator: Operator, x: SmtTerm, y: SmtTerm): Result {
    if (operator === "/" && y.constant === 0) return this.smt.constant(NaN);
    const isProduct = operator === "*" || operator === "/";
    const isHard = isProduct && !isFixed(y) && (operator === "/" || !isFixed(x));
    const term = this.exact(operator, x, y);
    if (isInteger(term) && !isHard) return term;
    const ideal = `(${operator} ${x.value} ${y.value})`;
    return {
      low: term.low,
      high: term.high,
      isWhole: term.isWhole,
      possible: operator === "/" ? nonZero(y) : TRUE,
      sure: isInteger(term) ? TRUE : FALSE,
      ideal,
      isHard,
      error: operator === "/" ? `(* ${numeral(1e-33)} ${absolute(ideal)})` : "0",
      facts: (result) => (isProduct ? signFacts(result, x, y) : TRUE),
      ratio: operator === "/" && isHard ? [x, y] : undefined,
      trends: TRENDS[operator],
    };
  }

  /** As Integers compute it, which fail beyond 2^53. A quotient drops its fraction. */
  integer(operator: Operator, ...operands: SmtTerm[]): Result {
    const [x, y] = operands.map((operand) => ({
      ...this.rounded("floor", operand),
      low: Math.max(Math.floor(operand.low), -EXACT),
      high: Math.min(Math.ceil(operand.high), EXACT),
    }));
    if (operator === "/") {
      if (y.constant === 0) return this.smt.constant(NaN);
      if (isFixed(y)) return this.rounded("trunc", this.exact("/", x, y), x, y);
      const ideal = truncated(`(/ ${x.value} ${y.value})`);
      const bounds = { low: x.low >= 0 && y.low >= 0 ? 0 : -sizeOf(x), high: sizeOf(x) };
      const exact = { ideal, error: "0", isHard: true, trends: TRENDS["/"] };
      return { ...bounds, ...exact, isWhole: true, possible: nonZero(y), sure: TRUE };
    }
    const term = this.limited(this.exact(operator, x, y), EXACT);
    if (operator !== "*" || isFixed(x) || isFixed(y)) return term;
    const isSmall = ({ value }: SmtTerm): string => between(value, -9e7, 9e7);
    const sure = term.known === TRUE ? TRUE : allOf([isSmall(x), isSmall(y)]);
    return {
      ...(this.double("*", x, y) as Estimate),
      low: term.low,
      high: term.high,
      error: "0",
      sure,
    };
  }

  /** With the sign of `x`, or with `floor` that of `y`. */
  remainder(rounding: "trunc" | "floor", x: SmtTerm, y: SmtTerm, areDecimals = false): Result {
    if (y.constant === 0) return this.smt.constant(NaN);
    const signed = rounding === "trunc" ? x : y;
    const isWhole = x.isWhole && y.isWhole;
    // `floorMod` tells signs by a product, which a small divisor can take to 0.
    const isSigned = rounding === "trunc" || y.isWhole || Math.max(y.low, -y.high) >= 1;
    const low = isSigned && signed.low >= 0 ? 0 : -sizeOf(y);
    const high = isSigned && signed.high <= 0 ? 0 : sizeOf(y);
    const quotient = this.rounded(rounding, this.exact("/", x, y), x, y);
    const ideal = `(- ${x.value} (* ${y.value} ${quotient.value}))`;
    const isExact = isInteger(x) && isInteger(y);
    if (isExact && isFixed(y)) return this.smt.number(ideal, { low, high, isWhole });
    // A quotient by a variable stays out of the definitions, which every question shares.
    const hard = `(/ ${x.value} ${y.value})`;
    const whole = rounding === "trunc" ? truncated(hard) : `(to_int ${hard})`;
    return {
      low,
      high,
      isWhole,
      possible: nonZero(y),
      sure: areDecimals && !isExact ? FALSE : TRUE,
      ideal: isFixed(y) ? ideal : `(- ${x.value} (* ${y.value} ${whole}))`,
      isHard: !isFixed(y),
      error: isExact || areDecimals ? "0" : undefined,
      facts: (result) =>
        rounding === "floor"
          ? TRUE
          : allOf([
              `(< ${absolute(result)} ${this.size(y)})`,
              `(ite (>= ${x.value} 0) (>= ${result} 0) (<= ${result} 0))`,
              implication(`(< ${this.size(x)} ${this.size(y)})`, `(= ${result} ${x.value})`),
            ]),
    };
  }

  /** To a whole number, exactly. If `x` is a quotient of Integers, it helps Z3 to be told of which. */
  rounded(rounding: Rounding, x: SmtTerm, dividend?: SmtTerm, divisor?: SmtTerm): SmtTerm {
    if (x.isWhole) return x;
    const { value } = x;
    const isDivision = dividend?.isWhole && divisor?.isWhole && Number(divisor.constant) > 0;
    const floor = isDivision ? `(div ${dividend.value} ${divisor.value})` : `(to_int ${value})`;
    const ceil = isDivision
      ? `(- (div (- ${dividend.value}) ${divisor.value}))`
      : `(- (to_int (- ${value})))`;
    const up = `(to_int (+ ${value} 0.5))`;
    const isPositive = x.low >= 0 ? TRUE : `(>= ${isDivision ? dividend.value : value} 0)`;
    const forms = {
      floor,
      ceil,
      trunc: ite(isPositive, floor, ceil),
      halfAway: ite(isPositive, up, `(- (to_int (- 0.5 ${value})))`),
      halfEven: `(ite (= ${up} (+ ${value} 0.5)) (- ${up} (mod ${up} 2)) ${up})`,
    };
    const bounds = { low: Math.floor(x.low), high: Math.ceil(x.high), isWhole: true };
    return this.smt.number(forms[rounding], bounds);
  }

  /** To so many decimal places. `ofDouble` is how a Double does it, and without it this is exact. */
  toPlaces(
    rounding: Rounding,
    x: SmtTerm,
    given?: SmtTerm,
    ofDouble?: (x: number, places: number) => number,
  ): Result | undefined {
    const places = given ? Number(given.constant) : 0;
    if (!Number.isInteger(places) || Math.abs(places) > 30) return undefined;
    if (places >= 0 && x.isWhole && (!ofDouble || places === 0)) return x;
    if (places === 0) return this.rounded(rounding, x);
    const unit = Number(`1e${-places}`);
    const scaled = this.exact("*", x, this.smt.constant(Number(`1e${places}`)));
    const term = this.exact("*", this.rounded(rounding, scaled), this.smt.constant(unit));
    const { low, high, value } = term;
    if (!ofDouble && (places > 0 || sizeOf(term) < MAX_VALUE / 2)) return term;
    const sure = places > 0 ? TRUE : between(x.value, -1e100, 1e100);
    if (!ofDouble) return { low, high, sure, ideal: value, error: "0" };
    const error = `(+ ${numeral(unit / 2)} (* ${numeral(4 * ROUNDING)} (+ ${numeral(unit)} ${this.size(x)})))`;
    const wobble = (at: number): number => (Math.abs(at) < 1e14 * unit ? 0 : WOBBLE);
    const curve = this.curve(x, 1, (at) => ofDouble(at, places), wobble);
    const [least, most] = this.widen(low - unit, high + unit);
    const facts = (result: string): string => within(result, x.value, error);
    return { low: least, high: most, sure, ideal: value, facts, curve };
  }

  /** A function such as `Math.log`, which rises or falls from `from` to `to`, and is unknown elsewhere. */
  monotone(x: SmtTerm, compute: (x: number) => number, from = -Infinity, to = Infinity): Result {
    const [low, high] = [Math.max(x.low, from, -MAX_VALUE), Math.min(x.high, to, MAX_VALUE)];
    if (low > high) return this.smt.constant(NaN);
    const direction = compute(high) >= compute(low) ? 1 : -1;
    const isExact = compute === Math.sqrt;
    const slack = isExact ? 0 : WOBBLE;
    const curve = this.curve({ ...x, low, high }, direction, compute, () => slack);
    const ends = [compute(low), compute(high)].sort((a, b) => a - b);
    const [least, most] = ends.map((end) => clamp(end, -MAX_VALUE, MAX_VALUE));
    return {
      low: Math.max(least * (1 - Math.sign(least) * slack), -MAX_VALUE),
      high: Math.min(most * (1 + Math.sign(most) * slack), MAX_VALUE),
      possible: allOf([
        from === MIN_VALUE ? `(> ${x.value} 0)` : between(x.value, from, Infinity),
        between(x.value, -Infinity, to),
      ]),
      sure: ends.every(Number.isFinite) ? TRUE : between(x.value, -700, 700),
      curve,
      trends: isExact ? () => [1] : undefined,
    };
  }

  /** `wobble` is the share by which `compute` may go against its direction. Without it, it is linear. */
  curve(
    x: SmtTerm,
    direction: number,
    compute: (x: number) => number,
    wobble?: (x: number) => number,
  ): Curve {
    const own = (value: number, side: number): number => {
      const kept = Math.max(x.low, -MAX_VALUE, Math.min(value, x.high, MAX_VALUE));
      const result = compute(kept);
      return wobble ? result * (1 + side * Math.sign(result) * wobble(kept)) : result;
    };
    const inner = x.estimate?.curve;
    if (!inner || inner.depth >= DEEPEST_CURVE)
      return { of: x, direction, at: own, isLinear: !wobble, depth: 1 };
    return {
      of: inner.of,
      direction: direction * inner.direction,
      at: (value, side) => own(inner.at(value, side * direction), side),
      isLinear: inner.isLinear && !wobble,
      depth: inner.depth + 1,
    };
  }

  /** A power with a small constant exponent can be sought as a product. */
  power(x: SmtTerm, { constant }: SmtTerm): Estimate | undefined {
    if (constant !== 2 && constant !== 3) return undefined;
    const ideal = `(* ${Array<string>(constant).fill(x.value).join(" ")})`;
    return { low: constant === 2 ? 0 : -Infinity, ideal, isHard: true };
  }

  /** The whole units in a whole number, rounded down. */
  quotient(x: SmtTerm, unit: number): SmtTerm {
    const divisor = this.smt.constant(unit);
    return this.rounded("floor", this.exact("/", x, divisor), x, divisor);
  }

  private errorOf(operator: Operator, x: SmtTerm, y: SmtTerm, largest: number): string {
    const isSum = operator === "+" || operator === "-";
    // The digits of a tiny factor are rough, which the other factor magnifies.
    const magnified = (tiny: SmtTerm, other: SmtTerm): number =>
      operator === "*" && Math.max(tiny.low, -tiny.high) < TINY && !tiny.isWhole
        ? MIN_VALUE * Math.min(sizeOf(other), MAX_VALUE)
        : 0;
    const least = 2 * Math.max(TINY, magnified(x, y) + magnified(y, x));
    const most = isSum ? sizeOf(x) + sizeOf(y) : largest;
    const rough = (error: number): string => numeral(Number((error * 1.1).toPrecision(2)));
    if (most <= 1e6) return rough(ROUNDING * most + least);
    const size = isSum
      ? `(+ ${this.size(x)} ${this.size(y)})`
      : absolute(`(${operator} ${x.value} ${y.value})`);
    return `(+ ${rough(least)} (* ${numeral(ROUNDING)} ${size}))`;
  }
}

const truncated = (value: string): string =>
  `(ite (>= ${value} 0) (to_int ${value}) (- (to_int (- ${value}))))`;
