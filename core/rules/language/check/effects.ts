import type { Block, Expression, Rule } from "../checked";
import { ENGINES } from "../engines";
import { partsOf, type Term } from "../syntax/tree";
import {
  actionsOf,
  conditionsOf,
  expressionsOf,
  hasEffect,
  hasTrait,
  operandsOf,
  rulesetContains,
  walkExpression,
  walkStatements,
} from "../walk";
import { modelColumns } from "./builtins";
import { hasValue } from "./clauses";
import type { Context } from "./context";

const NONE: number[] = [];
const MADE_ONCE = new Set(["model", "table", "timePeriod"]);

/** Numbers in order of first mention. Most rules have a few, for which a Set costs too much. */
class Mentions {
  readonly list: number[] = [];
  private set?: Set<number>;

  add(index: number): void {
    if (this.set ? this.set.has(index) : this.list.includes(index)) return;
    this.set?.add(index);
    if (this.list.push(index) === 32) this.set = new Set(this.list);
  }

  copy(): number[] {
    return this.list.length > 0 ? this.list.slice() : NONE;
  }
}

/** What some code does by itself, apart from the blocks that it calls. */
class Effects {
  readonly reads = new Mentions();
  readonly writes = new Mentions();
  readonly calls = new Mentions();
  pure = true;
  hasPureTests = true;

  constructor(private readonly context: Context) {}

  read(expression: Expression): void {
    const { context } = this;
    if (expression.kind === "literal" || expression.kind === "local") return;
    if (expression.kind === "variable" || expression.kind === "is")
      return this.reads.add(expression.variable);
    if (expression.kind === "this")
      for (const { index } of context.ruleset.variables) this.reads.add(index);
    else if (expression.kind === "callBlock") this.calls.add(expression.block);
    else if (expression.kind === "callHost") this.pure = false;
    else if (expression.kind === "builtin" && !expression.pure) this.pure = false;
    const operands = operandsOf(expression);
    const isModelCall = hasTrait(expression, "asksModel");
    const columns =
      isModelCall && operands[1].kind === "this" ? modelColumns(context, operands[0]) : undefined;
    for (const operand of operands) if (!columns || operand.kind !== "this") this.read(operand);
    if (!columns) return;
    for (const column of columns) {
      const variable = context.variables.get(column);
      if (variable) this.reads.add(variable.index);
    }
  }

  readTerm(term: Term | undefined): void {
    if (term?.kind === "value" && term.variable !== undefined) this.reads.add(term.variable);
    else if (term) for (const part of partsOf(term)) this.readTerm(part);
  }

  act({ body, priority, periods }: Rule): void {
    if (typeof priority !== "number") this.read(priority);
    for (const period of periods) this.reads.add(period);
    if (body.kind === "when") this.pure = false;
    if (body.kind === "clause") for (const term of [body.head, body.body]) this.readTerm(term);
    walkStatements(actionsOf(body), (statement) => {
      for (const expression of expressionsOf(statement)) this.read(expression);
      if (statement.kind === "conclude") this.writes.add(statement.variable);
      if (statement.kind !== "assign" || statement.target.kind === "local") return;
      if (statement.target.kind === "variable") this.writes.add(statement.target.variable);
      this.pure = false;
    });
  }

  take(reads: readonly number[], writes: readonly number[], pure: boolean): void {
    for (const variable of reads) this.reads.add(variable);
    for (const variable of writes) this.writes.add(variable);
    this.pure &&= pure;
  }

  /** Adds what another does. Says whether that was anything new. */
  absorb(other: Effects): boolean {
    const before = this.reads.list.length + this.writes.list.length + Number(!this.pure);
    this.take(other.reads.list, other.writes.list, other.pure);
    return this.reads.list.length + this.writes.list.length + Number(!this.pure) > before;
  }
}

/**
 * Fills in what each rule and block reads and writes, and refuses tests with side effects.
 * The rules in `purity` have been through this before, and it gains those that need not go again.
 */
