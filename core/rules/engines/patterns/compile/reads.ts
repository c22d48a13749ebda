import type { Block, Expression, Ruleset } from "../../../language/checked";
import type { Type } from "../../../language/types";
import {
  conditionsOf,
  containsPart,
  expressionsOf,
  hasTrait,
  operandsOf,
  patternOf,
  statementsOf,
} from "../../../language/walk";
import { type FieldUse, INSPECTED, TESTED, UNREAD } from "../fieldUse";
import type { SelectorNames } from "./testCode";

const CHEAP_TYPES = ["boolean", "integer", "double", "decimal", "string", "date", "null", "class"];

/** Where an expression stands: in a test, or in a block that a test calls. */
interface Context {
  /** The locals that hold a selector's fact. */
  facts: ReadonlyMap<number, number>;
  inBlock: boolean;
}

/** Everything on which some of a rule's tests depend, through the blocks that they call too. */
export class Reads {
  /** Of the facts of the rule's selectors, by selector. */
  readonly use: (FieldUse | null)[];
  /** Parts that depend on no fact, and are cheap enough to evaluate at each observation. */
  readonly inputs: Expression[] = [];
  /** Parts of the tests that may give a list whose items are then read. */
  readonly lists = new Set<Expression>();
  /** Variables whose items a called block reads. */
  readonly listVariables = new Set<number>();
  /** By class: the fields read on objects that are not reached through a selector. */
  readonly fields = new Map<number, Set<number>>();
  readonly blocks = new Set<Block>();
  clock = false;
  anyList = false;
  anyContainer = false;
  memory = false;
  private readonly calls = new Map<string, [Block, Context]>();

  constructor(
    expressions: readonly Expression[],
    private readonly bindings: SelectorNames,
    private readonly ruleset: Ruleset,
  ) {
    this.use = bindings.selectors.map(() => null);
    const context = { facts: bindings.facts, inBlock: false };
    for (const expression of expressions) this.visit(expression, context);
    // Visiting a block may add calls, which the loop then reaches too.
    for (const [block, inside] of this.calls.values()) this.visitBlock(block, inside);
  }

  /** Whether the value can change while the fields of the selectors' facts do not. */
  get hasSurroundings(): boolean {
    const count = this.inputs.length + this.lists.size + this.fields.size + this.blocks.size;
    return count > 0 || this.clock || this.anyList || this.anyContainer || this.memory;
  }

  private visit(expression: Expression, context: Context): void {
    if (this.isInput(expression, context)) {
      const varies = (part: Expression): boolean =>
        ["variable", "local", "is"].includes(part.kind) ||
        hasTrait(part, "readsClock") ||
        hasTrait(part, "readsRunState");
      if (containsPart(expression, varies)) this.inputs.push(expression);
      return;
    }
    const operands = operandsOf(expression);
    for (const operand of operands) this.visit(operand, context);
    switch (expression.kind) {
      case "this":
        for (const { index, type } of this.ruleset.variables) {
          this.inputs.push({ kind: "variable", variable: index, type, from: 0, to: 0 });
        }
        return;
      case "field":
        return this.readField(expression.object, expression.class, expression.field, context);
      case "member":
        return this.readByName(expression.name);
      case "index":
        if (expression.object.type.kind === "object") this.readByName();
        return this.readItems(expression.object, context);
      case "cast":
        if (expression.type.kind === "list") this.readItems(expression.operand, context);
        return;
      case "callBlock":
        return this.noteCall(this.ruleset.blocks[expression.block], operands, context);
      case "builtin":
      case "arithmetic":
        this.clock ||= hasTrait(expression, "readsClock");
        this.memory ||= hasTrait(expression, "readsFacts");
        return this.readArguments(expression, operands, context);
    }
  }

  private isInput(expression: Expression, context: Context): boolean {
    const isBound = (part: Expression): boolean =>
      part.kind === "local" &&
      (context.inBlock || this.bindings.selectorOf(part.local) !== undefined);
    if (expression.kind === "variable" || hasTrait(expression, "readsRunState")) return true;
    if (expression.kind === "local") return !isBound(expression);
    const isCostly = (part: Expression): boolean =>
      !CHEAP_TYPES.includes(part.type.kind) || part.kind === "callBlock" || part.kind === "new";
    return !containsPart(expression, (part) => isBound(part) || isCostly(part));
  }

  private readField(object: Expression, owner: number, field: number, context: Context): void {
    const selector = selectorIn(object, context);
    if (selector === undefined) this.readNested(owner, field);
    else this.useOf(selector)[field] = TESTED;
  }

