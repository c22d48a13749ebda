// Dates in SMT, as whole milliseconds. The calendar is exact, in whole divisions by constants.
import { DAY } from "../../data/values/dates";
import { DATES } from "../operations/dates";
import { numeral, TRUE, within } from "./syntax";
import type { Curve, Estimate, SmtTerm } from "./term";
import type { SmtWriter } from "./writer";

const LATEST = 8.64e15;
const MEAN_MONTH = 30.436875 * DAY;
/** From the first of March of the year 0 to 1970. */
const DAYS_TO_1970 = 719_468;

/** Z3 is slow with the calendar, so it is given that only where a curve does not settle it. */
const YEARS = { low: -600_000, high: 600_000, isWhole: true, sure: TRUE, error: "0", isHard: true };

const daysBefore = (years: string): string =>
  `(+ (* 365 ${years}) (div ${years} 4) (- (div ${years} 100)) (div ${years} 400))`;

/** Counts in years that begin in March, which have their leap day last. */
const PARTS = Object.entries({
  centuries: "(div (+ (* 4 days) 3) 146097)",
  years: "(div (+ (* 4 (- (+ days centuries) (div centuries 4))) 3) 1461)",
  sinceMarch: `(- days ${daysBefore("years")})`,
  months: "(div (+ (* 5 sinceMarch) 2) 153)",
  year: "(ite (>= months 10) (+ years 1) years)",
  month: "(ite (>= months 10) (- months 9) (+ months 3))",
  day: "(- (+ sinceMarch 1) (div (+ (* 153 months) 2) 5))",
  // January begins 306 days after March.
  dayOfYear: `(- days ${daysBefore("(- year 1)")} 305)`,
});

export class SmtCalendar {
  constructor(private readonly smt: SmtWriter) {}

  at(time: SmtTerm): SmtTerm {
    return this.smt.numbers.limited(time, LATEST);
  }

  /** Which of `count` units of a cycle a date is in, where 1970 began with unit `first`. */
  cyclic(date: SmtTerm, unit: number, count: number, first: number, from: number): SmtTerm {
    const units = this.smt.numbers.quotient(date, unit).value;
    return this.whole(`(+ (mod (+ ${units} ${first}) ${count}) ${from})`, from, from + count - 1);
  }

  add(date: SmtTerm, count: SmtTerm, unit: number): SmtTerm | Estimate | undefined {
    const { smt } = this;
    const { numbers } = smt;
    if (count.constant !== undefined) {
      const offset = Math.round(Number(count.constant) * unit);
      if (!Number.isSafeInteger(offset)) return undefined;
      return this.at(numbers.exact("+", date, smt.constant(offset)));
    }
    const moved = numbers.exact("+", date, numbers.exact("*", count, smt.constant(unit)));
    if (count.isWhole) return this.at(moved);
    const ideal = numbers.rounded("halfAway", moved).value;
    return { low: -LATEST, high: LATEST, ideal, error: "20", trends: () => [1, 1] };
  }

  /** Months differ in length, but so many of them never by a week. */
  addMonths(date: SmtTerm, count: SmtTerm, months: number): Estimate | undefined {
    if (!count.isWhole) return undefined;
    const mean = `(+ ${date.value} (* ${count.value} ${numeral(months * MEAN_MONTH)}))`;
    const sure = within(mean, "0", numeral(LATEST / 2));
    const facts = (result: string): string => within(result, mean, numeral(7 * DAY));
    return { low: -LATEST, high: LATEST, isWhole: date.isWhole, sure, facts };
  }

  daysBetween(from: SmtTerm, to: SmtTerm): SmtTerm {
    const { numbers } = this.smt;
    return numbers.exact("-", numbers.quotient(to, DAY), numbers.quotient(from, DAY));
  }

  secondsAfter(date: SmtTerm, other: SmtTerm): SmtTerm | Estimate {
    const { numbers } = this.smt;
    const apart = numbers.exact("-", date, other);
    return numbers.nearest(numbers.exact("/", apart, this.smt.constant(1000)), [1, -1]);
  }

  year(date: SmtTerm): Estimate {
    const curve = this.smt.numbers.curve(this.at(date), 1, DATES.year.row, () => 0);
    return { ...YEARS, ideal: this.inCalendar(date, "year"), curve };
  }

  yearsBetween(from: SmtTerm, to: SmtTerm): Estimate {
    const [start, end] = [from, to].map((date) =>
      this.inCalendar(date, "(+ (* 10000 year) (* 100 month) day)"),
    );
    const ideal = `(let ((apart (- ${end} ${start}))) (ite (>= apart 0) (div apart 10000) (- (div (- apart) 10000))))`;
    const { numbers } = this.smt;
    const { row } = DATES.yearsBetween;
    let curve: Curve | undefined;
    if (typeof to.constant === "number")
      curve = numbers.curve(
        this.at(from),
        -1,
        (date) => row(date, to.constant as number),
        () => 0,
      );
    if (typeof from.constant === "number")
      curve = numbers.curve(
        this.at(to),
        1,
        (date) => row(from.constant as number, date),
        () => 0,
      );
    return { ...YEARS, ideal, curve, trends: () => [-1, 1] };
  }

  part(date: SmtTerm, name: "month" | "day" | "dayOfYear"): SmtTerm {
    const high = { month: 12, day: 31, dayOfYear: 366 }[name];
    return this.whole(this.inCalendar(date, name), 1, high);
  }

  /** An expression that may name the parts of a date. */
  private inCalendar(date: SmtTerm, expression: string): string {
    const days = `(+ ${this.smt.numbers.quotient(date, DAY).value} ${DAYS_TO_1970})`;
    return [["days", days], ...PARTS].reduceRight(
      (body, [name, value]) => `(let ((${name} ${value})) ${body})`,
      expression,
    );
  }

  private whole(value: string, low: number, high: number): SmtTerm {
    return this.smt.number(value, { low, high, isWhole: true });
  }
}
