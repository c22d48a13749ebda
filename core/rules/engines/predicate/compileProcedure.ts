/**
 * Turns the instructions of a predicate's clauses into JavaScript, which shares its frames and choice
 * points with the interpreter, and never takes more steps. Arguments and variables are locals, a last
 * call of the predicate itself is a loop, and tests before a cut need no choice point.
 *
 * In the code, `s` is the search, `b` its bindings, `c` is the frame to return to,
 * `d` the depth of the host's stack, `m` has a bit for each clause that may match, and `x0`, `x1`… are
 * the slots.
 */
import type { Code } from "../../compiler/compiler";
import { anyOf, compared, COMPARISONS, mayHold, narrowing } from "./choiceCode";
import { type Clause, type Key, keyOf } from "./machine/clause";
import { type Instruction, Op, PROCEED, prunes } from "./machine/instructions";
import { type Pattern, Shape } from "./machine/patterns";
import { FEW, INDEXED_ARGUMENTS, type Procedure } from "./machine/procedure";
import { shapeOf, specialCopy, type Specialised, specialiseCall } from "./specialise";
import {
  type CodeUnit,
  isVariable,
  resolving,
  slotsIn,
  TermCompiler,
  Unsupported,
} from "./termCode";

const DEEPEST_STACK = 100;
/** V8 optimises a large function late, and its rarer branches badly. */
const MOST_IN_ONE_FUNCTION = 4;
const MOST_COPIES = 64;
const STEP = "s.step();";
const SETTLE = "b.boundary=cut===undefined?0:cut.boundary;";
const LOCALS = "const b=s.bindings;";

/** The built-in predicates that only test, by `name/arity`, with their own code if they have any. */
const TESTS = new Map<string, ((it: Code) => Code) | undefined>([
  ["var/1", isVariable],
  ["nonvar/1", (it) => `!(${isVariable(it)})`],
  ["integer/1", (it) => `typeof ${it}==="number"||typeof ${it}==="bigint"`],
  ...String.raw`atom/1 number/1 float/1 atomic/1 compound/1 callable/1 is_list/1 ground/1 string/1
    ==/2 \==/2 \=/2 @</2 @>/2 @=</2 @>=/2`
    .split(/\s+/)
    .map((key): [string, undefined] => [key, undefined]),
]);

const isTest = (step: Instruction): boolean =>
  (step.op === Op.Compare && !step.otherwise) || (step.op === Op.Builtin && TESTS.has(step.key));
const isGuard = (step: Instruction): boolean =>
  isTest(step) || step.op === Op.Is || step.op === Op.Unify;

/**
 * The last pattern of a head such as `append([H|T], L, [H|R])`, if the clause does nothing with `R`
 * but hand it to its own next turn. One variable can then move down the growing list, in place of a
 * new one for each cell. Nothing else may get hold of it, so such a clause unifies no other terms.
 */
function growingList({ patterns = [], code, procedure }: Clause): Pattern | undefined {
  const list = patterns.at(-1);
  if (list?.shape !== Shape.Structure || list.parts.length !== 2) return undefined;
  // A clause that knows nothing of the item reads the list.
  if (list.parts[0].shape === Shape.First) return undefined;
  if (patterns.some((it) => it !== list && !onlyTakesApart(it))) return undefined;
  const read: number[] = [];
  let step = code;
  for (; isTest(step) || [Op.Is, Op.Cut, Op.Expect].includes(step.op); step = step.next)
    read.push(...step.args.flatMap((it) => slotsIn(it, Shape.Seen)));
  if (step.procedure !== procedure || step.next !== PROCEED) return undefined;
  read.push(...step.args.flatMap((it) => slotsIn(it, Shape.Seen)));
  const { shape, slot } = list.parts[1];
  const passed = step.args[list.position];
  const isPassed = shape === Shape.First && passed.shape === Shape.Seen && passed.slot === slot;
  return isPassed && read.filter((it) => it === slot).length === 1 ? list : undefined;
}

const onlyTakesApart = ({ shape, parts }: Pattern): boolean =>
  shape === Shape.First || (shape === Shape.Structure && parts.every(onlyTakesApart));

/** A frame and a choice point hold their first values in these fields, and the others in an array. */
const FIELDS = ["first", "second", "third"];

