/** The JavaScript that builds, matches and computes the terms of a clause. See `compileProcedure`. */
import { type Code, literal } from "../../compiler/compiler";
import type { Clause } from "./machine/clause";
import type { Database } from "./machine/database";
import { encodeTerm } from "./machine/encoding";
import { type Pattern, Shape } from "./machine/patterns";
import { atomBits } from "./machine/terms";

const QUICK_OPERATIONS = new Map(
  Object.entries({ "+": "plus", "-": "minus", "*": "times", mod: "modulo", "//": "quotient" }),
);

// Only a variable has an age, and only a compound has a name. Each such test in generated code
// meets few classes, which makes it much faster than `instanceof`. A `===` is fast only while it
// meets one type, so the type is tested first.
export const isVariable = (it: Code): Code =>
  `typeof ${it}!=="string"&&typeof ${it}!=="number"&&${it}.age!==undefined`;

/** Takes one step itself. A loop at each place would cost V8 much more to compile. */
export const resolving = (it: Code, test = isVariable(it)): Code =>
  `if(${test}&&${it}.value!==undefined){${it}=${it}.value;if(${test})${it}=resolve(${it});}`;

/** `other` is for every term that is bound, and of no kind that is named. */
type Cases = Partial<Record<"string" | "number" | "compound", Code>> & { other: Code; free: Code };

/** Resolves a term and acts on what it is. It tests for no kind that it does not expect. */
export function byKind(it: Code, cases: Cases): Code {
  const types = (["string", "number"] as const).filter((type) => cases[type] !== undefined);
  const test = [...types.map((type) => `typeof ${it}!=="${type}"`), `${it}.age!==undefined`];
  return [
    resolving(it, test.join("&&")),
    ...types.map((type) => `if(typeof ${it}==="${type}"){${cases[type]}}else `),
    cases.compound === undefined ? "" : `if(${it}.name!==undefined){${cases.compound}}else `,
    `if(${it}.age===undefined){${cases.other}}else{${cases.free}}`,
  ].join("");
}

export const slotsIn = (pattern: Pattern, shape: Shape): number[] =>
  pattern.shape === shape ? [pattern.slot] : pattern.parts.flatMap((part) => slotsIn(part, shape));

/** The code of one block's predicates, and the constants that they share. */
export class CodeUnit {
  private readonly constants = new Map<Code, Code>();
  readonly definitions: Code[] = [];
  /** The functions of specialised copies, by predicate and shape. */
  readonly copies = new Map<string, Code | undefined>();
  private names = 0;

  constructor(
    readonly database: Database,
    readonly hasTables: boolean,
  ) {}

  name(prefix: string): Code {
    return prefix + this.names++;
  }

  constant(value: Code): Code {
    if (!this.constants.has(value)) this.constants.set(value, this.name("k"));
    return this.constants.get(value)!;
  }

  target(name: string, arity: number, inLibrary: boolean): Code {
    return this.constant(`database.find(${literal(name)},${arity},${inLibrary})`);
  }

  get code(): Code {
    const constants = [...this.constants].map(([value, name]) => `const ${name}=${value};`);
    return [...constants, ...this.definitions].join("\n");
  }
}

/** Thrown at what only the interpreter can run. */
export class Unsupported extends Error {}

interface Hints {
  /** Runs ahead of binding a variable to the whole pattern, which cannot fail. */
  before?: Code;
  /** What is given is resolved, and is either free or has the pattern's kind and key. */
  isKeyed?: boolean;
}

export class TermCompiler {
  protected clause!: Clause;
  /** The pattern of the clause's head that is a growing list, if any. */
  protected growing: Pattern | undefined;
  /** The slots that the clause's head fills, and nothing reads. */
  protected unread = new Set<number>();

  constructor(protected readonly unit: CodeUnit) {}

  private constant(term: Pattern["term"]): Code {
    if (typeof term === "string" || typeof term === "number") return literal(term);
    return this.unit.constant(`decode(${literal(encodeTerm(term))})`);
  }

