import { INFIX_TERMS, PREFIX_TERMS, termOperators } from "../../../language/syntax/operators";
import { checkSize } from "./errors";
import {
  AT,
  Compound,
  CONS,
  Float,
  isCompound,
  isNumeric,
  NIL,
  type Numeric,
  resolve,
  type Term,
  Text,
  Variable,
} from "./terms";
import { WalkGuard } from "./walk";

interface WriteOptions {
  /** Atoms and strings get the quotes that they need to be read again. */
  quoted?: boolean;
  /** A space follows each comma between arguments. */
  spaced?: boolean;
  ignoreOperators?: boolean;
  /** The text is cut short after about this many characters. */
  longest?: number;
  nameOf?: (variable: Variable) => string;
  /** Is given the text of each argument of the whole term. */
  parts?: string[];
}

/** A clause cannot be written with the last two, but a term that is built with them prints so. */
const INFIX = new Map([
  ...INFIX_TERMS,
  ...termOperators([
    [1200, "xfx", "=>"],
    [700, "xfx", "as"],
  ]),
]);

const SYMBOL = /[-+*/\\^<>=~:.?@#&$]/;
const letterPattern = (): RegExp => /[\p{L}\p{N}_]/u;
const plainAtomPattern = (): RegExp =>
  /^(?:[\p{Ll}\p{Lo}][\p{L}\p{M}\p{N}_]*|[-+*/\\^<>=~:.?@#&$]+|\[\]|\{\}|!|;)$/u;
const ESCAPES = new Map(Object.entries({ "\n": "\\n", "\t": "\\t", "\r": "\\r", "\\": "\\\\" }));

function quote(text: string, mark: string): string {
  const escape = (found: string): string =>
    ESCAPES.get(found) ?? (found === mark ? `\\${mark}` : found);
  return mark + text.replace(/[\n\t\r\\'"]/g, escape) + mark;
}

export function writeNumber(number: Numeric): string {
  if (!(number instanceof Float)) return String(number);
  const { value } = number;
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const isPlain = Math.abs(value) >= 1e-4 && Math.abs(value) < 1e15;
  const text = isPlain ? String(value) : value.toExponential();
  return text.includes(".") ? text : text.replace(/(?=e)|$/, ".0");
}

/** Text to copy, or a term with the highest priority that it may have without brackets. */
type Part = string | { term: Term; most: number; isOperand?: boolean } | { rest: Term };

function priorityOf(term: Term): number {
  if (!(term instanceof Compound) || term.args.length > 2) return 0;
  return (term.args.length === 2 ? INFIX : PREFIX_TERMS).get(term.name)?.priority ?? 0;
}

const isOperator = (term: Term): boolean =>
  typeof term === "string" && (INFIX.has(term) || PREFIX_TERMS.has(term));

function operatorParts({ name, args }: Compound, { spaced }: WriteOptions): Part[] {
  const { priority, left, right } = (args.length === 2 ? INFIX : PREFIX_TERMS).get(name)!;
  const operand = (term: Term, most: number): Part => ({ term, most, isOperand: true });
  const last = operand(args[args.length - 1], right);
  if (args.length === 2) {
    const isWide = letterPattern().test(name) || (spaced && priority >= 700);
    const between = name === "," ? (spaced ? ", " : ",") : isWide ? ` ${name} ` : name;
    return [operand(args[0], left), between, last];
  }
  const only = resolve(args[0]);
  const isBracketed = isOperator(only) || priorityOf(only) > right;
  const looksSigned = (name === "-" || name === "+") && isNumeric(only);
  return [isBracketed || looksSigned ? `${name} ` : name, last];
}

/** A term as SWI-Prolog's `write` or `writeq` shows it. */
export function writeTerm(root: Term, options: WriteOptions = {}): string {
  const { quoted, spaced, ignoreOperators, longest = Infinity, nameOf } = options;
  const comma = spaced ? ", " : ",";
  const atom = (name: string): string =>
    quoted && !plainAtomPattern().test(name) ? quote(name, "'") : name;
  const item = (term: Term): Part => ({ term, most: 999 });
  const guard = new WalkGuard();

  function expand(part: Exclude<Part, string>): Part[] {
    const term = resolve("rest" in part ? part.rest : part.term);
    if (term instanceof Compound && longest === Infinity) guard.visit(term);
    if ("rest" in part) {
      if (isCompound(term, CONS, 2)) return [comma, item(term.args[0]), { rest: term.args[1] }];
      return term === NIL ? ["]"] : ["|", item(term), "]"];
    }
    if (typeof term === "string") {
      return part.isOperand && isOperator(term) ? ["(", atom(term), ")"] : [atom(term)];
    }
    if (term instanceof Variable) return [nameOf?.(term) ?? `_${term.age}`];
    if (term instanceof Text) return [quoted ? quote(term.value, '"') : term.value];
    if (!(term instanceof Compound)) return [writeNumber(term)];
    if (isCompound(term, AT, 2)) return [{ ...part, term: term.args[1] }];
    if (isCompound(term, CONS, 2)) return ["[", item(term.args[0]), { rest: term.args[1] }];
    if (isCompound(term, "{}", 1)) return ["{", { term: term.args[0], most: 1200 }, "}"];
    const priority = ignoreOperators ? 0 : priorityOf(term);
    if (priority === 0) {
      const args = term.args.flatMap((argument) => [comma, item(argument)]).slice(1);
      return [`${atom(term.name)}(`, ...args, ")"];
    }
    const parts = operatorParts(term, options);
    return priority > part.most ? ["(", ...parts, ")"] : parts;
  }

  let text = "";
  let end = "";
  for (const outer of expand({ term: root, most: 1200 })) {
    const start = text.length;
    const pending = [outer];
    while (pending.length > 0 && text.length <= longest) {
      const part = pending.pop()!;
      if (typeof part !== "string") for (const inner of expand(part).reverse()) pending.push(inner);
      else if (part !== "") {
        const wouldJoin = [SYMBOL, letterPattern()].some(
          (kind) => kind.test(end) && kind.test(part[0]),
        );
        text += wouldJoin ? ` ${part}` : part;
        end = part[part.length - 1];
        checkSize(text.length / 4);
      }
    }
    if (pending.length > 0) text = `${text.slice(0, longest)}…`;
    if (typeof outer !== "string" && start < longest) options.parts?.push(text.slice(start).trim());
    if (pending.length > 0) break;
  }
  return text;
}

/** Numbers free variables as they are printed, so that every build prints the same. */
export function variableNamer(): (variable: Variable) => string {
  const names = new Map<Variable, string>();
  return (variable) =>
    names.get(variable) ?? names.set(variable, `_${names.size + 1}`).get(variable)!;
}