function keeping(values: Code[]): [array: Code, ...fields: Code[]] {
  const others = values.slice(FIELDS.length);
  return [others.length > 0 ? `[${others.join()}]` : "NO_SLOTS", ...values.slice(0, FIELDS.length)];
}

const kept = (holder: Code, array: string, at: number): Code =>
  `${holder}.${FIELDS.at(at) ?? `${array}[${at - FIELDS.length}]`}`;

class ProcedureCompiler extends TermCompiler {
  private readonly self: Code;
  readonly entry: Code;
  private readonly args: Code[];
  private readonly clauses: Clause[];
  /** The arguments whose keys tell clauses apart. */
  private readonly keyed: number[];
  private readonly definitions: Code[] = [];
  private readonly resumptions = new Map<Instruction, Code>();
  private readonly needed = new Map<Instruction, Code[]>();
  private readonly reached = new Set<Instruction>();
  /** Whether the code at hand is in the predicate's own function, and so may loop. */
  private mayLoop = true;

  constructor(
    private readonly procedure: Procedure,
    unit: CodeUnit,
    /** Differs for a specialised copy. */
    private readonly original = procedure,
  ) {
    super(unit);
    this.self = unit.target(original.name, original.arity, original.isLibrary);
    this.entry = unit.name("p");
    this.args = Array.from({ length: procedure.arity }, (_, at) => `x${at}`);
    const clauses = (this.clauses = procedure.all.living());
    const keysAt = (at: number): number =>
      new Set(clauses.flatMap(({ head }) => keyOf(head[at]) ?? [])).size;
    this.keyed = [...this.args.keys()].filter((at) =>
      at === 0 ? keysAt(at) > 0 : clauses.length <= FEW && keysAt(at) > 1,
    );
  }

  compile(): Code {
    const isCopy = this.original !== this.procedure;
    const { clauses, self, entry, args } = this;
    const cases = clauses.map((clause, at) => this.clauseCode(clause, at));
    return [
      `function ${entry}(${["s,c,d,from", ...args].join()}){`,
      isCopy ? "" : `if(d>${DEEPEST_STACK})return postpone(${self},[${args.join()}],c);`,
      LOCALS,
      this.unit.hasTables ? `if(s.tables.isFilling)${self}.isUnderTable=true;` : "",
      "let cell;again:for(;;){const cut=s.choice,last=cell;cell=undefined;",
      "let m=-1<<from;",
      ...this.keyed.map((at) => narrowing(clauses, at)),
      ...[...new Set(clauses.flatMap((it) => compared(it)))].map((at) => resolving(`x${at}`)),
      this.indexed(),
      ...cases,
      `return;}}\nconst ${entry}r=(s,k)=>`,
      `${entry}(${["s,k.resume,0,k.generation", ...args.map((_, at) => kept("k", "args", at))].join()});`,
      isCopy ? "" : `${self}.attach(${entry});`,
      ...this.definitions,
    ].join("");
  }

  /** Leaves a call to the interpreter if the index of a later argument may narrow it down. */
  private indexed(): Code {
    const { clauses } = this;
    const keys = clauses.map(({ head }) => keyOf(head[0]));
    const bound = this.args
      .filter((_, at) => at > 0 && at < INDEXED_ARGUMENTS)
      .filter((_, at) => clauses.some(({ head }) => keyOf(head[at + 1]) !== undefined))
      .map((argument) => `!(resolve(${argument}) instanceof Variable)`);
    if (clauses.length <= FEW || bound.length === 0) return "";
    const isCrowded = (key: Key): boolean =>
      keys.filter((other) => other === undefined || other === key).length > FEW;
    const isWide = keys.some(isCrowded) ? "" : `${isVariable("x0")}&&`;
    return `if(from===0&&${isWide}(${bound.join("||")}))return lookUp(${this.self},[${this.args.join()}],c,s);`;
  }

