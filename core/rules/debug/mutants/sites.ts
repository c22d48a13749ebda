// The places in a ruleset at which one slip would change a value.
import type { Expression, Rule, Ruleset, Statement } from "../../language/checked";
import { actionsOf, conditionsOf, expressionsOf } from "../../language/walk";
import { operandsOf, walkExpression, walkStatements } from "../../language/walk";

/** A condition, and the truth that it has to have. */
export type Prerequisite = readonly [condition: Expression, wanted: boolean];

export interface MutationSite {
  index: number;
  /** A `condition` is a rule's whole condition, where that is more than one test. */
  kind: "test" | "condition" | "arithmetic" | "constant";
  expression: Expression;
  /** None for an initial value. */
  rule?: Rule;
  /** The variable that its value goes into. */
  holder?: number;
  /** Only when these are met can its value matter to its rule. */
  needs: readonly Prerequisite[];
  /** The names of the inputs that its value may depend on. */
  inputs: readonly string[];
}

type Place = Pick<MutationSite, "rule" | "holder" | "needs">;

export const ownCondition = ({ body }: Rule): Expression | undefined =>
  body.kind === "if" || body.kind === "policy" ? body.condition : undefined;

const isConstant = (part: Expression): boolean =>
  part.kind === "literal" || (part.kind === "cast" && part.operand.kind === "literal");

export class Sites {
  readonly all: MutationSite[] = [];
  /** By block: each call of it. */
  readonly calls: Place[][];
  private readonly byExpression = new Map<Expression, MutationSite>();
  /** By variable: those from which it is worked out, in one step. */
  private readonly sources: Set<number>[];
  private readonly behind = new Map<string, string[]>();

  constructor(
    readonly ruleset: Ruleset,
    /** The variables that a row sets. */
    private readonly inputs: readonly number[],
  ) {
    const { variables, blocks, rules } = ruleset;
    this.calls = blocks.map(() => []);
    this.sources = variables.map(({ initial }) => new Set(initial && this.variablesIn(initial)));
    for (const { reads, writes } of rules)
      for (const written of writes) for (const read of reads) this.sources[written].add(read);
    for (const { initial, index } of variables)
      if (initial && !inputs.includes(index)) this.visit(initial, { holder: index, needs: [] });
    for (const rule of rules) this.visitRule(rule);
    for (const site of this.all) site.inputs = this.inputsFrom(site.expression, site.rule);
  }

  at(expression: Expression | undefined): MutationSite | undefined {
    return expression && this.byExpression.get(expression);
  }

  /** The inputs that a rule's condition or actions may depend on. */
  inputsOf(rule: Rule): readonly string[] {
    const { parameters, shared } = this.ruleset.blocks[rule.block];
    const hasLocals = parameters.length + shared.length > 0;
    return this.inputsBehind(hasLocals ? this.readAround(rule) : rule.reads);
  }

  private visitRule(rule: Rule): void {
    const { body, priority } = rule;
    const place = { rule, needs: [] };
    const condition = ownCondition(rule);
    if (typeof priority !== "number") this.visit(priority, place);
    // It comes first, since a row on which the whole rule matters leads to the others.
    if (condition && ["and", "or", "not", "conditional"].includes(condition.kind))
      this.add("condition", condition, place);
    for (const each of conditionsOf(body)) this.visit(each, place);
    if (!condition) return this.visitStatements(actionsOf(body), place);
    if (!isConstant(condition)) this.add("condition", condition, place);
    if ("actions" in body) this.visitStatements(body.actions, { rule, needs: [[condition, true]] });
    if (body.kind === "if")
      this.visitStatements(body.otherwise ?? [], { rule, needs: [[condition, false]] });
  }

  private visitStatements(statements: readonly Statement[], place: Place): void {
    for (const statement of statements) {
      if (statement.kind === "if") {
        const { condition, actions, otherwise = [] } = statement;
        this.visit(condition, place);
        this.visitStatements(actions, given(place, [condition, true]));
        this.visitStatements(otherwise, given(place, [condition, false]));
        continue;
      }
      walkStatements([statement], (inner) => {
        const target = inner.kind === "assign" ? inner.target : undefined;
        const holder = target?.kind === "variable" ? target.variable : undefined;
        for (const each of expressionsOf(inner)) this.visit(each, { ...place, holder });
      });
    }
  }

  private visit(part: Expression, place: Place): void {
    const operands = operandsOf(part);
    if (part.kind === "literal" && part.value !== null) this.add("constant", part, place);
    // The cast of a literal is worked out once, before any run.
    if (isConstant(part)) return;
    if (part.kind === "and" || part.kind === "or") {
      const all = operands.map((operand): Prerequisite => [operand, part.kind === "and"]);
      operands.forEach((operand, at) => this.visit(operand, given(place, ...all.toSpliced(at, 1))));
    } else if (part.kind === "conditional") {
      this.visit(part.condition, place);
      this.visit(part.whenTrue, given(place, [part.condition, true]));
      this.visit(part.whenFalse, given(place, [part.condition, false]));
    } else {
      if (part.kind === "callBlock") this.calls[part.block].push(place);
      if (part.kind === "arithmetic") this.add("arithmetic", part, place);
      else if (part.type.kind === "boolean" && part.kind !== "not") this.add("test", part, place);
      // To move a comparison's constant is to turn the comparison near it.
      const isFixed = part.kind === "compare" && operands.some(isConstant);
      for (const operand of operands)
        if (!isFixed || !(isConstant(operand) || operand.kind === "variable"))
          this.visit(operand, place);
    }
  }

  private add(kind: MutationSite["kind"], expression: Expression, place: Place): void {
    if (this.byExpression.has(expression)) return;
    const { rule, holder, needs } = place;
    const site = { index: this.all.length, kind, expression, rule, holder, needs, inputs: [] };
    this.all.push(site);
    this.byExpression.set(expression, site);
  }

  /** The inputs that an expression may depend on. */
  inputsFrom(expression: Expression, rule?: Rule): readonly string[] {
    const known = this.at(expression)?.inputs;
    return known?.length ? known : this.inputsBehind(this.variablesIn(expression, rule));
  }

  private variablesIn(expression: Expression, rule?: Rule): number[] {
    const { blocks } = this.ruleset;
    const lists: (readonly number[])[] = [];
    walkExpression(expression, (part) => {
      if (part.kind === "variable" || part.kind === "is") lists.push([part.variable]);
      else if (part.kind === "this") lists.push(this.inputs);
      else if (part.kind === "callBlock") lists.push(blocks[part.block].reads);
      else if (part.kind === "local" && rule) lists.push(this.readAround(rule));
    });
    return lists.flat();
  }

  /** What a local of a rule may come from: what its block reads, and what that is called with. */
  private readAround({ block }: Rule): number[] {
    const callers = this.calls[block].flatMap(({ rule }) => rule?.reads ?? []);
    return [...new Set([...this.ruleset.blocks[block].reads, ...callers])];
  }

  private inputsBehind(read: readonly number[]): readonly string[] {
    const { variables } = this.ruleset;
    const key = read.join();
    if (!this.behind.has(key)) {
      const found = new Set(read);
      for (const variable of found) for (const source of this.sources[variable]) found.add(source);
      const names = this.inputs
        .filter((input) => found.has(input))
        .map((input) => variables[input].name);
      this.behind.set(key, names);
    }
    return this.behind.get(key)!;
  }
}

const given = (place: Place, ...needs: Prerequisite[]): Place => ({
  ...place,
  needs: [...place.needs, ...needs],
});
