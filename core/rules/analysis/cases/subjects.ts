import { DAY, formatDate } from "../../../data";
import type { Expression, Ruleset } from "../../language/checked";
import { fieldNamed, hasEffect, operandsOf, walkExpression } from "../../language/walk";
import { textOf } from "../../language/quote";
import { exampleOf, intersect, KNOWN, meet, pointsOf, type Ranges } from "./ranges";

/** Something whose value conditions test: a variable, a field, or a longer expression. */
export interface Subject {
  id: number;
  text: string;
  kind: "boolean" | "string" | "number" | "other";
  whole: boolean;
  isDate?: boolean;
  /** The known values that it can take. */
  values: Ranges;
  /** The variables and fields under it. Subjects that share one do not vary independently. */
  roots: string[];
  /** It can really take each of `values`, which `x % 2` cannot. */
  free: boolean;
  variable?: number;
}

const TEXTS: Ranges = [0, KNOWN[1]];
const NUMBERS = new Set(["integer", "double", "decimal", "date"]);

/** Gives expressions that are written alike one subject, and numbers the texts that they meet. */
export class Subjects {
  private readonly known = new Map<string | number, Subject>();
  private readonly numbers = new Map<string, number>();
  private readonly texts: string[] = [];
  private readonly variables: Subject[] = [];
  private readonly variableKeys: string[] = [];
  /** By local, then by field. */
  private readonly fields: Subject[][] = [];
  private count = 0;
  private impure = 0;
  /** Locals that stand for the same fact in different rules, each with its shared name. */
  readonly aliases = new Map<number, string>();

  constructor(readonly ruleset: Ruleset) {}

  numberOf(value: boolean | number | string): number {
    if (typeof value !== "string") return Number(value);
    let number = this.numbers.get(value);
    if (number === undefined) this.numbers.set(value, (number = this.texts.push(value) - 1));
    return number;
  }

  /** The texts with these numbers. */
  textsIn(ranges: Ranges): string[] {
    return this.texts.filter((_, number) => meet(ranges, [number, number]));
  }

  of(expression: Expression): Subject {
    if (expression.kind === "variable")
      return (this.variables[expression.variable] ??= this.make(expression));
    if (expression.kind === "field" && expression.object.kind === "local") {
      const { local } = expression.object;
      if (!this.aliases.has(local))
        return ((this.fields[local] ??= [])[expression.field] ??= this.make(expression));
    }
    const key = this.keyOf(expression);
    return this.known.get(key) ?? this.note(key, this.make(expression));
  }

  private make(expression: Expression): Subject {
    return new Tested(this, this.count++, expression, this.valuesOf(expression));
  }

  /** `left` less `right`, whose sign decides any comparison of the two. */
  difference(left: Subject, right: Subject): Subject {
    const key = left.id * 2 ** 26 + right.id;
    return this.known.get(key) ?? this.note(key, new Difference(this.count++, left, right));
  }

  /** `income is 500`, for a value in `ranges`. */
  describe({ text, kind, isDate }: Subject, ranges: Ranges): string {
    const known = intersect(ranges, KNOWN);
    if (known.length === 0) return `${text} is unknown`;
    if (kind === "other") return `${text} is known`;
    if (kind === "boolean") return `${text} is ${exampleOf(known) === 1}`;
    if (isDate) return `${text} is ${formatDate(exampleDate(known))}`;
    if (kind === "number") return `${text} is ${exampleOf(known)}`;
    if (known.at(-1) === KNOWN[1]) return `${text} is some other text`;
    return `${text} is ${JSON.stringify(this.texts[known[0]])}`;
  }