  private clauseCode(clause: Clause, position: number): Code {
    this.clause = clause;
    this.mayLoop = this.clauses.length <= MOST_IN_ONE_FUNCTION;
    this.growing = this.mayLoop ? growingList(clause) : undefined;
    const own = this.unit.constant(`${this.self}.all.living()[${position}]`);
    const isCounted = clause.code.op === Op.Expect;
    let step = isCounted ? clause.code.next : clause.code;
    const inHead = (shape: Shape): number[] =>
      (clause.patterns ?? []).flatMap((it) => slotsIn(it, shape));
    const read = [...inHead(Shape.Seen).map((slot) => `x${slot}`), ...this.needs(step)];
    this.unread = new Set(inHead(Shape.First).filter((slot) => !read.includes(`x${slot}`)));
    const head = this.head(clause, step.op === Op.Cut);
    const guards: Code[] = [];
    for (; isGuard(step); step = step.next) guards.push(this.simple(step, "break body;"));
    const [others, ...fields] = keeping(this.args);
    const retry = [`${this.entry}r`, others, position + 1, ...fields].join();
    const commit =
      step.op === Op.Cut
        ? "if(more)b.release(mark,cut===undefined?0:cut.boundary);"
        : `if(more)checkDepth((s.choice=new Choice(cut,mark,age,c,${retry})).height);`;
    const code = [
      `${this.declare(this.args)}let mark=0,age=0;`,
      "if(more){mark=b.top;age=b.boundary=b.age;}head:{body:{",
      ...(clause.inputs ?? []).map(({ slot, index }) => `x${slot}=s.inputs[${index}];`),
      head,
      `${own}.uses++;${this.blame(clause.code)}`,
      ...guards,
      commit,
      isCounted ? `c=expecting(${own}.code,c,1);` : "",
      this.body(step.op === Op.Cut ? step.next : step),
      `}if(more)${STEP}}if(!more)return;b.undo(mark);${this.growing ? "cell=undefined;" : ""}${SETTLE}`,
    ].join("");
    const later = [...this.clauses.keys()].slice(position + 1);
    const start = `if(${anyOf(this.clauses, [position])}){const more=${anyOf(this.clauses, later)};`;
    if (this.mayLoop) return `${start}${code}}\n`;
    const call = `${this.unit.name("q")}(${["s,c,d,cut,more", ...this.args].join()})`;
    this.definitions.push(`\nfunction ${call}{${LOCALS}${code}return null;}`);
    return `${start}const f=${call};if(f!==null)return f;}\n`;
  }

  /** Gives up as soon as the first comparison is bound to fail. The last binding before a cut is final. */
  private head(clause: Clause, isCut: boolean): Code {
    const { head, patterns } = clause;
    const fail = "break head;";
    if (!patterns) return head.map((term, at) => this.matchConstant(term, `x${at}`, fail)).join("");
    const known = new Set(head.keys());
    const test = (): Code => mayHold(clause, (slot) => known.has(slot));
    let tested = test();
    const codes = patterns.map((pattern, at) => {
      const early = tested === test() ? "" : `if(!${(tested = test())})${fail}`;
      for (const slot of slotsIn(pattern, Shape.First)) known.add(slot);
      const isFinal = isCut && at === patterns.length - 1;
      // Nothing has been bound since its key was looked at.
      const isKeyed = at === 0 && this.keyed.includes(pattern.position);
      const before = isFinal ? SETTLE : "";
      return early + this.match(pattern, `x${pattern.position}`, fail, { before, isKeyed });
    });
    return codes.join("");
  }

  /** Declares the clause's slots, but for these. */
  private declare(known: Code[]): Code {
    const slots = Array.from({ length: this.clause.width }, (_, at) => `x${at}`);
    const others = slots.filter((slot) => !known.includes(slot));
    return others.length > 0 ? `let ${others.join()};` : "";
  }

  private blame({ clause }: Instruction): Code {
    return clause ? `s.culprit=${clause.rule};` : "";
  }

  /** Code that never runs past its end. */
  private body(step: Instruction): Code {
    const isShort = (from: Instruction, most: number): boolean =>
      from === PROCEED || (most > 0 && !from.otherwise && isShort(from.next, most - 1));
    // Where branches join, only a short rest is written out for each.
    if (this.reached.has(step) && !isShort(step, 4))
      return `return ${this.resumption(step)}.run(${this.frame(step)},s,d+1);`;
    this.reached.add(step);
    return this.instruction(step);
  }

