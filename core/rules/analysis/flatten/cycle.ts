// Follows the blocks, rules and statements of a ruleset, for all rows at once.
import type { Formula } from "../../../formula";
import type {
  Block,
  Expression,
  Field,
  Rule,
  Ruleset,
  Statement,
  Target,
} from "../../language/checked";
import { lineAt } from "../../language/lines";
import type { Span } from "../../language/syntax/tree";
import { actionsOf, walkRuleset } from "../../language/walk";
import { asType, sameValues } from "./conversions";
import { runEngine } from "./engines";
import { formulaOf, valueOf } from "./expressions";
import type { FlattenOptions } from "./flat";
import { FALSE, isNull, type Node, NULL, TRUE } from "./graph";
import { unroll } from "./loops";
import { type Cell, State } from "./state";
import { isFormula, type Value } from "./values";

/** One call of a block. */
interface Frame {
  block: Block;
  caller?: Frame;
  locals: Map<number, Cell>;
  hasReturned: Cell<Formula>;
  isHalted: Cell<Formula>;
  result: Cell;
  /** Whether a rule's actions are running, and not its test or its priority. */
  isActing: boolean;
  /** Only actions have led to it, so a run makes this call just as often. */
  isExact: boolean;
}

export class Cycle extends State {
  readonly variables: Cell[];
  readonly enabled: Cell<Formula>[];
  /** By rule. Each part of the run has cells of its own. */
  fired: Cell<Formula>[] = [];
  /** By block, the firings in its latest call. It is empty unless the ruleset asks for those. */
  firedInCall: Cell<Formula>[] = [];
  private countsFirings = false;
  /** The blocks that a test has called, and that a run may thus call again at any time. */
  private readonly inexact = new Set<Block>();
  /** The rules that are outside their time periods. */
  readonly resting = new Set<Rule>();
  frame: Frame | undefined;

  constructor(
    readonly ruleset: Ruleset,
    readonly options: FlattenOptions,
    /** The Forward blocks that are to be unrolled a firing at a time. */
    readonly inRounds: ReadonlySet<Block>,
  ) {
    super();
    this.variables = ruleset.variables.map(({ name }) =>
      this.cell(NULL, `The static variable "${name}"`),
    );
    this.enabled = ruleset.rules.map(({ enabled }) =>
      this.cell<Formula>(enabled ? TRUE : FALSE, "A rule's switch"),
    );
    walkRuleset(ruleset, (part) => {
      if (part.kind === "builtin" && part.id === "rulesFired") this.countsFirings = true;
    });
  }

  /** Starts `init`, the cycle or `quitAll`, and gives its `fired`. */
  begin(): Cell<Formula>[] {
    const { rules, blocks } = this.ruleset;
    if (this.countsFirings)
      this.firedInCall = blocks.map((block) => this.cell<Formula>(this.uncounted(block)));
    return (this.fired = rules.map(() => this.cell<Formula>(FALSE)));
  }

  at({ from }: Span): void {
    this.graph.line = lineAt(this.ruleset, from);
  }

  call(block: Block, given: readonly Value[]): Value {
    const { frame: caller, graph } = this;
    for (let frame = caller; frame; frame = frame.caller)
      if (frame.block === block) return this.refuse(`${block.name} calls itself.`);
    const locals = [...block.parameters, ...block.shared].map(
      ({ index, type }, at): [number, Cell] => [
        index,
        this.cell(at < block.parameters.length ? asType(this, given[at] ?? NULL, type) : NULL),
      ],
    );
    const [hasReturned, isHalted] = [this.cell<Formula>(FALSE), this.cell<Formula>(FALSE)];
    const result = this.cell(NULL);
    const isExact = !caller || (caller.isExact && caller.isActing);
    const ending = { hasReturned, isHalted, result };
    this.frame = { block, caller, locals: new Map(locals), ...ending, isActing: false, isExact };
    if (!isExact) this.inexact.add(block);
    const count = this.firedInCall.at(block.index);
    if (count) this.write(count, this.inexact.has(block) ? this.uncounted(block) : 0);
    runEngine(this, block);
    this.frame = caller;
    if (caller && block.engine === "Script")
      this.write(caller.isHalted, graph.or(caller.isHalted.held, isHalted.held));
    return result.held;
  }

  /** Whether no action has returned from the running block, or halted it. */
  goesOn(): Formula {
    const { hasReturned, isHalted } = this.frame!;
    return this.graph.not(this.graph.or(hasReturned.held, isHalted.held));
  }

  hasNotReturned(): Formula {
    return this.graph.not(this.frame!.hasReturned.held);
  }

  isActive(rule: Rule): Formula {
    return this.resting.has(rule) ? FALSE : this.read(this.enabled[rule.index]);
  }

  /** The truth of a rule's condition. */
  test(rule: Rule): Formula {
    const { body } = rule;
    this.graph.line = rule.line;
    if (body.kind === "if" || body.kind === "policy") return formulaOf(this, body.condition);
    if (body.kind === "when") this.refuse("This rule matches facts.");
    return body.kind === "when" ? FALSE : TRUE;
  }

