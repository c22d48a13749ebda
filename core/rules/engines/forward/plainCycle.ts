/**
 * Compiles a whole cycle into one function whose variables are locals, as a programmer would write
 * it. That suits a ruleset of Forward and Script blocks that only works scalars out from its inputs.
 * The function gives up on a row that needs more, such as an error or a warning, and the engines take
 * that row from the start.
 */
import type { Code, Compiler, Scope } from "../../compiler/compiler";
import { isPlain } from "../../compiler/properties";
import type { Block, Expression, Rule, Statement } from "../../language/checked";
import { CYCLE_BLOCKS } from "../../language/engines";
import { inRankOrder } from "../../language/rank";
import { conditionsOf, expressionsOf, operandsOf, statementsOf } from "../../language/walk";
import { isScalar } from "../../runtime/values";
import { STRETCH } from "./filter";
import { settledOrder } from "./settledOrder";

const MOST_RULES = 400;
/** V8 does not optimise a function much longer than this. */
const LONGEST_CODE = 60_000;
/** With more locals that change in a loop, V8 takes seconds to optimise it. They go outside the function. */
const MOST_LOOPED = 8;
const PRIMITIVES = ["boolean", "integer", "double", "string"];
const OPERATORS = new Set<Expression["kind"]>([
  "compare",
  "arithmetic",
  "and",
  "or",
  "not",
  "negate",
]);
const GIVE_UP = "return false;";

/** A `PlainCycle`, or `null`. */
export function compilePlainCycle(compiler: Compiler): Code {
  const { variables, blocks, inputs } = compiler.ruleset;
  const cycle = CYCLE_BLOCKS.flatMap((name) => blocks.find((block) => block.name === name) ?? []);
  const rules = cycle.flatMap((block) => block.rules);
  if (compiler.isObserved || inputs.length === 0 || rules.length > MOST_RULES) return "null";
  const written = new Set(rules.flatMap(({ writes }) => writes));
  const suits =
    cycle.some(({ engine }) => engine === "Forward") &&
    cycle.every(
      (block) => orderOf(block) && block.settings.length + block.parameters.length === 0,
    ) &&
    rules.every(isPlainRule) &&
    variables.every(({ static: isStatic, type, initial, index }) =>
      isStatic
        ? !written.has(index) && !inputs.includes(index)
        : isScalar(type) && (!initial || isPlain(initial)),
    );
  const code = suits ? new CycleWriter(compiler, rules).write(cycle) : "null";
  return code.length <= LONGEST_CODE ? code : "null";
}

/** The rules that run once and in turn, and then those that chain. */
function orderOf(block: Block): [Rule[], Rule[]] | undefined {
  const enabled = (rules: Rule[]): Rule[] => rules.filter((rule) => rule.enabled);
  if (block.engine === "Script") return [enabled(block.rules), []];
  const ranked = block.engine === "Forward" ? inRankOrder(block) : undefined;
  const assertions = block.rules.filter(({ body }) => body.kind === "assertion");
  return ranked && [enabled(assertions), enabled(ranked)];
}

function isPlainRule(rule: Rule): boolean {
  const { body, periods, priority } = rule;
  const isPlainStatement = (each: Statement): boolean =>
    (each.kind === "if" || (each.kind === "assign" && each.target.kind === "variable")) &&
    expressionsOf(each).every(isPlainOrNull);
  return (
    (body.kind === "if" || body.kind === "assertion") &&
    periods.length === 0 &&
    typeof priority === "number" &&
    conditionsOf(body).every(isPlain) &&
    statementsOf(rule).every(isPlainStatement)
  );
}

const isPlainOrNull = (value: Expression): boolean => value.kind === "literal" || isPlain(value);

/** Variable 3 is `$v3`. A set of rules is a local for each stretch, such as `$open0` and `$open1`. */
class CycleWriter implements Scope {
  /** Variables that are never unknown here, since the function gives up if one would be. */
  private readonly known = new Set<number>();
  /** Variables that are assigned inside a loop. */
  private readonly looped = new Set<number>();

