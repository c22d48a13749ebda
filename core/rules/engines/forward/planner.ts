/** Compiles a Forward block whose order is known into the filters and stretches of a `FixedOrder`. */
import { countUpTo } from "../../../base";
import type { Code, Compiler, Planner, Scope } from "../../compiler/compiler";
import { emitGuard } from "../../compiler/conditions";
import { isPlain } from "../../compiler/properties";
import { emitStore } from "../../compiler/statements";
import type { Expression, Rule, Statement } from "../../language/checked";
import { inRankOrder } from "../../language/rank";
import {
  conditionsOf,
  containsPart,
  expressionsOf,
  hasEffect,
  hasTrait,
  rulesetContains,
  statementsOf,
  walkExpression,
} from "../../language/walk";
import { type Column, columnsOf, restOf } from "../sieve/columns";
import type { FilterColumn } from "./filter";
import { ANYTHING_ELSE } from "./fixedOrder";
import { STRETCH } from "./stretches";

/** A variable that a stretch reads so often is kept in a local. */
const OFTEN = 3;

/** A filter pays once it saves so many tests, and may take so many numbers. */
const FEWEST_FILTERED = 5;
const LARGEST_FILTER = 4_000_000;

const callsBlock = (part: Expression): boolean => part.kind === "callBlock";

export const FORWARD_PLANNER: Planner = {
  plan(block, compiler) {
    const rules = inRankOrder(block);
    const acts = (part: Expression): boolean => hasEffect(part, compiler.ruleset);
    if (!rules || rules.some((rule) => conditionHas(rule, acts))) return "null";
    if (compiler.isObserved) return "{stretches:[]}";
    const columns = steadyColumns(rules, compiler);
    const chain = new Chain(rules, columns, compiler);
    const stretches: Code[] = [];
    for (let from = 0; from < rules.length; from += STRETCH) stretches.push(chain.stretch(from));
    const filters = columns.map(({ texts, tests }): FilterColumn => ({
      texts,
      tests: [...tests].map(([place, { startsInside, ends }]) => [place, { startsInside, ends }]),
    }));
    return [
      `{stretches:[${stretches.join(",\n")}],`,
      `read:()=>[${columns.map(({ subject }) => compiler.expression(subject)).join()}],`,
      `columns:()=>${compiler.literal(filters)}}`,
    ].join("\n");
  },
};

/** The columns that no rule changes. A rule with `else` has to be visited even when it is false. */
function steadyColumns(rules: readonly Rule[], compiler: Compiler): Column[] {
  const written = new Set(rules.flatMap(({ writes }) => writes));
  const assigned = new Set<number>();
  for (const each of rules.flatMap(statementsOf))
    if (each.kind === "assign" && each.target.kind === "local") assigned.add(each.target.local);
  const conditions = rules.map(({ body }) =>
    body.kind === "if" && !body.otherwise ? body.condition : undefined,
  );
  return columnsOf(conditions, compiler).filter(({ subject, tests }) => {
    const isSteady =
      subject.kind === "variable"
        ? !written.has(subject.variable)
        : subject.kind === "local" && !assigned.has(subject.local);
    const ends = new Set([...tests.values()].flatMap((spans) => spans.ends)).size;
    return (
      isSteady &&
      tests.size >= FEWEST_FILTERED &&
      ends > 0 &&
      (ends * rules.length) / STRETCH <= LARGEST_FILTER
    );
  });
}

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
    private readonly columns: readonly Column[],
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
    const rests = rules.map(({ body }, at) =>
      body.kind === "if" ? restOf(body.condition, from + at, this.columns) : [],
    );
    const uses = new Map<number, number>();
    for (const expression of [
      ...rests.flat(),
      ...rules.flatMap(statementsOf).flatMap(expressionsOf),
    ]) {
      walkExpression(expression, (part) => {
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
    // Sets of rules: the order judges them, fires them, they have `else`, they have tests here.
    let [handed, engaged, twoWay, tested] = [0, 0, 0, 0];
    const [tests, firings]: Code[][] = [[], []];
    rules.forEach((rule, at) => {
      const { body } = rule;
      const [bit, scope, isAlone] = [1 << at, scopeOf(rule), actsAlone(rule)];
      // To fire a rule the order judges it again, which a built-in may make dear.
      const isDear = !isAlone && conditionHas(rule, ({ kind }) => kind === "builtin");
      if (body.kind !== "if" || isDear || conditionHas(rule, callsBlock))
        return void (handed |= bit);
      if (body.otherwise) twoWay |= bit;
      if (rests[at].length > 0) {
        tested |= bit;
        const guards = rests[at].map((part) =>
          emitGuard(part, ["{$truth=0;break;}", "$truth=2;"], compiler, scope),
        );
        tests.push(`case ${at}:${guards.join("")}break;`);
      }
      if (!isAlone) return void (engaged |= bit);
      const actions = `{${compiler.statements(body.actions, scope)}}`;
      const both =
        body.otherwise &&
        `if($truth===1)${actions}else{${compiler.statements(body.otherwise, scope)}}`;
      firings.push(`case ${at}:${both ?? actions}${this.reopening(from + at)}break;`);
    });
    const indices = compiler.constant(`Int32Array.of(${rules.map(({ index }) => index).join()})`);
    // `$truth` is 0, 1, or 2 for unknown.
    return [
      "($order,$open,$live,$blank,$free)=>{",
      "let t,$bit=1,$count=0,$fired=0,$judged=0,$held=0,$unknown=0,$doubted=0;",
      ...kept.map((variable) => `let $v${variable}=v[${variable}];`),
      "try{while($open!==0){$bit=$open&-$open;const $at=31-Math.clz32($bit);",
      handed ? `if($bit&${handed})return $bit;` : "",
      "let $truth=$bit&$blank?2:1;",
      tested ? `if($bit&${tested})switch($at){${tests.join("\n")}}` : "",
      `const $fires=$truth===1${twoWay ? `||$truth===0&&($bit&${twoWay})!==0` : ""};`,
      `if($fires&&($count>=$free||$bit&${engaged}))return $bit;`,
      "$open^=$bit;$judged|=$bit;$unknown&=~$bit;",
      "if(!$fires){if($truth===2){$unknown|=$bit;$doubted|=$bit;}continue;}",
      `$fired|=$bit;if($truth===1)$held|=$bit;$count++;rt.count(${indices}[$at]);`,
      `switch($at){${firings.join("\n")}}}return 0;}`,
      `catch(error){rt.rule=rt.rules[${indices}[31-Math.clz32($bit)]];throw error;}`,
      `finally{$order.note($open,$fired,$judged,$held,$unknown,$doubted,$bit,${from / STRETCH},$count);}}`,
    ].join("\n");
  }

  /** Follows a firing: opens the rules that read what it has changed. */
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
      near === 0 ? "" : `$open|=${near}&$live&~$fired;`,
      far.length === 0 ? "" : `if(${far.join("|")})return 0;`,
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