  private instruction(step: Instruction): Code {
    const { next, otherwise } = step;
    const choice = `x${step.slot}`;
    const built = (): Code[] => step.args.map((argument) => this.build(argument));
    if (isGuard(step)) return this.simple(step, "return;") + this.body(next);
    switch (step.op) {
      case Op.Proceed:
        return "return c;";
      case Op.Fail:
        return "return;";
      case Op.Call:
      case Op.Meta:
        return STEP + this.callCopy(step) + this.call(step, built());
      case Op.Builtin: {
        const outcome = `s.beware();const r=${this.builtin(step)};if(r===false)return;`;
        if (next === PROCEED) return `{${outcome}return r===true?c:attempt(r,c,s);}`;
        const onward = `${this.resumption(next)}.run(f,s,d+1)`;
        return `{${outcome}const f=${this.frame(next)};return r===true?${onward}:attempt(r,f,s);}`;
      }
      case Op.Compare:
        return this.decide([step], next, otherwise!);
      case Op.Fresh:
        return `${built().join()};${this.body(next)}`;
      case Op.Try: {
        const tests: Instruction[] = [];
        let after = next;
        for (; isTest(after); after = after.next) tests.push(after);
        if (after.op === Op.Commit && after.slot === step.slot)
          return this.decide(tests, after.next, otherwise!);
        return `${choice}=branch(${this.frame(otherwise!)},s);${this.body(next)}`;
      }
      case Op.Cut:
        return `cutTo(cut,s);${this.body(next)}`;
      case Op.CutTo:
        return `cutTo(${choice},s);${this.body(next)}`;
      case Op.Commit:
        return `cutTo(${choice}.previous,s);${this.body(next)}`;
      case Op.SoftCommit:
        return `${choice}.resume=undefined;${this.body(next)}`;
      default:
        throw new Unsupported();
    }
  }

  /** Tests bind nothing, so they need no choice point. */
  private decide(tests: Instruction[], then: Instruction, otherwise: Instruction): Code {
    const label = this.unit.name("test");
    const code = tests.map((test) => this.simple(test, `break ${label};`)).join("");
    return `${label}:{${code}${this.body(then)}}${this.body(otherwise)}`;
  }

  private call({ procedure, next }: Instruction, args: Code[]): Code {
    const values = args.map((_, at) => `a${at}`);
    const start = `{${this.prepare(args, next)}`;
    if (!procedure) {
      const added = values.slice(1);
      return [
        `${start}const named=procedureNamed(a0,${added.length},s);`,
        `if(named===undefined)return callGoal(a0,[${added.join()}],c,s,d+1);`,
        `${STEP}return named.enter(${["s,c,d+1,0", ...added].join()});}`,
      ].join("");
    }
    const target = this.unit.target(procedure.name, procedure.arity, procedure.isLibrary);
    const isLoop = this.mayLoop && procedure === this.procedure;
    return [
      start,
      isLoop ? `if(${target}.enter===${this.entry}){${this.loop()}}` : "",
      `return ${target}.enter(${["s,c,d+1,0", ...values].join()});}`,
    ].join("");
  }

  /** Names the arguments of a call `a0`, `a1`…, and makes `c` the frame that it returns to. */
  private prepare(args: Code[], next: Instruction): Code {
    const caller = next === PROCEED ? "" : `c=${this.frame(next, "checkDepth(c.depth+1)")};`;
    return args.map((it, at) => `const a${at}=${it};`).join("") + caller;
  }

  private loop(): Code {
    return `${this.args.map((it, at) => `${it}=a${at};`).join("")}from=0;continue again;`;
  }

  /** Calls a specialised copy of the predicate, if it has one, while its clauses are those written. */
  private callCopy({ procedure, args, next }: Instruction): Code {
    const later = this.needs(next).map((slot) => Number(slot.slice(1)));
    const special = procedure && specialiseCall(procedure, args, later, isWorthCopying);
    const copy = special && this.copyOf(procedure, special);
    if (!copy) return "";
    const target = this.unit.target(procedure.name, procedure.arity, procedure.isLibrary);
    const start = this.prepare(
      special.args.map((it) => this.build(it)),
      next,
    );
    const call = `return ${copy}(${["s,c,d+1,0", ...special.args.map((_, at) => `a${at}`)].join()});`;
    const onward = this.mayLoop && copy === this.entry ? this.loop() : call;
    return `if(d<${DEEPEST_STACK}&&${target}.enter===${target}.written){${start}${onward}}`;
  }