  constructor(
    private readonly compiler: Compiler,
    rules: readonly Rule[],
  ) {
    const { variables, inputs } = compiler.ruleset;
    // An input that a rule asks to be unknown is expected to be so.
    const asked = new Set<number>();
    const ask = (part: Expression): void => {
      if (part.kind === "isNull" && part.operand.kind === "variable")
        asked.add(part.operand.variable);
      operandsOf(part).forEach(ask);
    };
    rules.flatMap(({ body }) => conditionsOf(body)).forEach(ask);
    for (const { index, initial } of variables) {
      const startsKnown = inputs.includes(index) || (initial && this.isKnown(initial));
      if (startsKnown && !asked.has(index)) this.known.add(index);
    }
  }

  write(cycle: readonly Block[]): Code {
    const { variables, inputs, outputs } = this.compiler.ruleset;
    const known = (index: number, value: Code): Code =>
      `$v${index}=${value};${this.known.has(index) ? `if($v${index}===null)${GIVE_UP}` : ""}`;
    const starts = variables.map(({ index, initial, static: isStatic }) => {
      if (isStatic) return known(index, `v[${index}]`);
      // An initial value can read an input, which then is not yet set.
      const value = initial ? this.compiler.expression(initial, this.early) : "null";
      const checked = this.checked(index, value);
      return inputs.includes(index) ? `let $early${index}=${checked};` : known(index, checked);
    });
    const blocks = cycle.map((block) => {
      const [once, chained] = orderOf(block)!;
      return this.block(once, settledOrder(chained, this.compiler.ruleset) ?? chained);
    });
    const outer = variables.filter(
      ({ index }) => this.looped.size > MOST_LOOPED && this.looped.has(index),
    );
    const declare = (some: typeof variables): Code =>
      some.map(({ index }) => `var $v${index};`).join("");
    return [
      `(()=>{${declare(outer)}return ($readers,$row,$by)=>{let t;const $counts=rt.fired;`,
      declare(variables.filter((variable) => !outer.includes(variable))),
      ...starts,
      ...[...new Set(inputs)].map((input) =>
        known(input, this.checked(input, `$readers[${input}]($row,rt)`)),
      ),
      ...blocks,
      ...outputs.map((output) => `v[${output}]=$v${output};`),
      "return true;};})()",
    ].join("\n");
  }

  private readonly early: Scope = {
    expression: (part) =>
      part.kind === "variable"
        ? `${this.compiler.ruleset.inputs.includes(part.variable) ? "$early" : "$v"}${part.variable}`
        : undefined,
  };

  /** Where nothing is unknown, JavaScript's own operators do. */
  expression(part: Expression): Code | undefined {
    if (part.kind === "variable") return `$v${part.variable}`;
    if (!this.isKnown(part)) return undefined;
    const joined = (operator: Code): Code =>
      operandsOf(part)
        .map((operand) => this.compiler.expression(operand, this))
        .join(operator);
    if (part.kind === "not") return `(!${joined("")})`;
    if (part.kind === "and" || part.kind === "or")
      return `(${joined(part.kind === "and" ? "&&" : "||")})`;
    if (part.kind !== "compare" && part.kind !== "arithmetic") return undefined;
    if (![part, part.left, part.right].every(({ type }) => PRIMITIVES.includes(type.kind)))
      return undefined;
    if (part.kind === "compare") return `(${joined(part.operator.replace(/^[=!]=/, "$&="))})`;
    const result = (): Code => `(t=${joined(part.operator)})`;
    // Not an error of Reckon's, which `orNull` would catch.
    const giveUp = `${this.compiler.helper("()=>{throw null;}")}()`;
    if (part.type.kind === "double") return `(${result()}-t===0?t:${giveUp})`;
    const isExact = part.type.kind === "integer" && "+-*".includes(part.operator);
    const most = Number.MAX_SAFE_INTEGER;
    return isExact ? `(${result()}<=${most}&&t>=-${most}?t+0:${giveUp})` : undefined;
  }

  assign(variable: number, value: Code): Code {
    const checked = this.checked(variable, value);
    if (!this.known.has(variable)) return `$v${variable}=${checked};`;
    return `if((t=${checked})===null)${GIVE_UP}$v${variable}=t;`;
  }

  private checked(variable: number, value: Code): Code {
    const { domain } = this.compiler.ruleset.variables[variable];
    return domain ? `inDomain(${value},rt.outline.variables[${variable}])` : value;
  }

  private isKnown(part: Expression): boolean {
    if (part.kind === "literal") return part.value !== null;
    if (part.kind === "variable") return this.known.has(part.variable);
    if (part.kind === "isNull") return true;
    return OPERATORS.has(part.kind) && operandsOf(part).every((operand) => this.isKnown(operand));
  }

