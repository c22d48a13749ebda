/**
 * Compiles a Forward block whose order is known into `Stretch`es. Their code keeps sets of rules in
 * `$open`, `$fired`, `$judged`, `$held`, `$unknown` and `$doubted`, and the rule at work in `$at`.
 */
import { countUpTo } from "../../../base";
import type { Code, Compiler, Planner, Scope } from "../../compiler/compiler";
import { emitGuard } from "../../compiler/conditions";
import { isPlain } from "../../compiler/properties";
import { emitStore } from "../../compiler/statements";
import type { Expression, Rule, Statement } from "../../language/checked";
import { inRankOrder } from "../../language/rank";
import {
  conditionsOf,
  conjunctsOf,
  containsPart,
  expressionsOf,
  hasEffect,
  hasTrait,
  rulesetContains,
  statementsOf,
  walkRule,
} from "../../language/walk";
import { ANYTHING_ELSE, STRETCH } from "./fixedOrder";

/** A variable that a stretch reads so often is kept in a local. */
const OFTEN = 3;

const callsBlock = (part: Expression): boolean => part.kind === "callBlock";

export const FORWARD_PLANNER: Planner = {
  plan(block, compiler) {
    const rules = inRankOrder(block);
    const acts = (part: Expression): boolean => hasEffect(part, compiler.ruleset);
    if (!rules || rules.some((rule) => conditionHas(rule, acts))) return "null";
    if (compiler.isObserved) return "{stretches:null}";
    const chain = new Chain(rules, compiler);
    const stretches: Code[] = [];
    for (let from = 0; from < rules.length; from += STRETCH) stretches.push(chain.stretch(from));
    return `{stretches:[${stretches.join(",\n")}]}`;
  },
};

function conditionHas({ body }: Rule, is: (part: Expression) => boolean): boolean {
  return conditionsOf(body).some((condition) => containsPart(condition, is));
}

function actionsHave(rule: Rule, is: (part: Expression) => boolean): boolean {
  return statementsOf(rule).some((each) => expressionsOf(each).some((at) => containsPart(at, is)));
}

/** Whether the actions can do without the engine: they run no rule, take no step and end nothing. */
function actsAlone(rule: Rule): boolean {
  const isSimple = ({ kind }: Statement): boolean =>
    kind === "assign" || kind === "evaluate" || kind === "declare" || kind === "if";
  const meddles = (part: Expression): boolean =>
    part.kind === "builtin"
      ? !part.pure && !hasTrait(part, "onlyPrints") && !/^(List|Series)\./.test(part.id)
      : part.kind === "callBlock" || part.kind === "callHost";
  // An assignment by name may be to a variable.
  const isByName = (each: Statement): boolean =>
    each.kind === "assign" && (each.target.kind === "member" || each.target.kind === "index");
  return (
    statementsOf(rule).every((each) => isSimple(each) && !isByName(each)) &&
    !actionsHave(rule, meddles)
  );
}

class Chain {
  /** By variable, the places of the rules whose conditions read it. */
  private readonly readers = new Map<number, number[]>();
  /** Some condition can change with any assignment, or leaves a trace each time that it is judged. */
  private readonly isVolatile: boolean;
  /** No firing can open a rule that has been judged. */
  private readonly isOnePass: boolean;

  constructor(
    private readonly rules: readonly Rule[],
    private readonly compiler: Compiler,
  ) {
    rules.forEach(({ conditionReads, body }, place) => {
      const others = conditionsOf(body).every(isPlain) ? [] : [ANYTHING_ELSE];
      for (const read of [...conditionReads, ...others]) {
        if (!this.readers.has(read)) this.readers.set(read, []);
        this.readers.get(read)!.push(place);
      }
    });
    this.isVolatile =
      this.readers.has(ANYTHING_ELSE) &&
      (rules.some((rule) => conditionHas(rule, callsBlock)) ||
        rulesetContains(compiler.ruleset, ({ kind }) => kind === "this"));
    this.isOnePass = rules.every((rule, place) =>
      this.changesOf(rule).every((change) => this.readers.get(change)![0] >= place),
    );
  }

