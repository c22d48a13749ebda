/**
 * Most of a Prolog program's time goes in clauses that call themselves last, to walk a list or to
 * count. While the first argument rules out every other clause, such a clause needs no frame and
 * no choice point, so it is compiled to a JavaScript loop. The machine runs everything else.
 */
import type { Code } from "../../compiler/compiler";
import { splitClause } from "./machine/database";
import { Decoder, type Encoded } from "./machine/encoding";
import { findOperation } from "./machine/evaluate";
import { LOOP_KIT } from "./machine/loops";
import { Compound, Float, isCompound, type Term, Text, Variable } from "./machine/terms";

const MOST_CLAUSES = 8;
const MOST_TOKENS = 120;
const FAIL = "return ~turns;";

const COMPARISONS = new Map(
  Object.entries({ "<": "<", "=<": "<=", "=:=": "===", "=\\=": "!==", ">=": ">=", ">": ">" }),
);

// Only a variable has an age, and only a compound has arguments. In generated code each such test
// meets few classes, which makes it much faster than `instanceof`. A `===` is fast only while it meets
// one type, so the type is tested first.
const isVariable = (term: Code): Code => `${term}.age!==undefined`;
const isCompoundCode = (term: Code): Code => `${term}.args!==undefined`;
const resolving = (term: Code): Code =>
  `while(${isVariable(term)}&&${term}.value!==undefined)${term}=${term}.value;`;

function goalsOf(body: Term): Term[] {
  return isCompound(body, ",", 2) ? body.args.flatMap(goalsOf) : [body];
}

class LoopEmitter {
  private readonly numbers = new Map<Variable, number>();
  /** The variables that have a value at this point of the code. */
  private seen = new Set<Variable>();
  private readonly constants: Code[] = [];
  private temporaries = 0;

  constructor(private readonly literal: (value: unknown) => Code) {}

  /** Undefined unless the clause has the form of a loop. `others` are the other clauses' first arguments. */
  emit(head: Compound, body: Term, others: Term[]): Code | undefined {
    const goals = goalsOf(body);
    const last = goals.pop() as Term;
    if (!isCompound(last, head.name, head.args.length)) return undefined;
    const names = head.args.map((_, at) => `a${at}`);
    const matches = head.args.map((argument, at) => this.match(argument, names[at]));
    const tests = goals.map((goal) => this.test(goal));
    if (tests.includes(undefined)) return undefined;
    const next = last.args.map((argument, at) => `${names[at]}=${this.build(argument)};`);
    const rivals = others.map((other) => `||${this.mayMatch(other)}`).join("");
    return [
      `({${Object.keys(LOOP_KIT).join()}})=>{`,
      ...this.constants.map((constant, at) => `const k${at}=${constant};`),
      `return (args,b,most)=>{let turns=0${names.map((name, at) => `,${name}=args[${at}]`).join("")};`,
      "for(;turns<most;turns++){",
      ...[...this.numbers.values()].map((number) => `let x${number};`),
      `${resolving("a0")}if(${isVariable("a0")}${rivals})break;`,
      ...matches,
      ...tests,
      ...next,
      `}${names.map((name, at) => `args[${at}]=${name};`).join("")}return turns;};}`,
    ].join("");
  }

  private mayMatch(term: Term): Code {
    if (term instanceof Compound)
      return `${isCompoundCode("a0")}&&a0.name===${this.literal(term.name)}`;
    if (typeof term !== "object") return `typeof a0==="${typeof term}"&&a0===${this.literal(term)}`;
    return term instanceof Float ? "a0 instanceof Float" : "a0 instanceof Text";
  }

  private constant(code: Code): Code {
    return `k${this.constants.push(code) - 1}`;
  }

  private local(variable: Variable): Code {
    if (!this.numbers.has(variable)) this.numbers.set(variable, this.numbers.size);
    this.seen.add(variable);
    return `x${this.numbers.get(variable)}`;
  }