export function findEffects(context: Context, purity?: WeakMap<Rule, boolean>): void {
  const { blocks, rules } = context.ruleset;
  const ofBlocks = blocks.map((block) => effectsOfHeader(context, block));
  const suspects: Rule[] = [];
  const mayHaveValues = context.ruleset.source.includes("$");
  // What a rule that calls a block does is known only once that block's effects are.
  const unsettled = rules.filter((rule) => {
    if (isBareFact(rule, mayHaveValues)) return false;
    let pure = purity?.get(rule);
    let calls = false;
    if (pure === undefined) {
      const effects = effectsOfRule(context, rule);
      for (const block of effects.calls.list) ofBlocks[rule.block].calls.add(block);
      ({ pure } = effects);
      calls = effects.calls.list.length > 0;
      if (rule.body.kind === "when" && (calls || !effects.hasPureTests)) suspects.push(rule);
      else if (!calls) purity?.set(rule, pure);
    }
    ofBlocks[rule.block].take(rule.reads, rule.writes, pure);
    return calls;
  });
  spreadToCallers(ofBlocks);
  blocks.forEach((block, at) => {
    const { reads, writes, pure } = ofBlocks[at];
    Object.assign(block, { reads: reads.list, writes: writes.list, pure });
  });
  for (const rule of unsettled) effectsOfRule(context, rule, ofBlocks);
  for (const rule of suspects) refuseSideEffects(context, rule);
  markMadeOnce(context);
}

/** It reads and writes nothing, and a ruleset may have a great many. */
function isBareFact({ body, priority, periods }: Rule, mayHaveValues: boolean): boolean {
  const isFact = body.kind === "clause" && !body.body && !(mayHaveValues && hasValue(body.head));
  return isFact && typeof priority === "number" && periods.length === 0;
}

/** Also records them in the rule. With `ofBlocks`, they include those of the blocks that it calls. */
function effectsOfRule(context: Context, rule: Rule, ofBlocks?: readonly Effects[]): Effects {
  const effects = new Effects(context);
  const readSoFar = (): number[] => {
    if (ofBlocks) for (const block of effects.calls.list) effects.absorb(ofBlocks[block]);
    return effects.reads.copy();
  };
  for (const expression of conditionsOf(rule.body)) effects.read(expression);
  effects.hasPureTests = effects.pure;
  rule.conditionReads = readSoFar();
  effects.act(rule);
  rule.reads = readSoFar();
  rule.writes = effects.writes.copy();
  return effects;
}

function effectsOfHeader(context: Context, block: Block): Effects {
  const effects = new Effects(context);
  effects.pure = ENGINES.get(block.engine)?.pure ?? false;
  for (const { value } of block.settings) effects.read(value);
  effects.readTerm(block.goal);
  return effects;
}

function spreadToCallers(blocks: readonly Effects[]): void {
  const callers = blocks.map((): number[] => []);
  blocks.forEach(({ calls }, caller) =>
    calls.list.forEach((callee) => callers[callee].push(caller)),
  );
  // A Set visits again what is deleted and added back.
  const changed = new Set([...blocks.keys()].reverse());
  for (const callee of changed) {
    changed.delete(callee);
    for (const caller of callers[callee])
      if (blocks[caller].absorb(blocks[callee])) changed.add(caller);
  }
}

function refuseSideEffects(context: Context, { body }: Rule): void {
  const hint = "Work it out in an action, and keep the result in a field or a variable.";
  for (const condition of conditionsOf(body)) {
    walkExpression(condition, (part) => {
      if (!hasEffect(part, context.ruleset)) return;
      const message = `A selector's test cannot call ${context.text(part)}, which may change something or answer differently each time.`;
      context.error(part, "impure-test", message, hint);
    });
  }
}

/** A model, table or period that nothing changes need not be made again for every row. */
function markMadeOnce({ ruleset }: Context): void {
  const changed = new Set([...ruleset.inputs, ...ruleset.blocks.flatMap(({ writes }) => writes)]);
  const candidates = ruleset.variables.filter(
    ({ type, initial, index }) =>
      MADE_ONCE.has(type.kind) &&
      !changed.has(index) &&
      initial?.kind === "builtin" &&
      initial.arguments.every(({ kind }) => kind === "literal"),
  );
  const changesTable = (part: Expression): boolean =>
    part.kind === "builtin" && !part.pure && part.id.startsWith("Table.");
  const tablesChange =
    candidates.some(({ type }) => type.kind === "table") && rulesetContains(ruleset, changesTable);
  for (const variable of candidates)
    variable.static ||= variable.type.kind !== "table" || !tablesChange;
}
