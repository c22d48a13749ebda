// A Decimal is a number wherever that number's shortest digits are its own, as 0.1 and 19.99 are.
// Such numbers compare, hash and print exactly. Only the other Decimals need an object.

/** A Decimal with more digits than a number keeps. It is never equal to a number. */
export class LongDecimal {
  /** Plain digits, without an exponent or spare zeros. A copy of this field alone can be revived. */
  constructor(readonly $decimal: string) {}

  toString(): string {
    return this.$decimal;
  }

  /** The nearest number. */
  valueOf(): number {
    return Number(this.$decimal);
  }

  /** Exact where JavaScript has `JSON.rawJSON`, and otherwise the nearest number. */
  toJSON(): unknown {
    if (isWritingExactly) return { $decimal: this.$decimal };
    return (JSON as { rawJSON?(text: string): unknown }).rawJSON?.(this.$decimal) ?? this.valueOf();
  }
}

export type Decimal = number | LongDecimal;

export const isDecimal = (value: unknown): value is Decimal =>
  typeof value === "number" || value instanceof LongDecimal;

/** The digits of a `LongDecimal`, or of a copy that has lost its class on the way here. */
export function longDigits(value: unknown): string | undefined {
  const digits = (value as Partial<LongDecimal> | null | undefined)?.$decimal;
  return typeof digits === "string" && NUMERAL.test(digits) ? digits : undefined;
}

const NUMERAL = /^-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const STRING_OR_LONG_NUMERAL = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.]{15,}(?:[eE][+-]?\d+)?)/g;

let isWritingExactly = false;

/** As `JSON.stringify`, with every digit of each Decimal. */
export function exactJson(
  value: unknown,
  {
    replacer,
    indent,
  }: { replacer?: (key: string, part: unknown) => unknown; indent?: number } = {},
): string {
  isWritingExactly = true;
  try {
    const text = JSON.stringify(value, replacer, indent);
    return text.replace(/\{\s*"\$decimal": ?"(-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)"\s*\}/g, "$1");
  } finally {
    isWritingExactly = false;
  }
}

/** As `JSON.parse`, but a numeral that a number would change becomes a copy of a `LongDecimal`. */
export function parseExactJson(text: string): unknown {
  const rounded: unknown = JSON.parse(text);
  if (!/[\d.]{16}/.test(text)) return rounded;
  return JSON.parse(
    text.replace(STRING_OR_LONG_NUMERAL, (whole, numeral?: string) =>
      numeral && String(Number(numeral)) !== numeral ? `{"$decimal":"${numeral}"}` : whole,
    ),
  );
}
