import type { Scalar } from "../formula";
import type { Operation } from "../operations/operation";
import { SmtCalendar } from "./calendar";
import { SmtNumbers } from "./numbers";
import { type Sort, SmtSymbols } from "./symbols";
import {
  allOf,
  anyOf,
  between,
  FALSE,
  implication,
  ite,
  negation,
  numeral,
  TRUE,
  within,
} from "./syntax";
import { type Bounds, type Estimate, type SmtForm, type SmtTerm, sourcesOf } from "./term";

/** An operation of the table, or any other function, such as a model. */
export interface SmtFunction
  extends Pick<Operation, "seesUnknown" | "partial">, Partial<Pick<Operation, "takes">> {
  /** Equal names mean equal functions. */
  name: string;
  type: SmtTerm["type"];
  smt?: SmtForm;
  compute(args: readonly Scalar[]): Scalar;
}

/** A call whose result is only estimated, and of which more can be learnt point by point. */
export interface EstimatedCall {
  called: SmtFunction;
  args: SmtTerm[];
  term: SmtTerm;
}

/** A result's values are listed up to this many, and an estimate becomes a table up to that many. */
const MOST_VALUES = 32;
const MOST_TABULATED = 512;
const MOST_SOURCES = 8;
const ANY = { low: -Infinity, high: Infinity };

const sortOf = ({ type, isWhole }: Pick<SmtTerm, "type" | "isWhole">): Sort =>
  type === "flag" ? "Bool" : isWhole || type === "text" ? "Int" : "Real";

/** Builds the SMT forms of operations. */
export class SmtWriter {
  readonly symbols = new SmtSymbols();
  readonly numbers = new SmtNumbers(this);
  readonly calendar = new SmtCalendar(this);
  /** By their codes. Any other Int stands for some other text. */
  readonly texts: string[] = [];
  private readonly codes = new Map<string, number>();

  constant(constant: Scalar, type: SmtTerm["type"] = "number"): SmtTerm {
    if (Number.isNaN(constant)) {
      const nothing = { type, constant, known: FALSE, low: 0, high: 0, isWhole: true, values: [] };
      return type === "flag"
        ? { ...nothing, value: FALSE, isFalse: FALSE }
        : { ...nothing, value: "0" };
    }
    const same = { constant, values: [constant] };
    if (type === "flag") return { ...this.flag(constant === 1 ? TRUE : FALSE), ...same };
    if (type === "text")
      return { type, known: TRUE, value: this.codeOf(constant), ...ANY, ...same };
    const near = Number(constant);
    const [low, high] =
      typeof constant === "number" ? [near, near] : this.numbers.widen(near, near);
    const value = numeral(constant);
    return { type, known: TRUE, value, low, high, isWhole: !value.includes("."), ...same };
  }

  /** Any value within the bounds, or unknown. */
  variable(key: string, type: SmtTerm["type"], bounds: Bounds): SmtTerm {
    const known = this.symbols.declare(`known ${key}`, "Bool");
    const value = this.symbols.constrain(`value ${key}`, sortOf({ type, ...bounds }), (name) =>
      this.bounded(name, type, bounds),
    );
    return type === "flag" ? this.flag(value, known) : { ...bounds, type, known, value };
  }

  flag(truth: string, known = TRUE): SmtTerm {
    const named = this.symbols.shorten("Bool", truth);
    return this.kleene(allOf([known, named]), allOf([known, negation(named)]), known);
  }

  number(value: string, bounds: Bounds, known = TRUE): SmtTerm {
    const { low, high, isWhole } = bounds;
    return this.tidy({ type: "number", value, known, low, high, isWhole });
  }

  /** The Bool that a term has this value, which may be unknown. */
  is(term: SmtTerm, value: Scalar): string {
    if (Number.isNaN(value)) return negation(term.known);
    if (term.type === "flag") return value === 1 ? term.value : value === 0 ? term.isFalse! : FALSE;
    return allOf([term.known, this.equal(term, this.constant(value, term.type))]);
  }

