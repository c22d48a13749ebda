/** SWI-Prolog's arithmetic: integers are unbounded, and a float is never silently infinite. */
import { Overload, raise } from "./errors";
import { Float, makeInteger, type Numeric } from "./terms";
import { compareNumbers } from "./walk";

export type Operation = (a: Numeric, b: Numeric) => Numeric;
type Whole = number | bigint;

const MOST_BITS = 1_000_000;
const LARGEST = 1n << BigInt(MOST_BITS);

function checkBits(tooMany: boolean): void {
  if (tooMany) throw new Overload("An integer has more than 1,000,000 bits.");
}

const undefinedResult = (): never => raise("evaluation_error", "undefined");
const zeroDivisor = (): never => raise("evaluation_error", "zero_divisor");
const real = (a: Numeric): number => (a instanceof Float ? a.value : Number(a));
const whole = (a: Numeric): Whole => (a instanceof Float ? raise("type_error", "integer", a) : a);
const bitLength = (a: bigint): number => (a < 0n ? -a : a).toString(2).length;

function float(value: number): Float {
  if (Number.isFinite(value)) return new Float(value);
  return Number.isNaN(value) ? undefinedResult() : raise("evaluation_error", "float_overflow");
}

/** `small` is tried first, and its result is kept if it is a safe integer. */
function integral(small: Operator, large: (a: bigint, b: bigint) => bigint): Operation {
  return (a, b) => {
    if (typeof a === "number" && typeof b === "number") {
      const result = small(a, b);
      if (Number.isSafeInteger(result)) return result === 0 ? 0 : result;
    }
    const result = large(BigInt(whole(a)), BigInt(whole(b)));
    checkBits(result > LARGEST || -result > LARGEST);
    return makeInteger(result);
  };
}

/** One of JavaScript's own operators, which take two numbers or two bigints alike. */
type Operator = (a: number, b: number) => number;
const onBigints = (operator: Operator): ((a: bigint, b: bigint) => bigint) => operator as never;

function mixed(small: Operator): Operation {
  const exact = integral(small, onBigints(small));
  return (a, b) => {
    if (!(a instanceof Float || b instanceof Float)) return exact(a, b);
    const result = small(real(a), real(b));
    if (Number.isFinite(result)) return new Float(result);
    const wasInfinite = [a, b].some((it) => it instanceof Float && !Number.isFinite(it.value));
    return wasInfinite && !Number.isNaN(result) ? new Float(result) : float(result);
  };
}

function dividing(...forms: Parameters<typeof integral>): Operation {
  const divide = integral(...forms);
  return (a, b) => (b === 0 && !(a instanceof Float) ? zeroDivisor() : divide(a, b));
}

const bitwise = (small: Operator): Operation =>
  integral((a, b) => ((a | 0) === a && (b | 0) === b ? small(a, b) : NaN), onBigints(small));

export const add = mixed((a, b) => a + b);
export const subtract = mixed((a, b) => a - b);
export const multiply = mixed((a, b) => a * b);
export const quotient = dividing(
  (a, b) => (a - (a % b)) / b,
  (a, b) => a / b,
);
const remainder = dividing(
  (a, b) => a % b,
  (a, b) => a % b,
);
export const modulo = dividing(
  (a, b) => (a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b),
  (a, b) => ((a % b) + b) % b,
);

/** By a table, since `**` is slow. */
const POWERS_OF_TWO = Array.from({ length: 54 }, (_, at) => Number(1n << BigInt(at)));

const shiftLeft = integral(
  (a, b) => (b >= 0 ? a * POWERS_OF_TWO[b] : Math.floor(a / POWERS_OF_TWO[-b])),
  (a, b) => {
    checkBits(a !== 0n && b > MOST_BITS);
    return a << b;
  },
);

function negate(a: Numeric): Numeric {
  return a instanceof Float ? new Float(-a.value) : subtract(0, a);
}

function divide(a: Numeric, b: Numeric): Numeric {
  if (real(b) === 0) {
    return real(a) === 0 && (a instanceof Float || b instanceof Float)
      ? undefinedResult()
      : zeroDivisor();
  }
  const isExact = !(a instanceof Float || b instanceof Float) && remainder(a, b) === 0;
  return isExact ? quotient(a, b) : float(real(a) / real(b));
}

