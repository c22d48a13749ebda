import { type Decimal, minus, over, plus } from "../../../base";
import type { Value } from "../../runtime/values";
import { ExactSum } from "./exactSum";
import type { AggregateCode } from "./plan";

/** The state of a `sum` or an `average`, which does not depend on the order of its terms. */
export interface RunningSum {
  add(term: Value): void;
  remove(term: Value): void;
  /** A few that add up to the same, exactly. */
  terms(): Value[];
  /** An overflow cannot be taken back. It is an error in a test, and so the result is unknown. */
  hasOverflowed(): boolean;
  result(count: number): Value;
}

/** With such a term, whether a sum overflows may depend on the order after all. */
export const isHuge = (term: Value): boolean => Math.abs(Number(term)) > 1e290;

export function startSum(code: AggregateCode): RunningSum {
  return code.numbers === "decimal" ? new DecimalSum(code) : new BinarySum(code);
}

class BinarySum implements RunningSum {
  private readonly exact = new ExactSum();

  constructor(private readonly code: AggregateCode) {}

  add(term: Value): void {
    this.exact.add(term as number);
  }

  remove(term: Value): void {
    this.exact.add(-(term as number));
  }

  terms(): Value[] {
    return this.exact.terms();
  }

  hasOverflowed(): boolean {
    return !Number.isFinite(this.exact.value());
  }

  result(count: number): Value {
    const sum = this.exact.value();
    if (!Number.isFinite(sum)) return null;
    if (this.code.kind === "average") return count === 0 ? null : sum / count;
    if (this.code.numbers !== "integer" || Number.isSafeInteger(sum)) return sum;
    return Math.abs(sum) === 2 ** 53 && this.exact.is(sum) ? sum : null;
  }
}

class DecimalSum implements RunningSum {
  private sum: Decimal | null = 0;

  constructor(private readonly code: AggregateCode) {}

  add(term: Value, combine = plus): void {
    try {
      this.sum = this.sum === null ? null : combine(this.sum, term as Decimal);
    } catch {
      this.sum = null;
    }
  }

  remove(term: Value): void {
    this.add(term, minus);
  }

  terms(): Value[] {
    return this.sum === null ? [] : [this.sum];
  }

  hasOverflowed(): boolean {
    return this.sum === null;
  }

  result(count: number): Value {
    if (this.code.kind === "sum" || this.sum === null) return this.sum;
    return count === 0 ? null : over(this.sum, count);
  }
}