  stretch(from: number): Code {
    const { compiler } = this;
    const rules = this.rules.slice(from, from + STRETCH);
    const uses = new Map<number, number>();
    for (const rule of rules) {
      walkRule(rule, (part) => {
        if (part.kind === "variable") uses.set(part.variable, (uses.get(part.variable) ?? 0) + 1);
      });
    }
    const kept = [...uses.keys()].filter((variable) => uses.get(variable)! >= OFTEN);
    const scopeOf = ({ index }: Rule): Scope => ({
      expression: (part) =>
        part.kind === "variable" && kept.includes(part.variable) ? `$v${part.variable}` : undefined,
      assign(variable, value, line) {
        const stored = kept.includes(variable) ? `($v${variable}=${value})` : value;
        return emitStore(compiler.ruleset.variables[variable], stored, line, index);
      },
    });
    const cases = rules.map(
      (rule, at) => `case ${at}:if($open&${1 << at}){${this.turn(from + at, scopeOf(rule))}}`,
    );
    return [
      "($order,$open,$spent,$free)=>{",
      "let t,$at=0,$isKnown=true,$fired=0,$judged=0,$held=0,$unknown=0,$doubted=0;",
      ...kept.map((variable) => `let $v${variable}=v[${variable}];`),
      "try{$top:for(;;){switch(31-Math.clz32($open&-$open)){",
      ...cases,
      "}return 0;}}catch(error){rt.rule=rt.rules[$at];throw error;}",
      `finally{$order.note(${from / STRETCH},$open,$fired,$judged,$held,$unknown,$doubted);}}`,
    ].join("\n");
  }

  /** Judges an open rule, and fires it if it can. */
  private turn(place: number, scope: Scope): Code {
    const { compiler } = this;
    const rule = this.rules[place];
    const { body } = rule;
    const bit = 1 << (place % STRETCH);
    const handOver = `return ${bit};`;
    const isAlone = actsAlone(rule);
    // Where the engine has to fire a rule, it judges it again first, which a built-in may make dear.
    const isDear = !isAlone && conditionHas(rule, ({ kind }) => kind === "builtin");
    if (body.kind !== "if" || isDear || conditionHas(rule, callsBlock)) return handOver;
    const judged = `$open^=${bit};$judged|=${bit};${this.isOnePass ? "" : `$unknown&=${~bit};`}`;
    const fire = (actions: Statement[], held: Code): Code =>
      isAlone
        ? `if($free--<=0)${handOver}${judged}${held}$fired|=${bit};$at=${rule.index};` +
          `{${compiler.statements(actions, scope)}}${this.reopening(place)}`
        : handOver;
    const guards = conjunctsOf(body.condition).map((conjunct) =>
      emitGuard(conjunct, ["break $test;", "$isKnown=false;"], compiler, scope),
    );
    return [
      compiler.canFail(body.condition) ? `$at=${rule.index};` : "",
      `$rule:{$test:{$isKnown=true;${guards.join("")}`,
      `if($isKnown){${fire(body.actions, `$held|=${bit};`)}}`,
      `else{${judged}$unknown|=${bit};$doubted|=${bit};}break $rule;}`,
      `${body.otherwise ? fire(body.otherwise, "") : judged}}`,
    ].join("");
  }

  /** Follows a firing: opens the rules that read what it has changed, and goes back to the first. */
  private reopening(place: number): Code {
    if (this.isOnePass) return "";
    const from = place - (place % STRETCH);
    let near = 0;
    const far: Code[] = [];
    for (const change of this.changesOf(this.rules[place])) {
      const readers = this.readers.get(change)!;
      const start = countUpTo(readers, from - 1);
      const end = countUpTo(readers, from + STRETCH - 1);
      for (const reader of readers.slice(start, end)) near |= 1 << (reader - from);
      if (end - start < readers.length) far.push(`$order.reopen(${change})`);
    }
    return [
      near === 0 ? "" : `$open|=${near}&~($spent|$fired);`,
      far.length === 0 ? "" : `if(${far.join("|")})return 0;`,
      near & ((1 << (place - from)) - 1) ? "continue $top;" : "",
    ].join("");
  }

  /** Of what conditions read. */
  private changesOf(rule: Rule): number[] {
    const reachesFurther =
      this.isVolatile ||
      !actsAlone(rule) ||
      statementsOf(rule).some(
        (each) => each.kind === "assign" && each.target.kind !== "variable",
      ) ||
      actionsHave(rule, (part) => hasEffect(part, this.compiler.ruleset));
    const changes = reachesFurther ? [...rule.writes, ANYTHING_ELSE] : rule.writes;
    return changes.filter((change) => this.readers.has(change));
  }
}
