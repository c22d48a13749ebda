/**
 * Compiles a whole cycle into one function whose variables are locals, as a programmer would write
 * it. That suits a ruleset of Forward, MutEx and Script blocks that only works scalars and lists out
 * from its inputs. The function gives up on a row that meets an error, and the engines take that row
 * from the start.
 */
import type { Code, Compiler } from "../../compiler/compiler";
import type { Block, Expression, Rule, Statement, Variable } from "../../language/checked";
import { CYCLE_BLOCKS } from "../../language/engines";
import { inRankOrder } from "../../language/rank";
import {
  conditionsOf,
  containsPart,
  statementsOf,
  walkExpression,
  walkRule,
} from "../../language/walk";
import { isScalar, NOBODY, OUTSIDE } from "../../runtime/values";
import { PlainChain } from "./plainChain";
import { PlainDoubts } from "./plainDoubts";
import { demand, isBlank, isNumber, listAddedTo, PlainValues, Unsuited } from "./plainValues";
import { PlainWords } from "./plainWords";
import { settledOrder } from "./settledOrder";

const MOST_RULES = 400;
/** V8 does not optimise a function much longer than this. */
const LONGEST_CODE = 80_000;
/** With more locals that change in a loop, V8 takes seconds to optimise it. They go outside the function. */
const MOST_LOOPED = 8;

const callsBlock = (part: Expression): boolean => part.kind === "callBlock";

/** A `PlainCycle`, or `null`. */
export function compilePlainCycle(compiler: Compiler): Code {
  const { blocks, inputs } = compiler.ruleset;
  if (compiler.isObserved || inputs.length === 0) return "null";
  const cycle = CYCLE_BLOCKS.flatMap((name) => blocks.find((block) => block.name === name) ?? []);
  try {
    const reached = new Set(cycle);
    for (const { rules } of reached) {
      demand(rules.length <= MOST_RULES);
      for (const rule of rules)
        walkRule(rule, (part) => part.kind === "callBlock" && reached.add(blocks[part.block]));
    }
    demand([...reached].some(({ engine }) => engine === "Forward"));
    const rules = [...reached].flatMap((block) => block.rules);
    const writer = new CycleWriter(compiler, rules, true);
    const ways = [writer, new CycleWriter(compiler, rules, false)].map((each) => each.write(cycle));
    return `{steps:${writer.steps},ways:[${ways.join(",\n")}]}`;
  } catch (error) {
    if (error instanceof Unsuited) return "null";
    throw error;
  }
}

/** Variable 3 was last assigned by the rule `$w3`. */
class CycleWriter {
  /** The most firings in a cycle. */
  steps = 0;
  /** Then a warning may name the wrong rule, so it gives up on a row that may need one. */
  private hasReordered = false;
  private readonly values: PlainValues;
  /** Variables that are assigned inside a loop. */
  private readonly looped = new Set<number>();
  /** Those that are being written, and those with effects, which may be called from only one place. */
  private readonly entered = new Set<Block>();
  private readonly functions = new Map<Block, { name: Code; code: Code; steps: number }>();

  constructor(
    private readonly compiler: Compiler,
    rules: readonly Rule[],
    /**
     * It leaves rows with blank inputs to a second function. Were they rare, V8 would otherwise
     * compile this one again for each rule that first meets one.
     */
    private readonly isForWholeRows: boolean,
  ) {
    this.values = new PlainValues(compiler, rules.flatMap(statementsOf), (part) =>
      this.call(compiler.ruleset.blocks[part.block], part.arguments),
    );
  }

  write(cycle: readonly Block[]): Code {
    const { variables, inputs, outputs } = this.compiler.ruleset;
    const starts = variables.map((variable) => this.start(variable));
    const reads = [...new Set(inputs)].map((input) => {
      demand(!variables[input].static);
      return this.store(variables[input], `$readers[${input}]($row,rt)`);
    });
    const words = (this.values.words = new PlainWords());
    const blocks = cycle.map((block) => this.inline(block, []));
    const [dictionaries, lookUps] = words.code();
    const blanks = inputs.map((input) => isBlank(`$v${input}`, variables[input]));
    const outer = variables.filter(
      ({ index }) => this.looped.size > MOST_LOOPED && this.looped.has(index),
    );
    const declare = (some: Variable[]): Code => some.map(({ index }) => `var $v${index};`).join("");
    const code = [
      `($readers,$row,$by)=>{let t;`,
      declare(variables.filter((variable) => !outer.includes(variable))),
      ...outputs.map((at) => `var $w${at}=${inputs.includes(at) ? OUTSIDE : NOBODY};`),
      ...starts,
      ...reads,
      this.isForWholeRows ? `if(${blanks.join("||")})return false;` : "",
      lookUps,
      ...blocks,
      `${this.publish(outputs)}return true;}`,
    ].join("\n");
    demand(code.length <= LONGEST_CODE);
    const functions = [...this.functions.values()].map((each) => each.code);
    return `(()=>{const $counts=rt.fired;${declare(outer)}${dictionaries}${functions.join("\n")}return ${code};})()`;
  }