  /** A Bool, which means nothing unless both are known. */
  equal(x: SmtTerm, y: SmtTerm): string {
    if (x.value === y.value) return TRUE;
    if (x.type === "flag" && y.type === "flag") return `(= ${x.value} ${y.value})`;
    if (x.values && y.values && !x.values.some((value) => y.values!.includes(value))) return FALSE;
    return x.type === "text" ? `(= ${x.value} ${y.value})` : this.numbers.compare("=", x, y);
  }

  /** Texts have no order here. */
  less(relation: "<" | "<=", x: SmtTerm, y: SmtTerm): SmtTerm | undefined {
    return x.type === "text" ? undefined : this.flag(this.numbers.compare(relation, x, y));
  }

  /** Any whole number within these bounds. */
  count(low: number, high = 2 ** 32): Estimate {
    return { low, high, isWhole: true, sure: TRUE };
  }

  not(flag: SmtTerm): SmtTerm {
    return this.kleene(this.is(flag, 0), this.is(flag, 1), flag.known);
  }

  /** `decisive` is the truth that settles it: 0 for `and`, and 1 for `or`. */
  chain(decisive: number, flags: SmtTerm[]): SmtTerm {
    const settled = anyOf(flags.map((flag) => this.is(flag, decisive)));
    const unsettled = allOf(flags.map((flag) => this.is(flag, 1 - decisive)));
    const [yes, no] = decisive === 1 ? [settled, unsettled] : [unsettled, settled];
    return flags.every(({ known }) => known === TRUE) ? this.flag(yes) : this.kleene(yes, no);
  }

  isIn(x: SmtTerm, items: SmtTerm[]): SmtTerm {
    const matches = items.map((item) =>
      ite(item.known, allOf([x.known, this.equal(x, item)]), negation(x.known)),
    );
    return this.flag(anyOf(matches));
  }

  /** `test` is a Bool. */
  choose(test: string, x: SmtTerm, y: SmtTerm): SmtTerm {
    if (test === TRUE || test === FALSE || x === y) return test === FALSE ? y : x;
    const known = ite(test, x.known === test ? TRUE : x.known, y.known);
    if (x.type === "flag" && y.type === "flag") {
      const yes = ite(test, x.value, y.value);
      return known === TRUE
        ? this.flag(yes)
        : this.kleene(yes, ite(test, x.isFalse!, y.isFalse!), known);
    }
    const [one, other] = [x.known === FALSE ? y : x, y.known === FALSE ? x : y].map((side) =>
      this.asNumber(side),
    );
    const values = one.values && other.values && [...new Set([...one.values, ...other.values])];
    return this.tidy({
      type: one.type,
      known,
      value: ite(test, one.value, other.value),
      low: Math.min(one.low, other.low),
      high: Math.max(one.high, other.high),
      isWhole: one.isWhole && other.isWhole,
      values: values && values.length <= MOST_VALUES ? values : undefined,
      // Where one side is unknown, any known value is the other's.
      estimate: one.value === other.value ? one.estimate : undefined,
      sources: [...new Set([one, other].flatMap(sourcesOf))].slice(0, MOST_SOURCES),
    });
  }

  branch(test: SmtTerm, x: SmtTerm, y: SmtTerm): SmtTerm {
    return this.onlyIf(test.known, this.choose(this.is(test, 1), x, y));
  }

  /** The term where a Bool holds, and unknown elsewhere. */
  onlyIf(condition: string, term: SmtTerm): SmtTerm {
    if (condition === TRUE || condition === term.known) return term;
    return this.choose(condition, term, this.constant(NaN, term.type));
  }

  /** Text stays as it is. */
  asNumber(term: SmtTerm): SmtTerm {
    if (term.type !== "flag") return term;
    if (term.constant !== undefined) return this.constant(term.constant);
    return { ...term, type: "number", value: ite(term.value, "1", "0"), isFalse: undefined };
  }