  /** Equal for expressions that always have equal values. */
  keyOf(expression: Expression): string {
    if (expression.kind === "variable")
      return (this.variableKeys[expression.variable] ??= `v${expression.variable}`);
    if (expression.kind === "local") {
      return this.aliases.get(expression.local) ?? `l${expression.local}`;
    }
    if (expression.kind === "literal") {
      const { value } = expression;
      return typeof value === "string" ? `${value.length}"${value}` : String(value);
    }
    if (expression.kind === "field")
      return `${this.keyOf(expression.object)}.${expression.class}.${expression.field}`;
    if (hasEffect(expression, this.ruleset)) return `#${this.impure++}`;
    let key = "(";
    for (const name in expression) {
      const value: unknown = expression[name as keyof Expression];
      if (typeof value !== "object" && name !== "from" && name !== "to")
        key += `${JSON.stringify(value)},`;
    }
    if (expression.kind === "is") key += expression.hedges.join();
    for (const operand of operandsOf(expression)) key += `,${this.keyOf(operand)}`;
    return `${key})`;
  }

  private note(key: string | number, subject: Subject): Subject {
    this.known.set(key, subject);
    return subject;
  }

  rootsOf(expression: Expression): string[] {
    if (expression.kind === "field") return [this.keyOf(expression)];
    const roots = new Set<string>();
    walkExpression(expression, (part) => {
      if (part.kind === "variable" || part.kind === "field") roots.add(this.keyOf(part));
      if (part.kind === "local" && part.type.kind !== "class") roots.add(this.keyOf(part));
      if (part.kind === "is") roots.add(`v${part.variable}`);
      if (part.kind !== "callBlock") return;
      for (const variable of this.ruleset.blocks[part.block].reads) roots.add(`v${variable}`);
    });
    return [...roots];
  }

  private valuesOf(expression: Expression): Ranges {
    if (expression.type.kind === "boolean") return [0, 1];
    const domain = fieldNamed(this.ruleset, expression)?.domain;
    if (!domain) return expression.type.kind === "string" ? TEXTS : KNOWN;
    if (domain.kind === "continuous") return [domain.low, domain.high];
    return pointsOf(domain.values.map((value) => this.numberOf(value)));
  }
}

/** Pattern rules have a few subjects each, so what only a warning needs is worked out on demand. */
class Tested implements Subject {
  readonly kind: Subject["kind"];
  readonly whole: boolean;
  readonly isDate: boolean;
  readonly variable?: number;
  private knownRoots?: string[];

  constructor(
    private readonly subjects: Subjects,
    readonly id: number,
    private readonly expression: Expression,
    readonly values: Ranges,
  ) {
    const { kind } = expression.type;
    this.kind =
      kind === "boolean" || kind === "string" ? kind : NUMBERS.has(kind) ? "number" : "other";
    this.whole = kind === "boolean" || kind === "string" || kind === "integer";
    this.isDate = kind === "date";
    if (expression.kind === "variable") this.variable = expression.variable;
  }

  get text(): string {
    return textOf(this.subjects.ruleset, this.expression);
  }

  get roots(): string[] {
    return (this.knownRoots ??= this.subjects.rootsOf(this.expression));
  }

  get free(): boolean {
    return this.kind === "boolean" || isFree(this.expression);
  }
}

class Difference implements Subject {
  readonly kind = "number";
  readonly whole: boolean;
  readonly values: Ranges;

  constructor(
    readonly id: number,
    private readonly left: Subject,
    private readonly right: Subject,
  ) {
    this.whole = left.whole && right.whole;
    this.values = left === right ? [0, 0] : KNOWN;
  }

  get text(): string {
    return `${this.left.text} - ${this.right.text}`;
  }

  get roots(): string[] {
    return [...this.left.roots, ...this.right.roots];
  }

  get free(): boolean {
    return this.left.free && this.right.free && this.left.kind === "number";
  }
}

/** A midnight or a noon near a bound, where there is one. */
function exampleDate([low, high]: Ranges): number {
  if (low === KNOWN[0]) return high === KNOWN[1] ? 0 : Math.floor(high / DAY) * DAY;
  const firsts = [DAY, DAY / 2, 1000].map(
    (step) => (Math.floor(low / step) + (low % step === 0 ? 0 : 1)) * step,
  );
  return firsts.find((time) => time <= high) ?? low;
}

function isFree(expression: Expression): boolean {
  if (expression.kind !== "arithmetic") {
    return ["variable", "local", "field", "literal"].includes(expression.kind);
  }
  return expression.operator !== "%" && isFree(expression.left) && isFree(expression.right);
}