  private build(term: Term): Code {
    if (term instanceof Variable) {
      return this.seen.has(term) ? this.local(term) : `(${this.local(term)}=b.fresh())`;
    }
    if (term instanceof Compound) {
      return `new Compound(${this.literal(term.name)},[${term.args.map((it) => this.build(it)).join()}])`;
    }
    if (term instanceof Text) return this.constant(`new Text(${this.literal(term.value)})`);
    if (!(term instanceof Float)) return this.literal(term);
    return this.constant(
      `new Float(${Object.is(term.value, -0) ? "-0" : this.literal(term.value)})`,
    );
  }

  private match(term: Term, given: Code): Code {
    if (term instanceof Variable && !this.seen.has(term)) return `${this.local(term)}=${given};`;
    if (!(term instanceof Compound)) return `if(!b.unify(${this.build(term)},${given}))${FAIL}`;
    const it = `t${this.temporaries++}`;
    const before = new Set(this.seen);
    const built = this.build(term);
    this.seen = before;
    return [
      `{let ${it}=${given};${resolving(it)}if(${isCompoundCode(it)}){`,
      `if(${it}.name!==${this.literal(term.name)}||${it}.args.length!==${term.args.length})${FAIL}`,
      ...term.args.map((argument, at) => this.match(argument, `${it}.args[${at}]`)),
      `}else if(${isVariable(it)})b.bind(${it},${built});else ${FAIL}}`,
    ].join("");
  }

  private compute(term: Term): Code {
    if (typeof term === "number") return this.literal(term);
    if (!(term instanceof Compound && findOperation(term.name, term.args.length))) {
      return `value(${this.build(term)})`;
    }
    const { name, args } = term;
    const operands = args.map((argument) => this.compute(argument)).join();
    if (args.length === 2 && (name === "+" || name === "-")) {
      return `${name === "+" ? "plus" : "minus"}(${operands})`;
    }
    return `${this.constant(`findOperation(${this.literal(name)},${args.length})`)}(${operands})`;
  }

  /** The code of a goal that calls nothing. A cut has nothing to prune here. */
  private test(goal: Term): Code | undefined {
    if (goal === "!" || goal === "true") return "";
    if (!(goal instanceof Compound) || goal.args.length !== 2) return undefined;
    const [left, right] = goal.args;
    const operator = COMPARISONS.get(goal.name);
    if (operator)
      return `if(!(order(${this.compute(left)},${this.compute(right)})${operator}0))${FAIL}`;
    if (goal.name !== "is" && goal.name !== "=") return undefined;
    const it = `t${this.temporaries++}`;
    const value = goal.name === "is" ? this.compute(right) : this.build(right);
    return `const ${it}=${value};${this.match(left, it)}`;
  }
}

/** The code of `[position, (kit) => Loop]` for each predicate that has such a clause. */
export function compileLoops(
  clauses: readonly Encoded[],
  literal: (value: unknown) => Code,
): Code[] {
  const predicates = new Map<string, number[]>();
  let last: [string, number] | undefined;
  let current: number[] = [];
  clauses.forEach((tokens, position) => {
    const first = tokens[0];
    const functor = Array.isArray(first) && first[0] === ":-" && first[1] === 2 ? tokens[1] : first;
    if (!Array.isArray(functor)) return;
    if (functor[0] !== last?.[0] || functor[1] !== last[1]) {
      const key = (last = functor).join("/");
      predicates.set(key, (current = predicates.get(key) ?? []));
    }
    current.push(position);
  });

  return [...predicates.values()].flatMap((positions) => {
    if (positions.length > MOST_CLAUSES) return [];
    const decoded = positions.map((position) => {
      const decoder = new Decoder();
      const [head, body] = splitClause(decoder.decode(clauses[position]));
      const isPlain = !decoder.inputs && clauses[position].length <= MOST_TOKENS;
      return { position, head: head as Compound, body, isPlain };
    });
    for (const { position, head, body, isPlain } of decoded.toReversed()) {
      const others = decoded.filter((it) => it.position !== position).map((it) => it.head.args[0]);
      if (!isPlain || head.args.length === 0 || others.some((it) => it instanceof Variable))
        continue;
      const code = new LoopEmitter(literal).emit(head, body, others);
      if (code) return [`[${position},${code}]`];
    }
    return [];
  });
}