  /** `estimates` gains the calls that stand for this one. Where an argument differs, it is constant. */
  apply(called: SmtFunction, given: SmtTerm[], estimates: EstimatedCall[] = []): SmtTerm {
    const { type, seesUnknown, takes } = called;
    if (given.every(({ constant }) => constant !== undefined))
      return this.constant(called.compute(given.map(({ constant }) => constant!)), type);
    const args = given.map((arg, at) =>
      takes?.[Math.min(at, takes.length - 1)] === "number" ? this.asNumber(arg) : arg,
    );
    const areKnown = seesUnknown ? TRUE : this.bool(allOf(args.map(({ known }) => known)));
    if (areKnown === FALSE) return this.constant(NaN, type);
    const form = called.smt?.(this, ...args) ?? {};
    const varying = args.filter(({ constant }) => constant === undefined);
    const cases = varying.reduce((count, { values }) => count * (values?.length ?? Infinity), 1);
    if ("value" in form) {
      const term = this.onlyIf(areKnown, form);
      if (term.values || term.type === "flag" || seesUnknown || !(cases <= MOST_VALUES))
        return term;
      const rows = args.reduce<Scalar[][]>(
        (starts, { values }) => starts.flatMap((start) => values!.map((each) => [...start, each])),
        [[]],
      );
      const values = new Set(rows.map((row) => called.compute(row)));
      return { ...term, values: [...values].filter((value) => !Number.isNaN(value)) };
    }
    const pivot = varying.find(({ values }) =>
      cases <= MOST_TABULATED ? values : form.isHard && values && values.length <= MOST_VALUES,
    );
    if (!pivot) {
      const term = this.estimated(called, args, form, areKnown);
      estimates.push({ called, args, term });
      return term;
    }
    const where = (value: Scalar): SmtTerm =>
      this.apply(
        called,
        args.map((arg) => (arg === pivot ? this.constant(value, arg.type) : arg)),
        estimates,
      );
    if (pivot.values!.length === 0) return where(NaN);
    const [first, ...others] = pivot.values!;
    const table = others.reduce(
      (rest, value) => this.choose(this.is(pivot, value), where(value), rest),
      where(first),
    );
    return pivot.known === TRUE ? table : this.choose(pivot.known, table, where(NaN));
  }

  /** What follows from the call's true value at one point. A Bool that holds of every row. */
  lesson({ called, args, term }: EstimatedCall, point: Scalar[]): string {
    const result = called.compute(point);
    if (Number.isNaN(result) && term.known === TRUE) return TRUE;
    const here = allOf(args.map((arg, at) => this.is(arg, point[at])));
    const lessons = [implication(here, this.is(term, result))];
    if (term.estimate?.around)
      lessons.push(implication(term.known, term.estimate.around(point, term.value)));
    if (term.estimate?.trends && ![result, ...point].includes(NaN)) {
      const trends = term.estimate.trends(...point.map(Number));
      for (const side of [1, -1]) {
        const beyond = args.map((arg, at) => {
          if (arg.constant !== undefined) return TRUE;
          const [{ value }, sign] = [this.asNumber(arg), Math.sign(Number(point[at]))];
          const isFurther = `(${relation(side * trends[at])} ${value} ${numeral(point[at])})`;
          return allOf([isFurther, `(${relation(sign)} ${value} 0)`]);
        });
        const bound = `(${relation(side)} ${term.value} ${numeral(result)})`;
        lessons.push(implication(allOf([term.known, ...beyond]), bound));
      }
    }
    return allOf(lessons);
  }

