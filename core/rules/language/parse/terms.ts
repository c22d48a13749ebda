import { unquoteName } from "../syntax/names";
import { INFIX_TERMS, PREFIX_TERMS, type TermOperator } from "../syntax/operators";
import type { Span, Term } from "../syntax/tree";
import { MOST_HEIGHT } from "./limits";
import type { Node } from "./nodes";
import type { Reader } from "./reader";
import { readTermText, unescapeTerm } from "./strings";

const WHOLE = 1200;
const MAY_BE_INFIX = new Set(["Atom", "Symbol", ",", "|"]);

const MISTAKES = new Map([
  ["<=", "Prolog writes it =<."],
  ["!=", "Prolog writes it \\= or =\\=."],
  ["as", "A table takes no options: write :- table path/2."],
  ["=>", "Prolog writes it >=."],
  [":", "Does the clause before it lack its full stop?"],
]);

/** Reads one term from the flat list of tokens and bracketed groups that the parser gives. */
export function buildTerm(reader: Reader, parts: readonly Node[], whole: Span): Term {
  // A term is no higher than it is long.
  const heights = whole.to - whole.from > MOST_HEIGHT ? new Map<Term, number>() : undefined;
  return new TermChain(reader, parts, whole, 0, heights).all();
}

class TermChain {
  private at = 0;
  /** Where the last token or group that was taken ends. */
  private end = 0;

  constructor(
    private readonly reader: Reader,
    private readonly parts: readonly Node[],
    private readonly whole: Span,
    private depth: number,
    private readonly heights?: Map<Term, number>,
  ) {}

  all(): Term {
    const term = this.climb(WHOLE, false);
    this.finish();
    return term;
  }

  /** Like SWI-Prolog, an argument takes any operator but the comma and the bar. */
  private climb(highest: number, argument: boolean): Term {
    const first = this.peek() ?? this.fail();
    if (++this.depth > MOST_HEIGHT) this.reader.tooDeep(first);
    let [left, priority] = this.prefixed(highest, argument);
    for (let next = this.nextInfix(argument); next; next = this.nextInfix(argument)) {
      const [name, operator] = next;
      if (operator.priority > highest || priority > operator.left) break;
      this.take();
      const right = this.climb(operator.right, argument);
      left = this.compound(name === "|" ? ";" : name, [left, right], first.from);
      priority = operator.priority;
    }
    this.depth--;
    return left;
  }

  private nextInfix(argument: boolean): [string, TermOperator] | undefined {
    const part = this.peek();
    if (!part || !MAY_BE_INFIX.has(part.name)) return undefined;
    const name = this.reader.text(part);
    // A colon that starts a line starts a rule, after a clause that lacks its full stop.
    if (name === ":" && this.reader.text({ from: this.end, to: part.from }).includes("\n"))
      return undefined;
    const operator = INFIX_TERMS.get(name);
    return operator && !(argument && (name === "," || name === "|")) ? [name, operator] : undefined;
  }

  private prefixed(highest: number, argument: boolean): [Term, priority: number] {
    const part = this.peek() ?? this.fail();
    if (part.name === "," || part.name === "|" || part.name === "TermSetting") this.fail();
    this.take();
    if (part.name !== "Atom" && part.name !== "Symbol" && part.name !== "Neck") {
      return [this.primary(part), 0];
    }
    const { from, to } = part;
    const written = this.reader.text(part);
    const name = written.startsWith("'") ? readTermText(this.reader, part) : written;
    const next = this.peek();
    if (next?.from === to && next.name === "TermGroup" && part.name !== "Neck") {
      const inner = this.inside(this.take());
      const items = inner.items();
      inner.finish();
      return [this.compound(name, items, from), 0];
    }
    if (next?.from === to && next.name === "TermNumber" && written === "-") {
      const number = this.number(this.take());
      return [{ ...number, value: number.integer ? 0 - number.value : -number.value, from }, 0];
    }
    // `table` is an operator only where it starts a directive, and a plain atom elsewhere.
    const isTable =
      written === "table" && this.at === 2 && this.reader.text(this.parts[0]) === ":-";
    const operator = PREFIX_TERMS.get(isTable ? "dynamic" : written);
    if (!operator || !this.startsOperand()) return [{ kind: "atom", name, from, to }, 0];
    const operand = this.climb(Math.min(operator.right, highest), argument);
    return [this.compound(name, [operand], from), Math.min(operator.priority, highest)];
  }