  private copyOf(original: Procedure, special: Specialised): Code | undefined {
    const { unit } = this;
    const key = `${original.isLibrary} ${original.name} ${shapeOf(special)}`;
    if (!unit.copies.has(key) && unit.copies.size < MOST_COPIES) {
      const compiler = new ProcedureCompiler(
        specialCopy(original, special, unit.database),
        unit,
        original,
      );
      unit.copies.set(key, compiler.entry);
      if (!define(compiler, unit)) unit.copies.set(key, undefined);
    }
    return unit.copies.get(key);
  }

  /** A frame that goes on at a step, with the slots that are needed from there on. */
  private frame(step: Instruction, depth = "0"): Code {
    const [others, ...fields] = keeping(this.needs(step));
    return `new Frame(${this.resumption(step)},${others},cut,c,${depth},${fields.join() || 0})`;
  }

  private resumption(step: Instruction): Code {
    const known = this.resumptions.get(step);
    if (known) return known;
    const name = this.unit.name("r");
    this.resumptions.set(step, name);
    const { mayLoop } = this;
    this.mayLoop = false;
    const needs = this.needs(step);
    const loads = needs.map((slot, at) => `,${slot}=${kept("f", "slots", at)}`).join("");
    const code = `${LOCALS}let c=f.caller,cut=f.cut${loads};${this.declare(needs)}${this.blame(step)}`;
    const definition = `running((f,s,d)=>{${code}${this.instruction(step)}},${prunes(step)})`;
    this.definitions.push(`\nconst ${name}=${definition};`);
    this.mayLoop = mayLoop;
    return name;
  }

  private needs(step: Instruction): Code[] {
    if (step === PROCEED) return [];
    let needs = this.needed.get(step);
    if (needs) return needs;
    const named = (shape: Shape): Code[] =>
      step.args.flatMap((argument) => slotsIn(argument, shape)).map((slot) => `x${slot}`);
    const all = new Set([...named(Shape.Seen), ...this.needs(step.next)]);
    if (step.otherwise) for (const slot of this.needs(step.otherwise)) all.add(slot);
    if ([Op.CutTo, Op.Commit, Op.SoftCommit].includes(step.op)) all.add(`x${step.slot}`);
    if (step.op === Op.Try) all.delete(`x${step.slot}`);
    for (const slot of named(Shape.First)) all.delete(slot);
    this.needed.set(step, (needs = [...all]));
    return needs;
  }

  /** A step that either fails or goes straight on. */
  private simple(step: Instruction, fail: Code): Code {
    const [first, second] = step.args;
    if (step.op === Op.Compare) {
      const order = `order(${this.compute(first)},${this.compute(second)})`;
      return `if(!(${order}${COMPARISONS[step.slot]}0))${fail}`;
    }
    if (step.op === Op.Builtin) {
      const test = TESTS.get(step.key);
      if (!test) return `if(!${this.builtin(step)})${fail}`;
      return `{let t=${this.build(first)};${resolving("t")}if(!(${test("t")}))${fail}}`;
    }
    const value = step.op === Op.Is ? this.compute(first) : this.build(first);
    return `{const v=${value};${this.match(second, "v", fail)}}`;
  }

  private builtin({ key, args }: Instruction): Code {
    const name = key.slice(0, key.lastIndexOf("/"));
    const target = this.unit.target(name, args.length, true);
    return `${target}([${args.map((it) => `resolve(${this.build(it)})`).join()}],s)`;
  }
}

/** A copy would lose the gain of a growing list. */
function isWorthCopying({ all, isTabled }: Procedure): boolean {
  const isSmall = all.size > 0 && all.size <= MOST_IN_ONE_FUNCTION;
  return isSmall && !isTabled && !all.living().some(growingList);
}

/** Adds a predicate's code to the unit, unless only the interpreter can run it. */
export function compileProcedure(procedure: Procedure, unit: CodeUnit): void {
  define(new ProcedureCompiler(procedure, unit), unit);
}

function define(compiler: ProcedureCompiler, unit: CodeUnit): boolean {
  try {
    const code = compiler.compile();
    unit.definitions.push(code);
    return true;
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    return false;
  }
}
