import { checkSize, needCount, needInteger, raise, refuse } from "../machine/errors";
import { evaluate } from "../machine/evaluate";
import type { Builtin } from "../machine/instructions";
import type { Search } from "../machine/search";
import { Float, isCompound, isInteger, NIL, splitList, type Term } from "../machine/terms";
import { writeTerm } from "../machine/write";
import {
  anyText,
  atomicText,
  characterOf,
  makeAtom,
  makeChars,
  makeCodes,
  makeString,
} from "./textBuiltins";

const writing =
  (textOf: (args: Term[], search: Search) => string): Builtin =>
  (args, search) => {
    search.write(textOf(args, search));
    return true;
  };

const SINKS = Object.entries({
  atom: makeAtom,
  string: makeString,
  chars: makeChars,
  codes: makeCodes,
});

function formatInto([sink, template, values]: Term[], search: Search): boolean {
  for (const [name, make] of SINKS) {
    if (!isCompound(sink, name, 1)) continue;
    return search.unify(
      sink.args[0],
      make(formatText(template, values, { nameOf: search.nameOf, column: 0 })),
    );
  }
  return raise("domain_error", "output_sink", sink);
}

export const OUTPUT_BUILTINS: Record<string, Builtin> = {
  "nl/0": writing(() => "\n"),
  "write/1": writing(([term], { nameOf }) => writeTerm(term, { nameOf })),
  "writeln/1": writing(([term], { nameOf }) => `${writeTerm(term, { nameOf })}\n`),
  "writeq/1": writing(([term], { nameOf }) => writeTerm(term, { nameOf, quoted: true })),
  "print/1": writing(([term], { nameOf }) => writeTerm(term, { nameOf, quoted: true })),
  "write_canonical/1": writing(([term], { nameOf }) =>
    writeTerm(term, { nameOf, quoted: true, ignoreOperators: true }),
  ),
  "tab/1": writing(([width]) => {
    const count = Math.max(0, needInteger(evaluate(width)));
    checkSize(count);
    return " ".repeat(count);
  }),
  "format/1": writing(([template], search) => formatText(template, NIL, search)),
  "format/2": writing(([template, values], search) => formatText(template, values, search)),
  "format/3": formatInto,
};

const MOST_DECIMALS = 100;

function withPoint(value: bigint, decimals: number, grouped = false): string {
  const digits = String(value < 0n ? -value : value).padStart(decimals + 1, "0");
  const whole = digits.slice(0, digits.length - decimals);
  const fraction = decimals > 0 ? `.${digits.slice(-decimals)}` : "";
  return (
    (value < 0n ? "-" : "") + (grouped ? BigInt(whole).toLocaleString("en-US") : whole) + fraction
  );
}

function fixed(term: Term, decimals: number): string {
  const number = evaluate(term);
  const value = number instanceof Float ? number.value : number;
  if (typeof value === "number" && Math.abs(value) < 1e21) return value.toFixed(decimals);
  if (value === Infinity || value === -Infinity) return writeTerm(number);
  return withPoint(BigInt(value) * 10n ** BigInt(decimals), decimals);
}

function scientific(term: Term, decimals: number): string {
  const number = evaluate(term);
  const value = number instanceof Float ? number.value : Number(number);
  return value.toExponential(decimals).replace(/e([-+])(\d)$/, "e$10$2");
}

/** Text that is being laid out in columns. */
class Layout {
  text = "";
  private stop = 0;
  private fills: { at: number; character: string }[] = [];

  /** `indent` is the column at which the text starts. */
  constructor(private readonly indent: number) {}

  private columnAt(offset: number): number {
    const lineStart = this.text.slice(0, offset).lastIndexOf("\n") + 1;
    return offset - lineStart + (lineStart === 0 ? this.indent : 0);
  }

  fillHere(character: string): void {
    this.fills.push({ at: this.text.length, character });
  }

  /** Pads to a column, which is counted from the previous stop if it is `relative`. */
  stopAt(column: number | undefined, relative: boolean): void {
    this.stop = Math.max(this.stop, this.text.lastIndexOf("\n") + 1);
    const target = (column ?? 0) + (relative ? this.columnAt(this.stop) : 0);
    const missing = Math.max(0, target - this.columnAt(this.text.length));
    const fills = this.fills.filter(({ at }) => at >= this.stop);
    if (fills.length === 0) fills.push({ at: this.text.length, character: " " });
    const share = Math.floor(missing / fills.length);
    fills.reverse().forEach(({ at, character }, order) => {
      const padding = character.repeat(share + (order < missing % fills.length ? 1 : 0));
      this.text = this.text.slice(0, at) + padding + this.text.slice(at);
    });
    this.fills = [];
    this.stop = this.text.length;
  }
}

/** What `format/2` writes, when the line already holds `column` characters. */
function formatText(
  template: Term,
  given: Term,
  { column, nameOf }: Pick<Search, "column" | "nameOf">,
): string {
  const { items, tail } = splitList(given);
  const waiting = (tail === NIL ? items : [given]).reverse();
  const take = (): Term => waiting.pop() ?? raise("format", "too few arguments");
  const layout = new Layout(column);

  function directive(letter: string, count: number | undefined): string {
    const decimals = Math.min(MOST_DECIMALS, count ?? 6);
    switch (letter) {
      case "w":
        return writeTerm(take(), { nameOf });
      case "p":
      case "q":
        return writeTerm(take(), { nameOf, quoted: true });
      case "a":
        return atomicText(take());
      case "s":
        return anyText(take());
      case "c":
        return characterOf(take()).repeat(count ?? 1);
      case "d":
      case "D": {
        const value = take();
        if (!isInteger(value)) return refuse("integer", value);
        return withPoint(BigInt(value), count ?? 0, letter === "D");
      }
      case "f":
        return fixed(take(), decimals);
      case "e":
        return scientific(take(), decimals);
      case "n":
        return "\n".repeat(count ?? 1);
      case "~":
        return "~";
      case "i":
        take();
        return "";
      case "t":
        layout.fillHere(count === undefined ? " " : characterOf(count));
        return "";
      case "|":
      case "+":
        layout.stopAt(count ?? (letter === "+" ? 8 : undefined), letter === "+");
        return "";
      default:
        return raise("format", `there is no directive ~${letter}`);
    }
  }

  for (const [plain, size, letter] of anyText(template).matchAll(/[^~]+|~(\d+|\*|`.)?(.?)/gsu)) {
    let count: number | undefined;
    if (size === "*") count = needCount(take());
    else if (size) count = size.startsWith("`") ? size.codePointAt(1) : Number(size);
    checkSize(count ?? 0);
    const text = plain.startsWith("~") ? directive(letter, count) : plain;
    layout.text += text;
  }
  return waiting.length > 0 ? raise("format", "too many arguments") : layout.text;
}
