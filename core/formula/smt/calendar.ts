// Dates in SMT, as whole milliseconds. The calendar is exact, in whole divisions by constants.
import { DAY } from "../../data/values/dates";
import { numeral, within } from "./syntax";
import type { Estimate, SmtTerm } from "./term";
import type { SmtWriter } from "./writer";

const LATEST = 8.64e15;
const MEAN_MONTH = 30.436875 * DAY;
/** From the first of March of the year 0 to 1970. */
const DAYS_TO_1970 = 719_468;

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

  yearsBetween(from: SmtTerm, to: SmtTerm): SmtTerm | Estimate {
    const [start, end] = [from, to].map((date) => {
      const { year, month, day } = this.parts(date);
      return `(+ (* 10000 ${year.value}) (* 100 ${month.value}) ${day.value})`;
    });
    const apart = this.whole(`(- ${end} ${start})`, -6e9, 6e9);
    return this.smt.numbers.integer("/", apart, this.smt.constant(10_000));
  }

  /** Counts in years that begin in March, which have their leap day last. */
  parts(date: SmtTerm): Record<"year" | "month" | "day" | "dayOfYear", SmtTerm> {
    const named = (value: string): string => this.smt.symbols.name("Int", value);
    const daysBefore = (years: string): string =>
      `(+ (* 365 ${years}) (div ${years} 4) (- (div ${years} 100)) (div ${years} 400))`;
    const days = named(`(+ ${this.smt.numbers.quotient(date, DAY).value} ${DAYS_TO_1970})`);
    const centuries = named(`(div (+ (* 4 ${days}) 3) 146097)`);
    const years = named(`(div (+ (* 4 (- (+ ${days} ${centuries}) (div ${centuries} 4))) 3) 1461)`);
    const sinceMarch = named(`(- ${days} ${daysBefore(years)})`);
    const months = named(`(div (+ (* 5 ${sinceMarch}) 2) 153)`);
    const year = named(`(ite (>= ${months} 10) (+ ${years} 1) ${years})`);
    return {
      year: this.whole(year, -300_000, 300_000),
      month: this.whole(`(ite (>= ${months} 10) (- ${months} 9) (+ ${months} 3))`, 1, 12),
      day: this.whole(`(- (+ ${sinceMarch} 1) (div (+ (* 153 ${months}) 2) 5))`, 1, 31),
      // January begins 306 days after March.
      dayOfYear: this.whole(`(- ${days} ${daysBefore(`(- ${year} 1)`)} 305)`, 1, 366),
    };
  }

  private whole(value: string, low: number, high: number): SmtTerm {
    return this.smt.number(value, { low, high, isWhole: true });
  }
}
