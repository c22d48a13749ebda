import type { Scalar } from "./formula";

/** A value for each of some rows, or just one for them all. NaN is unknown. */
export interface Values {
  values: Float64Array;
  /** If they are text, the values index this. */
  words?: readonly string[];
  isDate?: boolean;
}

/** For `values[row & mask]`, which gives a lone value to every row. */
export const maskOf = (values: Float64Array): number => (values.length === 1 ? 0 : -1);

export function cellReader({ values, words }: Values): (row: number) => Scalar {
  const mask = maskOf(values);
  if (!words) return (row) => values[row & mask];
  return (row) => {
    const code = values[row & mask];
    return Number.isNaN(code) ? NaN : words[code];
  };
}

/** Gives each new text the next code. Numbers stand for themselves. */
export class Coder {
  private readonly codes = new Map<string, number>();

  constructor(private readonly isText: boolean) {}

  code(value: Scalar): number {
    if (typeof value === "number") return value;
    let code = this.codes.get(value);
    if (code === undefined) this.codes.set(value, (code = this.codes.size));
    return code;
  }

  finish(values: Float64Array): Values {
    return this.isText ? { values, words: [...this.codes.keys()] } : { values };
  }
}

/** With a value of its own for every row. */
export function spread(given: Values, rowCount: number): Values {
  if (given.values.length === rowCount) return given;
  return { ...given, values: new Float64Array(rowCount).fill(given.values[0]) };
}