  private start(variable: Variable): Code {
    const { index, type, initial } = variable;
    if (variable.static) return this.store(variable, `v[${index}]`);
    // No two variables may share a list.
    const isOwnList = initial
      ? initial.kind === "list" && initial.items.every((item) => isScalar(item.type))
      : type.kind === "list" && isScalar(type.element);
    demand(
      isScalar(type) || (isOwnList && (!initial || !this.compiler.ruleset.inputs.includes(index))),
    );
    if (!initial) return `$v${index}=${isNumber(variable) ? "NaN" : "null"};`;
    walkExpression(initial, (part) => demand(!callsBlock(part)));
    return this.assign(variable, this.values.initialOf(variable)!);
  }

  /** Gives some variables to the runtime, which is where results and warnings look. */
  private publish(indices: Iterable<number>): Code {
    const { variables, outputs } = this.compiler.ruleset;
    return [...indices]
      .filter((index) => !variables[index].static)
      .map((index) => {
        const name = `$v${index}`;
        const value = isNumber(variables[index]) ? `${name}!==${name}?null:${name}` : name;
        return `v[${index}]=${value};${outputs.includes(index) ? `writers[${index}]=$w${index};` : ""}`;
      })
      .join("");
  }

  private assign(variable: Variable, value: Expression): Code {
    if (variable.domain) return this.store(variable, this.values.value(value));
    return `$v${variable.index}=${this.values.held(value, variable)};`;
  }

  private store(variable: Variable, value: Code): Code {
    const { index, domain } = variable;
    const checked = domain ? `inDomain(${value},rt.outline.variables[${index}])` : value;
    return `$v${index}=${checked}${isNumber(variable) ? "??NaN" : ""};`;
  }

  private statements(statements: readonly Statement[], rule: Rule): Code {
    return statements.map((each) => this.statement(each, rule)).join("");
  }

  private statement(each: Statement, rule: Rule): Code {
    const { values } = this;
    const { variables, locals, blocks, inputs, outputs } = this.compiler.ruleset;
    const setLocal = (local: number, value?: Expression): Code => {
      demand(isScalar(locals[local].type));
      const blank = isNumber(locals[local]) ? "NaN" : "null";
      return `var $l${local}=${value ? values.held(value, locals[local]) : blank};`;
    };
    if (each.kind === "declare") return setLocal(each.local, each.value);
    if (each.kind === "assign") {
      const { target, value } = each;
      if (target.kind === "local") return setLocal(target.local, value);
      demand(target.kind === "variable" && isScalar(target.type));
      const variable = variables[target.variable];
      demand(!variable.static);
      const note = outputs.includes(variable.index) ? `$w${variable.index}=${rule.index};` : "";
      return this.assign(variable, value) + note;
    }
    if (each.kind === "if") {
      const then = this.statements(each.actions, rule);
      if (!each.otherwise) return `if(${values.is(each.condition, true)}){${then}}`;
      const otherwise = this.statements(each.otherwise, rule);
      return `if((t=${values.value(each.condition)})===true){${then}}else if(t===false){${otherwise}}`;
    }
    if (each.kind === "return") {
      const result = each.value ? values.value(each.value) : "null";
      return `${blocks[rule.block].pure ? "$result=" : ""}${result};break $block${rule.block};`;
    }
    demand(each.kind === "evaluate");
    const { expression: call } = each;
    const list = listAddedTo(each);
    if (list !== undefined && call.kind === "builtin") {
      demand(!variables[list].static && !inputs.includes(list) && isScalar(call.arguments[1].type));
      return `$v${list}.push(${values.value(call.arguments[1])});`;
    }
    if (call.kind === "callBlock") return this.inline(blocks[call.block], call.arguments);
    return `${values.value(call)};`;
  }

  /** A pure block is a function of its parameters and of the variables that it reads. */
  private call(block: Block, given: readonly Expression[]): Code {
    demand(block.pure && (isScalar(block.result) || block.result.kind === "void"));
    const passed = block.reads.map((variable) => `$v${variable}`);
    let known = this.functions.get(block);
    if (known) this.steps += known.steps;
    else {
      const [name, before] = [`$call${block.index}`, this.steps];
      const { words } = this.values;
      this.values.words = undefined;
      const own = block.parameters.map(({ index }) => `$l${index}`);
      const code = `function ${name}(${["$by", ...own, ...passed].join()}){let t,$result=null;${this.block(block)}return $result;}`;
      this.values.words = words;
      this.functions.set(block, (known = { name, code, steps: this.steps - before }));
    }
    return `${known.name}(${["$by", ...this.argumentsFor(block, given), ...passed].join()})`;
  }