  private readNested(owner: number, field: number): void {
    this.fields.set(owner, (this.fields.get(owner) ?? new Set<number>()).add(field));
  }

  /** A field of an Object, which may be of any class. Without a name, any field. */
  private readByName(name?: string): void {
    this.anyContainer = true;
    for (const { index, fields } of this.ruleset.classes) {
      for (const field of fields)
        if ((name ?? field.name) === field.name) this.readNested(index, field.index);
    }
  }

  private readItems(operand: Expression, context: Context): void {
    const { kind } = operand.type;
    if (kind === "series" || kind === "table" || kind === "object") this.anyContainer = true;
    if ((kind !== "list" && kind !== "object") || operand.kind === "list") return;
    if (!context.inBlock) this.lists.add(operand);
    else if (operand.kind === "variable") this.listVariables.add(operand.variable);
    else this.anyList = true;
  }

  /** A model reads the fields of its input, and making text reads all that a value holds. */
  private readArguments(call: Expression, operands: Expression[], context: Context): void {
    const predicts = operands.at(0)?.type.kind === "model";
    const isText =
      call.type.kind === "string" || (call.kind === "arithmetic" && call.type.kind === "object");
    for (const operand of operands) {
      this.readItems(operand, context);
      if (!predicts && !isText) continue;
      const selector = selectorIn(operand, context);
      const { type } = operand;
      if (selector !== undefined) this.inspect(selector, isText && !predicts);
      else if (!predicts || operand.kind !== "this")
        this.readWhole(type.kind === "list" ? type.element : type);
    }
  }

  private inspect(selector: number, deeply: boolean): void {
    const use = this.useOf(selector);
    const { fields } = this.ruleset.classes[patternOf(this.bindings.selectors[selector]).class];
    for (const { index, type } of fields) {
      use[index] = Math.max(use[index], INSPECTED);
      if (deeply) this.readWhole(type);
    }
  }

  private readWhole(whole: Type): void {
    const classes = new Set<number>();
    const types = [whole];
    for (const type of types) {
      if (type.kind === "object") this.readByName();
      this.anyList ||= type.kind === "list" || type.kind === "object";
      this.anyContainer ||= type.kind === "series" || type.kind === "table";
      if (type.kind === "list") types.push(type.element);
      if (type.kind !== "class" || classes.has(type.index)) continue;
      classes.add(type.index);
      for (const field of this.ruleset.classes[type.index].fields) {
        this.readNested(type.index, field.index);
        types.push(field.type);
      }
    }
  }

  /** A fact handed to a block is still that selector's fact, unless the block reuses the name. */
  private noteCall(block: Block, operands: Expression[], context: Context): void {
    const facts = new Map<number, number>();
    operands.forEach((operand, at) => {
      const selector = selectorIn(operand, context);
      const { index, type } = block.parameters[at];
      if (selector !== undefined && type.kind === "class") facts.set(index, selector);
    });
    for (const statement of block.rules.flatMap(statementsOf)) {
      if (statement.kind === "assign" && statement.target.kind === "local") {
        facts.delete(statement.target.local);
      }
    }
    const key = [block.index, ...facts].join();
    if (!this.calls.has(key)) this.calls.set(key, [block, { facts, inBlock: true }]);
  }

  private visitBlock(block: Block, context: Context): void {
    this.blocks.add(block);
    this.memory ||= block.rules.some(({ body }) => body.kind === "when");
    for (const expression of expressionsIn(block)) this.visit(expression, context);
    for (const statement of block.rules.flatMap(statementsOf)) {
      if (statement.kind === "each") this.readItems(statement.list, context);
    }
  }

  private useOf(selector: number): FieldUse {
    const { fields } = this.ruleset.classes[patternOf(this.bindings.selectors[selector]).class];
    return (this.use[selector] ??= fields.map(() => UNREAD));
  }
}

function selectorIn(expression: Expression, context: Context): number | undefined {
  return expression.kind === "local" ? context.facts.get(expression.local) : undefined;
}

/** Every outermost expression that running a block may evaluate. */
function expressionsIn(block: Block): Expression[] {
  return [
    ...block.settings.map(({ value }) => value),
    ...block.rules.flatMap((rule) => [
      ...(typeof rule.priority === "number" ? [] : [rule.priority]),
      ...conditionsOf(rule.body),
      ...statementsOf(rule).flatMap(expressionsOf),
    ]),
  ];
}