function power(a: Numeric, b: Numeric): Numeric {
  if (b === 0 || a === 1) return 1;
  if (real(a) === 0 && real(b) < 0) return zeroDivisor();
  if (a instanceof Float || b instanceof Float) return float(real(a) ** real(b));
  if (a === 0) return 0;
  if (a === -1) return remainder(b, 2) === 0 ? 1 : -1;
  if (b < 0) return float(real(a) ** real(b));
  if (typeof a === "number" && typeof b === "number") {
    let product = 1;
    for (let left = b; left > 0 && Number.isSafeInteger(product); left--) product *= a;
    if (Number.isSafeInteger(product)) return product;
  }
  checkBits((bitLength(BigInt(a)) - 1) * Number(b) > MOST_BITS);
  return makeInteger(BigInt(a) ** BigInt(b));
}

function greatestDivisor(a: Numeric, b: Numeric): Numeric {
  for (whole(a); b !== 0;) [a, b] = [b, remainder(a, b)];
  return real(a) < 0 ? negate(a) : a;
}

/** Of equal numbers, the float. */
const extreme =
  (sign: number): Operation =>
  (a, b) => {
    const order = sign * compareNumbers(a, b);
    return order > 0 || (order === 0 && a instanceof Float) ? a : b;
  };

const rounding =
  (round: (value: number) => number): Operation =>
  (a) =>
    a instanceof Float ? makeInteger(BigInt(round(float(a.value).value))) : a;

const nearest = rounding((value) => Math.sign(value) * Math.round(Math.abs(value)));
const angle: Operation = (a, b) => float(Math.atan2(real(a), real(b)));
const isNegative = (a: Numeric): boolean => real(a) < 0 || Object.is(real(a), -0);

const REAL_FUNCTIONS = [
  ...(["sqrt", "exp", "log", "log2", "log10", "sin", "cos", "tan"] as const),
  ...(["asin", "acos", "atan", "sinh", "cosh", "tanh"] as const),
];

/** By arity, then by name. */
export const OPERATIONS: readonly ReadonlyMap<string, Operation>[] = [
  new Map<string, Operation>([
    ["pi", () => new Float(Math.PI)],
    ["e", () => new Float(Math.E)],
    ["inf", () => new Float(Infinity)],
    ["epsilon", () => new Float(Number.EPSILON)],
    ["max_integer", () => (1n << 63n) - 1n],
    ["min_integer", () => -(1n << 63n)],
  ]),
  new Map<string, Operation>([
    ...REAL_FUNCTIONS.map((name): [string, Operation] => [name, (a) => float(Math[name](real(a)))]),
    ["-", negate],
    ["+", (a) => a],
    ["\\", (a) => subtract(-1, whole(a))],
    ["abs", (a) => (isNegative(a) ? negate(a) : a)],
    ["sign", (a) => (a instanceof Float ? new Float(Math.sign(a.value)) : Math.sign(real(a)))],
    ["succ", (a) => add(whole(a), 1)],
    [
      "msb",
      (a) =>
        whole(a) > 0
          ? bitLength(BigInt(whole(a))) - 1
          : raise("type_error", "not_less_than_one", a),
    ],
    ["float", (a) => (a instanceof Float ? a : float(real(a)))],
    ["integer", nearest],
    ["round", nearest],
    ["truncate", rounding(Math.trunc)],
    ["floor", rounding(Math.floor)],
    ["ceiling", rounding(Math.ceil)],
    ["float_integer_part", (a) => (a instanceof Float ? float(Math.trunc(a.value)) : a)],
    ["float_fractional_part", (a) => (a instanceof Float ? float(a.value % 1) : 0)],
  ]),
  new Map<string, Operation>([
    ["+", add],
    ["-", subtract],
    ["*", multiply],
    ["/", divide],
    ["//", quotient],
    ["rem", remainder],
    ["mod", modulo],
    ["div", (a, b) => quotient(subtract(a, modulo(a, b)), b)],
    ["gcd", greatestDivisor],
    ["min", extreme(-1)],
    ["max", extreme(1)],
    ["**", power],
    ["^", power],
    ["<<", shiftLeft],
    [">>", (a, b) => shiftLeft(a, negate(b))],
    ["/\\", bitwise((a, b) => a & b)],
    ["\\/", bitwise((a, b) => a | b)],
    ["xor", bitwise((a, b) => a ^ b)],
    ["atan", angle],
    ["atan2", angle],
    ["log", (a, b) => divide(float(Math.log(real(b))), float(Math.log(real(a))))],
    ["copysign", (a, b) => (isNegative(a) === isNegative(b) ? a : negate(a))],
  ]),
];