  protected build({ shape, slot, term, name, parts }: Pattern): Code {
    if (shape === Shape.Deep) throw new Unsupported();
    if (shape === Shape.Seen) return `x${slot}`;
    if (shape === Shape.First) return `(x${slot}=new Variable(b.age++))`;
    if (shape === Shape.Constant) return this.constant(term);
    const args = parts.map((part) => this.build(part));
    const fields = [`null,${args[0]},0`, `undefined,${args.join()}`].at(args.length - 1);
    if (args.length === 3) return `triple(${literal(name)},${args.join()})`;
    const atoms = atomBits(parts.map((part) => part.term));
    return `new Compound(${literal(name)},${fields ?? `[${args.join()}],${atoms},0`})`;
  }

  protected matchConstant(term: Pattern["term"], given: Code, fail: Code, hints: Hints = {}): Code {
    const { before = "", isKeyed } = hints;
    const constant = this.constant(term);
    if (typeof term !== "string" && typeof term !== "number")
      return `if(!b.unify(${constant},${given}))${fail}`;
    if (isKeyed) return `if(${isVariable(given)}){${before}b.bind(${given},${constant});}`;
    const cases = { [typeof term]: `if(u!==${constant})${fail}`, other: fail };
    return `{let u=${given};${byKind("u", { ...cases, free: `${before}b.bind(u,${constant});` })}}`;
  }

  protected match(pattern: Pattern, given: Code, fail: Code, hints: Hints = {}): Code {
    const { before = "", isKeyed } = hints;
    const { shape, slot, term, name, parts } = pattern;
    if (shape === Shape.First) return this.unread.has(slot) ? "" : `x${slot}=${given};`;
    if (shape === Shape.Constant) return this.matchConstant(term, given, fail, hints);
    if (shape !== Shape.Structure) return `if(!b.unify(${this.build(pattern)},${given}))${fail}`;
    const it = this.unit.name("t");
    const extra = `${it}.extra`;
    const isWide = `Array.isArray(${extra})`;
    const hasOtherArity =
      [`${extra}!==null`, `${extra}!==undefined`, `${extra}==null||${isWide}`][parts.length - 1] ??
      `!${isWide}||${extra}.length!==${parts.length}`;
    const argument = (at: number): Code =>
      parts.length > 3 ? `${extra}[${at}]` : [`${it}.left`, `${it}.right`, extra][at];
    const reading = parts.map((part, at) => this.match(part, argument(at), fail)).join("");
    const free = before + this.bind(it, pattern);
    const hasOtherName = isKeyed ? "" : `${it}.name!==${literal(name)}||`;
    const compound = `if(${hasOtherName}${hasOtherArity})${fail}${reading}`;
    const code = isKeyed
      ? `if(${it}.age===undefined){${compound}}else{${free}}`
      : byKind(it, { compound, other: fail, free });
    return `{let ${it}=${given};${code}}`;
  }

  /** `last` is the cell that the turn before added to a growing list, and `cell` is this turn's. */
  private bind(variable: Code, pattern: Pattern): Code {
    if (pattern !== this.growing) return `b.bind(${variable},${this.build(pattern)});`;
    const [item, rest] = pattern.parts;
    const tails = ({ parts }: Pattern): number[] =>
      parts.flatMap((part, at) =>
        part.shape === Shape.First && at === 1 ? part.slot : tails(part),
      );
    const others = this.clause.patterns!.slice(0, -1).flatMap(tails);
    const isOwn = others.map((slot) => `&&x${slot}!==${variable}`).join("");
    const moved = `(${variable}.age=b.age++,x${rest.slot}=${variable})`;
    return [
      `if(last!==undefined&&last.right===${variable}&&${variable}.age>=b.boundary${isOwn})`,
      `last.right=cell=new Compound(${literal(pattern.name)},undefined,${this.build(item)},${moved});`,
      `else b.bind(${variable},cell=${this.build(pattern)});`,
    ].join("");
  }

  protected compute(pattern: Pattern): Code {
    const { shape, slot, term, name, parts, operation } = pattern;
    if (shape === Shape.Seen) return `(typeof x${slot}==="number"?x${slot}:value(x${slot}))`;
    if (shape === Shape.Constant && typeof term === "number") return literal(term);
    if (!operation) return `value(${this.build(pattern)})`;
    const operate =
      (parts.length === 2 && QUICK_OPERATIONS.get(name)) ||
      this.unit.constant(`findOperation(${literal(name)},${parts.length})`);
    return `${operate}(${parts.map((part) => this.compute(part)).join()})`;
  }
}