  /**
   * The chained rules are the cases of a switch, which one pass falls through. A firing opens the
   * earlier rules that read what it assigns. Each of those is judged on its own, until none is open
   * and the pass goes on from `$reach`.
   */
  private block(once: readonly Rule[], chained: readonly Rule[]): Code {
    const rules = [...once, ...chained];
    const stretches = Array.from({ length: Math.ceil(rules.length / STRETCH) }, (_, at) => at);
    const readersOf = ({ writes }: Rule, place: number): number[] =>
      rules.flatMap(({ conditionReads }, at) =>
        at >= once.length && at !== place && conditionReads.some((read) => writes.includes(read))
          ? at
          : [],
      );
    const readers = rules.map((rule, place) => (place < once.length ? [] : readersOf(rule, place)));
    const reopened = new Set<number>();
    for (const [place, own] of readers.entries())
      for (const at of own) if (at < place) reopened.add(at);
    for (const place of reopened) for (const at of readers[place]) reopened.add(at);

    const turns = rules.map((rule, place) => {
      const isRevisited = reopened.has(place);
      const opens = readers[place].filter((at) => isRevisited || at < place);
      const opening = stretches.map((stretch) => {
        const bits = opens.reduce(
          (all, at) => (stretchOf(at) === stretch ? all | bitOf(at) : all),
          0,
        );
        return bits === 0 ? "" : `$open${stretch}|=${bits}&~$fired${stretch};`;
      });
      const after = [
        isRevisited
          ? `$fired${stretchOf(place)}|=${bitOf(place)};$open${stretchOf(place)}&=${~bitOf(place)};`
          : "",
        ...opening,
        opens.some((at) => at < place) ? `if($reach<=${place})$reach=${place + 1};break;` : "",
      ];
      const turn = this.turn(rule, place, after.join(""));
      if (reopened.size === 0) return turn;
      return `case ${place}:${turn}${isRevisited ? `if($reach>${place})break;` : ""}`;
    });
    const each = (code: (stretch: number) => Code): Code => stretches.map(code).join("");
    const sets = each((at) => `let $open${at}=0,$fired${at}=0,$unknown${at}=0;`);
    const end = each((at) => `if($unknown${at}!==0)${GIVE_UP}`);
    if (reopened.size === 0) return `{${sets}${turns.join("\n")}${end}}`;
    for (const { writes } of rules) for (const written of writes) this.looped.add(written);
    const next = each(
      (at) =>
        `if($open${at}!==0){t=$open${at}&-$open${at};$open${at}^=t;$at=${at * STRETCH + 31}-Math.clz32(t);` +
        "if($at<$reach)continue;}",
    );
    return [
      `{${sets}$pass:for(let $at=0,$reach=0;;){switch($at){`,
      ...turns,
      `default:break $pass;}${next}${each((at) => `$open${at}=`)}0;$at=$reach;}${end}}`,
    ].join("\n");
  }

  /** A rule that assigns an output and stays unknown may call for a warning. See `warnOfBlanks`. */
  private turn({ body, index, writes, conditionReads }: Rule, place: number, after: Code): Code {
    const { compiler } = this;
    const { outputs } = compiler.ruleset;
    const fire = (actions: Statement[]): Code =>
      `{$counts[${index}]+=$by;${compiler.statements(actions, this)}${after}}`;
    if (body.kind !== "if") return body.kind === "assertion" ? fire(body.actions) : "";
    const condition = compiler.expression(body.condition, this);
    const otherwise = body.otherwise && fire(body.otherwise);
    if (this.isKnown(body.condition))
      return `if(${condition})${fire(body.actions)}${otherwise ? `else${otherwise}` : ""}`;
    const [unknown, bit] = [`$unknown${stretchOf(place)}`, bitOf(place)];
    const isOutput = (variable: number): boolean => outputs.includes(variable);
    const [doubt, settle] = writes.some(isOutput)
      ? [`${unknown}|=${bit};`, `${unknown}&=${~bit};`]
      : ["", ""];
    const ifFalse = otherwise ? settle + otherwise : conditionReads.some(isOutput) ? "" : settle;
    return `if((t=${condition})===true){${settle}${fire(body.actions)}}else if(t===null){${doubt}}else{${ifFalse}}`;
  }
}

const stretchOf = (place: number): number => Math.floor(place / STRETCH);
const bitOf = (place: number): number => 1 << (place % STRETCH);