  /** Whether a rule whose condition has this truth fires, by its `else` too. */
  fires({ body }: Rule, truth: Formula): Formula {
    const hasElse = body.kind === "if" && body.otherwise;
    return hasElse ? this.graph.isKnown(truth) : this.graph.holds(truth);
  }

  /** Where the rule is known to fire. */
  fire(rule: Rule, truth: Formula = TRUE): void {
    const { body } = rule;
    this.write(this.fired[rule.index], TRUE);
    const count = this.firedInCall.at(rule.block);
    if (count) this.write(count, this.graph.call("addIntegers", count.held, 1));
    this.frame!.isActing = true;
    if (body.kind === "if" && body.otherwise) {
      const holds = this.graph.holds(truth);
      this.choose(holds, body.actions, this.graph.not(holds), body.otherwise);
    } else this.run(actionsOf(body));
    this.frame!.isActing = false;
  }

  /** A value as a variable or a field would hold it. Outside its domain, it is an error. */
  admitted(value: Value, { type, domain }: Pick<Field, "type" | "domain">): Value {
    const { graph } = this;
    const held = asType(this, value, type);
    if (!domain || !isFormula(held)) return held;
    const isWithin =
      domain.kind === "continuous"
        ? graph.and(graph.call("ge", held, domain.low), graph.call("le", held, domain.high))
        : sameValues(
            this,
            held,
            domain.values.map((each) => (typeof each === "string" ? { text: each } : each)),
          );
    this.fail(graph.and(graph.isKnown(held), graph.isFalse(isWithin)));
    return held;
  }

  private uncounted({ name, nameSpan }: Block): Formula {
    const message = `The firings of ${name} are counted, but an action may not be its latest caller.`;
    return this.graph.opaque("number", { line: lineAt(this.ruleset, nameSpan.from), message });
  }

  private choose(holds: Formula, actions: Statement[], isFalse: Formula, rest: Statement[]): void {
    this.branches([
      { when: holds, value: () => this.run(actions) },
      { when: isFalse, value: () => this.run(rest) },
    ]);
  }

  run(statements: readonly Statement[]): void {
    const { hasReturned } = this.frame!;
    // Whoever runs statements has seen to it that the block had not returned.
    const before = hasReturned.held;
    for (const statement of statements) {
      const goesOn = hasReturned.held === before ? TRUE : this.graph.not(hasReturned.held);
      this.where(goesOn, () => this.perform(statement));
    }
  }

  private perform(statement: Statement): void {
    const { graph } = this;
    const { locals, hasReturned, result, block } = this.frame!;
    const given = (value: Expression | undefined): Value => (value ? valueOf(this, value) : NULL);
    this.spend();
    this.at(statement);
    switch (statement.kind) {
      case "assign":
        return this.assign(statement.target, statement.value);
      case "declare": {
        const { type } = this.ruleset.locals[statement.local];
        locals.set(statement.local, this.cell(asType(this, given(statement.value), type)));
        return;
      }
      case "evaluate":
        return void valueOf(this, statement.expression);
      case "if": {
        const { condition, actions, otherwise } = statement;
        const truth = formulaOf(this, condition);
        const isFalse = otherwise ? graph.isFalse(truth) : FALSE;
        return this.choose(graph.holds(truth), actions, isFalse, otherwise ?? []);
      }
      case "return":
        this.write(result, asType(this, given(statement.value), block.result));
        return this.write(hasReturned, TRUE);
      case "break":
      case "continue":
        return void this.refuse("This cuts a loop short.");
      case "conclude":
        return void this.refuse("This concludes a fuzzy set.");
      default:
        unroll(this, statement);
    }
  }

  private assign(target: Target, expression: Expression): void {
    const { variables, classes } = this.ruleset;
    if (target.kind === "member" || target.kind === "index")
      return void this.refuse("This assigns to an item of a list, or to a part of an Object.");
    const object = target.kind === "field" ? valueOf(this, target.object) : NULL;
    const value = valueOf(this, expression);
    this.at(target);
    if (target.kind === "variable")
      this.write(this.variables[target.variable], this.admitted(value, variables[target.variable]));
    else if (target.kind === "local")
      this.write(this.frame!.locals.get(target.local)!, asType(this, value, target.type));
    else
      this.over(object, (struct) => {
        if (isNull(struct)) return this.fail();
        if (isFormula(struct) || struct.kind !== "struct") return this.refuseValue(struct);
        const held = this.admitted(value, classes[target.class].fields[target.field]);
        this.write(struct.fields[target.field], held);
        return NULL;
      });
  }

  /** For a value that the work at hand has no form for. If it has a reason of its own, that is given. */
  refuseValue(value: Value): Formula {
    const { message = "This works on a value that has no formula.", line = this.graph.line } =
      (value as Partial<Node>).obstacle ?? {};
    return this.refuse(message, line);
  }
}