  private inline(block: Block, given: readonly Expression[]): Code {
    if (block.pure) return `${this.call(block, given)};`;
    const binds = this.argumentsFor(block, given).map(
      (value, at) => `var $l${block.parameters[at].index}=${value};`,
    );
    return binds.join("") + this.block(block);
  }

  private argumentsFor({ parameters }: Block, given: readonly Expression[]): Code[] {
    demand(parameters.length === given.length && parameters.every(({ type }) => isScalar(type)));
    return given.map((value, at) => this.values.held(value, parameters[at]));
  }

  private block(block: Block): Code {
    const { compiler, values } = this;
    const { ruleset } = compiler;
    const { engine } = block;
    demand(!this.entered.has(block) && block.settings.length === 0);
    demand(["Script", "Forward", "MutEx"].includes(engine));
    this.entered.add(block);
    const enabled = block.rules.filter((rule) => rule.enabled);
    const isFirst = ({ body }: Rule): boolean => engine === "Script" || body.kind === "assertion";
    demand(enabled.every(({ periods }) => periods.length === 0));
    demand(enabled.filter(isFirst).every(({ priority }) => typeof priority === "number"));
    demand((this.steps += enabled.length) <= MOST_RULES * MOST_RULES);
    const doubts = new PlainDoubts(
      ruleset,
      block,
      enabled.filter(({ body }) => !conditionsOf(body).every((each) => values.isKnown(each))),
    );
    const turns = enabled.filter(isFirst).map((rule) => this.turn(rule, doubts, "", false));
    if (engine !== "Script") turns.push(this.choices(block, doubts));
    // A warning traces a blank through every rule that assigns it, even one that no cycle runs.
    const told = (): Set<number> =>
      new Set([...ruleset.outputs, ...ruleset.rules.flatMap(({ reads }) => reads)]);
    const warn = (): Code =>
      this.hasReordered ? "return false;" : this.publish(told()) + doubts.blame(compiler);
    return [
      ...block.shared.map((local) => `var $l${local.index}=${isNumber(local) ? "NaN" : "null"};`),
      `{${doubts.declarations()}$block${block.index}:{`,
      ...turns,
      doubts.isEmpty ? "}}" : `}if(${doubts.any()}){${warn()}}}`,
    ].join("\n");
  }

  /** What follows the assertions of a Forward or MutEx block. */
  private choices(block: Block, doubts: PlainDoubts): Code {
    const { compiler, values } = this;
    const turn = (rule: Rule, after: Code, isRevisited: boolean): Code =>
      this.turn(
        rule,
        doubts,
        block.engine === "MutEx" ? `break $block${block.index};` : after,
        isRevisited,
      );
    const inOrder = inRankOrder(block)?.filter(({ enabled }) => enabled);
    if (inOrder && block.engine === "MutEx")
      return inOrder.map((rule) => turn(rule, "", false)).join("\n");
    const rules =
      inOrder ??
      block.rules
        .filter(({ body }) => body.kind !== "assertion")
        .sort((a, b) => b.specificity - a.specificity);
    const chain = new PlainChain(rules, compiler, values);
    const settled =
      inOrder && chain.goesBack && this.isForWholeRows && settledOrder(rules, compiler.ruleset);
    if (settled) {
      this.hasReordered = true;
      return new PlainChain(settled, compiler, values).inOrder(turn);
    }
    if (!inOrder || chain.goesBack)
      for (const { writes } of rules) for (const written of writes) this.looped.add(written);
    // The engine works out the priority even of a rule that is off.
    demand(rules.every(({ enabled }) => enabled));
    return inOrder ? chain.inOrder(turn) : chain.byPriority(turn);
  }

  private turn(rule: Rule, doubts: PlainDoubts, after: Code, isRevisited: boolean): Code {
    const { body, index } = rule;
    const { values } = this;
    const [doubt, untrue, fired] = doubts.notesFor(rule, isRevisited);
    const fire = (actions: Statement[]): Code =>
      `{${fired}$counts[${index}]+=$by;${this.statements(actions, rule)}${after}}`;
    if (body.kind === "assertion") return fire(body.actions);
    demand(body.kind === "if");
    const { condition } = body;
    const then = fire(body.actions);
    const otherwise = body.otherwise ? fire(body.otherwise) : `{${untrue}}`;
    if (containsPart(condition, callsBlock))
      return `if((t=${values.value(condition)})===true)${then}else if(t===null){${doubt}}else${otherwise}`;
    const unknown = values.isUnknown(condition);
    return `if(${values.is(condition, false)})${otherwise}else ${unknown && `if(${unknown}){${doubt}}else`}${then}`;
  }
}
