/** The JavaScript that builds, matches and computes the terms of a clause. See `compileProcedure`. */
import { type Code, literal } from "../../compiler/compiler";
import type { Clause } from "./machine/clause";
import { encodeTerm } from "./machine/encoding";
import { type Pattern, Shape } from "./machine/patterns";

const QUICK_OPERATIONS = new Map(
  Object.entries({ "+": "plus", "-": "minus", "*": "times", mod: "modulo", "//": "quotient" }),
);

// Only a variable has an age, and only a compound has a name. Each such test in generated code
// meets few classes, which makes it much faster than `instanceof`. A `===` is fast only while it
// meets one type, so the type is tested first.
export const isVariable = (it: Code): Code => `typeof ${it}==="object"&&${it}.age!==undefined`;
export const resolving = (it: Code): Code =>
  `while(${isVariable(it)}&&${it}.value!==undefined)${it}=${it}.value;`;
/** Resolves a term and acts on what it is, with as few tests as can be. */
export const byKind = (it: Code, primitive: Code, free: Code, object: Code): Code =>
  `for(;;){if(typeof ${it}!=="object"){${primitive}break;}if(${it}.age===undefined){${object}break;}` +
  `if(${it}.value===undefined){${free}break;}${it}=${it}.value;}`;
export const equals = (it: Code, atomic: unknown): Code =>
  `typeof ${it}==="${typeof atomic}"&&${it}===${literal(atomic)}`;

export const slotsIn = (pattern: Pattern, shape: Shape): number[] =>
  pattern.shape === shape ? [pattern.slot] : pattern.parts.flatMap((part) => slotsIn(part, shape));

/** The code of one block's predicates, and the constants that they share. */
export class CodeUnit {
  private readonly constants = new Map<Code, Code>();
  readonly definitions: Code[] = [];
  private names = 0;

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

export class TermCompiler {
  protected clause!: Clause;
  /** The pattern of the clause's head that is a growing list, if any. */
  protected growing: Pattern | undefined;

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
    const args = parts.map((part) => this.build(part)).join();
    return `new Compound(${literal(name)},${parts.length === 2 ? `undefined,${args}` : `[${args}],0,0`})`;
  }

  protected matchConstant(term: Pattern["term"], given: Code, fail: Code): Code {
    const constant = this.constant(term);
    if (typeof term === "object") return `if(!b.unify(${constant},${given}))${fail}`;
    const differs = `if(!(${equals("u", term)}))${fail}`;
    return `{let u=${given};${byKind("u", differs, `b.bind(u,${constant});`, fail)}}`;
  }

  protected match(pattern: Pattern, given: Code, fail: Code): Code {
    const { shape, slot, term, name, parts } = pattern;
    if (shape === Shape.First) return `x${slot}=${given};`;
    if (shape === Shape.Constant) return this.matchConstant(term, given, fail);
    if (shape !== Shape.Structure) return `if(!b.unify(${this.build(pattern)},${given}))${fail}`;
    const it = this.unit.name("t");
    const isPair = parts.length === 2;
    const arity = isPair ? "!==undefined" : `?.length!==${parts.length}`;
    const reading = [
      `if(${it}.name!==${literal(name)}||${it}.all${arity})${fail}`,
      ...parts.map((part, at) =>
        this.match(part, isPair ? `${it}.${at ? "right" : "left"}` : `${it}.all[${at}]`, fail),
      ),
    ];
    return `{let ${it}=${given};${byKind(it, fail, this.bind(it, pattern), reading.join(""))}}`;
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
