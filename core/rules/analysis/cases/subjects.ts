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

/** Gives expressions that are written alike one subject, and numbers the texts that they meet. */
export class Subjects {
  private readonly known = new Map<string, Subject>();
  private readonly numbers = new Map<string, number>();
  private readonly texts: string[] = [];
  private readonly variables: Subject[] = [];
  private impure = 0;
  /** Locals that stand for the same fact in different rules, each with its shared name. */
  readonly aliases = new Map<number, string>();

  constructor(private readonly ruleset: Ruleset) {}

  numberOf(value: boolean | number | string): number {
    if (typeof value !== "string") return Number(value);
    if (!this.numbers.has(value)) this.numbers.set(value, this.texts.push(value) - 1);
    return this.numbers.get(value)!;
  }

  /** The texts with these numbers. */
  textsIn(ranges: Ranges): string[] {
    return this.texts.filter((_, number) => meet(ranges, [number, number]));
  }

  of(expression: Expression): Subject {
    if (expression.kind !== "variable") return this.describedBy(expression);
    return (this.variables[expression.variable] ??= this.describedBy(expression));
  }

  private describedBy(expression: Expression): Subject {
    return this.intern(this.keyOf(expression), () => {
      const { kind } = expression.type;
      const isNumber = ["integer", "double", "decimal", "date"].includes(kind);
      return {
        text: textOf(this.ruleset, expression),
        kind: kind === "boolean" || kind === "string" ? kind : isNumber ? "number" : "other",
        whole: kind === "boolean" || kind === "string" || kind === "integer",
        isDate: kind === "date",
        values: this.valuesOf(expression),
        roots: this.rootsOf(expression),
        free: kind === "boolean" || isFree(expression),
        variable: expression.kind === "variable" ? expression.variable : undefined,
      };
    });
  }

  /** `left` less `right`, whose sign decides any comparison of the two. */
  difference(left: Subject, right: Subject): Subject {
    return this.intern(`${left.id}-${right.id}`, () => ({
      text: `${left.text} - ${right.text}`,
      kind: "number",
      whole: left.whole && right.whole,
      values: left === right ? [0, 0] : KNOWN,
      roots: [...left.roots, ...right.roots],
      free: left.free && right.free && left.kind === "number",
    }));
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
    if (expression.kind === "variable") return `v${expression.variable}`;
    if (expression.kind === "local") {
      return this.aliases.get(expression.local) ?? `l${expression.local}`;
    }
    if (expression.kind === "literal") return JSON.stringify(expression.value);
    if (hasEffect(expression, this.ruleset)) return `#${this.impure++}`;
    const own = Object.entries(expression).filter(
      ([name, value]) => typeof value !== "object" && name !== "from" && name !== "to",
    );
    const operands = operandsOf(expression).map((operand) => this.keyOf(operand));
    const hedges = expression.kind === "is" ? expression.hedges : [];
    return `(${[...own.map(([, value]) => JSON.stringify(value)), ...hedges, ...operands].join()})`;
  }

  private intern(key: string, make: () => Omit<Subject, "id">): Subject {
    if (!this.known.has(key)) this.known.set(key, { id: this.known.size, ...make() });
    return this.known.get(key)!;
  }

  private rootsOf(expression: Expression): string[] {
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
    if (!domain) return expression.type.kind === "string" ? [0, KNOWN[1]] : KNOWN;
    if (domain.kind === "continuous") return [domain.low, domain.high];
    return pointsOf(domain.values.map((value) => this.numberOf(value)));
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
