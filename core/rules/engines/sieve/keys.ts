import { countWhile, LongDecimal } from "../../../base";
import type { Value } from "../../runtime/values";

/** A set of keys: each of the rising `ends` is the first key on the other side. */
export interface Spans {
  startsInside: boolean;
  ends: number[];
}

/** Of sorted texts. Any other text has an even key between them. */
export function keysOf(texts: readonly string[]): Map<string, number> {
  return new Map(texts.map((text, at) => [text, 2 * at + 1]));
}

/** Turns a column's values into numbers that have the same order. */
export class Keys {
  /** A Map would read every text in a bucket, and among many texts each read waits for memory. */
  private readonly known = Object.create(null) as Record<string, number | undefined>;
  private endSet: Set<number> | undefined;

  constructor(
    readonly texts: readonly string[],
    /** All of the column's ends are among these. */
    private readonly ends: Float64Array,
  ) {
    for (const [text, key] of keysOf(texts)) this.known[text] = key;
  }

  /** NaN if the value is unknown, or has too many digits to be told from an end. */
  of(value: Value): number {
    if (typeof value === "number") return value;
    if (typeof value === "string") return this.known[value] ?? this.between(value);
    if (typeof value === "boolean") return value ? 1 : 0;
    return value === null ? NaN : this.ofObject(value);
  }

  private between(text: string): number {
    return 2 * countWhile(this.texts.length, (at) => this.texts[at] < text);
  }

  private ofObject(value: object): number {
    if (!(value instanceof LongDecimal)) return (value as Date).getTime();
    const key = Number(value);
    const ends = (this.endSet ??= new Set(this.ends));
    return !Number.isFinite(key) || ends.has(key) || ends.has(nextNumber(key)) ? NaN : key;
  }
}

const NUMBER = new Float64Array(1);
const BITS = new BigInt64Array(NUMBER.buffer);

/** The end that follows a number. */
export function nextNumber(value: number): number {
  NUMBER[0] = value + 0;
  BITS[0] += value < 0 ? -1n : 1n;
  return NUMBER[0];
}