  private startsOperand(): boolean {
    const next = this.peek();
    if (!next) return false;
    const infix = this.nextInfix(false);
    if (!infix || PREFIX_TERMS.has(infix[0])) return true;
    const after = this.parts.at(this.at + 1);
    return (
      next.name !== "," &&
      next.name !== "|" &&
      after?.name === "TermGroup" &&
      after.from === next.to
    );
  }

  private primary(part: Node): Term {
    const { from, to } = part;
    switch (part.name) {
      case "TermVariable":
        return { kind: "variable", name: this.reader.text(part), from, to };
      case "TermNumber":
        return this.number(part);
      case "TermString":
        return { kind: "string", value: readTermText(this.reader, part), from, to };
      case "TermValue": {
        const name = unquoteName(this.reader.text(part).slice(1));
        if (name === "") this.reader.abandon(part, "The name of a variable has to follow $.");
        return { kind: "value", name, from, to };
      }
      case "TermGroup":
        return this.inside(part).all();
      case "TermBraces":
        if (part.children.length === 2) return { kind: "atom", name: "{}", from, to };
        return this.compound("{}", [this.inside(part).all()], from);
      default:
        return this.list(part);
    }
  }

  private list(part: Node): Term {
    const { from, to } = part;
    if (part.children.length <= 2) return { kind: "list", items: [], from, to };
    const inner = this.inside(part);
    const items = inner.items();
    const tail = inner.eat("|") ? inner.climb(WHOLE, true) : undefined;
    inner.finish();
    return this.over(tail ? [...items, tail] : items, { kind: "list", items, tail, from, to });
  }

  private number(part: Node): Term & { kind: "number" } {
    const { from, to } = part;
    const written = this.reader.text(part);
    if (written.startsWith("0'")) {
      const value = unescapeTerm(this.reader, part, written.slice(2), "'").codePointAt(0) ?? 0;
      return { kind: "number", value, integer: true, from, to };
    }
    const value = Number(written.replaceAll("_", ""));
    const integer = !/^[\d_]+[.eE]/.test(written);
    if (integer ? !Number.isSafeInteger(value) : !Number.isFinite(value)) {
      this.reader.abandon(
        part,
        "This number is too large.",
        "Integers are exact to 2^53.",
        "number-range",
      );
    }
    return { kind: "number", value, integer, from, to };
  }

  private items(): Term[] {
    const items = [this.climb(WHOLE, true)];
    while (this.eat(",")) items.push(this.climb(WHOLE, true));
    // The copy has no room to spare.
    return items.slice();
  }

  private inside(part: Node): TermChain {
    return new TermChain(this.reader, part.children.slice(1, -1), part, this.depth, this.heights);
  }

  private compound(name: string, operands: Term[], from: number): Term {
    return this.over(operands, { kind: "compound", name, arguments: operands, from, to: this.end });
  }

  private over(operands: readonly Term[], term: Term): Term {
    const { heights } = this;
    if (!heights) return term;
    const height = 1 + operands.reduce((most, part) => Math.max(most, heights.get(part) ?? 0), 0);
    if (height > MOST_HEIGHT) this.reader.tooDeep(term);
    heights.set(term, height);
    return term;
  }

  private peek(): Node | undefined {
    return this.parts[this.at];
  }

  private take(): Node {
    const part = this.parts[this.at++];
    this.end = part.to;
    return part;
  }

  private eat(name: string): boolean {
    if (this.peek()?.name !== name) return false;
    this.take();
    return true;
  }

  private finish(): void {
    if (this.peek()) this.fail();
  }

  private fail(): never {
    const part = this.peek();
    const { to } = this.whole;
    if (!part) this.reader.abandon({ from: to - 1, to }, "A term is missing here.");
    const written = this.reader.text(part).slice(0, 30);
    const hint =
      MISTAKES.get(written) ?? "Is a comma, an operator or a full stop missing before it?";
    this.reader.abandon(part, `"${written}" is not expected here.`, hint);
  }
}