  private estimated(called: SmtFunction, args: SmtTerm[], form: Estimate, given: string): SmtTerm {
    const { symbols } = this;
    const { name, type, seesUnknown, partial } = called;
    const { low = -Infinity, high = Infinity, isWhole, values, ideal, error, isHard } = form;
    const operands = args.flatMap((arg) => {
      const { known, value } = this.asNumber(arg);
      return seesUnknown ? [ite(known, "1", "0"), ite(known, value, "0")] : [value];
    });
    // The same function of equal arguments is equal, however they were computed.
    const applied = (sort: Sort): string => {
      const signature = `(${operands.map(() => "Real").join(" ")}) ${sort}`;
      return `(${symbols.declare(`${name} ${signature}`, signature)} ${operands.join(" ")})`;
    };
    const key = `${name} ${operands.join(" ")} ${given}`;
    const possible = allOf([given, form.possible ?? TRUE]);
    const { sure = !partial && type !== "number" ? TRUE : FALSE } = form;
    const succeeds =
      sure === TRUE
        ? TRUE
        : symbols.declare(`succeeds ${key}`, "Bool", (self) => ({
            ideal: ideal || form.curve || !partial ? self : TRUE,
            sound: implication(
              possible,
              allOf([implication(sure, self), `(= ${self} (= ${applied("Int")} 1))`]),
            ),
          }));
    const known = this.bool(allOf([possible, succeeds]));
    const value = symbols.declare(`result ${key}`, sortOf({ type, isWhole }), (self) => {
      const always = allOf([
        `(= ${self} ${applied(type === "flag" ? "Bool" : "Real")})`,
        this.bounded(self, type, { low, high, values }),
        form.facts?.(self) ?? TRUE,
      ]);
      const isNear =
        ideal && error ? implication(form.errorHolds ?? TRUE, within(self, ideal, error)) : TRUE;
      if (ideal && !isHard)
        return {
          ideal: `(= ${self} ${ideal})`,
          sound: implication(known, allOf([always, isNear])),
        };
      return {
        ideal: implication(
          known,
          ideal ? (form.facts?.(self) ?? TRUE) : allOf([always, form.aims?.(self) ?? TRUE]),
        ),
        sound: implication(known, always),
        hardIdeal: ideal ? implication(known, `(= ${self} ${ideal})`) : TRUE,
        hardSound: implication(known, isNear),
      };
    });
    if (type === "flag") return { ...this.flag(value, known), estimate: form };
    return { type, known, value, low, high, isWhole, values, estimate: form };
  }

  private bounded(name: string, type: SmtTerm["type"], { low, high, values }: Bounds): string {
    if (type === "flag") return TRUE;
    // Z3 is slow with the 309 digits of the largest Double. Leaving them out only allows more.
    if (!values?.length)
      return between(name, low < -1e100 ? -Infinity : low, high > 1e100 ? Infinity : high);
    const written = values.map((value) => this.constant(value, type).value);
    const first = Number(written[0]);
    if (type === "text" && written.every((code, at) => Number(code) === first + at))
      return between(name, first, first + written.length - 1);
    return anyOf(written.map((each) => `(= ${name} ${each})`));
  }

  private codeOf(text: Scalar): string {
    const word = String(text);
    if (!this.codes.has(word)) this.codes.set(word, this.texts.push(word) - 1);
    return String(this.codes.get(word));
  }

  private bool(truth: string): string {
    return this.symbols.shorten("Bool", truth);
  }

  private kleene(yes: string, no: string, known?: string): SmtTerm {
    const [value, isFalse] = [this.bool(yes), this.bool(no)];
    const constant = value === TRUE ? 1 : isFalse === TRUE ? 0 : undefined;
    known = this.bool(known ?? anyOf([value, isFalse]));
    const values = constant === undefined ? [0, 1] : [constant];
    return {
      type: "flag",
      value,
      isFalse,
      known,
      constant,
      low: 0,
      high: 1,
      isWhole: true,
      values,
    };
  }

  private tidy(term: SmtTerm): SmtTerm {
    return {
      ...term,
      known: this.bool(term.known),
      value: this.symbols.shorten(sortOf(term), term.value),
    };
  }
}

const relation = (sign: number): string => (sign > 0 ? ">=" : sign < 0 ? "<=" : "=");
